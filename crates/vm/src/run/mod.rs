//! Runs compiled code on a host's registers, by the first [`Path`] that answers.

mod call;
mod entrance;
mod entry;
mod general;
mod machine;
mod medium;
mod path;
mod program;
mod registers;
mod single;
mod untagged;
mod variant;

pub use path::Path;
pub(crate) use path::{Miss, Workspace};
pub use program::{Expression, Outcome, Predicate, Program};
pub(crate) use registers::Registers;
pub use single::Plan;
