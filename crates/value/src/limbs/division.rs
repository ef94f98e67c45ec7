//! Long division of limbs: Knuth's algorithm D.

use std::hint::{cold_path, select_unpredictable};

use smallvec::SmallVec;

use super::schoolbook::{add, join, multiply_add, shift_left, shift_right};

/// `None` if the divisor is zero.
pub(super) fn divide(
    quotient: &mut Vec<u64>,
    remainder: &mut Vec<u64>,
    x: &[u64],
    divisor: &[u64],
) -> Option<()> {
    let (length, shift) = (divisor.len(), divisor.last()?.leading_zeros());
    quotient.clear();
    remainder.clear();
    if let [divisor] = *divisor {
        quotient.extend_from_slice(x);
        remainder.push(divide_by_limb(quotient, divisor));
        return Some(());
    }
    remainder.reserve(x.len() + 1);
    remainder.extend_from_slice(x);
    if x.len() >= length {
        remainder.push(0);
        shift_left(remainder, shift);
        let mut shifted = SmallVec::<[u64; 32]>::new();
        if shift > 0 {
            shifted.extend_from_slice(divisor);
            shift_left(&mut shifted, shift);
        }
        let prepared = Divisor::new(if shift > 0 { &shifted } else { divisor })?;
        quotient.resize(remainder.len() - length, 0);
        for (place, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = prepared.take_multiple(&mut remainder[place..][..=length])?;
        }
        remainder.truncate(length);
        shift_right(remainder, shift);
    }
    Some(())
}

/// Gives the remainder.
fn divide_by_limb(x: &mut [u64], divisor: u64) -> u64 {
    x.iter_mut().rev().fold(0, |remainder, limb| {
        let low = *limb;
        *limb = (join(remainder, low) / u128::from(divisor)) as u64;
        low.wrapping_sub(limb.wrapping_mul(divisor))
    })
}

/// A divisor of two limbs or more, whose top bit is set.
struct Divisor<'a> {
    limbs: &'a [u64],
    /// Its top two limbs.
    top: u128,
    /// ⌊(2^192 − 1) / top⌋ − 2^64.
    reciprocal: u64,
}

impl<'a> Divisor<'a> {
    #[inline(always)]
    fn new(limbs: &'a [u64]) -> Option<Self> {
        let &[low, high] = limbs.last_chunk()?;
        let top = join(high, low);
        // The top limb's own reciprocal is never too small. Lower it until the product fits.
        let mut reciprocal = (join(!high, u64::MAX) / u128::from(high)) as u64;
        let fits = |reciprocal: u64| {
            let carry = reciprocal.carrying_mul(low, 0).1;
            let (middle, upper) = reciprocal.carrying_mul(high, carry);
            top.checked_add(join(upper, middle)).is_some()
        };
        while !fits(reciprocal) {
            reciprocal -= 1;
        }
        Some(Self { limbs, top, reciprocal })
    }

    /// Subtracts the largest multiple from `window`, which is one limb longer, and gives the factor.
    /// The factor must fit a limb. The window's top limb, which would become zero, is left.
    #[inline(always)]
    fn take_multiple(&self, window: &mut [u64]) -> Option<u64> {
        let (lower, [third, second, first]) = window.split_last_chunk_mut()?;
        let upper = join(*first, *second);
        if upper == 0 {
            return Some(0);
        }
        let (guess, rest) = self.divide_by_top(upper, *third);
        // x - y = !(!x + y), which lets one chain of carries serve the product and the difference.
        let mut carry = 0;
        for (limb, &factor) in lower.iter_mut().zip(self.limbs) {
            let sum;
            (sum, carry) = multiply_add(factor, guess, !*limb, carry);
            *limb = !sum;
        }
        let (rest, borrowed) = rest.overflowing_sub(carry.into());
        (*third, *second) = (rest as u64, (rest >> 64) as u64);
        // Where the top limbs were equal the guess is right, and a borrow repays a lost carry.
        if borrowed && upper != self.top {
            cold_path();
            add(window, self.limbs);
            return Some(guess - 1);
        }
        Some(guess)
    }

    /// Divides three limbs by the top two, with multiplications alone (Möller and Granlund,
    /// "Improved division by invariant integers"). The quotient is the right limb, or one more.
    #[inline(always)]
    fn divide_by_top(&self, upper: u128, third: u64) -> (u64, u128) {
        if upper == self.top {
            cold_path();
            return (u64::MAX, self.top.wrapping_add(third.into()));
        }
        let scaled = u128::from(self.reciprocal) * (upper >> 64) + upper;
        let guess = ((scaled >> 64) as u64).wrapping_add(1);
        let multiple = self.top.wrapping_mul(scaled >> 64).wrapping_add(self.top);
        let rest = join(upper as u64, third).wrapping_sub(multiple);
        let is_too_large = (rest >> 64) as u64 >= scaled as u64;
        let rest = rest.wrapping_add(select_unpredictable(is_too_large, self.top, 0));
        let guess = guess.wrapping_sub(is_too_large.into());
        if rest >= self.top {
            cold_path();
            return (guess + 1, rest - self.top);
        }
        (guess, rest)
    }
}
