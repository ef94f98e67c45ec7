//! Whole predicates, as one procedure for each mode that is reached.
//!
//! | modules | job |
//! |---|---|
//! | `database`, `read`, `rewrite` | Copy a host's clause to a line of statements |
//! | `adapt` | Fit that copy to the flags and limits of the unit that compiles it |
//! | `link`, `linkage` | Find the procedures, and prove which have at most one answer |
//! | `procedure`, `index` | Chain a predicate's clauses, and find them by their keys |
//! | `rivals`, `exclusion`, `facts` | Prove that a clause or a branch shuts out a later one |
//! | `lower`, `calls`, `relations`, `writer` | Emit a clause's control, calls, library calls and unifications |
//! | `choices` | Keep track of where failure goes |
//! | `assembler` | Lay out labels and locals |

mod adapt;
mod assembler;
mod calls;
mod choices;
mod clause;
mod database;
mod exclusion;
mod facts;
mod index;
mod library;
mod link;
mod linkage;
mod lower;
mod procedure;
mod read;
mod refusal;
mod relations;
mod rewrite;
mod rivals;
mod signature;
mod writer;

pub use database::Database;
pub(crate) use link::Answers;
pub use refusal::{Reason, Refusal};
pub use signature::Mode;
