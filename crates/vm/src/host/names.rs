//! The built-in operations that each dialect can name.

use wamalu_opcode::BuiltIn::{self, *};
use wamalu_opcode::Evaluable;
use wamalu_value::{Flags, Names};

/// A bit for each operation.
const fn set(operations: &[BuiltIn]) -> u128 {
    match operations {
        [] => 0,
        [first, rest @ ..] => 1 << *first as u8 | set(rest),
    }
}

/// The fast paths take these for granted.
#[rustfmt::skip]
const EVERYWHERE: u128 = set(&[
    Add, Subtract, Multiply, Divide, Quotient, FlooredQuotient, Remainder, Modulo, Min, Max,
    And, Or, Xor, ShiftLeft, ShiftRight, Negate, Abs, ExactRatio,
]);

#[rustfmt::skip]
const SCRYER: u128 = EVERYWHERE | set(&[
    Plus, Sign, Not, Gcd, Power, FloatPower, Float, Truncate, Floor, Ceiling, Round,
    IntegerPart, FractionalPart, Sqrt, Exp, Log, Sin, Cos, Tan, Asin, Acos, Atan, Atan2, Pi, E, Epsilon,
]);

#[rustfmt::skip]
const SWI: u128 = SCRYER | set(&[
    Integer, Lcm, Msb, Lsb, Popcount, GetBit, PowerModulo, Rational, Rationalize, Numerator, Denominator,
    CopySign, NextToward, Log10, AtanYx, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh, Erf, Erfc, LogGamma,
    Infinity, NotANumber, RoundToward,
]);

#[inline]
pub(crate) fn has(flags: &Flags, operation: BuiltIn) -> bool {
    match flags.names() {
        Names::All => true,
        Names::Swi => SWI >> operation as u8 & 1 == 1,
        Names::Scryer => SCRYER >> operation as u8 & 1 == 1,
    }
}

/// A dialect's further names for operations that have one.
pub(crate) fn synonyms(flags: &Flags) -> &'static [(&'static str, Evaluable)] {
    match flags.names() {
        Names::Swi => &[("ceil", Evaluable::CEILING), ("eval", Evaluable::PLUS)],
        Names::All | Names::Scryer => &[],
    }
}

pub(crate) fn synonym(flags: &Flags, name: &str, arity: usize) -> Option<Evaluable> {
    synonyms(flags).iter().find(|it| (it.0, it.1.arity()) == (name, arity)).map(|it| it.1)
}
