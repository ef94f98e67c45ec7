//! Floats, decimals and rationals where arithmetic tends to go wrong.

use wamalu::{BigInt, Evaluable, Kind, Number, Sign};

use super::{Dice, integers};
use crate::number::{apply, float_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Single,
    Double,
}

impl Precision {
    pub(super) fn of(x: &Number) -> Option<Self> {
        match x.kind() {
            Kind::Float32 => Some(Self::Single),
            Kind::Float => Some(Self::Double),
            _ => None,
        }
    }

    pub(super) fn digits(self) -> i64 {
        self.either(f32::MANTISSA_DIGITS, f64::MANTISSA_DIGITS).into()
    }

    /// The first power of two that overflows.
    pub(super) fn overflow_exponent(self) -> i64 {
        self.either(f32::MAX_EXP, f64::MAX_EXP).into()
    }

    /// The power of two that is the smallest subnormal.
    fn least_exponent(self) -> i64 {
        i64::from(self.either(f32::MIN_EXP, f64::MIN_EXP)) - self.digits()
    }

    fn largest(self) -> f64 {
        self.either(f32::MAX.into(), f64::MAX)
    }

    fn number(self, x: f64) -> Number {
        self.either(Number::from_f32(x as f32), Number::from_f64(x))
    }

    fn either<T>(self, single: T, double: T) -> T {
        if self == Self::Single { single } else { double }
    }
}

/// The nearest float, or past the end of the range the largest.
fn saturating_float(x: &Number, precision: Precision) -> f64 {
    let nearest = apply(precision.either(Evaluable::FLOAT32, Evaluable::FLOAT), [x]);
    let largest = if x.sign() == Sign::Minus { -precision.largest() } else { precision.largest() };
    // Adding zero takes the sign off a zero.
    nearest.as_ref().and_then(float_of).unwrap_or(largest) + 0.0
}

/// The nearest float, or the next one either way.
pub(super) fn float_beside(dice: &mut Dice, x: &Number, precision: Precision) -> Number {
    let x = saturating_float(x, precision);
    let beside = match precision {
        Precision::Single => dice.pick(&[(x as f32).next_up(), (x as f32).next_down()]).into(),
        Precision::Double => dice.pick(&[x.next_up(), x.next_down()]),
    };
    precision.number(if beside.is_finite() && dice.one_in(2) { beside + 0.0 } else { x })
}

pub fn modest_float(dice: &mut Dice, precision: Precision) -> Number {
    let denominator = dice.pick(&[1, 2, 2, 4, 3, 10, 100]);
    let x = fraction(integers::small(dice), denominator.into());
    precision.number(saturating_float(&x, precision))
}

/// Halfway between two whole numbers, or the next float either way.
pub(super) fn float_tie(dice: &mut Dice, precision: Precision) -> Number {
    let halves = integers::small(dice) | BigInt::from(1);
    float_beside(dice, &fraction(halves, 2.into()), precision)
}

pub fn any_float(dice: &mut Dice, precision: Precision) -> Number {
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
    float_beside(dice, &scaled(mantissa, exponent), precision)
}

/// `mantissa` × 2^`exponent`, exactly.
fn scaled(mantissa: BigInt, exponent: i64) -> Number {
    fraction(mantissa << exponent.max(0), integers::power_of_2(exponent.min(0).unsigned_abs()))
}

pub(super) fn decimal(coefficient: BigInt, scale: i32) -> Number {
    Number::from_decimal_parts(coefficient.into(), scale).unwrap_or_default()
}

pub fn small_decimal(dice: &mut Dice) -> Number {
    let scale = dice.pick(&[2, 2, 2, 0, 1, 1, 3, 4, -1, -2]);
    if dice.one_in(6) {
        decimal_tie(dice, scale.max(1))
    } else {
        decimal(integers::small(dice), scale)
    }
}

/// Halfway between two whole numbers, or one last place off.
pub(super) fn decimal_tie(dice: &mut Dice, scale: i32) -> Number {
    let whole = if scale < 5 { integers::small(dice) } else { integers::near_words(dice) };
    let tie = (whole * 10_u8 + 5_u8) * BigInt::from(10).pow(scale as u32 - 1);
    decimal(if dice.one_in(2) { tie + integers::nudge(dice) } else { tie }, scale)
}

/// Halfway between two floats, anywhere in their range, or off it in some further place.
pub fn decimal_float_tie(dice: &mut Dice) -> Number {
    let precision = dice.pick(&[Precision::Double, Precision::Single]);
    let (digits, least) = (precision.digits(), precision.least_exponent());
    let (bits, halvings) = match dice.below(4) {
        0 => (dice.between(1, digits + 1), 1 - least),
        1 => (digits + 1, dice.between(0, -least)),
        _ => (digits + 1, dice.between(0, 40)),
    };
    let odd = integers::of_length(dice, bits as u64) | BigInt::from(1);
    let tie = integers::signed(dice, odd) * BigInt::from(5).pow(halvings as u32);
    let further = dice.pick(&[0, 1, 5, 30]);
    let coefficient = tie * BigInt::from(10).pow(further) + integers::nudge(dice);
    decimal(coefficient, halvings as i32 + further as i32)
}

pub fn any_decimal(dice: &mut Dice) -> Number {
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
    decimal(integers::any(dice), scale as i32)
}

/// A float that only some flags allow, or one from which a single step leads to such a float.
pub fn special(dice: &mut Dice, precision: Precision) -> Number {
    let least = saturating_float(&scaled(1.into(), precision.least_exponent()), precision);
    let largest = precision.largest();
    let magnitude =
        dice.pick(&[0.0, 0.0, f64::INFINITY, f64::INFINITY, 0.25, 0.5, 1.0, least, largest]);
    precision.number(dice.weighted(&[(5, magnitude), (5, -magnitude), (1, f64::NAN)]))
}

pub fn small_rational(dice: &mut Dice) -> Number {
    let denominator = dice.pick(&[2, 2, 3, 4, 6, 7, 8, 10, 12, 200, 1001]);
    fraction(integers::small(dice), denominator.into())
}

pub fn any_rational(dice: &mut Dice) -> Number {
    let (numerator, denominator) = match dice.below(8) {
        0 => return small_rational(dice),
        1 => (integers::near_words(dice), 2.into()),
        2 => (integers::any(dice), integers::any(dice)),
        // At or just beside the middle of two floats, in any part of their range.
        3 => {
            let precision = dice.pick(&[Precision::Double, Precision::Single]);
            let tie = integers::float_tie(dice, precision) * 3_u8;
            (tie + integers::nudge(dice), BigInt::from(3) << dice.between(0, 1200))
        }
        4 | 5 => (integers::near_words(dice), integers::divisor(dice)),
        _ => (integers::near_words(dice), integers::near_words(dice)),
    };
    fraction(numerator, denominator)
}

/// The numerator itself if the denominator is zero.
pub fn fraction(numerator: BigInt, denominator: BigInt) -> Number {
    let numerator = Number::from(numerator);
    Number::from_rational_parts(&numerator, &denominator.into()).unwrap_or(numerator)
}
