//! Makes a form ready to run: as a chain of handlers, or through a generator as native code.

mod chain;
mod control;
mod executable;
mod handlers;
pub(crate) mod native;
mod step;
mod width;
mod window;

pub(crate) use executable::Executable;
pub(crate) use width::Width;
pub use window::Halt;
pub(crate) use window::{Frame, WINDOW};
