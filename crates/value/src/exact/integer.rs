//! The integer that operations work on: a machine word while it fits, a bignum beyond.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Neg;

use super::{Big, Limbs};
use crate::limbs::{InterruptCheck, Interrupted};
#[cfg(not(feature = "std"))]
use crate::system_math::Float;
use crate::word::{self, Word};
use crate::{Context, Division, Fault, Rounding, Sign, limbs};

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

    pub(crate) fn is_odd(&self) -> bool {
        self.trailing_zeros() == 0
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

    /// The logarithm of its magnitude, to about a float's precision.
    pub(crate) fn log2(&self) -> f64 {
        let (leading, below) = self.leading_bits();
        (leading as f64).log2() + below as f64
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
            Self::Big(x) => limbs::decimal_digits(x.limbs().magnitude(), InterruptCheck::NONE)
                .unwrap_or_default(),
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
    pub(crate) fn times(&self, other: &Int<'_>, cx: &Context<'_>) -> Int<'static> {
        self.combine(other, word::multiply, |result, x, y| result.set_product(x, y, cx))
    }

    /// Multiplies, unless a long product is sure to pass the limit.
    #[inline(always)]
    pub(crate) fn times_within(
        &self,
        other: &Int<'_>,
        cx: &Context<'_>,
    ) -> Result<Int<'static>, Fault> {
        // Only for speed: the product of two words is sooner made than measured.
        if let (Some(x), Some(y)) = (self.to_word::<i64>(), other.to_word::<i64>()) {
            return Ok(Int::Small(i128::from(x) * i128::from(y)));
        }
        if !self.is_zero() && !other.is_zero() {
            cx.limits.allow_bits(self.bits() + other.bits() - 1)?;
        }
        Ok(self.times(other, cx))
    }

    /// The divisor is not zero.
    #[inline]
    pub(crate) fn divide(
        &self,
        division: Division,
        divisor: &Int<'_>,
        cx: &Context<'_>,
    ) -> Int<'static> {
        self.combine(
            divisor,
            |x, y| word::divide(division, x, y),
            |result, x, y| result.set_division(division, x, y, &mut Big::default(), cx),
        )
    }

    /// The quotient and the remainder that go with an operator. The divisor is not zero.
    #[inline]
    pub(crate) fn divide_both(
        &self,
        division: Division,
        divisor: &Int<'_>,
        cx: &Context<'_>,
    ) -> [Int<'static>; 2] {
        if let (&Self::Small(x), &Int::Small(y)) = (self, divisor)
            && let Some(quotient) = word::divide(division.pair()[0], x, y)
        {
            return [quotient, x.wrapping_sub(quotient.wrapping_mul(y))].map(Int::Small);
        }
        let [mut quotient, mut remainder] = <[Big; 2]>::default();
        quotient.set_quotient(
            division,
            self.limbs(&mut [0; 2]),
            divisor.limbs(&mut [0; 2]),
            &mut remainder,
            cx,
        );
        [quotient.into(), remainder.into()]
    }

    /// The truncated quotient and its remainder.
    #[inline]
    pub(crate) fn div_rem(
        &self,
        divisor: &Int<'_>,
        cx: &Context<'_>,
    ) -> (Int<'static>, Int<'static>) {
        self.divide_both(Division::Quotient, divisor, cx).into()
    }

    /// The exact quotient by a positive divisor, rounded.
    #[inline]
    pub(crate) fn divide_rounding(
        &self,
        rounding: Rounding,
        divisor: &Int<'_>,
        cx: &Context<'_>,
    ) -> Int<'static> {
        let (whole, rest) = self.div_rem(divisor, cx);
        whole.plus(
            &rounding
                .correction(rest.plus(&rest), Int::ZERO, divisor.borrowed(), whole.is_odd())
                .into(),
        )
    }

    /// What some long work on magnitudes gives, with this sign.
    fn worked_out(
        sign: Sign,
        cx: &Context<'_>,
        work: impl FnOnce(InterruptCheck<'_>) -> Result<Vec<u64>, Interrupted>,
    ) -> Big {
        Big::new(sign, cx.attempt(work).unwrap_or_else(|| vec![1]))
    }

    #[inline]
    pub(crate) fn gcd(&self, other: &Int<'_>, cx: &Context<'_>) -> Int<'static> {
        self.combine(other, word::gcd, |result, x, y| {
            *result = Self::worked_out(Sign::Plus, cx, |check| {
                limbs::gcd(x.magnitude(), y.magnitude(), check)
            });
        })
    }

    /// Rounded down. It is not negative.
    pub(crate) fn square_root(&self, cx: &Context<'_>) -> Int<'static> {
        self.combine(
            self,
            |x, _| x.checked_isqrt(),
            |result, x, _| {
                *result = Self::worked_out(Sign::Plus, cx, |check| {
                    limbs::square_root(x.magnitude(), check)
                });
            },
        )
    }

    /// The integer whose power of this degree it is, if there is one. Both are positive.
    pub(crate) fn exact_root(&self, degree: &Int<'_>, cx: &Context<'_>) -> Option<Int<'static>> {
        if self.bits() == 1 {
            return Some(Int::ONE);
        }
        let degree = u32::try_from(degree.saturating_magnitude())
            .ok()
            .filter(|&it| u64::from(it) < self.bits())?;
        // Newton's method comes down to the root from above, and a float's guess is close enough
        // that each step doubles the bits that are right.
        let logarithm = self.log2() / f64::from(degree);
        let shift = (logarithm as u64).saturating_sub(50);
        let guess = (logarithm - shift as f64).exp2() * (1.0 + logarithm * 1e-14) + 1.0;
        let mut root = Int::from(guess as i64).shift_left(shift);
        loop {
            let lower_power = root.power(degree - 1, cx);
            let (quotient, remainder) = self.div_rem(&lower_power, cx);
            if quotient >= root {
                return (quotient == root && remainder.is_zero()).then_some(root);
            }
            let sum = root.times(&i64::from(degree - 1).into(), cx).plus(&quotient);
            root = sum.divide(Division::Quotient, &i64::from(degree).into(), cx);
        }
    }

    /// From zero to below the modulus, which is positive. The exponent is not negative.
    pub(crate) fn power_modulo(
        &self,
        exponent: &Int<'_>,
        modulus: &Int<'_>,
        cx: &Context<'_>,
    ) -> Int<'static> {
        let (base, [a, b, c]) = (self.divide(Division::Modulo, modulus, cx), &mut [[0; 2]; 3]);
        if let (&Int::Small(base), &Int::Small(exponent), &Int::Small(modulus)) =
            (&base, exponent, modulus)
            && let Some(power) = word::power_modulo(base, exponent, modulus)
        {
            return Int::Small(power);
        }
        let [base, exponent, modulus] =
            [base.limbs(a), exponent.limbs(b), modulus.limbs(c)].map(Limbs::magnitude);
        Self::worked_out(Sign::Plus, cx, |check| {
            limbs::power_modulo(base, exponent, modulus, check)
        })
        .into()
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

    pub(crate) fn power(&self, exponent: u32, cx: &Context<'_>) -> Int<'static> {
        let sign = Sign::minus_if(self.is_negative() && exponent % 2 == 1);
        self.combine(&Int::Small(exponent.into()), word::power, |result, base, _| {
            *result =
                Self::worked_out(sign, cx, |check| limbs::power(base.magnitude(), exponent, check));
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
