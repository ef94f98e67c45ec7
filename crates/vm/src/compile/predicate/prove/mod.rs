//! The second stage: finds the clauses that a call need not try, and so need not leave a choice
//! point for.
//!
//! | module | job |
//! |---|---|
//! | `plan` | Says how a call gets from clause to clause |
//! | `keys` | Finds clauses by the inputs that tell them apart |
//! | `rows` | Lays a long run of clauses out as a table |
//! | `rivals` | Sums up, for a clause, the later ones that it does not shut out |
//! | `exclusion` | Proves that a clause or a branch shuts out a later one |
//! | `assumptions` | Says for that whether tests on unknown numbers can all hold |

mod assumptions;
mod exclusion;
mod keys;
mod plan;
mod rivals;
mod rows;

pub(super) use exclusion::Prover;
pub(super) use plan::{Case, Lookup, Plan, RowCase};
pub(super) use rivals::Rivals;
pub(super) use rows::{DIRECTORY, SUCCESSOR, TEMPLATE};
