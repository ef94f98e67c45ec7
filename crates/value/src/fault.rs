//! Why an operation has no result.

use crate::Number;

/// Why an operation has no result. The interpreter adds which operation it was.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// `type_error(integer, N)`
    NotAnInteger(Number),
    /// `type_error(float, N)`
    NotAFloat(Number),
    /// `domain_error(not_less_than_one, N)`
    LessThanOne(Number),
    /// `domain_error(not_less_than_zero, N)`
    LessThanZero(Number),
    /// `evaluation_error(zero_divisor)`
    ZeroDivisor,
    /// `evaluation_error(undefined)`
    Undefined,
    /// `evaluation_error(float_overflow)`
    FloatOverflow,
    /// `resource_error(memory)`
    TooManyBits,
    /// `representation_error(decimal_scale)`
    ScaleOutOfRange,
}
