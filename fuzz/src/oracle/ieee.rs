//! Rounding to a float in any direction, and the four operations of IEEE 754.

use std::ops::{Add, Div, Mul, Sub};

use malachite_base::num::arithmetic::traits::PowerOf2;
use malachite_base::num::conversion::traits::{ExactFrom, RoundingFrom};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::model::{Direction, Precision};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    #[inline]
    pub(super) fn apply<T>(self, x: T, y: T) -> T
    where
        T: Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
    {
        match self {
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => x * y,
            Self::Divide => x / y,
        }
    }

    /// To nearest it is the processor's own. In another direction it rounds the exact result.
    #[inline]
    pub(super) fn on_floats(
        self,
        x: f64,
        y: f64,
        precision: Precision,
        direction: Direction,
    ) -> f64 {
        let nearest = |x: f64, y: f64| match precision {
            Precision::Single => self.apply(x as f32, y as f32).into(),
            Precision::Double => self.apply(x, y),
        };
        let is_exact = !x.is_finite() || !y.is_finite() || self == Self::Divide && y == 0.0;
        if direction == Direction::Nearest || is_exact {
            return nearest(x, y);
        }
        match self.apply(Rational::exact_from(x), Rational::exact_from(y)) {
            exact if exact != 0 => rounded_float(&exact, precision, direction),
            // Downward, the terms that cancel give −0.0.
            _ if direction == Direction::Down && matches!(self, Self::Add | Self::Subtract) => {
                -nearest(-x, -y)
            }
            _ => nearest(x, y),
        }
    }
}

pub fn nearest_float(x: &Rational, precision: Precision) -> f64 {
    rounded_float(x, precision, Direction::Nearest)
}

/// Rounds once, with ties to even. Underflow keeps the sign. Overflow gives an infinity, or the
/// largest float if the direction is toward zero.
pub(super) fn rounded_float(x: &Rational, precision: Precision, direction: Direction) -> f64 {
    if *x == 0 {
        return 0.0;
    }
    let mode = match (direction, *x < 0) {
        (Direction::Nearest, _) => RoundingMode::Nearest,
        (Direction::Up, false) | (Direction::Down, true) => RoundingMode::Up,
        _ => RoundingMode::Down,
    };
    let last_place = x.floor_log_base_2_abs() + 1 - precision.digits();
    let last_place = last_place.max(precision.least_exponent());
    let (units, _) = Integer::rounding_from(x >> last_place, mode);
    let magnitude = if units.significant_bits() as i64 + last_place <= precision.overflow_exponent()
    {
        // Both factors and their product are floats.
        u64::exact_from(units.unsigned_abs_ref()) as f64 * f64::power_of_2(last_place)
    } else if mode == RoundingMode::Down {
        precision.largest()
    } else {
        f64::INFINITY
    };
    if *x < 0 { -magnitude } else { magnitude }
}

/// Of results that lie around the true one, that which is furthest in the direction.
pub(super) fn outermost(results: &[f64], direction: Direction) -> f64 {
    let least = results.iter().copied().min_by(f64::total_cmp).unwrap();
    let greatest = results.iter().copied().max_by(f64::total_cmp).unwrap();
    match direction {
        Direction::Down => least,
        Direction::Up => greatest,
        _ if least.is_sign_positive() => least,
        _ if greatest.is_sign_negative() => greatest,
        _ => 0.0,
    }
}
