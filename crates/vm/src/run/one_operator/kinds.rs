//! The operations of a one-operator goal, as flat enums: choosing one is a single jump, and each arm
//! is the rule on words with nothing left to choose.

use wamalu_opcode::Comparison::*;
use wamalu_value::Division::*;
use wamalu_value::Rounding::*;
use wamalu_value::float::Elementary::Sqrt;
use wamalu_value::word::Reciprocal;

use crate::rules::Op;
use crate::rules::word::{Stop, Untagged, execute};

/// A value and whether it is a float, or `None` from a test that holds.
pub(super) type Done = Result<Option<(i64, bool)>, Stop>;

#[inline(always)]
fn finish(op: Op, x: Untagged<i64>, y: Untagged<i64>, reciprocal: Reciprocal) -> Done {
    let result = execute(op, x, y, reciprocal)?;
    Ok((!op.is_test()).then_some((result.word, op.gives_float())))
}

macro_rules! kinds {
    ($name:ident { $($kind:ident = $op:ident $(($mode:path))?,)* } $(or $other:pat)?) => {
        #[derive(Clone, Copy, Default, PartialEq)]
        pub(super) enum $name {
            $($kind,)*
            #[default]
            Other,
        }

        impl $name {
            pub(super) fn of(op: Op) -> Self {
                match op {
                    $(Op::$op $(($mode))? => Self::$kind,)*
                    _ => Self::Other,
                }
            }

            #[inline(always)]
            pub(super) fn apply(self, op: &Op, x: Untagged<i64>, y: Untagged<i64>, reciprocal: &Reciprocal) -> Done {
                match (self, op) {
                    $((Self::$kind, _) => finish(Op::$op $(($mode))?, x, y, *reciprocal),)*
                    $((Self::Other, &op @ $other) => finish(op, x, y, *reciprocal),)?
                    _ => Err(Stop::FallBack),
                }
            }
        }
    };
}

kinds! {
    OnIntegers {
        Add = Add, Subtract = Subtract, Multiply = Multiply, Min = Min, Max = Max, Abs = Abs, Sign = Sign,
        And = And, Or = Or, Xor = Xor, ShiftLeft = ShiftLeft, ShiftRight = ShiftRight,
        Gcd = Gcd, Power = Power, Msb = Msb, Lsb = Lsb, Popcount = Popcount,
        Quotient = Divide(Quotient), FlooredQuotient = Divide(FlooredQuotient),
        Remainder = Divide(Remainder), Modulo = Divide(Modulo), WholeQuotient = WholeQuotient,
        QuotientByConstant = DivideByConstant(Quotient),
        FlooredQuotientByConstant = DivideByConstant(FlooredQuotient),
        RemainderByConstant = DivideByConstant(Remainder), ModuloByConstant = DivideByConstant(Modulo),
        Equal = Test(Equal), NotEqual = Test(NotEqual), Less = Test(Less), Greater = Test(Greater),
        LessOrEqual = Test(LessOrEqual), GreaterOrEqual = Test(GreaterOrEqual),
    }
}

kinds! {
    OnFloats {
        Add = FloatAdd, Subtract = FloatSubtract, Multiply = FloatMultiply, Divide = FloatDivide,
        Min = FloatMin, Max = FloatMax, Abs = FloatAbs, Sign = FloatSign, Sqrt = Elementary(Sqrt),
        Truncate = ToWord(TowardZero), Floor = ToWord(Down), Ceiling = ToWord(Up),
        Equal = FloatTest(Equal), NotEqual = FloatTest(NotEqual),
        Less = FloatTest(Less), Greater = FloatTest(Greater),
        LessOrEqual = FloatTest(LessOrEqual), GreaterOrEqual = FloatTest(GreaterOrEqual),
    } or (Op::ToWord(_) | Op::FloatRound(_) | Op::FloatRemainder(_) | Op::Elementary(_))
}
