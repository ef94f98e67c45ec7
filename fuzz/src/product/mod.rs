//! The product as the fuzzers drive it.

mod convert;
mod identical;
mod routes;
mod stepwise;

pub use convert::{number, outcome, registers, unit};
pub use identical::Identical;
pub use routes::{Native, Reply, replies};
