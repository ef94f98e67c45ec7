//! Signs, sums and products.

use super::exact::{aligned, decimal_parts, rational, scaled, to_float, wider_kind};
use super::floats::{computed, in_precision, signed};
use super::{Stop, widen};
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
        Value::Float(..) if x.is_zero() || x.is_nan() => Ok(x.clone()),
        _ => {
            let sign = if x.is_negative() { -1 } else { i32::from(!x.is_zero()) };
            widen(&Value::integer(sign), x.kind(), settings)
        }
    }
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
                Kind::Rational => Ok(Value::ratio(rational(x)? $operator rational(y)?)),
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
        Kind::Rational => Ok(Value::ratio(rational(x)? * rational(y)?)),
        kind => {
            let ((x, x_scale), (y, y_scale)) = (decimal_parts(x)?, decimal_parts(y)?);
            Ok(scaled(kind, x * y, x_scale.checked_add(y_scale).ok_or_else(Stop::decimal_scale)?))
        }
    }
}
