//! Logarithms and square roots of positive exact numbers that lie beyond the normal floats.

use core::f64::consts::{LN_2, LN_10, LOG2_10, LOG10_2};

use super::{Decimal, Fraction, Unrounded};
#[cfg(not(feature = "std"))]
use crate::system_math::Float;
use crate::{Context, Sign};

/// A constant as a float, and what that lacks.
type Split = (f64, f64);

const ONE: Split = (1.0, 0.0);

impl Fraction<'_> {
    /// `log`, to the nearest float or nearly.
    pub(crate) fn natural_logarithm(&self) -> f64 {
        let of_ten = (LN_10, -2.170_756_223_382_249_4e-16);
        self.logarithm(f64::ln, (LN_2, 2.319_046_813_846_299_6e-17), of_ten)
    }

    /// `log10`, likewise.
    pub(crate) fn common_logarithm(&self) -> f64 {
        self.logarithm(f64::log10, (LOG10_2, -2.803_728_127_785_170_4e-18), ONE)
    }

    /// `log2`, likewise.
    pub(crate) fn binary_logarithm(&self) -> f64 {
        self.logarithm(f64::log2, ONE, (LOG2_10, 1.661_617_516_973_592e-16))
    }

    /// From those of 2 and 10, which are multiplied in twice the precision.
    fn logarithm(&self, of_a_float: fn(f64) -> f64, of_two: Split, of_ten: Split) -> f64 {
        let [(above, twos), (below, fewer_twos)] = [&self.numerator.coefficient, &self.denominator]
            .map(|it| {
                let (leading, rest) = it.leading_bits();
                (
                    leading as f64 / f64::from(it.bits() as u32 - rest as u32).exp2(),
                    it.bits() as f64,
                )
            });
        let times = |count: f64, (high, low): Split| {
            (count * high, count.mul_add(high, -count * high) + count * low)
        };
        let (x, y) =
            (times(twos - fewer_twos, of_two), times(-f64::from(self.numerator.scale), of_ten));
        let (large, small) = if x.0.abs() < y.0.abs() { (y.0, x.0) } else { (x.0, y.0) };
        let sum = large + small;
        sum + (large - sum + small + x.1 + y.1 + of_a_float(above / below))
    }

    /// This one serves for any positive number.
    pub(crate) fn square_root(&self, cx: &Context<'_>) -> Unrounded {
        let size = self.binary_logarithm() / 2.0;
        if size.abs() > 1100.0 {
            let beyond = if size > 0.0 { Unrounded::too_large } else { Unrounded::too_small };
            return beyond(Sign::Plus);
        }
        // The root is found to 60 bits: those of a float and enough to round by.
        let (exponent, scale) = (size as i64 - 60, self.numerator.scale.max(0));
        let divisor = Decimal::whole(self.denominator.borrowed());
        let x =
            self.numerator.coefficient_at(scale, cx).shift_left(2 * exponent.min(0).unsigned_abs());
        let (square, rest) = x
            .div_rem(&divisor.coefficient_at(scale, cx).shift_left(2 * exponent.max(0) as u64), cx);
        let root = square.square_root(cx);
        let is_inexact = !rest.is_zero() || root.times(&root, cx) != square;
        Unrounded { is_inexact, ..root.times_power_of_two(exponent) }
    }
}
