//! Results in a chosen direction or to a chosen precision. dashu-float computes the functions.
//!
//! It cannot be interrupted, and left to itself it may not stop. So these modules keep from it:
//!
//! - an infinity, a precision of zero and an operand outside the domain, on which it panics;
//! - an operand with a huge exponent of either sign, which it writes out in full;
//! - an exact power with a fractional exponent, which it tries to round by doubling its precision 32
//!   times;
//! - an operand longer than the precision, which can be built to need as many digits as it has;
//! - a logarithm of thousands of digits, whose series takes seconds unless the operand is near 1.

mod decimal;
mod directed;
mod estimate;
mod truncated;

pub(crate) use self::decimal::{exp, logarithm, power, power_to_a_whole};
pub(crate) use self::directed::{Basic, elementary, logarithm_beyond_floats};
pub(crate) use self::estimate::Base;
