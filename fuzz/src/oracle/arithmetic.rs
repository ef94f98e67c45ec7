//! Sums, products, powers and order.

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{Parity, Pow};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use super::exact::{aligned, decimal_parts, float, rational, scaled, widen_both, wider_kind};
use super::{Stop, elementary, widen};
use crate::model::{Comparison, Kind, Precision, Settings, Value};

pub(super) fn negate(x: &Value) -> Value {
    match x {
        Value::Integer(x) => Value::Integer(-x),
        // A subtraction, so that zero stays unsigned.
        Value::Float(precision, x) => Value::Float(*precision, 0.0 - x),
        Value::Decimal(coefficient, scale) => Value::Decimal(-coefficient, *scale),
    }
}

pub(super) fn sign(x: &Value) -> Result<Value, Stop> {
    let sign = if x.is_negative() { -1 } else { i32::from(!x.is_zero()) };
    widen(&Value::integer(sign), x.kind())
}

pub(super) fn add(x: &Value, y: &Value) -> Result<Value, Stop> {
    let (x, y) = widen_both(x, y)?;
    match x.kind() {
        Kind::Float(precision) => float(&(rational(&x)? + rational(&y)?), precision),
        kind => aligned(&x, &y).map(|(x, y, scale)| scaled(kind, x + y, scale)),
    }
}

pub(super) fn subtract(x: &Value, y: &Value) -> Result<Value, Stop> {
    add(x, &negate(y))
}

pub(super) fn multiply(x: &Value, y: &Value) -> Result<Value, Stop> {
    let (x, y) = widen_both(x, y)?;
    match x.kind() {
        Kind::Float(precision) => float(&(rational(&x)? * rational(&y)?), precision),
        kind => {
            let ((x, x_scale), (y, y_scale)) = (decimal_parts(&x), decimal_parts(&y));
            Ok(scaled(kind, x * y, x_scale.checked_add(y_scale).ok_or_else(Stop::decimal_scale)?))
        }
    }
}

pub(super) fn power(base: &Value, exponent: &Value, settings: &Settings) -> Result<Value, Stop> {
    match (base, exponent) {
        (Value::Integer(_) | Value::Decimal(..), Value::Integer(n)) => {
            exact_power(base, n, settings)
        }
        _ if wider_kind(base, exponent) == Kind::Float(Precision::Single) => {
            widen(&elementary::power(base, exponent)?, Kind::Float(Precision::Single))
        }
        _ => elementary::power(base, exponent),
    }
}

fn exact_power(base: &Value, n: &Integer, settings: &Settings) -> Result<Value, Stop> {
    if *n < 0 && base.is_zero() {
        return Err(Stop::undefined());
    }
    if *n < 0 && *base != Value::integer(1) && *base != Value::integer(-1) {
        return Err(Stop::wrong_type("float", base));
    }
    let (coefficient, scale) = decimal_parts(base);
    let scale = i32::try_from(&(Integer::from(scale) * n)).map_err(|_| Stop::decimal_scale())?;
    let coefficient = match coefficient.significant_bits() {
        _ if *n == 0 => Integer::from(1),
        // The powers of 0, 1 and −1 repeat.
        0 | 1 => coefficient.pow(if n.odd() { 1 } else { 2 }),
        bits if Integer::from(bits - 1) * n > settings.max_bits => return Err(Stop::memory()),
        _ => coefficient.pow(u64::try_from(n).unwrap()),
    };
    Ok(scaled(base.kind(), coefficient, scale))
}

pub(super) fn order(x: &Value, y: &Value) -> Result<Ordering, Stop> {
    match wider_kind(x, y) {
        kind @ Kind::Float(_) => {
            // An integer that overflows keeps its own value, which is past every float.
            let widened = |it: &Value| rational(&widen(it, kind).unwrap_or_else(|_| it.clone()));
            Ok(widened(x)?.cmp(&widened(y)?))
        }
        _ => aligned(x, y).map(|(x, y, _)| x.cmp(&y)),
    }
}

/// `min` or `max`: the left operand, unless it is on the `losing` side of the right one.
pub(super) fn choose(x: &Value, y: &Value, losing: Ordering) -> Result<Value, Stop> {
    widen(if order(x, y)? == losing { y } else { x }, wider_kind(x, y))
}

pub fn holds(comparison: Comparison, x: &Value, y: &Value) -> Result<bool, Stop> {
    let order = order(x, y)?;
    Ok(match comparison {
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::Greater => order.is_gt(),
        Comparison::LessOrEqual => order.is_le(),
        Comparison::GreaterOrEqual => order.is_ge(),
    })
}
