//! What the benchmarks share: kernels and programs, a host, and the same work by hand.

mod by_hand;
mod kernel;
mod machine;
mod program;
mod route;

pub use kernel::{Class, Kernel};
pub use machine::{Cell, Machine};
pub use program::Program;
pub use route::Route;
