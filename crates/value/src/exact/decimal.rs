//! Exact decimals. Scales can differ by billions, so each operation estimates the size of an
//! aligned coefficient before it makes one.

use std::cmp::Ordering;

use super::Int;
use crate::{Division, Fault, Limits, Rounding, float};

/// `coefficient × 10^-scale`.
#[derive(Clone, Debug)]
pub(crate) struct Decimal<'a> {
    pub(crate) coefficient: Int<'a>,
    pub(crate) scale: i32,
}

/// Every power of ten that fits an `i128`.
const POWERS_OF_TEN: [i128; 39] = {
    let mut powers = [1; 39];
    let mut n = 1;
    while n < powers.len() {
        powers[n] = powers[n - 1] * 10;
        n += 1;
    }
    powers
};

fn power_of_ten(exponent: u32) -> Int<'static> {
    match POWERS_OF_TEN.get(exponent as usize) {
        Some(&power) => Int::Small(power),
        None => Int::from(10).power(exponent),
    }
}

/// `exponent × log2(10)` rounded down, or for a huge exponent a little less.
fn bits_of_power_of_ten(exponent: u32) -> u64 {
    u64::from(exponent) * 3_321_928_094 / 1_000_000_000
}

impl<'a> Decimal<'a> {
    pub(crate) fn whole(coefficient: Int<'a>) -> Self {
        Self { coefficient, scale: 0 }
    }

    /// A finite float's exact value, at the smallest scale that is not negative.
    pub(crate) fn from_float(x: f64) -> Self {
        let (mantissa, exponent) = float::decompose(x);
        let (mantissa, magnitude) = (Int::from(mantissa), exponent.unsigned_abs());
        if exponent >= 0 {
            return Self::whole(mantissa.shift_left(magnitude.into()));
        }
        // m / 2^n = m × 5^n / 10^n, and an odd m leaves no trailing zero.
        Self { coefficient: mantissa.times(&Int::from(5).power(magnitude)), scale: -exponent }
    }

    /// The coefficient at a scale no smaller than its own.
    #[inline]
    pub(super) fn coefficient_at(&self, scale: i32) -> Int<'_> {
        if scale == self.scale || self.coefficient.is_zero() {
            return self.coefficient.borrowed();
        }
        self.coefficient.times(&power_of_ten(scale.abs_diff(self.scale)))
    }

    /// A lower bound, close but for huge scales, on the bits of [`Self::coefficient_at`].
    #[inline]
    fn least_bits_at(&self, scale: i32) -> u64 {
        match self.coefficient.bits() {
            0 => 0,
            bits => bits + bits_of_power_of_ten(scale.abs_diff(self.scale)),
        }
    }

    /// Whether aligning would move this coefficient more than `margin` bits past the other's.
    #[inline]
    pub(super) fn dwarfs(&self, other: &Decimal<'_>, margin: u64) -> bool {
        self.scale < other.scale
            && self.least_bits_at(other.scale) > other.coefficient.bits() + margin
    }

    pub(crate) fn compare(&self, other: &Decimal<'_>) -> Ordering {
        if self.dwarfs(other, 0) {
            self.coefficient.signum().cmp(&0)
        } else if other.dwarfs(self, 0) {
            0.cmp(&other.coefficient.signum())
        } else {
            let scale = self.scale.max(other.scale);
            self.coefficient_at(scale).cmp(&other.coefficient_at(scale))
        }
    }

    /// A sum or difference, at the larger scale.
    #[inline]
    pub(crate) fn aligned(
        &self,
        other: &Decimal<'_>,
        limits: &Limits,
        operation: impl FnOnce(&Int<'_>, &Int<'_>) -> Int<'static>,
    ) -> Result<Decimal<'static>, Fault> {
        let margin = limits.max_bits() + 1;
        if self.dwarfs(other, margin) || other.dwarfs(self, margin) {
            return Err(Fault::TooManyBits);
        }
        let scale = self.scale.max(other.scale);
        let coefficient = operation(&self.coefficient_at(scale), &other.coefficient_at(scale));
        Ok(Decimal { coefficient, scale })
    }

    /// `//` or `div` by a divisor that is not zero.
    pub(crate) fn quotient(
        &self,
        division: Division,
        divisor: &Decimal<'_>,
        limits: &Limits,
    ) -> Result<Int<'static>, Fault> {
        if divisor.dwarfs(self, 0) {
            // The quotient lies strictly between -1 and 1, where only its sign counts.
            let sign = self.coefficient.signum() * divisor.coefficient.signum();
            return Ok(division.rounding().correction(sign, 0, 2).into());
        }
        if self.dwarfs(divisor, limits.max_bits()) {
            return Err(Fault::TooManyBits);
        }
        let scale = self.scale.max(divisor.scale);
        Ok(self.coefficient_at(scale).divide(division, &divisor.coefficient_at(scale)))
    }

    /// `rem` or `mod` by a divisor that is not zero, at the larger scale.
    pub(crate) fn remainder(
        &self,
        division: Division,
        divisor: &Decimal<'_>,
        limits: &Limits,
    ) -> Result<Decimal<'a>, Fault> {
        if divisor.dwarfs(self, 0) {
            // The quotient is 0, or -1 if it is negative and floored.
            let negative = self.coefficient.signum() * divisor.coefficient.signum() < 0;
            return match division {
                Division::Modulo if negative => self.aligned(divisor, limits, |x, y| x.plus(y)),
                _ => Ok(self.clone()),
            };
        }
        let scale = self.scale.max(divisor.scale);
        let modulus = divisor.coefficient_at(scale);
        // A huge power of ten matters only modulo the divisor.
        let dividend = if self.dwarfs(divisor, 4096) {
            self.coefficient.times(&power_of_ten_modulo(scale.abs_diff(self.scale), &modulus))
        } else {
            self.coefficient_at(scale)
        };
        Ok(Decimal { coefficient: dividend.divide(division, &modulus), scale })
    }

    /// Rounds to scale 0. A decimal of negative scale is whole already, and stays as it is.
    pub(crate) fn round(self, rounding: Rounding) -> Self {
        if self.scale <= 0 {
            return self;
        }
        if Decimal::whole(Int::ONE).dwarfs(&self, 1) {
            // It is below a half, where only the sign counts.
            return Self::whole(rounding.correction(self.coefficient.signum(), 0, 2).into());
        }
        let one = power_of_ten(self.scale.unsigned_abs());
        let (whole, rest) = self.coefficient.div_rem(&one);
        Self::whole(whole.plus(&rounding.correction(rest, Int::ZERO, one.shift_right(1)).into()))
    }

    /// Rounds to an integer.
    pub(crate) fn to_integer(
        &self,
        rounding: Rounding,
        limits: &Limits,
    ) -> Result<Int<'static>, Fault> {
        let whole = Decimal { coefficient: self.coefficient.borrowed(), ..*self }.round(rounding);
        limits.allow_bits(whole.least_bits_at(0))?;
        Ok(whole.coefficient_at(0).into_owned())
    }
}

fn power_of_ten_modulo(exponent: u32, modulus: &Int<'_>) -> Int<'static> {
    (0..u32::BITS).rev().fold(Int::ONE, |power, bit| {
        let factor = Int::from(if exponent >> bit & 1 == 1 { 10 } else { 1 });
        power.times(&power).times(&factor).divide(Division::Remainder, modulus)
    })
}
