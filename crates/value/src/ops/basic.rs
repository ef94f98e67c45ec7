//! `+`, `-`, `*`, `abs` and `sign`.

use super::Answer;
use crate::exact::{Decimal, Int};
use crate::number::Value;
use crate::widen::Pair;
use crate::{Fault, Limits, Number, Rules, Sign, float};

/// `X + Y`. A decimal takes the larger scale.
pub fn add(x: &Number, y: &Number, rules: &Rules) -> Answer {
    let limits = &rules.limits;
    match Pair::widen(x, y)? {
        Pair::Integers(x, y) => Number::from(x.plus(&y)).within(limits),
        Pair::Floats(precision, x, y) => Number::float(precision, x + y),
        Pair::Decimals(x, y) => {
            Number::from(x.aligned(&y, limits, |x, y| x.plus(y))?).within(limits)
        }
    }
}

/// `X - Y`. A decimal takes the larger scale.
pub fn subtract(x: &Number, y: &Number, rules: &Rules) -> Answer {
    let limits = &rules.limits;
    match Pair::widen(x, y)? {
        Pair::Integers(x, y) => Number::from(x.minus(&y)).within(limits),
        Pair::Floats(precision, x, y) => Number::float(precision, x - y),
        Pair::Decimals(x, y) => {
            Number::from(x.aligned(&y, limits, |x, y| x.minus(y))?).within(limits)
        }
    }
}

/// `X * Y`. A decimal takes the sum of the scales.
pub fn multiply(x: &Number, y: &Number, rules: &Rules) -> Answer {
    let limits = &rules.limits;
    match Pair::widen(x, y)? {
        Pair::Integers(x, y) => Number::from(product(&x, &y, limits)?).within(limits),
        Pair::Floats(precision, x, y) => Number::float(precision, x * y),
        Pair::Decimals(x, y) => {
            let scale = x.scale.checked_add(y.scale).ok_or(Fault::ScaleOutOfRange)?;
            let coefficient = product(&x.coefficient, &y.coefficient, limits)?;
            Number::from(Decimal { coefficient, scale }).within(limits)
        }
    }
}

/// Multiplies, unless the product is sure to pass the limit.
#[inline]
pub(super) fn product(x: &Int<'_>, y: &Int<'_>, limits: &Limits) -> Result<Int<'static>, Fault> {
    if !x.is_zero() && !y.is_zero() {
        limits.allow_bits(x.bits() + y.bits() - 1)?;
    }
    Ok(x.times(y))
}

/// `+X`.
pub fn plus(x: &Number, _: &Rules) -> Answer {
    Ok(x.clone())
}

/// `-X`.
pub fn negate(x: &Number, _: &Rules) -> Answer {
    match x.value() {
        Value::Integer(x) => Ok((-x).into()),
        Value::Float(precision, x) => Number::float(precision, -x),
        Value::Decimal(x) => Ok(Decimal { coefficient: -x.coefficient, ..x }.into()),
    }
}

/// `abs(X)`.
pub fn abs(x: &Number, rules: &Rules) -> Answer {
    if x.sign() == Sign::Minus { negate(x, rules) } else { Ok(x.clone()) }
}

/// `sign(X)`, in the kind of X. A decimal has scale 0.
pub fn sign(x: &Number, _: &Rules) -> Answer {
    match x.value() {
        Value::Integer(x) => Ok(x.signum().into()),
        Value::Float(precision, x) => Number::float(precision, float::sign(x)),
        Value::Decimal(x) => Ok(Number::decimal(x.coefficient.signum(), 0)),
    }
}
