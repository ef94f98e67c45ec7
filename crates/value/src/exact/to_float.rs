//! Exact values to floats, rounded once.

use super::{Decimal, Int};
use crate::float::{self, Precision};
use crate::{Context, FloatRounding, Sign};

/// The floats to round to, and the direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Target {
    pub(crate) precision: Precision,
    pub(crate) rounding: FloatRounding,
}

impl Target {
    pub(crate) const fn nearest(precision: Precision) -> Self {
        Self { precision, rounding: FloatRounding::ToNearest }
    }

    /// Downward and upward.
    pub(crate) fn both_ways(precision: Precision) -> [Self; 2] {
        [FloatRounding::ToNegative, FloatRounding::ToPositive]
            .map(|rounding| Self { precision, rounding })
    }

    /// This precision, in the direction of the flags.
    #[inline]
    pub(crate) fn of(precision: Precision, cx: &Context<'_>) -> Self {
        Self { precision, rounding: cx.flags.float_rounding }
    }

    #[inline]
    pub(crate) fn is_directed(self) -> bool {
        self.rounding != FloatRounding::ToNearest
    }

    /// Whether it is directed away from zero, for a number of this sign.
    pub(crate) fn is_outward(self, sign: Sign) -> bool {
        matches!(
            (self.rounding, sign),
            (FloatRounding::ToPositive, Sign::Plus) | (FloatRounding::ToNegative, Sign::Minus)
        )
    }

    /// Rounds a float of either precision.
    #[inline]
    pub(crate) fn narrow(self, x: f64) -> f64 {
        if self.precision == Precision::Double || !self.is_directed() || !x.is_finite() {
            return self.precision.round(x);
        }
        Unrounded::of_float(x).round(self)
    }
}

/// `±(mantissa + ε) × 2^exponent`, where ε is a fraction that is not zero if it `is_inexact`. That
/// is all that rounding needs to know of a number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unrounded {
    pub(crate) sign: Sign,
    /// Zero, or of at least 55 bits: those of a float and enough to round by.
    pub(crate) mantissa: u128,
    pub(crate) is_inexact: bool,
    pub(crate) exponent: i64,
}

impl Unrounded {
    /// Stands for any number beyond the greatest float.
    pub(crate) fn too_large(sign: Sign) -> Self {
        Self { sign, mantissa: 1 << 64, is_inexact: true, exponent: 2000 }
    }

    /// Stands for any number far nearer to zero than the least float.
    pub(crate) fn too_small(sign: Sign) -> Self {
        Self { exponent: -2000, ..Self::too_large(sign) }
    }

    /// The exact value of a finite float.
    pub(crate) fn of_float(x: f64) -> Self {
        let (mantissa, exponent) = float::decompose(x);
        Self {
            sign: Sign::minus_if(x.is_sign_negative()),
            mantissa: u128::from(mantissa.unsigned_abs()) << 64,
            is_inexact: false,
            exponent: i64::from(exponent) - 64,
        }
    }

    /// Overflow gives an infinity, unless the direction is toward the greatest float.
    pub(crate) fn round(self, target: Target) -> f64 {
        let magnitude = self.round_magnitude(target);
        if self.sign == Sign::Minus { -magnitude } else { magnitude }
    }

    fn round_magnitude(self, target: Target) -> f64 {
        let Self { sign, mantissa, is_inexact, exponent } = self;
        let (digits, lowest_bit, highest_top) = match target.precision {
            Precision::Single => (24, -149, 128),
            Precision::Double => (53, -1074, 1024),
        };
        let top = exponent + i64::from(u128::BITS - mantissa.leading_zeros());
        if mantissa == 0 || top < lowest_bit && !target.is_directed() {
            return 0.0;
        }
        if top > highest_top {
            let is_inward = target.is_directed() && !target.is_outward(sign);
            return if is_inward { target.precision.greatest() } else { f64::INFINITY };
        }
        let last_kept = (top - digits).max(lowest_bit);
        let dropped_bits = (last_kept - exponent).min(u128::BITS.into()) as u32;
        let mut kept = mantissa.unbounded_shr(dropped_bits);
        let (dropped, half) =
            (mantissa - kept.unbounded_shl(dropped_bits), 1 << (dropped_bits - 1));
        kept += u128::from(if target.is_directed() {
            target.is_outward(sign) && (dropped != 0 || is_inexact)
        } else {
            dropped > half || dropped == half && (is_inexact || kept & 1 == 1)
        });
        // Two factors, since 2^-1074 is not a normal float. Both products are exact or overflow.
        let power_of_two = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
        let [first, second] = [last_kept / 2, last_kept - last_kept / 2].map(power_of_two);
        target.precision.round(kept as u64 as f64 * first * second)
    }
}

impl Int<'_> {
    #[inline]
    pub(crate) fn to_float(&self, target: Target) -> f64 {
        match (self.to_i64(), target.precision) {
            (Some(x), Precision::Double) if !target.is_directed() => x as f64,
            (Some(x), Precision::Single) if !target.is_directed() => f64::from(x as f32),
            _ => self.times_power_of_two(0).round(target),
        }
    }

    /// `self × 2^exponent`.
    pub(crate) fn times_power_of_two(&self, exponent: i64) -> Unrounded {
        let (leading, below) = self.leading_bits();
        let spare = leading.leading_zeros();
        Unrounded {
            sign: self.sign(),
            mantissa: leading.unbounded_shl(spare),
            is_inexact: self.trailing_zeros() < below,
            exponent: exponent + below as i64 - i64::from(spare),
        }
    }

    /// The exact quotient, rounded. The divisor is not zero.
    pub(crate) fn ratio(&self, divisor: &Int<'_>, target: Target, cx: &Context<'_>) -> f64 {
        let exactly = |x: &Int<'_>| x.to_i64().and_then(float::exactly);
        if target == Target::nearest(Precision::Double)
            && let (Some(x), Some(y)) = (exactly(self), exactly(divisor))
        {
            // An exact zero has no sign.
            return x / y + 0.0;
        }
        // Scale so that the quotient has 56 or 57 bits.
        let exponent = self.bits() as i64 - divisor.bits() as i64 - 56;
        let dividend = self.shift_left(exponent.min(0).unsigned_abs()).abs();
        let (quotient, remainder) =
            dividend.div_rem(&divisor.shift_left(exponent.max(0) as u64).abs(), cx);
        let sign = Sign::minus_if(self.signum() * divisor.signum() < 0);
        Unrounded {
            sign,
            is_inexact: !remainder.is_zero(),
            ..quotient.times_power_of_two(exponent)
        }
        .round(target)
    }
}

impl Decimal<'_> {
    /// The exact quotient, rounded. The divisor is not zero.
    pub(crate) fn ratio(&self, divisor: &Decimal<'_>, target: Target, cx: &Context<'_>) -> f64 {
        const PAST_EVERY_FLOAT: u64 = 1100;
        let sign = Sign::minus_if(self.coefficient.signum() * divisor.coefficient.signum() < 0);
        if self.coefficient.is_zero() {
            return 0.0;
        }
        if self.dwarfs(divisor, PAST_EVERY_FLOAT) {
            return Unrounded::too_large(sign).round(target);
        }
        if divisor.dwarfs(self, PAST_EVERY_FLOAT) {
            return Unrounded::too_small(sign).round(target);
        }
        let scale = self.scale.max(divisor.scale);
        self.coefficient_at(scale, cx).ratio(&divisor.coefficient_at(scale, cx), target, cx)
    }
}
