//! The operations on bare words and floats, and which of them each evaluable is.

use wamalu_opcode::{BuiltIn, Comparison};
use wamalu_value::float::Elementary;
use wamalu_value::{Division, Rounding};

/// An operation on words or floats. Each falls back where the general rule would not answer with
/// a word or a finite float. One that takes a single operand ignores its right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// `+` on words.
    Add,
    /// `-` on words.
    Subtract,
    /// `*` on words.
    Multiply,
    /// `//`, `div`, `rem` or `mod` on words.
    Divide(Division),
    /// By a constant that has a [`Reciprocal`](wamalu_value::word::Reciprocal); 64-bit words only.
    DivideByConstant(Division),
    /// The quotient, if there is no remainder.
    WholeQuotient,
    /// `/\` on words.
    And,
    /// `\/` on words.
    Or,
    /// `xor` on words.
    Xor,
    /// `<<` on words.
    ShiftLeft,
    /// `>>` on words.
    ShiftRight,
    /// `min` on words.
    Min,
    /// `max` on words.
    Max,
    /// `abs` on words.
    Abs,
    /// `sign` on words.
    Sign,
    /// `gcd` on words.
    Gcd,
    /// `^` on words.
    Power,
    /// `msb` on words.
    Msb,
    /// `lsb` on words.
    Lsb,
    /// `popcount` on words.
    Popcount,
    /// The integer that a heap word is, if it is a small one.
    Halve,
    /// Zero if two heap words are the same value. It falls back if both point into the heap.
    Difference,
    /// Fails unless the words compare so.
    Test(Comparison),
    /// A word to the nearest float.
    ToFloat,
    /// A word to a float, if nothing is rounded.
    ToFloatExactly,
    /// A float to a word.
    ToWord(Rounding),
    /// A float to the nearest float32.
    ToSingle,
    /// `+` on floats.
    FloatAdd,
    /// `-` on floats.
    FloatSubtract,
    /// `*` on floats.
    FloatMultiply,
    /// `/` on floats.
    FloatDivide,
    /// `rem` or `mod` of the exact quotient.
    FloatRemainder(Division),
    /// `min` on floats.
    FloatMin,
    /// `max` on floats.
    FloatMax,
    /// `abs` on floats.
    FloatAbs,
    /// `sign` on floats.
    FloatSign,
    /// `copysign` on floats.
    FloatCopySign,
    /// A float to a whole float.
    FloatRound(Rounding),
    /// Fails unless the floats compare so.
    FloatTest(Comparison),
    /// Fails unless the floats have the same bits.
    FloatIdentical,
    /// A function of floats, such as `sin`.
    Elementary(Elementary),
}

impl Op {
    /// The one operation that an evaluable is on integers, under any flags.
    #[inline(always)]
    pub(crate) const fn on_integers(operation: BuiltIn) -> Option<Self> {
        Some(match operation {
            BuiltIn::Add => Self::Add,
            BuiltIn::Subtract => Self::Subtract,
            BuiltIn::Multiply => Self::Multiply,
            BuiltIn::Quotient => Self::Divide(Division::Quotient),
            BuiltIn::FlooredQuotient => Self::Divide(Division::FlooredQuotient),
            BuiltIn::Remainder => Self::Divide(Division::Remainder),
            BuiltIn::Modulo => Self::Divide(Division::Modulo),
            BuiltIn::Min => Self::Min,
            BuiltIn::Max => Self::Max,
            BuiltIn::And => Self::And,
            BuiltIn::Or => Self::Or,
            BuiltIn::Xor => Self::Xor,
            BuiltIn::ShiftLeft => Self::ShiftLeft,
            BuiltIn::ShiftRight => Self::ShiftRight,
            _ => return None,
        })
    }

    /// The one operation that an evaluable is where its wider operand is a float.
    #[inline(always)]
    pub(crate) const fn on_floats(operation: BuiltIn) -> Option<Self> {
        Some(match operation {
            BuiltIn::Add => Self::FloatAdd,
            BuiltIn::Subtract => Self::FloatSubtract,
            BuiltIn::Multiply => Self::FloatMultiply,
            BuiltIn::Divide => Self::FloatDivide,
            _ => return None,
        })
    }

    /// The function of floats that an evaluable is, on any numbers.
    pub(crate) const fn elementary(operation: BuiltIn) -> Option<Elementary> {
        macro_rules! by_name {
            ($($name:ident)*) => {
                match operation {
                    $(BuiltIn::$name => Some(Elementary::$name),)*
                    BuiltIn::FloatPower => Some(Elementary::Power),
                    BuiltIn::AtanYx => Some(Elementary::Atan2),
                    _ => None,
                }
            };
        }
        by_name!(Sqrt Exp Log Log2 Log10 LogBase Sin Cos Tan Asin Acos Atan Atan2 Sinh Cosh Tanh Asinh Acosh Atanh Cot Erf Erfc LogGamma NextToward)
    }

    /// Whether its result is a float rather than a word.
    #[inline(always)]
    pub const fn gives_float(self) -> bool {
        match self {
            Self::ToFloat | Self::ToFloatExactly => true,
            Self::ToWord(_) => false,
            _ => self.takes_floats(),
        }
    }

    /// Whether its operands are floats rather than words.
    #[inline(always)]
    pub const fn takes_floats(self) -> bool {
        matches!(
            self,
            Self::ToWord(_)
                | Self::ToSingle
                | Self::FloatAdd
                | Self::FloatSubtract
                | Self::FloatMultiply
                | Self::FloatDivide
                | Self::FloatCopySign
                | Self::FloatRemainder(_)
                | Self::FloatMin
                | Self::FloatMax
                | Self::FloatAbs
                | Self::FloatSign
                | Self::FloatRound(_)
                | Self::FloatTest(_)
                | Self::FloatIdentical
                | Self::Elementary(_)
        )
    }

    /// Whether it gives no value, and may fail.
    #[inline(always)]
    pub const fn is_test(self) -> bool {
        matches!(self, Self::Test(_) | Self::FloatTest(_) | Self::FloatIdentical)
    }

    /// The one that does the same with its operands the other way round, if there is one.
    pub(crate) const fn mirrored(self) -> Option<Self> {
        use Op::*;
        match self {
            Add | Multiply | And | Or | Xor | Min | Max => Some(self),
            FloatAdd | FloatMultiply | FloatMin | FloatMax => Some(self),
            Test(comparison) => Some(Test(comparison.mirrored())),
            FloatTest(comparison) => Some(FloatTest(comparison.mirrored())),
            _ => None,
        }
    }
}
