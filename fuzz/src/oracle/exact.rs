//! From numbers to their exact values, and back into each kind.

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::conversion::traits::ExactFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::ieee::{Operator, outermost, rounded_float};
use super::stop::Stop;
use super::{digits, floats};
use crate::model::{Direction, Kind, Precision, Settings, Value};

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

/// [`rounded_float`] for any number.
pub(super) fn as_float(x: &Value, precision: Precision, direction: Direction) -> Result<f64, Stop> {
    Ok(match x {
        Value::Float(own, x) if *own <= precision || !x.is_finite() || *x == 0.0 => *x,
        Value::Integer(x)
            if direction == Direction::Nearest
                && let Ok(word) = i64::try_from(x) =>
        {
            match precision {
                Precision::Single => (word as f32).into(),
                Precision::Double => word as f64,
            }
        }
        _ => rounded_float(&rational(x)?, precision, direction),
    })
}

/// An operand of arithmetic in floats.
#[inline]
pub(super) fn to_float(x: &Value, precision: Precision, settings: &Settings) -> Result<f64, Stop> {
    match x {
        Value::Float(own, x) if *own <= precision => Ok(*x),
        _ => floats::checked(as_float(x, precision, settings.float_rounding)?, settings),
    }
}

/// One of the four operations in floats. In a direction, an operand that is no float stands for
/// the two floats around it, so that the result is a bound on the true one.
#[inline]
pub(super) fn in_floats(
    operator: Operator,
    [x, y]: [&Value; 2],
    precision: Precision,
    settings: &Settings,
) -> Result<f64, Stop> {
    let direction = settings.float_rounding;
    let operate = |x, y| operator.on_floats(x, y, precision, direction);
    let converted = operate(to_float(x, precision, settings)?, to_float(y, precision, settings)?);
    if direction == Direction::Nearest {
        return Ok(converted);
    }
    let mut results = Vec::new();
    for x_side in [Direction::Down, Direction::Up] {
        for y_side in [Direction::Down, Direction::Up] {
            results.push(operate(as_float(x, precision, x_side)?, as_float(y, precision, y_side)?));
        }
    }
    // The operand only lies near an infinity or a zero, so one of those makes no result undefined.
    results.retain(|it| !it.is_nan());
    Ok(if results.is_empty() { f64::NAN } else { outermost(&results, direction) })
}

/// The exact coefficient and scale of any number but a rational.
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
        Value::Rational(_) => unreachable!("a rational is wider than a decimal"),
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
        _ if let Value::Rational(x) = x => digits::in_34_digits(x, 0, settings),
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
