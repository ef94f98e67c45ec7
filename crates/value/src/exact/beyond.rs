//! Logarithms and square roots of positive exact numbers that lie beyond the range of floats.

use core::f64::consts::{LN_2, LN_10, LOG2_10, LOG10_2};

use super::{Decimal, Fraction};
use crate::Context;
use crate::float::{Elementary, Precision};
#[cfg(not(feature = "std"))]
use crate::system_math::Float;

/// A constant as a float, and what that lacks.
type Split = (f64, f64);

const ONE: Split = (1.0, 0.0);

impl Fraction<'_> {
    /// `None` for a function that has no such rule.
    pub(crate) fn beyond_floats(&self, function: Elementary, cx: &Context<'_>) -> Option<f64> {
        Some(match function {
            Elementary::Log => self.logarithm(
                f64::ln,
                (LN_2, 2.319_046_813_846_299_6e-17),
                (LN_10, -2.170_756_223_382_249_4e-16),
            ),
            Elementary::Log2 => self.binary_logarithm(),
            Elementary::Log10 => {
                self.logarithm(f64::log10, (LOG10_2, -2.803_728_127_785_170_4e-18), ONE)
            }
            Elementary::Sqrt => self.square_root(cx),
            _ => return None,
        })
    }

    fn binary_logarithm(&self) -> f64 {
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

    /// Rounded once.
    fn square_root(&self, cx: &Context<'_>) -> f64 {
        let size = self.binary_logarithm() / 2.0;
        if size.abs() > 1100.0 {
            return size.exp2();
        }
        // The root is found to 60 bits: those of a float and enough to round by.
        let (exponent, scale) = (size as i64 - 60, self.numerator.scale.max(0));
        let divisor = Decimal::whole(self.denominator.borrowed());
        let x =
            self.numerator.coefficient_at(scale, cx).shift_left(2 * exponent.min(0).unsigned_abs());
        let (square, rest) = x
            .div_rem(&divisor.coefficient_at(scale, cx).shift_left(2 * exponent.max(0) as u64), cx);
        let root = square.square_root(cx);
        Precision::Double.compose(
            root.leading_bits().0,
            !rest.is_zero() || root.times(&root, cx) != square,
            exponent,
        )
    }
}
