//! Specialises bytecode for the types that it meets, by running it on types instead of values.
//!
//! `None`, anywhere here, means that the code has no form for these types: it would raise an error,
//! or it needs more than words, floats and a window.

mod blocks;
mod builder;
pub(crate) mod form;
mod liveness;
mod operations;
mod rounding;
mod straight;
mod trace;

pub(crate) use blocks::specialise_blocks;
pub(crate) use liveness::Liveness;
pub(crate) use straight::{is_straight, specialise_straight, stretch};
