//! Numbers where arithmetic tends to go wrong.
//!
//! wamalu's own fuzzers draw from these too. They are no part of this crate's promise.

#![allow(missing_docs)]

mod dice;
pub mod integers;
pub mod numbers;
pub mod operands;

pub use dice::Dice;
