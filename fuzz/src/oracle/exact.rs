//! From numbers to their exact values, and back into each kind.

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{Pow, PowerOf2};
use malachite_base::num::conversion::traits::{ExactFrom, RoundingFrom};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::stop::Stop;
use super::{digits, floats};
use crate::model::{Kind, Precision, Settings, Value};

/// The largest power of ten that the oracle writes out.
const REACH: u64 = 100_000;

pub(super) fn power_of_ten(exponent: u64) -> Result<Integer, Stop> {
    if exponent > REACH { Err(Stop::OutOfReach) } else { Ok(Integer::from(10).pow(exponent)) }
}

pub fn rational(x: &Value) -> Result<Rational, Stop> {
    Ok(match x {
        Value::Integer(x) => x.into(),
        Value::Float(_, x) => Rational::try_from(*x).map_err(|_| Stop::undefined())?,
        Value::Rational(x) => (**x).clone(),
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

/// Rounds once, to nearest, ties to even. Overflow gives an infinity, and underflow keeps the sign.
pub fn nearest_float(x: &Rational, precision: Precision) -> f64 {
    if *x == 0 {
        return 0.0;
    }
    let last_place = x.floor_log_base_2_abs() + 1 - precision.digits();
    let last_place = last_place.max(precision.least_exponent());
    let (units, _) = Integer::rounding_from(x >> last_place, RoundingMode::Nearest);
    let magnitude = if units.significant_bits() as i64 + last_place > precision.overflow_exponent()
    {
        f64::INFINITY
    } else {
        // Both factors and their product are floats.
        u64::exact_from(units.unsigned_abs_ref()) as f64 * f64::power_of_2(last_place)
    };
    if *x < 0 { -magnitude } else { magnitude }
}

/// [`nearest_float`] for any number.
pub(super) fn as_float(x: &Value, precision: Precision) -> Result<f64, Stop> {
    Ok(match x {
        Value::Float(_, x) => floats::narrowed(precision, *x),
        Value::Integer(x) if let Ok(word) = i64::try_from(x) => match precision {
            Precision::Single => (word as f32).into(),
            Precision::Double => word as f64,
        },
        _ => nearest_float(&rational(x)?, precision),
    })
}

/// An operand of arithmetic in floats.
#[inline]
pub(super) fn to_float(x: &Value, precision: Precision, settings: &Settings) -> Result<f64, Stop> {
    match x {
        Value::Float(own, x) if *own <= precision => Ok(*x),
        _ => floats::checked(as_float(x, precision)?, settings),
    }
}

/// The coefficient and scale of any number as a decimal.
pub(super) fn decimal_parts(x: &Value) -> Result<(Integer, i32), Stop> {
    Ok(match x {
        Value::Integer(x) => (x.clone(), 0),
        Value::Decimal(coefficient, scale) => (coefficient.clone(), *scale),
        Value::Float(..) => {
            // An odd number over 2^n has exactly n decimal places.
            let x = rational(x)?;
            let scale = x.denominator_ref().significant_bits() - 1;
            (Integer::exact_from(x * Rational::from(10).pow(scale)), scale as i32)
        }
        Value::Rational(x) => digits::in_34_digits(x, 0)?,
    })
}

/// The coefficients of two numbers at the larger of their scales, and that scale.
pub(super) fn aligned(x: &Value, y: &Value) -> Result<(Integer, Integer, i32), Stop> {
    let ((x, x_scale), (y, y_scale)) = (decimal_parts(x)?, decimal_parts(y)?);
    let factor = || power_of_ten(x_scale.abs_diff(y_scale).into());
    Ok(match x_scale.cmp(&y_scale) {
        Ordering::Less => (x * factor()?, y, y_scale),
        Ordering::Equal => (x, y, x_scale),
        Ordering::Greater => (x, y * factor()?, x_scale),
    })
}

/// An integer or a decimal, whichever `kind` is.
pub(super) fn scaled(kind: Kind, coefficient: Integer, scale: i32) -> Value {
    match kind {
        Kind::Integer => Value::Integer(coefficient),
        _ => Value::Decimal(coefficient, scale),
    }
}

/// Converts to any kind but an integer, unless it is one.
pub fn widen(x: &Value, kind: Kind, settings: &Settings) -> Result<Value, Stop> {
    match kind {
        _ if kind == x.kind() => Ok(x.clone()),
        Kind::Float(precision) => Ok(Value::Float(precision, to_float(x, precision, settings)?)),
        Kind::Rational => rational(x).map(Value::ratio),
        Kind::Integer | Kind::Decimal => {
            decimal_parts(x).map(|(coefficient, scale)| Value::Decimal(coefficient, scale))
        }
    }
}

#[inline]
pub(super) fn wider_kind(x: &Value, y: &Value) -> Kind {
    match (x.kind(), y.kind()) {
        (Kind::Rational, float @ Kind::Float(_)) | (float @ Kind::Float(_), Kind::Rational) => {
            float
        }
        (x, y) => x.max(y),
    }
}

pub(super) fn integer_only(x: &Value) -> Result<&Integer, Stop> {
    match x {
        Value::Integer(x) => Ok(x),
        _ => Err(Stop::wrong_type("integer", x)),
    }
}
