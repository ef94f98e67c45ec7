//! `//`, `div`, `rem`, `mod` and `/`.

use super::Answer;
use super::round::integer;
use crate::float::{self, Precision};
use crate::number::Value;
use crate::widen::Pair;
use crate::{Division, DivisionOperands, Fault, Kind, Number, Rules};

/// `X // Y`.
pub fn quotient(x: &Number, y: &Number, rules: &Rules) -> Answer {
    divide(Division::Quotient, x, y, rules)
}

/// `X div Y`.
pub fn floored_quotient(x: &Number, y: &Number, rules: &Rules) -> Answer {
    divide(Division::FlooredQuotient, x, y, rules)
}

/// `X rem Y`.
pub fn remainder(x: &Number, y: &Number, rules: &Rules) -> Answer {
    divide(Division::Remainder, x, y, rules)
}

/// `X mod Y`.
pub fn modulo(x: &Number, y: &Number, rules: &Rules) -> Answer {
    divide(Division::Modulo, x, y, rules)
}

/// A quotient is an integer, and a remainder has the widened kind.
fn divide(division: Division, x: &Number, y: &Number, rules: &Rules) -> Answer {
    let Rules { flags, limits } = rules;
    let operands = match flags.division_operands {
        DivisionOperands::Integer => Pair::Integers(x.integer()?, y.integer()?),
        DivisionOperands::Number => Pair::widen(x, y)?,
    };
    match operands {
        _ if is_zero(y) => Err(Fault::ZeroDivisor),
        Pair::Integers(x, y) => Ok(x.divide(division, &y).into()),
        Pair::Floats(precision, x, y) => {
            let result = float::divide(division, flags.float_remainder, precision, x, y);
            let result = Number::float(precision, result)?;
            if division.is_quotient() { integer(&result, rules) } else { Ok(result) }
        }
        Pair::Decimals(x, y) if division.is_quotient() => {
            Number::from(x.quotient(division, &y, limits)?).within(limits)
        }
        Pair::Decimals(x, y) => Number::from(x.remainder(division, &y, limits)?).within(limits),
    }
}

/// `X / Y`, always a float. Where the wider operand is exact, so is the quotient that is rounded.
pub fn ratio(x: &Number, y: &Number, _: &Rules) -> Answer {
    let quotient = match x.kind().max(y.kind()) {
        Kind::Float32 | Kind::Float => match (x.to_f64()?, y.to_f64()?) {
            (_, 0.0) => return Err(Fault::ZeroDivisor),
            (x, y) => x / y,
        },
        _ if is_zero(y) => return Err(Fault::ZeroDivisor),
        Kind::Integer | Kind::Decimal => {
            x.value().into_decimal().ratio(&y.value().into_decimal(), Precision::Double)
        }
    };
    Number::float(Precision::Double, quotient)
}

#[inline]
pub(super) fn is_zero(x: &Number) -> bool {
    match x.value() {
        Value::Integer(x) => x.is_zero(),
        Value::Float(_, x) => x == 0.0,
        Value::Decimal(x) => x.coefficient.is_zero(),
    }
}
