//! Makes a form ready to run: as a chain of handlers, or through a generator as native code.

mod chain;
mod frame;
pub(crate) mod native;
mod step;
mod width;

pub(crate) use chain::Chain;
pub use frame::Frame;
pub(crate) use width::Width;
