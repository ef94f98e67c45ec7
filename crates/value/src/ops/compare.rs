//! Comparison, `min` and `max`: after widening, and by exact values.

use core::cmp::Ordering;

use super::Answer;
use super::convert::{convert, float};
use crate::exact::Target;
use crate::float::Precision;
use crate::number::Value;
use crate::{Context, Fault, MinMax, Number};

/// Orders two numbers after widening, unless one is a NaN. One that is too large for the other's
/// kind of float compares by its sign.
#[inline(always)]
pub fn compare(x: &Number, y: &Number, cx: &Context<'_>) -> Option<Ordering> {
    // Only for speed: the commonest case needs no call.
    x.as_i64().zip(y.as_i64()).map_or_else(|| compare_widened(x, y, cx), |(x, y)| Some(x.cmp(&y)))
}

fn compare_widened(x: &Number, y: &Number, cx: &Context<'_>) -> Option<Ordering> {
    if let Some(precision) = x.kind().wider(y.kind()).precision()
        && let [m, n] = [x, y].map(|it| it.value().to_float(precision, cx))
        && (m.is_finite() || n.is_finite())
        // Rounded toward zero, a number that is too large stops at the greatest float.
        && (m.abs() != precision.greatest() || fits(x, precision, cx) && fits(y, precision, cx))
    {
        return m.partial_cmp(&n);
    }
    compare_exactly(x, y, cx)
}

#[cold]
fn fits(x: &Number, precision: Precision, cx: &Context<'_>) -> bool {
    x.value().round_to(Target::nearest(precision), cx).is_finite()
}

/// The order of two numbers by their exact values, with no widening. A NaN has none.
pub fn compare_exactly(x: &Number, y: &Number, cx: &Context<'_>) -> Option<Ordering> {
    match (x.value(), y.value()) {
        (Value::Integer(x), Value::Integer(y)) => Some(x.cmp(&y)),
        (Value::Float(_, x), Value::Float(_, y)) => x.partial_cmp(&y),
        (Value::Float(_, x), _) if !x.is_finite() => x.partial_cmp(&0.0),
        (_, Value::Float(_, y)) if !y.is_finite() => 0.0.partial_cmp(&y),
        (Value::Decimal(x), Value::Decimal(y)) => Some(x.compare(&y, cx)),
        (x, y) => Some(x.into_fraction(cx).ok()?.compare(&y.into_fraction(cx).ok()?, cx)),
    }
}

/// `min(X, Y)`.
pub fn min(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    choose(Ordering::Less, x, y, cx)
}

/// `max(X, Y)`.
pub fn max(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    choose(Ordering::Greater, x, y, cx)
}

/// The operand that is ordered as `wanted` to the other. A negative zero is the lesser of the zeros.
fn choose(wanted: Ordering, x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    let (wider, rule) = (x.kind().wider(y.kind()), cx.flags.min_max);
    if rule == MinMax::UnchangedWithinFloats && x.kind() != y.kind() {
        float(x, cx).and(float(y, cx))?;
    }
    let by_sign = || y.is_negative_zero().cmp(&x.is_negative_zero());
    let chosen = match compare(x, y, cx).map(|ordering| ordering.then_with(by_sign)) {
        Some(Ordering::Equal)
            if rule != MinMax::Widened && y.kind() == wider && x.kind() != wider =>
        {
            y
        }
        Some(ordering) => {
            if ordering == wanted.reverse() {
                y
            } else {
                x
            }
        }
        None => {
            if x.is_nan() == (rule == MinMax::Widened) {
                x
            } else {
                y
            }
        }
    };
    if rule == MinMax::Widened { convert(wider, chosen, cx) } else { Ok(chosen.clone()) }
}

/// `cmpr(X, Y)`: −1, 0 or 1, by exact values.
pub fn exact_order(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    compare_exactly(x, y, cx).map(|ordering| (ordering as i64).into()).ok_or(Fault::Undefined)
}

/// `minr(X, Y)`, unchanged; X on a tie, and a NaN only if both are.
pub fn exact_min(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    Ok(if compare_exactly(x, y, cx).map_or(x.is_nan(), Ordering::is_gt) { y } else { x }.clone())
}

/// `maxr(X, Y)`, likewise.
pub fn exact_max(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    Ok(if compare_exactly(x, y, cx).map_or(x.is_nan(), Ordering::is_lt) { y } else { x }.clone())
}
