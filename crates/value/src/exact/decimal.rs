//! Exact decimals. Scales can differ by billions, so each operation estimates the size of an
//! aligned coefficient before it makes one.

use core::cmp::Ordering;

use super::Int;
use crate::{Context, Division, Fault, Rounding, float};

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

pub(crate) fn power_of_ten(exponent: u32, cx: &Context<'_>) -> Int<'static> {
    match POWERS_OF_TEN.get(exponent as usize) {
        Some(&power) => Int::Small(power),
        None => Int::from(10).power(exponent, cx),
    }
}

/// `exponent × log2(10)` rounded down, or for a huge exponent a little less.
pub(crate) fn bits_of_power_of_ten(exponent: u32) -> u64 {
    u64::from(exponent) * 3_321_928_094 / 1_000_000_000
}

impl<'a> Decimal<'a> {
    pub(crate) fn whole(coefficient: Int<'a>) -> Self {
        Self { coefficient, scale: 0 }
    }

    pub(crate) fn borrowed(&self) -> Decimal<'_> {
        Decimal { coefficient: self.coefficient.borrowed(), scale: self.scale }
    }

    pub(crate) fn is_whole(&self, cx: &Context<'_>) -> bool {
        self.borrowed().round(Rounding::TowardZero, cx).compare(self, cx).is_eq()
    }

    /// A finite float's exact value, at the smallest scale that is not negative.
    pub(crate) fn from_float(x: f64) -> Self {
        let (mantissa, exponent) = float::decompose(x);
        let (mantissa, magnitude) = (Int::from(mantissa), exponent.unsigned_abs());
        if exponent >= 0 {
            return Self::whole(mantissa.shift_left(magnitude.into()));
        }
        // m / 2^n = m × 5^n / 10^n, and an odd m leaves no trailing zero.
        let cx = &Context::plain();
        Self {
            coefficient: mantissa.times(&Int::from(5).power(magnitude, cx), cx),
            scale: -exponent,
        }
    }

    /// The coefficient at a scale no smaller than its own.
    #[inline]
    pub(super) fn coefficient_at(&self, scale: i32, cx: &Context<'_>) -> Int<'_> {
        if scale == self.scale || self.coefficient.is_zero() {
            return self.coefficient.borrowed();
        }
        self.coefficient.times(&power_of_ten(scale.abs_diff(self.scale), cx), cx)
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

    pub(crate) fn compare(&self, other: &Decimal<'_>, cx: &Context<'_>) -> Ordering {
        if self.dwarfs(other, 0) {
            self.coefficient.signum().cmp(&0)
        } else if other.dwarfs(self, 0) {
            0.cmp(&other.coefficient.signum())
        } else {
            let scale = self.scale.max(other.scale);
            self.coefficient_at(scale, cx).cmp(&other.coefficient_at(scale, cx))
        }
    }

    /// A sum or difference, at the larger scale.
    #[inline]
    pub(crate) fn aligned(
        &self,
        other: &Decimal<'_>,
        cx: &Context<'_>,
        operation: impl FnOnce(&Int<'_>, &Int<'_>) -> Int<'static>,
    ) -> Result<Decimal<'static>, Fault> {
        let margin = cx.limits.max_bits();
        if self.dwarfs(other, margin) || other.dwarfs(self, margin) {
            return Err(Fault::TooManyBits);
        }
        let scale = self.scale.max(other.scale);
        let coefficient =
            operation(&self.coefficient_at(scale, cx), &other.coefficient_at(scale, cx));
        Ok(Decimal { coefficient, scale })
    }

    /// `//` or `div` by a divisor that is not zero.
    pub(crate) fn quotient(
        &self,
        division: Division,
        divisor: &Decimal<'_>,
        cx: &Context<'_>,
    ) -> Result<Int<'static>, Fault> {
        if divisor.dwarfs(self, 0) {
            // The quotient lies strictly between -1 and 1, where only its sign counts.
            let sign = self.coefficient.signum() * divisor.coefficient.signum();
            return Ok(division.rounding().of_less_than_half(sign).into());
        }
        if self.dwarfs(divisor, cx.limits.max_bits()) {
            return Err(Fault::TooManyBits);
        }
        let scale = self.scale.max(divisor.scale);
        Ok(self.coefficient_at(scale, cx).divide(division, &divisor.coefficient_at(scale, cx), cx))
    }

    /// `rem` or `mod` by a divisor that is not zero, at the larger scale.
    pub(crate) fn remainder(
        &self,
        division: Division,
        divisor: &Decimal<'_>,
        cx: &Context<'_>,
    ) -> Result<Decimal<'a>, Fault> {
        if divisor.dwarfs(self, 0) {
            // The quotient is 0, or -1 if it is negative and floored.
            let negative = self.coefficient.signum() * divisor.coefficient.signum() < 0;
            return match division {
                Division::Modulo if negative => self.aligned(divisor, cx, |x, y| x.plus(y)),
                _ => Ok(self.clone()),
            };
        }
        let scale = self.scale.max(divisor.scale);
        let modulus = divisor.coefficient_at(scale, cx);
        // A huge power of ten matters only modulo the divisor.
        let dividend = if self.dwarfs(divisor, 4096) {
            let digits = i64::from(scale.abs_diff(self.scale)).into();
            self.coefficient
                .times(&Int::from(10).power_modulo(&digits, &modulus.borrowed().abs(), cx), cx)
        } else {
            self.coefficient_at(scale, cx)
        };
        Ok(Decimal { coefficient: dividend.divide(division, &modulus, cx), scale })
    }

    /// Rounds to scale 0. A decimal of negative scale is whole already, and stays as it is.
    pub(crate) fn round(self, rounding: Rounding, cx: &Context<'_>) -> Self {
        if self.scale <= 0 {
            return self;
        }
        if Decimal::whole(Int::ONE).dwarfs(&self, 1) {
            // It is below a half, where only the sign counts.
            return Self::whole(rounding.of_less_than_half(self.coefficient.signum()).into());
        }
        Self::whole(self.coefficient.divide_rounding(
            rounding,
            &power_of_ten(self.scale.unsigned_abs(), cx),
            cx,
        ))
    }

    /// Rounds to an integer.
    pub(crate) fn to_integer(
        &self,
        rounding: Rounding,
        cx: &Context<'_>,
    ) -> Result<Int<'static>, Fault> {
        let whole = self.borrowed().round(rounding, cx);
        cx.limits.allow_bits(whole.least_bits_at(0))?;
        Ok(whole.coefficient_at(0, cx).into_owned())
    }
}
