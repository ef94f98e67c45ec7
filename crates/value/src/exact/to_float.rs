//! Exact values to the nearest float, rounded once. Overflow gives an infinity.

use super::{Decimal, Int};
use crate::Context;
use crate::float::{self, Precision};

impl Int<'_> {
    #[inline]
    pub(crate) fn to_float(&self, precision: Precision) -> f64 {
        match (self.to_i64(), precision) {
            (Some(x), Precision::Double) => x as f64,
            (Some(x), Precision::Single) => f64::from(x as f32),
            (None, _) => {
                let (leading, below) = self.leading_bits();
                let inexact = self.trailing_zeros() < below;
                (precision.compose(leading, inexact, below as i64)).copysign(self.signum() as f64)
            }
        }
    }

    /// The float nearest to the exact quotient. The divisor is not zero.
    pub(crate) fn ratio(&self, divisor: &Int<'_>, precision: Precision, cx: &Context<'_>) -> f64 {
        let exactly = |x: &Int<'_>| x.to_i64().and_then(float::exactly);
        if let (Precision::Double, Some(x), Some(y)) = (precision, exactly(self), exactly(divisor))
        {
            // An exact zero has no sign.
            return x / y + 0.0;
        }
        // Scale so that the quotient has 56 or 57 bits: those of a float and enough to round by.
        let exponent = self.bits() as i64 - divisor.bits() as i64 - 56;
        let dividend = self.shift_left(exponent.min(0).unsigned_abs()).abs();
        let (quotient, remainder) =
            dividend.div_rem(&divisor.shift_left(exponent.max(0) as u64).abs(), cx);
        let magnitude =
            precision.compose(quotient.leading_bits().0, !remainder.is_zero(), exponent);
        magnitude.copysign((self.signum() * divisor.signum()) as f64)
    }
}

impl Decimal<'_> {
    /// The float nearest to the exact quotient. The divisor is not zero.
    pub(crate) fn ratio(
        &self,
        divisor: &Decimal<'_>,
        precision: Precision,
        cx: &Context<'_>,
    ) -> f64 {
        const PAST_EVERY_FLOAT: u64 = 1100;
        let sign = (self.coefficient.signum() * divisor.coefficient.signum()) as f64;
        if self.dwarfs(divisor, PAST_EVERY_FLOAT) {
            return f64::INFINITY.copysign(sign);
        }
        if divisor.dwarfs(self, PAST_EVERY_FLOAT) {
            return 0.0_f64.copysign(sign);
        }
        let scale = self.scale.max(divisor.scale);
        self.coefficient_at(scale, cx).ratio(&divisor.coefficient_at(scale, cx), precision, cx)
    }
}
