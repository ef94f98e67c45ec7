//! Rounding to a number of decimal places, on the exact value.

use super::Answer;
use crate::exact::{Decimal, Int, Ratio};
use crate::number::Value;
use crate::{Context, Fault, Number, Rounding};

/// No float has a digit further from the point than this.
const FLOAT_PLACES: i64 = 1100;

/// `truncate(X, P)`.
pub fn truncate_places(x: &Number, places: &Number, cx: &Context<'_>) -> Answer {
    to_places(Rounding::TowardZero, x, places, cx)
}

/// `floor(X, P)`.
pub fn floor_places(x: &Number, places: &Number, cx: &Context<'_>) -> Answer {
    to_places(Rounding::Down, x, places, cx)
}

/// `ceiling(X, P)`.
pub fn ceiling_places(x: &Number, places: &Number, cx: &Context<'_>) -> Answer {
    to_places(Rounding::Up, x, places, cx)
}

/// `round(X, P)`.
pub fn round_places(x: &Number, places: &Number, cx: &Context<'_>) -> Answer {
    to_places(cx.flags.nearest(), x, places, cx)
}

/// `decimal(X, P)`: the multiple that `round(X, P)` chooses, as a decimal of scale P.
pub fn decimal_places(x: &Number, places: &Number, cx: &Context<'_>) -> Answer {
    to_decimal(cx.flags.nearest(), x, count(places)?, cx)
}

/// One that saturates is past every limit all the same.
fn count(places: &Number) -> Result<i64, Fault> {
    let places = places.integer()?;
    Ok(places.saturating_magnitude().min(1 << 40) as i64 * places.signum())
}

fn to_decimal(rounding: Rounding, x: &Number, places: i64, cx: &Context<'_>) -> Answer {
    let (x, scale) =
        (x.value().into_fraction(cx)?, places.try_into().map_err(|_| Fault::ScaleOutOfRange)?);
    Number::from(Decimal { coefficient: x.round_to_places(rounding, places, cx)?, scale })
        .within(&cx.limits)
}

/// In the kind of X.
fn to_places(rounding: Rounding, x: &Number, places: &Number, cx: &Context<'_>) -> Answer {
    let places = count(places)?;
    let multiple = |places: i64, cx: &Context<'_>| {
        let coefficient = x.value().into_fraction(cx)?.round_to_places(rounding, places, cx)?;
        Ok(Decimal {
            coefficient,
            scale: places.clamp(-i64::from(i32::MAX), i32::MAX.into()) as i32,
        })
    };
    match x.value() {
        Value::Decimal(_) => to_decimal(rounding, x, places, cx),
        Value::Integer(_) if places >= 0 => Ok(x.clone()),
        Value::Rational(it) if places > 0 && it.ends_within(places as u64, cx) => Ok(x.clone()),
        Value::Integer(_) | Value::Rational(_) => {
            Number::from(Ratio::of_decimal(&multiple(places, cx)?, &Int::ONE, cx)?)
                .within(&cx.limits)
        }
        Value::Float(_, it) if !it.is_finite() => Ok(x.clone()),
        Value::Float(precision, it) => {
            // The digits on the way belong to no number that the limit is about.
            let nearest = multiple(places.clamp(-FLOAT_PLACES, FLOAT_PLACES), &Context::plain())?;
            Number::float(
                precision,
                Value::Decimal(nearest).to_float(precision, cx).copysign(it),
                &cx.flags,
            )
        }
    }
}
