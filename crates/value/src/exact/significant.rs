//! Decimals rounded to a number of significant digits: General Decimal Arithmetic's `divide` and
//! `square-root`.

use core::f64::consts::LOG10_2;

use super::decimal::power_of_ten;
use super::{Decimal, Int};
#[cfg(not(feature = "std"))]
use crate::system_math::Float;
use crate::{Context, Fault, Rounding};

/// A decimal on its way to being a result, whose scale may not yet fit 32 bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WideDecimal {
    pub(crate) coefficient: Int<'static>,
    pub(crate) scale: i64,
}

impl From<&Decimal<'_>> for WideDecimal {
    fn from(x: &Decimal<'_>) -> Self {
        Self { coefficient: x.coefficient.borrowed().into_owned(), scale: x.scale.into() }
    }
}

impl WideDecimal {
    /// Rounds away all but so many digits, in the flags' direction. One that has no more stays as it is.
    pub(crate) fn rounded(self, digits: u32, cx: &Context<'_>) -> Self {
        self.rounded_by(cx.flags.decimal_rounding(), digits, cx)
    }

    pub(crate) fn rounded_by(mut self, rounding: Rounding, digits: u32, cx: &Context<'_>) -> Self {
        // Twice, where the first rounding carries into a new digit.
        for _ in 0..2 {
            let extra = count_digits(&self.coefficient, cx).saturating_sub(digits);
            if extra == 0 {
                break;
            }
            let unit = power_of_ten(extra, cx);
            self.coefficient = self.coefficient.divide_rounding(rounding, &unit, cx);
            self.scale -= i64::from(extra);
        }
        self
    }

    pub(crate) fn narrow(self) -> Result<Decimal<'static>, Fault> {
        let scale = self.scale.try_into().map_err(|_| Fault::ScaleOutOfRange)?;
        Ok(Decimal { coefficient: self.coefficient, scale })
    }

    /// Appends a digit that stands for all those that were cut off. It is neither a tie nor nothing.
    fn with_sticky_digit(self, cx: &Context<'_>) -> Self {
        let sticky = self.coefficient.signum().into();
        Self {
            coefficient: self.coefficient.times(&10.into(), cx).plus(&sticky),
            scale: self.scale + 1,
        }
    }

    /// The same value with no trailing zeros. It is not zero.
    pub(crate) fn shortest(self, cx: &Context<'_>) -> Self {
        // Each ten takes a two, and over two of the other bits for its five.
        let twos = self.coefficient.trailing_zeros();
        let ideal = self.scale - twos.min((self.coefficient.bits() - twos) / 2) as i64;
        self.trimmed(ideal, cx)
    }

    /// Drops trailing zeros, but does not go below the ideal scale.
    fn trimmed(mut self, ideal: i64, cx: &Context<'_>) -> Self {
        // It has no more tens than twos.
        let most = (self.scale - ideal).clamp(0, self.coefficient.trailing_zeros() as i64) as u32;
        for zeros in (0..u32::BITS - most.leading_zeros()).rev().map(|bit| 1 << bit) {
            let (shorter, rest) = self.coefficient.div_rem(&power_of_ten(zeros, cx), cx);
            if rest.is_zero() && self.scale - i64::from(zeros) >= ideal {
                self = Self { coefficient: shorter, scale: self.scale - i64::from(zeros) };
            }
        }
        self
    }

    /// Rounds a result that was cut off after more than `digits` digits. If nothing was lost, it
    /// takes the scale that is nearest to the ideal.
    fn finish(
        self,
        is_exact: bool,
        ideal: i64,
        digits: u32,
        cx: &Context<'_>,
    ) -> Result<Decimal<'static>, Fault> {
        if self.coefficient.is_zero() {
            return Self { scale: ideal, ..self }.narrow();
        }
        // Short operands can ask for long results, many times over.
        if self.coefficient.bits() > 1024 {
            cx.poll()?;
        }
        let whole = if is_exact { self.trimmed(ideal, cx) } else { self.with_sticky_digit(cx) };
        whole.rounded(digits, cx).narrow()
    }
}

fn count_digits(x: &Int<'_>, cx: &Context<'_>) -> u32 {
    if let Some(word) = x.to_word::<i128>() {
        return word.unsigned_abs().checked_ilog10().map_or(0, |it| it + 1);
    }
    // Its bits leave two counts possible.
    let fewer = ((x.bits() as f64 - 0.5) * LOG10_2).round() as u32;
    fewer + u32::from(x.borrowed().abs() >= power_of_ten(fewer, cx))
}

/// `x × 10^places`, where a negative count is taken as none.
fn shifted(x: &Int<'_>, places: i64, cx: &Context<'_>) -> Int<'static> {
    x.times(&power_of_ten(places.max(0) as u32, cx), cx)
}

impl Decimal<'_> {
    /// The quotient at the flags' precision. The divisor is not zero.
    pub(crate) fn decimal_quotient(
        &self,
        divisor: &Decimal<'_>,
        cx: &Context<'_>,
    ) -> Result<Decimal<'static>, Fault> {
        self.quotient_to_digits(divisor, cx.flags.decimal_precision.digits(), cx)
    }

    /// The ideal scale is the difference of the scales. The divisor is not zero.
    pub(crate) fn quotient_to_digits(
        &self,
        divisor: &Decimal<'_>,
        digits: u32,
        cx: &Context<'_>,
    ) -> Result<Decimal<'static>, Fault> {
        let ideal = i64::from(self.scale) - i64::from(divisor.scale);
        let (x, y) = (&self.coefficient, &divisor.coefficient);
        // Shifted so, the quotient has one to three digits too many.
        let shift = ((y.bits() as f64 - x.bits() as f64 + 1.001) * LOG10_2).ceil() as i64
            + i64::from(digits);
        let (coefficient, rest) = shifted(x, shift, cx).div_rem(&shifted(y, -shift, cx), cx);
        WideDecimal { coefficient, scale: ideal + shift }.finish(rest.is_zero(), ideal, digits, cx)
    }

    /// The root at the flags' precision. The ideal scale is half the scale, rounded up.
    pub(crate) fn square_root(&self, cx: &Context<'_>) -> Result<Decimal<'static>, Fault> {
        let (x, scale) = (&self.coefficient, i64::from(self.scale));
        if x.is_negative() {
            return Err(Fault::Undefined);
        }
        let (ideal, digits) = ((scale + 1) >> 1, cx.flags.decimal_precision.digits());
        // Shifted so, the scale is even and the root has a few digits too many.
        let shift = 2 * i64::from(digits) + 4 - (x.bits() as f64 * LOG10_2) as i64;
        let shift = shift + ((scale + shift) & 1);
        let (square, rest) = shifted(x, shift, cx).div_rem(&shifted(&Int::ONE, -shift, cx), cx);
        let root = square.square_root(cx);
        let is_exact = rest.is_zero() && root.times(&root, cx) == square;
        WideDecimal { coefficient: root, scale: (scale + shift) / 2 }
            .finish(is_exact, ideal, digits, cx)
    }
}
