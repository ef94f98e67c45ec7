//! The schoolbook methods, which take quadratic time but are the quickest on short operands.

#[cfg(target_arch = "x86_64")]
mod adx;
pub(super) mod division;
pub(super) mod multiplication;
pub(super) mod rows;
pub(super) mod unroll;

pub(super) use division::divide;
pub(super) use multiplication::multiply;
