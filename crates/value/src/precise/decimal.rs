//! General Decimal Arithmetic's `exp`, `ln`, `log10` and `power`, correctly rounded.

use core::cmp::Ordering;
use core::f64::consts::LOG10_2;

use super::estimate::{Base, Estimate, Estimator};
use crate::exact::{Decimal, Int, Ratio, WideDecimal, bits_of_power_of_ten, power_of_ten};
#[cfg(not(feature = "std"))]
use crate::system_math::Float;
use crate::{Context, DecimalPrecision, Fault, Rounding};

type Answer = Result<Decimal<'static>, Fault>;

/// The digits beyond the precision in a first estimate.
const FIRST_EXTRA_DIGITS: u32 = 12;
/// The most digits in any estimate. Beside 1, the second term of a series can decide a rounding, and
/// that takes twice the precision.
const MOST_DIGITS: u32 = 2 * DecimalPrecision::MAX.digits() + 100;
/// The most bits in the powers that show whether a result lies exactly on a boundary.
const MOST_PROOF_BITS: u64 = 1 << 22;
/// Up to so many bits for each digit of the precision, to build a whole power is faster than to estimate
/// it. That takes in every exact one: the longest, 1 / 5^N, has under 8 bits for each digit of its value.
const BUILT_BITS_PER_DIGIT: u32 = 128;
/// A whole number of up to so many digits fits an `i64`.
const WORD_DIGITS: f64 = 18.0;

pub(crate) fn exp(x: &Decimal<'_>, cx: &Context<'_>) -> Answer {
    if x.coefficient.is_zero() {
        return Ok(Decimal::whole(Int::ONE));
    }
    let beside_one = x.coefficient.signum().cmp(&0);
    let side_of = |boundary: &WideDecimal| is_one(boundary).then_some(beside_one);
    correctly_rounded(|it| it.exp(&it.of_decimal(x)?), side_of, cx)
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
        _ => correctly_rounded(
            |it| it.logarithm(base, x),
            |boundary| compare_logarithm(base, x, boundary, cx),
            cx,
        ),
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
        _ => estimated_power(x, y, cx),
    }
}

/// The exponent is whole. A short power is built and then rounded. A long one cannot be exact at the
/// precision, and is estimated.
pub(crate) fn power_to_a_whole(x: &Decimal<'_>, y: &Decimal<'_>, cx: &Context<'_>) -> Answer {
    match (x.coefficient.signum(), y.coefficient.signum()) {
        (_, 0) => Ok(Decimal::whole(Int::ONE)),
        (0, 1) => Ok(Decimal::whole(Int::ZERO)),
        (0, _) => Err(Fault::Undefined),
        (-1, _) => {
            let size = Decimal { coefficient: x.coefficient.borrowed().abs(), scale: x.scale };
            // A whole number has a factor of two for each place of its scale.
            if y.coefficient.trailing_zeros() as i64 != i64::from(y.scale) {
                return power_to_a_whole(&size, y, cx);
            }
            let power = cx.mirrored(|cx| power_to_a_whole(&size, y, cx))?;
            Ok(Decimal { coefficient: -power.coefficient, ..power })
        }
        _ => {
            let (base, count) = (WideDecimal::from(x).shortest(cx), saturating_magnitude(y, cx)?);
            let bits = base.coefficient.log2() * count as f64;
            let most_bits = BUILT_BITS_PER_DIGIT * (cx.flags.decimal_precision.digits() + 1);
            if bits > most_bits.into() {
                match estimated_power(x, y, cx) {
                    Err(Fault::CannotRound) => cx.limits.allow_bits(bits as u64)?,
                    answer => return answer,
                }
            }
            built_power(&base, x.scale.into(), count, y.coefficient.is_negative(), cx)
        }
    }
}

/// That of a whole number, up to a bound that is past every scale.
fn saturating_magnitude(whole: &Decimal<'_>, cx: &Context<'_>) -> Result<i64, Fault> {
    if whole.coefficient.log2() * LOG10_2 - f64::from(whole.scale) > WORD_DIGITS {
        return Ok(i64::MAX);
    }
    Ok(Ratio::of_decimal(whole, &Int::ONE, cx)?.numerator.saturating_magnitude() as i64)
}

/// `base^count` or its reciprocal, where the base was written at a scale that may be larger.
fn built_power(
    base: &WideDecimal,
    written_scale: i64,
    count: i64,
    is_reciprocal: bool,
    cx: &Context<'_>,
) -> Answer {
    let digits = cx.flags.decimal_precision.digits();
    // It leaves room to add a count of digits.
    let scale = base.scale.checked_mul(count).filter(|it| it.checked_mul(2).is_some());
    let scale = scale.ok_or(Fault::ScaleOutOfRange)?;
    // A power of ten may have any count, and its coefficient stays 1.
    let factors = if base.coefficient == Int::ONE { 1 } else { count };
    let power = base.coefficient.power(factors.try_into().map_err(|_| Fault::TooManyBits)?, cx);
    if is_reciprocal {
        let quotient = Decimal::whole(Int::ONE).decimal_quotient(&Decimal::whole(power), cx)?;
        let scale = i64::from(quotient.scale) - scale;
        return WideDecimal { coefficient: quotient.coefficient, scale }.narrow();
    }
    let zeros = (written_scale - base.scale).saturating_mul(count).min(digits.into());
    let coefficient = power.times(&power_of_ten(zeros as u32, cx), cx);
    WideDecimal { coefficient, scale: scale + zeros }.rounded(digits, cx).narrow()
}

/// The base is positive and not 1, and the exponent is not zero.
fn estimated_power(x: &Decimal<'_>, y: &Decimal<'_>, cx: &Context<'_>) -> Answer {
    let side_of = |boundary: &WideDecimal| {
        if !is_one(boundary) {
            return compare_power(x, y, boundary, cx);
        }
        let beside_one = x.compare(&Decimal::whole(Int::ONE), cx);
        Some(if y.coefficient.is_negative() { beside_one.reverse() } else { beside_one })
    };
    correctly_rounded(|it| it.exp(&it.logarithm(Base::E, x)?.times(it.of_decimal(y)?)), side_of, cx)
}

/// Of a number whose trailing zeros have been dropped.
fn is_one(x: &WideDecimal) -> bool {
    x.scale == 0 && x.coefficient == Int::ONE
}

/// Estimates more and more closely, until both bounds round alike. That never happens if the true
/// value is on the boundary between two roundings, and late if it is very near. So `side_of` is asked
/// how the true value compares with the boundary, which it may not know.
fn correctly_rounded(
    estimate: impl Fn(&Estimator<'_>) -> Result<Estimate, Fault>,
    side_of: impl Fn(&WideDecimal) -> Option<Ordering>,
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
        let [boundary, _] = bounds.map(|it| it.rounded_by(Rounding::HalfEven, precision + 1, cx));
        match side_of(&boundary.clone().shortest(cx)) {
            Some(Ordering::Less) => return low.narrow(),
            Some(Ordering::Equal) => return boundary.rounded(precision, cx).narrow(),
            Some(Ordering::Greater) => return high.narrow(),
            None => {}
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

/// How `x ^ y` compares with a positive number. For y = a/b, that is as `x^a` with `other^b`. `None`
/// if those are too long to work out.
fn compare_power(
    x: &Decimal<'_>,
    y: &Decimal<'_>,
    other: &WideDecimal,
    cx: &Context<'_>,
) -> Option<Ordering> {
    let y = Ratio::of_decimal(y, &Int::ONE, cx).ok()?;
    let (a, mut b) = (y.numerator.to_i64()?, y.denominator.to_i64()?);
    let mut x = WideDecimal::from(x).shortest(cx);
    // Only such a root can make the two equal, and with it the powers are short.
    if x.scale % b == 0
        && let Some(coefficient) = x.coefficient.exact_root(&y.denominator, cx)
    {
        (x, b) = (WideDecimal { coefficient, scale: x.scale / b }, 1);
    }
    let raise = |base: &Int<'_>, exponent: i64| {
        let exponent = if *base == Int::ONE { 1 } else { exponent.unsigned_abs() };
        (base.bits().saturating_mul(exponent) <= MOST_PROOF_BITS)
            .then(|| base.power(exponent as u32, cx))
    };
    let (left, right) = (raise(&x.coefficient, a)?, raise(&other.coefficient, b)?);
    let (left, right) = if a < 0 { (Int::ONE, left.times(&right, cx)) } else { (left, right) };
    let scale = i128::from(x.scale) * i128::from(a) - i128::from(other.scale) * i128::from(b);
    let left = Decimal { coefficient: left, scale: scale.try_into().ok()? };
    Some(left.compare(&Decimal::whole(right), cx))
}

/// How a logarithm of `x` compares with a number, where that needs no estimate.
fn compare_logarithm(
    base: Base,
    x: &Decimal<'_>,
    other: &WideDecimal,
    cx: &Context<'_>,
) -> Option<Ordering> {
    let other = other.clone().narrow().ok()?;
    if base == Base::Ten {
        let exponent =
            other.is_whole(cx).then(|| Ratio::of_decimal(&other, &Int::ONE, cx))?.ok()?;
        let scale = exponent.numerator.to_i64()?.checked_neg()?.try_into().ok()?;
        return Some(x.compare(&Decimal { coefficient: Int::ONE, scale }, cx));
    }
    // ln x is below x - 1.
    let successor = other.aligned(&Decimal::whole(Int::ONE), cx, |x, y| x.plus(y)).ok()?;
    x.compare(&successor, cx).is_le().then_some(Ordering::Less)
}
