//! Whole predicates, as one procedure for each mode that is reached.
//!
//! The modules stand in order, and each uses only those above it.

// What the stages share.
mod clause;
mod definition;
mod library;
mod refusal;
mod signature;

// A host's clauses to lines of statements.
mod read;

// Which clauses a call need not try.
mod prove;

// Statements to bytecode.
mod emit;

pub(crate) use clause::Functor;
pub(crate) use emit::Answers;
pub use library::LibraryPredicate;
pub use read::Database;
pub use refusal::{Reason, Refusal};
pub use signature::{Mode, ValueMode};
