//! What each target checks. Every check panics on a failure.

mod agreement;
mod predicates;
mod programs;
mod shrink;
mod shrink_clauses;
mod text;

pub use agreement::{against_oracle, between_routes};
pub use predicates::{WIDE_ARITY, predicates};
pub use programs::program;
pub use text::text;
