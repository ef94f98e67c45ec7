//! The numbers of wamalu, and the one definition of each operation on them.
//!
//! [`ops`] defines the operations on [`Number`]s. It is built on [`word`] and [`float`], the rules
//! for machine integers and floats, which the interpreter's fast paths call directly.
//!
//! This crate is a part of `wamalu`, which is the crate to depend on.

#![no_std]
#![cfg_attr(
    not(feature = "std"),
    allow(unused_imports, reason = "another crate may bring `std`'s float methods")
)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod context;
mod exact;
mod fault;
mod flags;
pub mod float;
pub mod limbs;
mod limits;
mod modes;
mod number;
pub mod ops;
mod precise;
mod system_math;
pub mod text;
mod widen;
pub mod word;

pub use context::Context;
pub use exact::{Big, Limbs};
pub use fault::Fault;
pub use flags::*;
pub use limits::{Limits, Rules};
pub use modes::{Division, Rounding};
#[cfg(feature = "dashu-04")]
pub use number::dashu_04;
pub use number::{ConversionError, Kind, Number, Recycler, Sign, in_place, inline};
pub use {dashu_float::DBig, num_bigint::BigInt};
