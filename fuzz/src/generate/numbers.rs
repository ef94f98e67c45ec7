//! Floats, decimals and rationals where arithmetic tends to go wrong.

use malachite_base::num::arithmetic::traits::Pow;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::{Dice, integers};
use crate::model::{Precision, Value};
use crate::oracle::nearest_float;

/// The nearest float, or past the end of the range the largest.
fn saturating_float(x: &Rational, precision: Precision) -> f64 {
    let largest = precision.largest();
    // Adding zero takes the sign off a zero.
    nearest_float(x, precision).clamp(-largest, largest) + 0.0
}

/// The nearest float, or the next one either way.
pub(super) fn float_beside(dice: &mut Dice, x: &Rational, precision: Precision) -> Value {
    let x = saturating_float(x, precision);
    let beside = match precision {
        Precision::Single => dice.pick(&[(x as f32).next_up(), (x as f32).next_down()]).into(),
        Precision::Double => dice.pick(&[x.next_up(), x.next_down()]),
    };
    Value::Float(precision, if beside.is_finite() && dice.one_in(2) { beside + 0.0 } else { x })
}

pub(super) fn modest_float(dice: &mut Dice, precision: Precision) -> Value {
    let denominator = dice.pick(&[1, 2, 2, 4, 3, 10, 100]);
    let x = Rational::from_integers(integers::small(dice), denominator.into());
    Value::Float(precision, saturating_float(&x, precision))
}

/// Halfway between two whole numbers, or the next float either way.
pub(super) fn float_tie(dice: &mut Dice, precision: Precision) -> Value {
    let halves = integers::small(dice) | Integer::from(1);
    float_beside(dice, &(Rational::from(halves) >> 1_u8), precision)
}

pub(super) fn any_float(dice: &mut Dice, precision: Precision) -> Value {
    let (digits, least) = (precision.digits(), precision.least_exponent());
    let most = precision.overflow_exponent() - digits;
    let full = integers::of_length(dice, digits as u64);
    let full = integers::signed(dice, full);
    let (mantissa, exponent) = match dice.below(9) {
        0 | 1 => return modest_float(dice, precision),
        2 => return float_tie(dice, precision),
        3 => (integers::word_edge(dice), 0),
        // Where the last place is near a half.
        4 => (full, dice.between(-3, 1)),
        5 => (full, dice.between(-digits - 10, 80)),
        6 => (integers::up_to(dice, digits + 1), least),
        7 => (full, most + dice.between(-2, 1)),
        _ => (full, dice.between(least, most)),
    };
    float_beside(dice, &(Rational::from(mantissa) << exponent), precision)
}

pub(super) fn small_decimal(dice: &mut Dice) -> Value {
    let scale = dice.pick(&[2, 2, 2, 0, 1, 1, 3, 4, -1, -2]);
    if dice.one_in(6) {
        decimal_tie(dice, scale.max(1))
    } else {
        Value::Decimal(integers::small(dice), scale)
    }
}

/// Halfway between two whole numbers, or one last place off.
pub(super) fn decimal_tie(dice: &mut Dice, scale: i32) -> Value {
    let whole = if scale < 5 { integers::small(dice) } else { integers::near_words(dice) };
    let tie =
        (whole * Integer::from(10) + Integer::from(5)) * Integer::from(10).pow(scale as u64 - 1);
    Value::Decimal(if dice.one_in(2) { tie + integers::nudge(dice) } else { tie }, scale)
}

/// Halfway between two floats, anywhere in their range, or off it in some further place.
pub(super) fn decimal_float_tie(dice: &mut Dice) -> Value {
    let precision = dice.pick(&[Precision::Double, Precision::Single]);
    let (digits, least) = (precision.digits(), precision.least_exponent());
    let (bits, halvings) = match dice.below(4) {
        0 => (dice.between(1, digits + 1), 1 - least),
        1 => (digits + 1, dice.between(0, -least)),
        _ => (digits + 1, dice.between(0, 40)),
    };
    let odd = integers::of_length(dice, bits as u64) | Integer::from(1);
    let tie = integers::signed(dice, odd) * Integer::from(5).pow(halvings as u64);
    let further = dice.pick(&[0, 1, 5, 30]);
    let coefficient = tie * Integer::from(10).pow(further) + integers::nudge(dice);
    Value::Decimal(coefficient, halvings as i32 + further as i32)
}

pub(super) fn any_decimal(dice: &mut Dice) -> Value {
    let scale = match dice.below(10) {
        0 | 1 => return small_decimal(dice),
        2 => {
            let scale = dice.between(1, 42) as i32;
            return decimal_tie(dice, scale);
        }
        3 => return decimal_float_tie(dice),
        4 | 5 => dice.between(-3, 8),
        6 | 7 => dice.between(-42, 42),
        8 => dice.between(-345, 345),
        _ => dice.between(-2000, 2000),
    };
    Value::Decimal(integers::any(dice), scale as i32)
}

/// With a scale at an end of its range, or at half of that, so that a product is at the end.
pub(super) fn extreme_decimal(dice: &mut Dice) -> Value {
    let scale: i32 = dice.pick(&[i32::MAX, i32::MIN, 1 << 30, -1 << 30]);
    Value::Decimal(integers::near_words(dice), scale.saturating_add(dice.between(-3, 3) as i32))
}

/// A float that only some flags allow, or one from which a single step leads to such a float.
pub(super) fn special(dice: &mut Dice, precision: Precision) -> Value {
    let [least, largest] = [precision.least_exponent(), precision.overflow_exponent()]
        .map(|exponent| saturating_float(&(Rational::from(1) << exponent), precision));
    let magnitude =
        dice.pick(&[0.0, 0.0, f64::INFINITY, f64::INFINITY, 0.25, 0.5, 1.0, least, largest]);
    Value::Float(precision, dice.weighted(&[(5, magnitude), (5, -magnitude), (1, f64::NAN)]))
}

pub(super) fn small_rational(dice: &mut Dice) -> Value {
    let denominator = dice.pick(&[2, 2, 3, 4, 6, 7, 8, 10, 12, 200, 1001]);
    Value::ratio(Rational::from_integers(integers::small(dice), denominator.into()))
}

pub(super) fn any_rational(dice: &mut Dice) -> Value {
    let (numerator, denominator) = match dice.below(8) {
        0 => return small_rational(dice),
        1 => (integers::near_words(dice), 2.into()),
        2 => (integers::any(dice), integers::any(dice)),
        // At or just beside the middle of two floats, in any part of their range.
        3 => {
            let precision = dice.pick(&[Precision::Double, Precision::Single]);
            let tie = integers::float_tie(dice, precision) * Integer::from(3);
            (tie + integers::nudge(dice), Integer::from(3) << dice.between(0, 1200))
        }
        4 | 5 => (integers::near_words(dice), integers::divisor(dice)),
        _ => (integers::near_words(dice), integers::near_words(dice)),
    };
    fraction(numerator, denominator)
}

/// The numerator itself if the denominator is zero.
pub(super) fn fraction(numerator: Integer, denominator: Integer) -> Value {
    let denominator = if denominator == 0 { 1.into() } else { denominator };
    Value::ratio(Rational::from_integers(numerator, denominator))
}
