//! The untagged paths.
//!
//! The first time that code meets some kinds of input, it is specialised for them (`specialise`)
//! to a [`Form`] on bare machine words, which is threaded into a chain of handlers (`chain`) and
//! kept with the code (`variants`). A run checks its inputs' kinds once (`entry`). Whatever a word
//! cannot answer, an error included, makes it step aside, having changed nothing.

mod chain;
mod entry;
mod execute;
mod form;
mod frame;
pub mod native;
mod specialise;
mod step;
mod variant;
mod variants;
mod width;

pub(crate) use entry::Scratch;
pub use execute::Stop;
pub use form::{Form, Input, Node, Op, Operand, Output, Slot};
pub use frame::Frame;
pub(crate) use frame::untag;
pub(crate) use variants::FastPaths;
