//! The quotient of two decimals as a decimal: General Decimal Arithmetic's `divide`.

use core::f64::consts::LOG10_2;

use super::decimal::power_of_ten;
use super::{Decimal, Int};
#[cfg(not(feature = "std"))]
use crate::system_math::Float;
use crate::{Context, Fault, Rounding};

/// Those of IEEE decimal128.
const DIGITS: u32 = 34;

impl Decimal<'_> {
    /// Rounded to 34 digits, ties to even. An exact quotient keeps the scale that is nearest to the
    /// difference of the scales. The divisor is not zero.
    pub(crate) fn decimal_quotient(
        &self,
        divisor: &Decimal<'_>,
        cx: &Context<'_>,
    ) -> Result<Decimal<'static>, Fault> {
        let ideal = i64::from(self.scale) - i64::from(divisor.scale);
        let (x, y) = (self.coefficient.borrowed().abs(), divisor.coefficient.borrowed().abs());
        // Shifted so, the quotient has 35 to 37 digits, which fit a word.
        let shift = ((y.bits() as f64 - x.bits() as f64 + 1.001) * LOG10_2).ceil() as i64
            + i64::from(DIGITS);
        let shifted =
            |it: Int<'_>, places: i64| it.times(&power_of_ten(places.max(0) as u32, cx), cx);
        let (quotient, remainder) = shifted(x, shift).div_rem(&shifted(y, -shift), cx);
        let (mut digits, mut scale) = (quotient.to_word::<i128>().unwrap_or(0), ideal + shift);
        if !remainder.is_zero() {
            // One more digit stands for all the rest, and can be neither a tie nor nothing.
            (digits, scale) = (digits.saturating_mul(10).saturating_add(1), scale + 1);
        }
        while scale > ideal && digits != 0 && digits % 10 == 0 {
            (digits, scale) = (digits / 10, scale - 1);
        }
        // Twice, where the first rounding carries into a 35th digit.
        while let Some(extra @ 1..) =
            digits.checked_ilog10().and_then(|it| (it + 1).checked_sub(DIGITS))
        {
            let rounded = Int::Small(digits).divide_rounding(
                Rounding::HalfEven,
                &power_of_ten(extra, cx),
                cx,
            );
            (digits, scale) = (rounded.to_word().unwrap_or(0), scale - i64::from(extra));
        }
        let sign = self.coefficient.signum() * divisor.coefficient.signum();
        let scale = i32::try_from(if sign == 0 { ideal } else { scale })
            .map_err(|_| Fault::ScaleOutOfRange)?;
        Ok(Decimal { coefficient: Int::Small(digits * i128::from(sign)), scale })
    }
}
