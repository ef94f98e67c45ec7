//! Exact arithmetic on integers, decimals and rationals of any size.

mod beyond;
mod big;
mod decimal;
pub(crate) mod foreign;
mod integer;
mod ratio;
mod significant;
mod to_float;

pub use big::{Big, Limbs};
pub(crate) use decimal::{Decimal, bits_of_power_of_ten, power_of_ten};
pub(crate) use integer::Int;
pub(crate) use ratio::{Fraction, Ratio};
pub(crate) use significant::WideDecimal;
pub(crate) use to_float::{Target, Unrounded};
