//! `integer`, `truncate`, `floor`, `ceiling`, `round`, and a number's whole and fractional parts.

use super::Answer;
use super::basic::{copy_sign, subtract};
use super::convert;
use crate::exact::{Int, Ratio};
use crate::number::Value;
use crate::{
    Context, Fault, FloatParts, Kind, Number, Rounding, RoundingOperand, RoundingResult, float,
};

/// `integer(X)`: an integer under any flags.
pub fn integer(x: &Number, cx: &Context<'_>) -> Answer {
    to_integer(cx.flags.integer_rounding(), x, cx)
}

/// `truncate(X)`.
pub fn truncate(x: &Number, cx: &Context<'_>) -> Answer {
    rounded(Rounding::TowardZero, x, cx)
}

/// `floor(X)`.
pub fn floor(x: &Number, cx: &Context<'_>) -> Answer {
    rounded(Rounding::Down, x, cx)
}

/// `ceiling(X)`.
pub fn ceiling(x: &Number, cx: &Context<'_>) -> Answer {
    rounded(Rounding::Up, x, cx)
}

/// `round(X)`.
pub fn round(x: &Number, cx: &Context<'_>) -> Answer {
    rounded(cx.flags.nearest(), x, cx)
}

fn rounded(rounding: Rounding, x: &Number, cx: &Context<'_>) -> Answer {
    check_operand(x, cx)?;
    match cx.flags.rounding_result {
        RoundingResult::ArgumentType => in_own_kind(rounding, x, cx),
        RoundingResult::Integer => to_integer(rounding, x, cx),
    }
}

/// `float_integer_part(X)`: toward zero, in the kind of X.
pub fn integer_part(x: &Number, cx: &Context<'_>) -> Answer {
    in_own_kind(Rounding::TowardZero, &to_split(x, cx)?, cx)
}

/// `float_fractional_part(X)`: X less its integer part.
pub fn fractional_part(x: &Number, cx: &Context<'_>) -> Answer {
    let x = &to_split(x, cx)?;
    let difference = || subtract(x, &in_own_kind(Rounding::TowardZero, x, cx)?, cx);
    match (cx.flags.float_parts, x.value()) {
        (FloatParts::Signed, Value::Float(precision, it)) if it.is_infinite() => {
            copy_sign(&Number::any_float(precision, 0.0), x, cx)
        }
        (FloatParts::Signed, _) => copy_sign(&difference()?, x, cx),
        _ => difference(),
    }
}

fn to_split(x: &Number, cx: &Context<'_>) -> Answer {
    check_operand(x, cx)?;
    if cx.flags.float_parts == FloatParts::Float { convert::float(x, cx) } else { Ok(x.clone()) }
}

fn check_operand(x: &Number, cx: &Context<'_>) -> Result<(), Fault> {
    match (cx.flags.rounding_operand, x.kind()) {
        (RoundingOperand::NonInteger, Kind::Integer) => Err(Fault::NotAFloat(x.clone())),
        _ => Ok(()),
    }
}

fn in_own_kind(rounding: Rounding, x: &Number, cx: &Context<'_>) -> Answer {
    match x.value() {
        Value::Integer(_) | Value::Rational(_) => to_integer(rounding, x, cx),
        Value::Float(precision, x) => {
            Number::float(precision, float::round(rounding, x), &cx.flags)
        }
        Value::Decimal(x) => Ok(x.round(rounding, cx).into()),
    }
}

pub(super) fn to_integer(rounding: Rounding, x: &Number, cx: &Context<'_>) -> Answer {
    let whole: Int<'_> = match x.value() {
        Value::Integer(_) => return Ok(x.clone()),
        Value::Float(_, it) => match float::round_to_word(rounding, it) {
            Some(word) => word.into(),
            // A float this large is whole already.
            None if it.is_finite() => Ratio::from_float(it).numerator,
            None if cx.flags.only_passes_specials() => return Ok(x.clone()),
            None => return Err(Fault::Undefined),
        },
        Value::Decimal(x) => x.to_integer(rounding, cx)?,
        Value::Rational(x) => x.round(rounding, cx),
    };
    Number::from(whole).within(&cx.limits)
}
