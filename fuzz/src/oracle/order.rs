//! Comparisons, and the functions that choose by them. A NaN has no order.

use std::cmp::Ordering;

use super::exact::{aligned, as_float, rational, widen, wider_kind};
use super::stop::Stop;
use crate::model::{Comparison, Direction, Kind, Settings, Value};

pub(super) fn exact_order(x: &Value, y: &Value) -> Result<Option<Ordering>, Stop> {
    // Beside an infinity, every finite number is as good as zero.
    let special = |it: &Value| match it {
        Value::Float(_, x) if !x.is_finite() => *x,
        _ => 0.0,
    };
    Ok(match (x, y) {
        (Value::Integer(x), Value::Integer(y)) => Some(x.cmp(y)),
        _ if special(x) != 0.0 || special(y) != 0.0 => special(x).partial_cmp(&special(y)),
        (Value::Decimal(..), Value::Decimal(..)) => Some(aligned(x, y).map(|(x, y, _)| x.cmp(&y))?),
        _ => Some(rational(x)?.cmp(&rational(y)?)),
    })
}

fn order(x: &Value, y: &Value, settings: &Settings) -> Result<Option<Ordering>, Stop> {
    if let Kind::Float(precision) = wider_kind(x, y) {
        let converted = |it| as_float(it, precision, settings.float_rounding);
        let (left, right) = (converted(x)?, converted(y)?);
        // A number that overflows keeps its own value, which is past every finite float. Toward
        // zero it would have become the largest.
        let fits = |it, float: f64| {
            float.abs() < precision.largest()
                || float.is_finite()
                    && as_float(it, precision, Direction::Nearest).is_ok_and(f64::is_finite)
        };
        if fits(x, left) && fits(y, right) {
            return Ok(left.partial_cmp(&right));
        }
    }
    exact_order(x, y)
}

/// `min` or `max`: the left operand, unless it is on the `losing` side of the right one.
pub(super) fn choose(
    x: &Value,
    y: &Value,
    losing: Ordering,
    settings: &Settings,
) -> Result<Value, Stop> {
    // As in IEEE 754, a NaN wins and −0.0 is the lesser zero.
    let rank = |it: &Value| !(it.is_zero() && it.is_negative());
    let order = order(x, y, settings)?.map(|order| order.then(rank(x).cmp(&rank(y))));
    let chosen = if order.map_or(!x.is_nan(), |it| it == losing) { y } else { x };
    widen(chosen, wider_kind(x, y), settings)
}

/// `minr` or `maxr`, which pass over a NaN.
pub(super) fn choose_exactly(x: &Value, y: &Value, losing: Ordering) -> Result<Value, Stop> {
    Ok(if x.is_nan() || exact_order(x, y)? == Some(losing) { y } else { x }.clone())
}

/// `cmpr`.
pub(super) fn exact_sign(x: &Value, y: &Value) -> Result<Value, Stop> {
    exact_order(x, y)?.map(|order| Value::integer(order as i8)).ok_or_else(Stop::undefined)
}

pub fn holds(
    comparison: Comparison,
    x: &Value,
    y: &Value,
    settings: &Settings,
) -> Result<bool, Stop> {
    let Some(order) = order(x, y, settings)? else { return Ok(comparison == Comparison::NotEqual) };
    Ok(match comparison {
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::Greater => order.is_gt(),
        Comparison::LessOrEqual => order.is_le(),
        Comparison::GreaterOrEqual => order.is_ge(),
    })
}
