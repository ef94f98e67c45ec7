//! Every call to the bignum libraries, so that another back end would replace this file alone.
//!
//! num-bigint holds the numbers. Large operands are handed to dashu-int, whose algorithms grow more
//! slowly; the thresholds are where it wins in spite of the copying.

use dashu_float::{DBig, Repr};
use dashu_int::ops::{DivRem, Gcd};
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};
use smallvec::SmallVec;

use super::Bitwise;
use crate::float::Precision;
use crate::{Division, Rounding, Sign};

pub(crate) type Big = BigInt;

const HAND_OVER_PRODUCT_BITS: u64 = 6_000;
const HAND_OVER_DIVISION_BITS: u64 = 6_000;

pub(crate) fn from_i128(x: i128) -> Big {
    x.into()
}

#[inline]
pub(crate) fn to_i128(x: &Big) -> Option<i128> {
    if x.iter_u64_digits().len() > 2 { None } else { x.to_i128() }
}

pub(crate) fn from_limbs(sign: Sign, limbs: &[u64]) -> Big {
    let mut halves: SmallVec<[u32; 64]> = smallvec::smallvec![0; limbs.len() * 2];
    for (pair, &limb) in halves.chunks_exact_mut(2).zip(limbs) {
        pair.copy_from_slice(&[limb as u32, (limb >> 32) as u32]);
    }
    signed(sign, BigUint::from_slice(&halves))
}

#[inline]
pub(crate) fn limbs(x: &Big) -> impl ExactSizeIterator<Item = u64> {
    x.iter_u64_digits()
}

#[inline]
pub(crate) fn sign(x: &Big) -> Sign {
    Sign::minus_if(x.is_negative())
}

#[inline]
pub(crate) fn bits(x: &Big) -> u64 {
    x.bits()
}

pub(crate) fn trailing_zeros(x: &Big) -> u64 {
    x.trailing_zeros().unwrap_or(0)
}

pub(crate) fn count_ones(x: &Big) -> u64 {
    x.magnitude().count_ones()
}

/// The top two limbs of the magnitude, and the number of bits below them.
pub(crate) fn leading_limbs(x: &Big) -> (u128, u64) {
    let mut limbs = x.iter_u64_digits();
    let mut next = || u128::from(limbs.next_back().unwrap_or(0));
    let leading = next() << 64 | next();
    (leading, limbs.len() as u64 * 64)
}

pub(crate) fn negate(x: Big) -> Big {
    -x
}

pub(crate) fn add(x: &Big, y: &Big) -> Big {
    x + y
}

pub(crate) fn subtract(x: &Big, y: &Big) -> Big {
    x - y
}

pub(crate) fn multiply(x: &Big, y: &Big) -> Big {
    if x.bits().min(y.bits()) < HAND_OVER_PRODUCT_BITS {
        return x * y;
    }
    from_dashu(&(to_dashu(x) * to_dashu(y)))
}

/// The truncated quotient and its remainder. The divisor is not zero.
pub(crate) fn div_rem(x: &Big, y: &Big) -> (Big, Big) {
    if y.bits().min(x.bits().saturating_sub(y.bits())) < HAND_OVER_DIVISION_BITS {
        return x.div_rem(y);
    }
    let (quotient, remainder) = to_dashu(x).div_rem(to_dashu(y));
    (from_dashu(&quotient), from_dashu(&remainder))
}

/// The divisor is not zero.
pub(crate) fn divide(division: Division, x: &Big, y: &Big) -> Big {
    let (quotient, remainder) = div_rem(x, y);
    let went_up = !remainder.is_zero() && remainder.sign() != y.sign();
    match (division.is_quotient(), division.rounding() == Rounding::Down && went_up) {
        (true, false) => quotient,
        (true, true) => quotient - 1,
        (false, false) => remainder,
        (false, true) => remainder + y,
    }
}

pub(crate) fn power(base: &Big, exponent: u32) -> Big {
    from_dashu(&to_dashu(base).pow(exponent as usize))
}

/// The operands are not both zero.
pub(crate) fn gcd(x: &Big, y: &Big) -> Big {
    from_dashu(&to_dashu(x).gcd(to_dashu(y)).into())
}

pub(crate) fn shift_left(x: &Big, count: u64) -> Big {
    x << count
}

pub(crate) fn shift_right(x: &Big, count: u64) -> Big {
    x >> count
}

pub(crate) fn bitwise(operation: Bitwise, x: &Big, y: &Big) -> Big {
    match operation {
        Bitwise::And => x & y,
        Bitwise::Or => x | y,
        Bitwise::Xor => x ^ y,
    }
}

pub(crate) fn parse(digits: &str, radix: u32) -> Option<Big> {
    UBig::from_str_radix(digits, radix).ok().map(|x| from_dashu(&x.into()))
}

pub(crate) fn magnitude_digits(x: &Big) -> String {
    to_dashu(x).into_parts().1.to_string()
}

/// The nearest float to `coefficient × 10^exponent`, where dashu-float is sure to find it. It
/// estimates larger powers of ten, and misrounds at the ends of the float range.
pub(crate) fn decimal_to_float(
    precision: Precision,
    coefficient: &Big,
    exponent: i64,
) -> Option<f64> {
    const EXACT_POWERS: u64 = dashu_int::Word::BITS as u64 * 3 / 5;
    if coefficient.bits() > 256 || exponent.unsigned_abs() > EXACT_POWERS {
        return None;
    }
    let decimal = Repr::<10>::new(to_dashu(coefficient), exponent as isize);
    if decimal.exponent().unsigned_abs() as u64 > EXACT_POWERS {
        return None;
    }
    match precision {
        Precision::Double => Some(decimal.to_f64().value()),
        Precision::Single => {
            Some(f64::from(decimal.to_f32().value())).filter(|x| (1e-37..1e38).contains(&x.abs()))
        }
    }
}

pub(crate) fn to_dbig(coefficient: &Big, exponent: isize) -> DBig {
    DBig::from_parts(to_dashu(coefficient), exponent)
}

/// The coefficient and exponent of a finite `DBig`.
pub(crate) fn from_dbig(x: &DBig) -> Option<(Big, isize)> {
    let x = x.repr();
    let exponent = if x.significand().is_zero() { 0 } else { x.exponent() };
    x.is_finite().then(|| (from_dashu(x.significand()), exponent))
}

fn signed(sign: Sign, magnitude: BigUint) -> Big {
    if sign == Sign::Minus { -Big::from(magnitude) } else { magnitude.into() }
}

fn to_dashu(x: &Big) -> IBig {
    let mut bytes = SmallVec::<[u8; 256]>::with_capacity(x.iter_u64_digits().len() * 8);
    x.iter_u64_digits().for_each(|limb| bytes.extend_from_slice(&limb.to_le_bytes()));
    let magnitude = IBig::from(UBig::from_le_bytes(&bytes));
    if x.is_negative() { -magnitude } else { magnitude }
}

fn from_dashu(x: &IBig) -> Big {
    let (sign, words) = x.as_sign_words();
    let shifts = || (0..dashu_int::Word::BITS).step_by(32);
    let halves = words.iter().flat_map(|word| shifts().map(move |shift| (word >> shift) as u32));
    signed(Sign::minus_if(sign == dashu_int::Sign::Negative), BigUint::new(halves.collect()))
}
