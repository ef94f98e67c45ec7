//! The second stage: finds the clauses that a call need not try, and so need not leave a choice
//! point for.
//!
//! | module | job |
//! |---|---|
//! | `index` | Narrows the clauses down by their keys |
//! | `assumptions` | Says whether tests on unknown numbers can all hold |
//! | `exclusion` | Proves by that that a clause or a branch shuts out a later one |
//! | `rivals` | Sums up, for each clause, the later ones that it does not shut out |

mod assumptions;
mod exclusion;
mod index;
mod rivals;

pub(super) use exclusion::Prover;
pub(super) use index::{Attempt, ClauseIndex, KEY_CLASSES, Search, class_of};
pub(super) use rivals::{Rivals, rivals_of};
