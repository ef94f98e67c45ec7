//! `integer`, `truncate`, `floor`, `ceiling`, `round`, and a number's whole and fractional parts.

use super::Answer;
use super::basic::subtract;
use crate::exact::{Decimal, Int};
use crate::number::Value;
use crate::{
    Fault, Flags, Kind, Number, RoundTies, Rounding, RoundingOperand, RoundingResult, Rules, float,
};

/// The direction that `round/1` takes under these flags.
#[inline]
pub fn nearest(flags: &Flags) -> Rounding {
    match flags.round_ties {
        RoundTies::AwayFromZero => Rounding::HalfAway,
        RoundTies::TowardPositive => Rounding::HalfUp,
    }
}

/// `integer(X)`: toward zero, and an integer under any flags.
pub fn integer(x: &Number, rules: &Rules) -> Answer {
    to_integer(Rounding::TowardZero, x, rules)
}

/// `truncate(X)`.
pub fn truncate(x: &Number, rules: &Rules) -> Answer {
    rounded(Rounding::TowardZero, x, rules)
}

/// `floor(X)`.
pub fn floor(x: &Number, rules: &Rules) -> Answer {
    rounded(Rounding::Down, x, rules)
}

/// `ceiling(X)`.
pub fn ceiling(x: &Number, rules: &Rules) -> Answer {
    rounded(Rounding::Up, x, rules)
}

/// `round(X)`.
pub fn round(x: &Number, rules: &Rules) -> Answer {
    rounded(nearest(&rules.flags), x, rules)
}

fn rounded(rounding: Rounding, x: &Number, rules: &Rules) -> Answer {
    check_operand(x, rules)?;
    match rules.flags.rounding_result {
        RoundingResult::ArgumentType => in_own_kind(rounding, x),
        RoundingResult::Integer => to_integer(rounding, x, rules),
    }
}

/// `float_integer_part(X)`: toward zero, in the kind of X.
pub fn integer_part(x: &Number, rules: &Rules) -> Answer {
    check_operand(x, rules)?;
    in_own_kind(Rounding::TowardZero, x)
}

/// `float_fractional_part(X)`: X less its integer part.
pub fn fractional_part(x: &Number, rules: &Rules) -> Answer {
    subtract(x, &integer_part(x, rules)?, rules)
}

fn check_operand(x: &Number, rules: &Rules) -> Result<(), Fault> {
    match (rules.flags.rounding_operand, x.kind()) {
        (RoundingOperand::NonInteger, Kind::Integer) => Err(Fault::NotAFloat(x.clone())),
        _ => Ok(()),
    }
}

fn in_own_kind(rounding: Rounding, x: &Number) -> Answer {
    match x.value() {
        Value::Integer(_) => Ok(x.clone()),
        Value::Float(precision, x) => Number::float(precision, float::round(rounding, x)),
        Value::Decimal(x) => Ok(x.round(rounding).into()),
    }
}

fn to_integer(rounding: Rounding, x: &Number, rules: &Rules) -> Answer {
    let whole: Int<'_> = match x.value() {
        Value::Integer(_) => return Ok(x.clone()),
        Value::Float(_, x) => match float::round_to_word(rounding, x) {
            Some(word) => word.into(),
            // A float this large is whole already.
            None => Decimal::from_float(x).coefficient,
        },
        Value::Decimal(x) => x.to_integer(rounding, &rules.limits)?,
    };
    Number::from(whole).within(&rules.limits)
}
