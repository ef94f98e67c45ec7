//! Exact arithmetic on integers, decimals and rationals of any size.

mod beyond;
mod big;
mod decimal;
pub(crate) mod foreign;
mod integer;
mod quotient;
mod ratio;
mod to_float;

pub use big::{Big, Limbs};
pub(crate) use decimal::Decimal;
pub(crate) use integer::Int;
pub(crate) use ratio::{Fraction, Ratio};
