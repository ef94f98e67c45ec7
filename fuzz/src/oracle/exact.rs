//! From numbers to their exact values, and back into each kind.

use malachite_base::num::arithmetic::traits::{Pow, PowerOf2};
use malachite_base::num::conversion::traits::{ExactFrom, RoundingFrom};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::Stop;
use crate::model::{Kind, Precision, Value};

/// The largest power of ten that the oracle writes out.
const REACH: u64 = 100_000;

fn power_of_ten(exponent: u64) -> Result<Integer, Stop> {
    if exponent > REACH { Err(Stop::OutOfReach) } else { Ok(Integer::from(10).pow(exponent)) }
}

pub fn rational(x: &Value) -> Result<Rational, Stop> {
    Ok(match x {
        Value::Integer(x) => x.into(),
        Value::Float(_, x) => Rational::exact_from(*x),
        Value::Decimal(coefficient, scale) => {
            let power = power_of_ten(scale.unsigned_abs().into())?;
            if *scale < 0 {
                (coefficient * power).into()
            } else {
                Rational::from_integers(coefficient.clone(), power)
            }
        }
    })
}

/// Rounds once, to nearest, ties to even.
pub fn nearest_float(x: &Rational, precision: Precision) -> Result<f64, Stop> {
    if *x == 0 {
        return Ok(0.0);
    }
    let last_place = x.floor_log_base_2_abs() + 1 - precision.digits();
    let last_place = last_place.max(precision.least_exponent());
    let (units, _) = Integer::rounding_from(x >> last_place, RoundingMode::Nearest);
    let rounded = Rational::from(units) << last_place;
    let overflow = Rational::power_of_2(precision.overflow_exponent());
    if rounded >= overflow || rounded <= -overflow {
        return Err(Stop::float_overflow());
    }
    Ok(f64::exact_from(&rounded))
}

pub(super) fn float(x: &Rational, precision: Precision) -> Result<Value, Stop> {
    Ok(Value::Float(precision, nearest_float(x, precision)?))
}

/// The coefficient and scale of any number as a decimal.
pub(super) fn decimal_parts(x: &Value) -> (Integer, i32) {
    match x {
        Value::Integer(x) => (x.clone(), 0),
        Value::Decimal(coefficient, scale) => (coefficient.clone(), *scale),
        Value::Float(_, x) => {
            // An odd number over 2^n has exactly n decimal places.
            let x = Rational::exact_from(*x);
            let scale = x.denominator_ref().significant_bits() - 1;
            (Integer::exact_from(x * Rational::from(10).pow(scale)), scale as i32)
        }
    }
}

/// The coefficients of two numbers at the larger of their scales, and that scale.
pub(super) fn aligned(x: &Value, y: &Value) -> Result<(Integer, Integer, i32), Stop> {
    let ((x, x_scale), (y, y_scale)) = (decimal_parts(x), decimal_parts(y));
    let scale = x_scale.max(y_scale);
    let factor = |from| power_of_ten(scale.abs_diff(from).into());
    Ok((x * factor(x_scale)?, y * factor(y_scale)?, scale))
}

/// An integer or a decimal, whichever `kind` is.
pub(super) fn scaled(kind: Kind, coefficient: Integer, scale: i32) -> Value {
    match kind {
        Kind::Integer => Value::Integer(coefficient),
        _ => Value::Decimal(coefficient, scale),
    }
}

/// Converts to a float of either precision, or to a kind that is no narrower.
pub fn widen(x: &Value, kind: Kind) -> Result<Value, Stop> {
    match kind {
        _ if kind == x.kind() => Ok(x.clone()),
        Kind::Float(precision) => float(&rational(x)?, precision),
        Kind::Integer | Kind::Decimal => {
            let (coefficient, scale) = decimal_parts(x);
            Ok(Value::Decimal(coefficient, scale))
        }
    }
}

pub(super) fn wider_kind(x: &Value, y: &Value) -> Kind {
    x.kind().max(y.kind())
}

pub(super) fn widen_both(x: &Value, y: &Value) -> Result<(Value, Value), Stop> {
    let kind = wider_kind(x, y);
    Ok((widen(x, kind)?, widen(y, kind)?))
}

pub(super) fn integer_only(x: &Value) -> Result<&Integer, Stop> {
    match x {
        Value::Integer(x) => Ok(x),
        _ => Err(Stop::wrong_type("integer", x)),
    }
}
