//! General Decimal Arithmetic's `exp`, `ln`, `log10` and `power`, correctly rounded.

use core::f64::consts::LOG10_2;

use super::estimate::{Base, Estimate, Estimator};
use crate::exact::{Decimal, Int, Ratio, WideDecimal, bits_of_power_of_ten, power_of_ten};
#[cfg(not(feature = "std"))]
use crate::system_math::Float;
use crate::{Context, DecimalPrecision, Fault};

type Answer = Result<Decimal<'static>, Fault>;

/// The digits beyond the precision in a first estimate.
const FIRST_EXTRA_DIGITS: u32 = 12;
/// The most digits in any estimate. Beside 1, the second term of a series can decide a rounding, and
/// that takes twice the precision.
const MOST_DIGITS: u32 = 2 * DecimalPrecision::MAX.digits() + 100;
/// The most bits in the powers that show whether a result is an exact tie.
const MOST_PROOF_BITS: u64 = 1 << 22;

pub(crate) fn exp(x: &Decimal<'_>, cx: &Context<'_>) -> Answer {
    if x.coefficient.is_zero() {
        return Ok(Decimal::whole(Int::ONE));
    }
    correctly_rounded(|it| it.exp(&it.of_decimal(x)?), |_| false, cx)
}

/// The base is e or 10.
pub(crate) fn logarithm(base: Base, x: &Decimal<'_>, cx: &Context<'_>) -> Answer {
    if x.coefficient.signum() <= 0 {
        return Err(Fault::Undefined);
    }
    match as_power_of_ten(x, cx) {
        Some(tens) if tens == 0 || base == Base::Ten => {
            let exact = WideDecimal { coefficient: tens.into(), scale: 0 };
            exact.rounded(cx.flags.decimal_precision.digits(), cx).narrow()
        }
        _ => correctly_rounded(|it| it.logarithm(base, x), |_| false, cx),
    }
}

/// The exponent is not whole. The specification counts every such power as inexact, so even 1 has
/// all its digits.
pub(crate) fn power(x: &Decimal<'_>, y: &Decimal<'_>, cx: &Context<'_>) -> Answer {
    match x.coefficient.signum() {
        0 if !y.coefficient.is_negative() => Ok(Decimal::whole(Int::ZERO)),
        ..=0 => Err(Fault::Undefined),
        _ if as_power_of_ten(x, cx) == Some(0) => {
            let places = cx.flags.decimal_precision.digits() - 1;
            Ok(Decimal { coefficient: power_of_ten(places, cx), scale: places as i32 })
        }
        _ => correctly_rounded(
            |it| it.exp(&it.logarithm(Base::E, x)?.times(it.of_decimal(y)?)),
            |tie| is_power(tie, x, y, cx).unwrap_or(false),
            cx,
        ),
    }
}

/// Estimates more and more closely, until both bounds round alike. That never happens if the true
/// value is a tie, so `is_exactly` is asked about the tie between them.
fn correctly_rounded(
    estimate: impl Fn(&Estimator<'_>) -> Result<Estimate, Fault>,
    is_exactly: impl Fn(&WideDecimal) -> bool,
    cx: &Context<'_>,
) -> Answer {
    let precision = cx.flags.decimal_precision.digits();
    cx.limits.allow_bits(bits_of_power_of_ten(precision - 1))?;
    let mut digits = precision + FIRST_EXTRA_DIGITS;
    loop {
        let estimator = Estimator::new(digits, cx);
        let bounds = estimator.bounds(&estimate(&estimator)?);
        let [low, high] = bounds.clone().map(|it| it.rounded(precision, cx));
        if low == high {
            return low.narrow();
        }
        let [tie, _] = bounds.map(|it| it.rounded(precision + 1, cx));
        if is_exactly(&tie) {
            return tie.rounded(precision, cx).narrow();
        }
        if digits == MOST_DIGITS {
            return Err(Fault::CannotRound);
        }
        digits = MOST_DIGITS.min(2 * digits + 100);
    }
}

/// N, if this positive number is 10<sup>N</sup>.
fn as_power_of_ten(x: &Decimal<'_>, cx: &Context<'_>) -> Option<i64> {
    // A power of ten has as many twos as tens.
    let twos = x.coefficient.trailing_zeros();
    let is_near = (x.coefficient.log2() * LOG10_2 - twos as f64).abs() < 0.001;
    (is_near && x.coefficient == power_of_ten(twos as u32, cx))
        .then(|| twos as i64 - i64::from(x.scale))
}

/// Whether `result` is exactly `x ^ y`. For y = a/b, that is whether `result^b` is `x^a`. `None` if
/// those are too long to work out.
fn is_power(
    result: &WideDecimal,
    x: &Decimal<'_>,
    y: &Decimal<'_>,
    cx: &Context<'_>,
) -> Option<bool> {
    let y = Ratio::of_decimal(y, &Int::ONE, cx).ok()?;
    let [a, b] = [y.numerator, y.denominator].map(|it| i32::try_from(it.to_i64()?).ok());
    let (a, b) = (a?, b?);
    let raise = |base: &Int<'_>, exponent: i32| {
        let exponent = exponent.unsigned_abs();
        (base.bits() * u64::from(exponent) <= MOST_PROOF_BITS).then(|| base.power(exponent, cx))
    };
    let (left, right) = (raise(&result.coefficient, b)?, raise(&x.coefficient, a)?);
    let (left, right) = if a < 0 { (left.times(&right, cx), Int::ONE) } else { (left, right) };
    let scale = i64::from(x.scale) * i64::from(a) - result.scale * i64::from(b);
    let right = Decimal { coefficient: right, scale: scale.try_into().ok()? };
    Some(Decimal::whole(left).compare(&right, cx).is_eq())
}
