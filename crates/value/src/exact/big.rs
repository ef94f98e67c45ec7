//! Integers of any length, as a sign and limbs: the general rule of each operation on them.
//!
//! Each writes its result over a [`Big`], so that a caller who keeps one need not allocate. Sizes
//! are the caller's to check.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Neg;
use core::ptr;

use crate::{Context, Division, Rounding, Sign, limbs};

/// An integer that owns its limbs.
#[derive(Clone, Debug, Default, Eq, Hash)]
#[expect(clippy::derived_hash_with_manual_eq, reason = "that compares the same fields")]
pub struct Big {
    /// Never for zero.
    is_negative: bool,
    /// Without leading zeros.
    limbs: Vec<u64>,
}

impl PartialEq for Big {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        // Only for speed: shared digits need no look, and `==` on the vectors calls `memcmp`, which
        // can take 100 ns over the dangling address of an empty one.
        ptr::eq(self, other)
            || self.is_negative == other.is_negative && self.limbs.iter().eq(&other.limbs)
    }
}

/// An integer that borrows its limbs, in the same form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limbs<'a> {
    is_negative: bool,
    limbs: &'a [u64],
}

impl<'a> Limbs<'a> {
    const ONE: Self = Self { is_negative: false, limbs: &[1] };

    /// The integer of this sign and magnitude, least significant limb first.
    #[inline]
    pub fn new(sign: Sign, limbs: &'a [u64]) -> Self {
        let limbs = limbs::trimmed(limbs);
        Self { is_negative: sign == Sign::Minus && !limbs.is_empty(), limbs }
    }

    /// A machine integer, with its limbs in `room`.
    #[inline]
    pub fn of_word(x: i128, room: &'a mut [u64; 2]) -> Self {
        *room = [x.unsigned_abs() as u64, (x.unsigned_abs() >> 64) as u64];
        Self::new(Sign::minus_if(x < 0), room)
    }

    /// Its value, if that fits.
    #[inline]
    pub fn to_i128(self) -> Option<i128> {
        let magnitude = match *self.limbs {
            [] => 0,
            [low] => low.into(),
            [low, high] => u128::from(high) << 64 | u128::from(low),
            _ => return None,
        };
        if self.is_negative {
            0_i128.checked_sub_unsigned(magnitude)
        } else {
            magnitude.try_into().ok()
        }
    }

    /// Its sign.
    #[inline]
    pub fn sign(self) -> Sign {
        Sign::minus_if(self.is_negative)
    }

    /// Its magnitude, without leading zeros.
    #[inline]
    pub fn magnitude(self) -> &'a [u64] {
        self.limbs
    }

    /// The length of its magnitude.
    #[inline]
    pub fn bits(self) -> u64 {
        let spare = self.limbs.last().map_or(0, |top| top.leading_zeros());
        self.limbs.len() as u64 * 64 - u64::from(spare)
    }

    /// `abs`.
    pub fn abs(self) -> Self {
        Self { is_negative: false, ..self }
    }

    pub(crate) fn trailing_zeros(self) -> u64 {
        let lowest = self.limbs.iter().position(|&limb| limb != 0);
        lowest.map_or(0, |at| at as u64 * 64 + u64::from(self.limbs[at].trailing_zeros()))
    }

    /// Its limbs in two's complement, without end.
    fn complement(self) -> impl Iterator<Item = u64> {
        let mut negate = negator(self.is_negative);
        (0..).map(move |at| negate(self.limbs.get(at).copied().unwrap_or(0)))
    }
}

/// Takes limbs in order, and gives those of the two's complement if `is_wanted`.
fn negator(is_wanted: bool) -> impl FnMut(u64) -> u64 {
    let (mask, mut carry) = (u64::from(is_wanted).wrapping_neg(), is_wanted);
    move |mut limb| {
        (limb, carry) = (limb ^ mask).carrying_add(0, carry);
        limb
    }
}

impl Neg for Limbs<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        Self { is_negative: !self.is_negative && !self.limbs.is_empty(), ..self }
    }
}

impl Ord for Limbs<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.is_negative.cmp(&self.is_negative).then_with(|| {
            let by_size = limbs::compare(self.limbs, other.limbs);
            if self.is_negative { by_size.reverse() } else { by_size }
        })
    }
}

impl PartialOrd for Limbs<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Big {
    pub(crate) fn new(sign: Sign, limbs: Vec<u64>) -> Self {
        let mut big = Self { is_negative: false, limbs };
        big.settle(sign == Sign::Minus);
        big
    }

    /// Its value, borrowed.
    #[inline]
    pub fn limbs(&self) -> Limbs<'_> {
        Limbs { is_negative: self.is_negative, limbs: &self.limbs }
    }

    /// How many limbs it has room for.
    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        self.limbs.capacity()
    }

    /// Becomes `x`.
    #[inline]
    pub fn set(&mut self, x: Limbs<'_>) {
        self.is_negative = x.is_negative;
        x.limbs.clone_into(&mut self.limbs);
    }

    /// Becomes `x + y`.
    pub fn set_sum(&mut self, x: Limbs<'_>, y: Limbs<'_>) {
        let (long, short) = if x.abs() < y.abs() { (y, x) } else { (x, y) };
        self.limbs.clear();
        self.limbs.reserve(long.limbs.len() + 1);
        self.limbs.extend_from_slice(long.limbs);
        self.is_negative = long.is_negative;
        self.add(short);
    }

    /// Adds an integer whose magnitude is no greater.
    #[inline]
    pub(crate) fn add(&mut self, y: Limbs<'_>) {
        if self.is_negative != y.is_negative {
            limbs::subtract(&mut self.limbs, y.limbs);
        } else if limbs::add(&mut self.limbs, y.limbs) {
            self.push(1);
        }
        self.settle(self.is_negative);
    }

    /// Multiplies it by a word.
    #[inline]
    pub(crate) fn scale(&mut self, factor: i64) {
        let carry = limbs::scale(&mut self.limbs, factor.unsigned_abs(), 0);
        if carry > 0 {
            self.push(carry);
        }
        self.settle(self.is_negative != (factor < 0));
    }

    /// Becomes `x * y`.
    pub fn set_product(&mut self, x: Limbs<'_>, y: Limbs<'_>, cx: &Context<'_>) {
        if cx.attempt(|check| limbs::multiply(&mut self.limbs, x.limbs, y.limbs, check)).is_none() {
            self.set(Limbs::ONE);
        }
        self.settle(x.is_negative != y.is_negative);
    }

    /// Becomes `x // y` or `x div y`, and leaves the `remainder` that goes with it. `y` is not zero.
    pub fn set_quotient(
        &mut self,
        division: Division,
        x: Limbs<'_>,
        y: Limbs<'_>,
        remainder: &mut Self,
        cx: &Context<'_>,
    ) {
        if cx
            .attempt(|check| {
                limbs::divide(&mut self.limbs, &mut remainder.limbs, x.limbs, y.limbs, check)
            })
            .is_none()
        {
            self.set(Limbs::ONE);
            remainder.limbs.clear();
        }
        remainder.settle(x.is_negative);
        // Truncation went up, not down, exactly when the remainder and the divisor differ in sign.
        let went_up = !remainder.limbs.is_empty() && remainder.is_negative != y.is_negative;
        if went_up && division.rounding() == Rounding::Down {
            self.limbs.push(0);
            limbs::add(&mut self.limbs, &[1]);
            // |y| - |r| is the two's complement of |r| - |y|.
            remainder.limbs.resize(y.limbs.len(), 0);
            limbs::subtract(&mut remainder.limbs, y.limbs);
            let mut negate = negator(true);
            remainder.limbs.iter_mut().for_each(|limb| *limb = negate(*limb));
            remainder.settle(y.is_negative);
        }
        self.settle(x.is_negative != y.is_negative);
    }

    /// Becomes `x // y`, `x div y`, `x rem y` or `x mod y`, where `y` is not zero.
    #[inline]
    pub fn set_division(
        &mut self,
        division: Division,
        x: Limbs<'_>,
        y: Limbs<'_>,
        spare: &mut Self,
        cx: &Context<'_>,
    ) {
        let (quotient, remainder) =
            if division.is_quotient() { (self, spare) } else { (spare, self) };
        quotient.set_quotient(division, x, y, remainder, cx);
    }

    /// Becomes `x << count`.
    pub fn set_shifted_left(&mut self, x: Limbs<'_>, count: u64) {
        let zeros = (count / 64) as usize;
        self.limbs.clear();
        self.limbs.resize(zeros + x.limbs.len() + 1, 0);
        self.limbs[zeros..][..x.limbs.len()].copy_from_slice(x.limbs);
        limbs::shift_left(&mut self.limbs[zeros..], (count % 64) as u32);
        self.settle(x.is_negative);
    }

    /// Becomes `x >> count`, which rounds down.
    pub fn set_shifted_right(&mut self, x: Limbs<'_>, count: u64) {
        let dropped = (count / 64).min(x.limbs.len() as u64) as usize;
        x.limbs[dropped..].clone_into(&mut self.limbs);
        limbs::shift_right(&mut self.limbs, (count % 64) as u32);
        if x.is_negative && x.trailing_zeros() < count {
            self.limbs.push(0);
            limbs::add(&mut self.limbs, &[1]);
        }
        self.settle(x.is_negative);
    }

    /// Becomes `x /\ y`, `x \/ y` or `x xor y`, as `combine` does to one limb.
    pub fn set_bitwise(&mut self, x: Limbs<'_>, y: Limbs<'_>, combine: impl Fn(u64, u64) -> u64) {
        let is_negative = combine(x.is_negative.into(), y.is_negative.into()) == 1;
        let (length, mut negate) = (x.limbs.len().max(y.limbs.len()) + 1, negator(is_negative));
        let pairs = x.complement().zip(y.complement()).take(length);
        self.limbs.clear();
        self.limbs.extend(pairs.map(|(x, y)| negate(combine(x, y))));
        self.settle(is_negative);
    }

    /// Adds a top limb. A full buffer grows by little, since its room counts against the limits.
    fn push(&mut self, limb: u64) {
        if self.limbs.len() == self.limbs.capacity() {
            self.limbs.reserve_exact(4 + self.limbs.len() / 16);
        }
        self.limbs.push(limb);
    }

    /// Takes this sign, and restores the one form of each value.
    #[inline(always)]
    fn settle(&mut self, is_negative: bool) {
        self.limbs.truncate(limbs::trimmed(&self.limbs).len());
        self.is_negative = is_negative && !self.limbs.is_empty();
    }

    /// Gives back the room that a long intermediate took, before it is kept for long.
    pub(crate) fn compact(mut self) -> Self {
        if self.limbs.capacity() > 2 * self.limbs.len() + 16 {
            self.limbs.shrink_to_fit();
        }
        self
    }
}

impl From<Limbs<'_>> for Big {
    fn from(x: Limbs<'_>) -> Self {
        Self { is_negative: x.is_negative, limbs: x.limbs.to_vec() }
    }
}
