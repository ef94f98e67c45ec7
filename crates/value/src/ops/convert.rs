//! Conversions between the kinds, and the parts of a rational.

use super::Answer;
use crate::exact::Ratio;
use crate::float::Precision;
use crate::number::Value;
#[cfg(not(feature = "std"))]
use crate::system_math::Float;
use crate::{Context, Fault, Kind, Number, RationalizeResult};

/// `float(X)`.
pub fn float(x: &Number, cx: &Context<'_>) -> Answer {
    to_float(Precision::Double, x, cx)
}

/// `float32(X)`.
pub fn float32(x: &Number, cx: &Context<'_>) -> Answer {
    to_float(Precision::Single, x, cx)
}

fn to_float(precision: Precision, x: &Number, cx: &Context<'_>) -> Answer {
    Number::float(precision, x.value().to_float(precision, cx), &cx.flags)
}

/// `roundtoward(X, Mode)` on two numbers. A mode is an atom, which the walk of a term deals with.
pub fn round_toward(_: &Number, mode: &Number, _: &Context<'_>) -> Answer {
    Err(Fault::NotADirection(mode.clone()))
}

/// `decimal(X)`: exact, but for a rational, which gives a decimal quotient.
pub fn decimal(x: &Number, cx: &Context<'_>) -> Answer {
    convert(Kind::Decimal, x, cx)
}

/// `rational(X)`: its exact value.
pub fn rational(x: &Number, cx: &Context<'_>) -> Answer {
    match x.value() {
        Value::Float(_, x) if x.is_infinite() && cx.flags.only_passes_specials() => {
            Err(Fault::RationalOverflow)
        }
        _ => convert(Kind::Rational, x, cx),
    }
}

/// `rationalize(X)`: for a float that is not whole, the simplest fraction that rounds to it.
pub fn rationalize(x: &Number, cx: &Context<'_>) -> Answer {
    match x.value() {
        Value::Float(precision, x) if x.is_finite() && x.fract() != 0.0 => {
            let ratio = match (cx.flags.rationalize_result, precision) {
                (RationalizeResult::Convergent, Precision::Double) => {
                    Ratio::convergent_in_floats(x)
                }
                _ => Ratio::simplest(x, precision),
            };
            Number::from(ratio).within(&cx.limits)
        }
        _ => rational(x, cx),
    }
}

/// `numerator(X)`.
pub fn numerator(x: &Number, cx: &Context<'_>) -> Answer {
    match x.exact_value()? {
        // Its denominator may be past the limit.
        Value::Decimal(x) if x.scale > 0 => Ok(Ratio::numerator_of_decimal(&x, cx).into()),
        x => Number::from(x.into_ratio(cx)?.numerator).within(&cx.limits),
    }
}

/// `denominator(X)`.
pub fn denominator(x: &Number, cx: &Context<'_>) -> Answer {
    match x.exact_value()? {
        // Its numerator may be past the limit.
        Value::Decimal(x) if x.scale <= 0 => Ok(1.into()),
        x => Number::from(x.into_ratio(cx)?.denominator).within(&cx.limits),
    }
}

/// Converts to a kind that is no narrower.
pub(super) fn convert(kind: Kind, x: &Number, cx: &Context<'_>) -> Answer {
    match kind.precision() {
        _ if kind == x.kind() => Ok(x.clone()),
        Some(precision) => to_float(precision, x, cx),
        None if kind == Kind::Decimal => {
            Number::from(x.value().into_decimal(cx)?).within(&cx.limits)
        }
        None => Number::from(x.value().into_ratio(cx)?).within(&cx.limits),
    }
}
