//! Comparison, `min` and `max`.

use std::cmp::Ordering;

use super::Answer;
use super::convert::convert;
use crate::widen::Pair;
use crate::{Number, Rules};

/// Orders two numbers after widening. An integer too large for the float kind compares by its sign.
#[inline(always)]
pub fn compare(x: &Number, y: &Number) -> Ordering {
    // Only for speed: the commonest case needs no call.
    x.as_i64().zip(y.as_i64()).map_or_else(|| compare_widened(x, y), |(x, y)| x.cmp(&y))
}

fn compare_widened(x: &Number, y: &Number) -> Ordering {
    match Pair::widen_saturating(x, y) {
        Pair::Integers(x, y) => x.cmp(&y),
        Pair::Floats(_, x, y) => x.total_cmp(&y),
        Pair::Decimals(x, y) => x.compare(&y),
    }
}

/// `min(X, Y)`, widened; X on a tie.
pub fn min(x: &Number, y: &Number, rules: &Rules) -> Answer {
    convert(x.kind().max(y.kind()), if compare(x, y).is_le() { x } else { y }, rules)
}

/// `max(X, Y)`, widened; X on a tie.
pub fn max(x: &Number, y: &Number, rules: &Rules) -> Answer {
    convert(x.kind().max(y.kind()), if compare(x, y).is_ge() { x } else { y }, rules)
}
