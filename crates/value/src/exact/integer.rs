//! The integer that operations work on: a machine word while it fits, a bignum beyond.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Neg;

use super::big::{self, Big};
use crate::word::{self, Word};
use crate::{Division, Sign};

/// An unbounded integer. It is wider than a number's own word, so that an intermediate such as a
/// product of two coefficients needs no allocation. Sizes are the caller's to check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Int<'a> {
    Small(i128),
    /// Never one that fits `Small`.
    Big(Cow<'a, Big>),
}

#[derive(Clone, Copy)]
pub(crate) enum Bitwise {
    And,
    Or,
    Xor,
}

impl<'a> Int<'a> {
    pub(crate) const ZERO: Self = Self::Small(0);
    pub(crate) const ONE: Self = Self::Small(1);

    #[inline]
    pub(crate) fn borrowing(x: &'a Big) -> Self {
        big::to_i128(x).map_or(Self::Big(Cow::Borrowed(x)), Self::Small)
    }

    #[inline]
    pub(crate) fn borrowed(&self) -> Int<'_> {
        match self {
            Self::Small(x) => Int::Small(*x),
            Self::Big(x) => Int::Big(Cow::Borrowed(x)),
        }
    }

    pub(crate) fn into_owned(self) -> Int<'static> {
        match self {
            Self::Small(x) => Int::Small(x),
            Self::Big(x) => Int::Big(Cow::Owned(x.into_owned())),
        }
    }

    pub(crate) fn small_from_limbs(sign: Sign, limbs: &[u64]) -> Option<Self> {
        let (low, high) = limbs.split_at(limbs.len().min(2));
        let magnitude = low.iter().rev().fold(0, |sum, &limb| sum << 64 | u128::from(limb));
        let magnitude = i128::try_from(magnitude).ok().filter(|_| high.iter().all(|&x| x == 0))?;
        Some(Self::Small(if sign == Sign::Minus { -magnitude } else { magnitude }))
    }

    pub(crate) fn from_limbs(sign: Sign, limbs: &[u64]) -> Self {
        Self::small_from_limbs(sign, limbs).unwrap_or_else(|| big::from_limbs(sign, limbs).into())
    }

    pub(crate) fn to_limbs(&self) -> Vec<u64> {
        big::limbs(&self.to_big()).collect()
    }

    #[inline]
    pub(crate) fn to_word<W: Word>(&self) -> Option<W> {
        if let Self::Small(x) = *self { W::fitting(x) } else { None }
    }

    #[inline]
    pub(crate) fn to_i64(&self) -> Option<i64> {
        self.to_word()
    }

    /// Its magnitude, or `u64::MAX` if that is more: a count past every limit either way.
    pub(crate) fn saturating_magnitude(&self) -> u64 {
        self.to_i64().map_or(u64::MAX, i64::unsigned_abs)
    }

    pub(crate) fn to_big(&self) -> Cow<'_, Big> {
        match self {
            Self::Small(x) => Cow::Owned(big::from_i128(*x)),
            Self::Big(x) => Cow::Borrowed(x),
        }
    }

    pub(crate) fn into_big(self) -> Big {
        match self {
            Self::Small(x) => big::from_i128(x),
            Self::Big(x) => x.into_owned(),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    #[inline]
    pub(crate) fn sign(&self) -> Sign {
        match self {
            Self::Small(x) => Sign::minus_if(*x < 0),
            Self::Big(x) => big::sign(x),
        }
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        self.sign() == Sign::Minus
    }

    pub(crate) fn signum(&self) -> i64 {
        if self.is_negative() { -1 } else { i64::from(!self.is_zero()) }
    }

    /// The length of its magnitude.
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        match self {
            Self::Small(x) => (i128::BITS - x.unsigned_abs().leading_zeros()).into(),
            Self::Big(x) => big::bits(x),
        }
    }

    /// The leading bits of its magnitude, at least 65 if there are more, and how many lie below.
    pub(crate) fn leading_bits(&self) -> (u128, u64) {
        match self {
            Self::Small(x) => (x.unsigned_abs(), 0),
            Self::Big(x) => big::leading_limbs(x),
        }
    }

    pub(crate) fn trailing_zeros(&self) -> u64 {
        match self {
            Self::Small(x) => x.trailing_zeros().into(),
            Self::Big(x) => big::trailing_zeros(x),
        }
    }

    /// The ones in its magnitude.
    pub(crate) fn count_ones(&self) -> u64 {
        match self {
            Self::Small(x) => x.unsigned_abs().count_ones().into(),
            Self::Big(x) => big::count_ones(x),
        }
    }

    pub(crate) fn magnitude_digits(&self) -> String {
        match self {
            Self::Small(x) => x.unsigned_abs().to_string(),
            Self::Big(x) => big::magnitude_digits(x),
        }
    }

    pub(crate) fn abs(self) -> Self {
        if self.is_negative() { -self } else { self }
    }

    /// Works in a word if that answers, and on bignums otherwise.
    #[inline(always)]
    fn combine(
        &self,
        other: &Int<'_>,
        in_a_word: impl FnOnce(i128, i128) -> Option<i128>,
        on_bignums: impl FnOnce(&Big, &Big) -> Big,
    ) -> Int<'static> {
        if let (&Self::Small(x), &Int::Small(y)) = (self, other)
            && let Some(result) = in_a_word(x, y)
        {
            return Int::Small(result);
        }
        on_bignums(&self.to_big(), &other.to_big()).into()
    }

    #[inline]
    pub(crate) fn plus(&self, other: &Int<'_>) -> Int<'static> {
        self.combine(other, i128::checked_add, big::add)
    }

    #[inline]
    pub(crate) fn minus(&self, other: &Int<'_>) -> Int<'static> {
        self.combine(other, i128::checked_sub, big::subtract)
    }

    #[inline]
    pub(crate) fn times(&self, other: &Int<'_>) -> Int<'static> {
        self.combine(other, i128::checked_mul, big::multiply)
    }

    /// The divisor is not zero.
    #[inline]
    pub(crate) fn divide(&self, division: Division, divisor: &Int<'_>) -> Int<'static> {
        self.combine(
            divisor,
            |x, y| word::divide(division, x, y),
            |x, y| big::divide(division, x, y),
        )
    }

    /// The truncated quotient and its remainder. The divisor is positive.
    pub(crate) fn div_rem(&self, divisor: &Int<'_>) -> (Int<'static>, Int<'static>) {
        if let (&Self::Small(x), &Int::Small(y)) = (self, divisor) {
            return (Int::Small(x / y), Int::Small(x % y));
        }
        let (quotient, remainder) = big::div_rem(&self.to_big(), &divisor.to_big());
        (quotient.into(), remainder.into())
    }

    pub(crate) fn gcd(&self, other: &Int<'_>) -> Int<'static> {
        self.combine(other, word::gcd, big::gcd)
    }

    pub(crate) fn bitwise(&self, operation: Bitwise, other: &Int<'_>) -> Int<'static> {
        let in_a_word = |x, y| match operation {
            Bitwise::And => Some(x & y),
            Bitwise::Or => Some(x | y),
            Bitwise::Xor => Some(x ^ y),
        };
        self.combine(other, in_a_word, |x, y| big::bitwise(operation, x, y))
    }

    pub(crate) fn power(&self, exponent: u32) -> Int<'static> {
        let count = Int::Small(exponent.into());
        self.combine(&count, word::power, |base, _| big::power(base, exponent))
    }

    pub(crate) fn shift_left(&self, bits: u64) -> Int<'static> {
        let count = Int::Small(bits.into());
        self.combine(&count, word::shift_left, |x, _| big::shift_left(x, bits))
    }

    pub(crate) fn shift_right(&self, bits: u64) -> Int<'static> {
        let count = Int::Small(bits.into());
        self.combine(&count, word::shift_right, |x, _| big::shift_right(x, bits))
    }
}

impl Neg for Int<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Small(x) if x != i128::MIN => Self::Small(-x),
            other => big::negate(other.into_big()).into(),
        }
    }
}

impl Ord for Int<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(x), Self::Small(y)) => x.cmp(y),
            (Self::Big(x), Self::Big(y)) => x.cmp(y),
            (Self::Big(_), Self::Small(_)) => self.signum().cmp(&0),
            (Self::Small(_), Self::Big(_)) => 0.cmp(&other.signum()),
        }
    }
}

impl PartialOrd for Int<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i64> for Int<'_> {
    #[inline]
    fn from(x: i64) -> Self {
        Self::Small(x.into())
    }
}

impl From<Big> for Int<'_> {
    #[inline]
    fn from(x: Big) -> Self {
        big::to_i128(&x).map_or(Self::Big(Cow::Owned(x)), Self::Small)
    }
}
