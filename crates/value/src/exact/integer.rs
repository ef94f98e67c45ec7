//! The integer that operations work on: a machine word while it fits, a bignum beyond.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Neg;

use super::{Big, Limbs};
use crate::limbs::Pulse;
use crate::word::{self, Word};
use crate::{Division, Sign, limbs};

/// An unbounded integer. It is wider than a number's own word, so that an intermediate such as a
/// product of two coefficients needs no allocation. Sizes are the caller's to check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Int<'a> {
    Small(i128),
    /// Never one that fits `Small`.
    Big(Cow<'a, Big>),
}

impl<'a> Int<'a> {
    pub(crate) const ZERO: Self = Self::Small(0);
    pub(crate) const ONE: Self = Self::Small(1);

    #[inline]
    pub(crate) fn borrowing(x: &'a Big) -> Self {
        x.limbs().to_i128().map_or(Self::Big(Cow::Borrowed(x)), Self::Small)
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

    /// Its limbs, which for a machine integer go into `room`.
    #[inline]
    pub(crate) fn limbs<'b>(&'b self, room: &'b mut [u64; 2]) -> Limbs<'b> {
        match self {
            Self::Small(x) => Limbs::of_word(*x, room),
            Self::Big(x) => x.limbs(),
        }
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

    pub(crate) fn into_big(self) -> Big {
        match self {
            Self::Big(Cow::Owned(x)) => x.compact(),
            other => other.limbs(&mut [0; 2]).into(),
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
            Self::Big(x) => x.limbs().sign(),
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
            Self::Big(x) => x.limbs().bits(),
        }
    }

    /// The leading bits of its magnitude, at least 65 if there are more, and how many lie below.
    pub(crate) fn leading_bits(&self) -> (u128, u64) {
        let room = &mut [0; 2];
        let limbs = self.limbs(room).magnitude();
        let (below, leading) = limbs.split_at(limbs.len().saturating_sub(2));
        let join = |high: u128, &limb| high << 64 | u128::from(limb);
        (leading.iter().rev().fold(0, join), below.len() as u64 * 64)
    }

    pub(crate) fn trailing_zeros(&self) -> u64 {
        match self {
            Self::Small(x) => x.trailing_zeros().into(),
            Self::Big(x) => x.limbs().trailing_zeros(),
        }
    }

    /// The ones in its magnitude.
    pub(crate) fn count_ones(&self) -> u64 {
        self.limbs(&mut [0; 2]).magnitude().iter().map(|limb| u64::from(limb.count_ones())).sum()
    }

    pub(crate) fn magnitude_digits(&self) -> String {
        match self {
            Self::Small(x) => x.unsigned_abs().to_string(),
            Self::Big(x) => {
                limbs::decimal_digits(x.limbs().magnitude(), Pulse::NONE).unwrap_or_default()
            }
        }
    }

    pub(crate) fn abs(self) -> Self {
        if self.is_negative() { -self } else { self }
    }

    /// The rule on words if that answers, and the general rule otherwise.
    #[inline(always)]
    fn combine(
        &self,
        other: &Int<'_>,
        on_words: impl FnOnce(i128, i128) -> Option<i128>,
        on_limbs: impl FnOnce(&mut Big, Limbs<'_>, Limbs<'_>),
    ) -> Int<'static> {
        if let (&Self::Small(x), &Int::Small(y)) = (self, other)
            && let Some(result) = on_words(x, y)
        {
            return Int::Small(result);
        }
        let mut result = Big::default();
        on_limbs(&mut result, self.limbs(&mut [0; 2]), other.limbs(&mut [0; 2]));
        result.into()
    }

    #[inline]
    pub(crate) fn plus(&self, other: &Int<'_>) -> Int<'static> {
        self.combine(other, word::add, Big::set_sum)
    }

    #[inline]
    pub(crate) fn minus(&self, other: &Int<'_>) -> Int<'static> {
        self.combine(other, word::subtract, |result, x, y| result.set_sum(x, -y))
    }

    #[inline]
    pub(crate) fn times(&self, other: &Int<'_>) -> Int<'static> {
        self.combine(other, word::multiply, Big::set_product)
    }

    /// The divisor is not zero.
    #[inline]
    pub(crate) fn divide(&self, division: Division, divisor: &Int<'_>) -> Int<'static> {
        self.combine(
            divisor,
            |x, y| word::divide(division, x, y),
            |result, x, y| result.set_division(division, x, y, &mut Big::default()),
        )
    }

    /// The truncated quotient and its remainder. The divisor is positive.
    pub(crate) fn div_rem(&self, divisor: &Int<'_>) -> (Int<'static>, Int<'static>) {
        if let (&Self::Small(x), &Int::Small(y)) = (self, divisor) {
            return (Int::Small(x / y), Int::Small(x % y));
        }
        let [mut quotient, mut remainder] = <[Big; 2]>::default();
        quotient.set_quotient(self.limbs(&mut [0; 2]), divisor.limbs(&mut [0; 2]), &mut remainder);
        (quotient.into(), remainder.into())
    }

    pub(crate) fn gcd(&self, other: &Int<'_>) -> Int<'static> {
        self.combine(other, word::gcd, |result, x, y| {
            *result = Big::new(
                Sign::Plus,
                limbs::gcd(x.magnitude(), y.magnitude(), Pulse::NONE).unwrap_or_default(),
            );
        })
    }

    /// `/\`, `\/` or `xor`, as `combine` does to a word.
    #[inline]
    pub(crate) fn bitwise(
        &self,
        other: &Int<'_>,
        combine: impl Fn(i128, i128) -> i128,
    ) -> Int<'static> {
        let on_a_limb = |x: u64, y: u64| combine(x.into(), y.into()) as u64;
        self.combine(
            other,
            |x, y| Some(combine(x, y)),
            |result, x, y| result.set_bitwise(x, y, on_a_limb),
        )
    }

    pub(crate) fn power(&self, exponent: u32) -> Int<'static> {
        let sign = Sign::minus_if(self.is_negative() && exponent % 2 == 1);
        self.combine(&Int::Small(exponent.into()), word::power, |result, base, _| {
            *result = Big::new(
                sign,
                limbs::power(base.magnitude(), exponent, Pulse::NONE).unwrap_or_default(),
            );
        })
    }

    pub(crate) fn shift_left(&self, bits: u64) -> Int<'static> {
        let count = Int::Small(bits.into());
        self.combine(&count, word::shift_left, |result, x, _| result.set_shifted_left(x, bits))
    }

    pub(crate) fn shift_right(&self, bits: u64) -> Int<'static> {
        let count = Int::Small(bits.into());
        self.combine(&count, word::shift_right, |result, x, _| result.set_shifted_right(x, bits))
    }
}

impl Neg for Int<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Small(x) if x != i128::MIN => Self::Small(-x),
            other => Self::from(-other.limbs(&mut [0; 2])),
        }
    }
}

impl Ord for Int<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(x), Self::Small(y)) => x.cmp(y),
            (Self::Big(x), Self::Big(y)) => x.limbs().cmp(&y.limbs()),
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

impl From<Limbs<'_>> for Int<'_> {
    #[inline]
    fn from(x: Limbs<'_>) -> Self {
        x.to_i128().map_or_else(|| Self::Big(Cow::Owned(x.into())), Self::Small)
    }
}

impl From<Big> for Int<'_> {
    #[inline]
    fn from(x: Big) -> Self {
        x.limbs().to_i128().map_or(Self::Big(Cow::Owned(x)), Self::Small)
    }
}
