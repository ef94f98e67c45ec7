//! Exact arithmetic on integers and decimals of any size.

pub(crate) mod big;
mod decimal;
mod integer;
mod to_float;

pub(crate) use big::Big;
pub(crate) use decimal::Decimal;
pub(crate) use integer::{Bitwise, Int};
