//! Whole predicates: a host's clauses are copied (`read`), shown to give at most one answer
//! (`exclusion`), and made into one procedure for each mode that is reached (`link`, `lower`).

mod clause;
mod context;
mod database;
mod exclusion;
mod link;
mod lower;
mod read;
mod refusal;
mod signature;

pub use database::Database;
pub use refusal::{Reason, Refusal};
pub use signature::Mode;
