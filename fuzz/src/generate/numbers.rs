//! The hard floats, decimals and rationals of `wamalu-diff` as the oracle's values, and a few more.

use malachite_nz::integer::Integer;
use malachite_q::Rational;
use wamalu_diff::edges::numbers as shared;

use super::{Dice, integers};
use crate::model::{Precision, Value};
use crate::product::value_of;

macro_rules! from_shared {
    ($($name:ident($($precision:ident)?))*) => {$(
        pub(super) fn $name(dice: &mut Dice, $($precision: Precision)?) -> Value {
            value_of(&shared::$name(dice, $(shared_precision($precision))?))
        }
    )*};
}

from_shared! {
    modest_float(precision) any_float(precision) special(precision)
    small_decimal() any_decimal() small_rational() any_rational()
}

fn shared_precision(precision: Precision) -> shared::Precision {
    match precision {
        Precision::Single => shared::Precision::Single,
        Precision::Double => shared::Precision::Double,
    }
}

/// With a scale at an end of its range, or at half of that, so that a product is at the end.
pub(super) fn extreme_decimal(dice: &mut Dice) -> Value {
    let scale: i32 = dice.pick(&[i32::MAX, i32::MIN, 1 << 30, -1 << 30]);
    Value::Decimal(integers::near_words(dice), scale.saturating_add(dice.between(-3, 3) as i32))
}

/// The numerator itself if the denominator is zero.
pub(super) fn fraction(numerator: Integer, denominator: Integer) -> Value {
    let denominator = if denominator == 0 { 1.into() } else { denominator };
    Value::ratio(Rational::from_integers(numerator, denominator))
}
