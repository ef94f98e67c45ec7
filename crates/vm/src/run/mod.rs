//! Runs compiled code on a host's registers, by the first [`Path`] that answers.

mod entry;
mod general;
mod medium;
mod path;
mod program;
mod registers;
mod variant;

pub use path::Path;
pub(crate) use path::Workspace;
pub use program::{Expression, Program};
pub(crate) use registers::Registers;
