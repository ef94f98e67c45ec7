//! Compiles a host's terms to bytecode: an expression, a run of goals, or whole predicates.

mod emitter;
mod goals;
mod predicate;

pub(crate) use emitter::Bytecode;
pub(crate) use goals::Compiler;
pub(crate) use predicate::{Answers, Functor};
pub use predicate::{Database, LibraryPredicate, Mode, Reason, Refusal, ValueMode};
