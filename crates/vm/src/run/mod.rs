//! Runs compiled code on a host's registers: as typed code where that answers, and in the general
//! loop where it does not.

mod call;
mod choice_stack;
mod entry_point;
mod general;
mod goal;
mod ladder;
mod lists;
mod machine;
mod memory;
mod one_operator;
mod pending;
mod program;
mod registers;
mod source;
mod typed;
mod variant;
mod workspace;

pub(crate) use goal::{has_succeeded, value_of};
pub use ladder::Path;
pub use one_operator::Plan;
pub use pending::{Generator, Pending};
pub use program::{Expression, Outcome, Predicate, Program};
pub(crate) use registers::Registers;
pub(crate) use workspace::Workspace;
