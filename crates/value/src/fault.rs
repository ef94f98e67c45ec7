//! Why an operation has no result.

use crate::Number;

/// Why an operation has no result. The interpreter adds which operation it was.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The dialect has no such operation: `type_error(evaluable, Name/Arity)`.
    NotEvaluable,
    /// `type_error(integer, N)`
    NotAnInteger(Number),
    /// `type_error(float, N)`
    NotAFloat(Number),
    /// `type_error(rational, N)`
    NotARational(Number),
    /// `domain_error(not_less_than_one, N)`
    LessThanOne(Number),
    /// `domain_error(not_less_than_zero, N)`
    LessThanZero(Number),
    /// `domain_error(round, N)`
    NotADirection(Number),
    /// `evaluation_error(zero_divisor)`
    ZeroDivisor,
    /// `evaluation_error(undefined)`
    Undefined,
    /// `evaluation_error(float_overflow)`
    FloatOverflow,
    /// `evaluation_error(rational_overflow)`
    RationalOverflow,
    /// The host wanted the work to stop.
    Interrupted,
    /// `resource_error(memory)`
    TooManyBits,
    /// `representation_error(decimal_scale)`
    ScaleOutOfRange,
    /// `representation_error(rounding)`
    CannotRound,
}
