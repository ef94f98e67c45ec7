//! Makes typed code ready to run: as threaded code, or through a code generator as native code.

mod choices;
mod executable;
mod handlers;
mod lists;
pub(crate) mod native;
mod operands;
mod routines;
mod step;
mod threaded;
mod transfers;
mod window;

pub(crate) use executable::{Executable, Stacks, Width, fused_steps};
pub use window::{Control, Halt};
pub(crate) use window::{WINDOW, link_of, start_window};
