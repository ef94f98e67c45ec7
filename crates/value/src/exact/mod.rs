//! Exact arithmetic on integers and decimals of any size.

mod big;
mod decimal;
pub(crate) mod foreign;
mod integer;
mod to_float;

pub use big::{Big, Limbs};
pub(crate) use decimal::Decimal;
pub(crate) use integer::Int;
