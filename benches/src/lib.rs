//! What the benchmarks share: the kernels, a host to run them on, and the same work by hand.

mod by_hand;
mod kernel;
mod machine;

pub use kernel::{Class, Kernel, Route};
pub use machine::{Cell, Machine};
