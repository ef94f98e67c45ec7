//! Signs, sums and products.

use malachite_base::num::logic::traits::SignificantBits;
use malachite_q::Rational;

use super::exact::{aligned, decimal_parts, in_floats, rational, scaled, widen, wider_kind};
use super::floats::{computed, signed};
use super::ieee::Operator;
use super::stop::Stop;
use crate::model::{Kind, Settings, Value};

pub(super) fn negate(x: &Value, settings: &Settings) -> Value {
    match x {
        Value::Integer(x) => Value::Integer(-x),
        Value::Float(precision, x) => Value::Float(*precision, signed(-x, settings)),
        Value::Decimal(coefficient, scale) => Value::Decimal(-coefficient, *scale),
        Value::Rational(x) => Value::ratio(-&**x),
    }
}

pub(super) fn sign(x: &Value, settings: &Settings) -> Result<Value, Stop> {
    match x {
        _ if x.is_nan() => Ok(x.clone()),
        _ => {
            let sign = i32::from(!x.is_zero()) * if x.is_negative() { -1 } else { 1 };
            widen(&Value::integer(sign), x.kind(), settings)
        }
    }
}

/// Whether a decimal that widens past the limit is refused, where the result would fit, is open.
fn in_rationals(
    operator: Operator,
    x: &Value,
    y: &Value,
    settings: &Settings,
) -> Result<Value, Stop> {
    let (x, y) = (rational(x)?, rational(y)?);
    let fits = |it: &Rational| {
        it.numerator_ref().max(it.denominator_ref()).significant_bits() <= settings.max_bits
    };
    let operands_fit = fits(&x) && fits(&y);
    let result = operator.apply(x, y);
    if !operands_fit && fits(&result) { Err(Stop::OutOfReach) } else { Ok(Value::ratio(result)) }
}

pub(super) fn copy_sign(x: &Value, y: &Value, settings: &Settings) -> Value {
    if x.is_negative() == y.is_negative() { x.clone() } else { negate(x, settings) }
}

pub(super) fn add(x: &Value, y: &Value, settings: &Settings) -> Result<Value, Stop> {
    additive(Operator::Add, x, y, settings)
}

pub(super) fn subtract(x: &Value, y: &Value, settings: &Settings) -> Result<Value, Stop> {
    additive(Operator::Subtract, x, y, settings)
}

#[inline]
fn additive(operator: Operator, x: &Value, y: &Value, settings: &Settings) -> Result<Value, Stop> {
    match wider_kind(x, y) {
        Kind::Float(precision) => {
            computed(precision, in_floats(operator, [x, y], precision, settings)?, settings)
        }
        Kind::Rational => in_rationals(operator, x, y, settings),
        kind => aligned(x, y).map(|(x, y, scale)| scaled(kind, operator.apply(x, y), scale)),
    }
}

pub(super) fn multiply(x: &Value, y: &Value, settings: &Settings) -> Result<Value, Stop> {
    match wider_kind(x, y) {
        _ if let (Value::Integer(x), Value::Integer(y)) = (x, y) => Ok(Value::Integer(x * y)),
        Kind::Float(precision) => computed(
            precision,
            in_floats(Operator::Multiply, [x, y], precision, settings)?,
            settings,
        ),
        Kind::Rational => in_rationals(Operator::Multiply, x, y, settings),
        kind => {
            let ((x, x_scale), (y, y_scale)) = (decimal_parts(x)?, decimal_parts(y)?);
            Ok(scaled(kind, x * y, x_scale.checked_add(y_scale).ok_or_else(Stop::decimal_scale)?))
        }
    }
}
