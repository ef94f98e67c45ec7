//! `+`, `-`, `*`, and the operations on signs.

use super::Answer;
use crate::exact::Decimal;
use crate::float::Precision;
use crate::number::Value;
use crate::precise::Basic;
use crate::widen::Pair;
use crate::{Context, Fault, Number, Sign, float};

/// `X + Y`. A decimal takes the larger scale.
pub fn add(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    match Pair::widen(x, y, cx)? {
        Pair::Integers(x, y) => Number::from(x.plus(&y)),
        Pair::Floats(precision, m, n) => {
            return in_floats(Basic::Add, precision, [x, y], [m, n], cx);
        }
        Pair::Decimals(x, y) => x.aligned(&y, cx, |x, y| x.plus(y))?.into(),
        Pair::Rationals(x, y) => x.into_ratio(cx)?.plus(&y.into_ratio(cx)?, cx).into(),
    }
    .within(&cx.limits)
}

/// `X - Y`. A decimal takes the larger scale.
pub fn subtract(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    match Pair::widen(x, y, cx)? {
        Pair::Integers(x, y) => Number::from(x.minus(&y)),
        Pair::Floats(precision, m, n) => {
            return in_floats(Basic::Subtract, precision, [x, y], [m, n], cx);
        }
        Pair::Decimals(x, y) => x.aligned(&y, cx, |x, y| x.minus(y))?.into(),
        Pair::Rationals(x, y) => x.into_ratio(cx)?.plus(&y.into_ratio(cx)?.negated(), cx).into(),
    }
    .within(&cx.limits)
}

/// `X * Y`. A decimal takes the sum of the scales.
pub fn multiply(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    match Pair::widen(x, y, cx)? {
        Pair::Integers(x, y) => Number::from(x.times_within(&y, cx)?),
        Pair::Floats(precision, m, n) => {
            return in_floats(Basic::Multiply, precision, [x, y], [m, n], cx);
        }
        Pair::Decimals(x, y) => {
            let scale = x.scale.checked_add(y.scale).ok_or(Fault::ScaleOutOfRange)?;
            Decimal { coefficient: x.coefficient.times_within(&y.coefficient, cx)?, scale }.into()
        }
        Pair::Rationals(x, y) => x.into_ratio(cx)?.times(&y.into_ratio(cx)?, cx)?.into(),
    }
    .within(&cx.limits)
}

#[inline(always)]
fn in_floats(
    operation: Basic,
    precision: Precision,
    numbers: [&Number; 2],
    widened: [f64; 2],
    cx: &Context<'_>,
) -> Answer {
    Number::float(precision, operation.of_numbers(precision, numbers, widened, cx), &cx.flags)
}

/// `+X`.
pub fn plus(x: &Number, _: &Context<'_>) -> Answer {
    Ok(x.clone())
}

/// `-X`.
pub fn negate(x: &Number, cx: &Context<'_>) -> Answer {
    Ok(match x.value() {
        Value::Integer(x) => (-x).into(),
        Value::Float(precision, x) => Number::any_float(precision, cx.flags.signed(-x)),
        Value::Decimal(x) => Decimal { coefficient: -x.coefficient, ..x }.into(),
        Value::Rational(x) => x.negated().into(),
    })
}

/// `abs(X)`.
pub fn abs(x: &Number, cx: &Context<'_>) -> Answer {
    if x.sign() == Sign::Minus { negate(x, cx) } else { Ok(x.clone()) }
}

/// `copysign(X, Y)`, in the kind of X.
pub fn copy_sign(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    if x.sign() == y.sign() { Ok(x.clone()) } else { negate(x, cx) }
}

/// `sign(X)`, in the kind of X. A decimal has scale 0.
pub fn sign(x: &Number, _: &Context<'_>) -> Answer {
    Ok(match x.value() {
        Value::Integer(x) => x.signum().into(),
        Value::Float(precision, x) => Number::any_float(precision, float::sign(x)),
        Value::Decimal(x) => Number::decimal(x.coefficient.signum(), 0),
        Value::Rational(x) => x.numerator.signum().into(),
    })
}
