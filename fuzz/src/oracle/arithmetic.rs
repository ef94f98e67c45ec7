//! Signs, sums and products.

use malachite_base::num::logic::traits::SignificantBits;
use malachite_q::Rational;

use super::exact::{aligned, decimal_parts, rational, scaled, to_float, widen, wider_kind};
use super::floats::{computed, in_precision, signed};
use super::stop::Stop;
use crate::model::{Kind, Precision, Settings, Value};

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
    x: &Value,
    y: &Value,
    operation: fn(Rational, Rational) -> Rational,
    settings: &Settings,
) -> Result<Value, Stop> {
    let (x, y) = (rational(x)?, rational(y)?);
    let fits = |it: &Rational| {
        it.numerator_ref().max(it.denominator_ref()).significant_bits() <= settings.max_bits
    };
    let operands_fit = fits(&x) && fits(&y);
    let result = operation(x, y);
    if !operands_fit && fits(&result) { Err(Stop::OutOfReach) } else { Ok(Value::ratio(result)) }
}

pub(super) fn copy_sign(x: &Value, y: &Value, settings: &Settings) -> Value {
    if x.is_negative() == y.is_negative() { x.clone() } else { negate(x, settings) }
}

/// Defines a sum or a difference.
macro_rules! additive {
    ($name:ident $operator:tt) => {
        pub(super) fn $name(x: &Value, y: &Value, settings: &Settings) -> Result<Value, Stop> {
            match wider_kind(x, y) {
                _ if let (Value::Integer(x), Value::Integer(y)) = (x, y) => {
                    Ok(Value::Integer(x $operator y))
                }
                Kind::Float(precision) => {
                    let x = to_float(x, precision, settings)?;
                    let y = to_float(y, precision, settings)?;
                    computed(precision, in_precision!(precision, x $operator y), settings)
                }
                Kind::Rational => in_rationals(x, y, |x, y| x $operator y, settings),
                kind => aligned(x, y).map(|(x, y, scale)| scaled(kind, x $operator y, scale)),
            }
        }
    };
}

additive!(add+);
additive!(subtract -);

pub(super) fn multiply(x: &Value, y: &Value, settings: &Settings) -> Result<Value, Stop> {
    match wider_kind(x, y) {
        _ if let (Value::Integer(x), Value::Integer(y)) = (x, y) => Ok(Value::Integer(x * y)),
        Kind::Float(precision) => {
            let (x, y) = (to_float(x, precision, settings)?, to_float(y, precision, settings)?);
            computed(precision, in_precision!(precision, x * y), settings)
        }
        Kind::Rational => in_rationals(x, y, |x, y| x * y, settings),
        kind => {
            let ((x, x_scale), (y, y_scale)) = (decimal_parts(x)?, decimal_parts(y)?);
            Ok(scaled(kind, x * y, x_scale.checked_add(y_scale).ok_or_else(Stop::decimal_scale)?))
        }
    }
}
