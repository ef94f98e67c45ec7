//! The two rules of each operation: one on machine words, and one on any numbers. Every route draws
//! on these. Native code has one lowering of the first beside them.

pub(crate) mod general;
pub(crate) mod limbs;
mod op;
pub(crate) mod word;

pub use op::Op;
