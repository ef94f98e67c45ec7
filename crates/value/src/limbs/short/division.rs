//! Long division: Knuth's algorithm D, with each limb of the quotient guessed by multiplication.
//!
//! A divisor is *normal* if its top bit is set. B stands for 2^64.

use alloc::vec::Vec;
use core::hint::{cold_path, select_unpredictable};
use core::mem;

use super::rows::Rows;
use super::unroll::unrolled;
use crate::limbs::linear::{add, high_product, join, shift_right};

/// The divisor is not zero, and no longer than `x`.
pub(crate) fn divide(quotient: &mut Vec<u64>, remainder: &mut Vec<u64>, x: &[u64], y: &[u64]) {
    if let [limb] = *y {
        quotient.resize(x.len(), 0);
        remainder.clear();
        return remainder.push(divide_by_limb(quotient, x, 0, limb));
    }
    let shift = y[y.len() - 1].leading_zeros();
    let length = x.len() + 1 - y.len();
    set_shifted(remainder, x, shift);
    if shift == 0 {
        quotient.resize(length, 0);
        divide_in_place(quotient, remainder, y);
    } else {
        // The shifted divisor borrows room from the quotient's buffer.
        quotient.resize(length + y.len(), 0);
        let (digits, normal) = quotient.split_at_mut(length);
        copy_shifted(normal, y, shift);
        divide_in_place(digits, remainder, normal);
        quotient.truncate(length);
    }
    remainder.truncate(y.len());
    shift_right(remainder, shift);
}

/// Divides `x`, with a limb above it that is less than the divisor, and gives the remainder. It shifts
/// each limb as it comes.
#[inline(always)]
fn divide_by_limb(quotient: &mut [u64], x: &[u64], above: u64, limb: u64) -> u64 {
    let shift = limb.leading_zeros() % 64;
    let (divisor, mut rest) = (LimbDivisor::new(limb << shift), above << shift);
    for (digit, &limb) in quotient.iter_mut().zip(x).rev() {
        // The remainder is shifted too, so its low bits are free for this limb's top ones.
        let wide = u128::from(limb) << shift;
        (*digit, rest) = divisor.divide(rest | (wide >> 64) as u64, wide as u64);
    }
    rest >> shift
}

/// Makes `window` the dividend `x`, one limb longer and shifted as its divisor was to become normal.
#[inline(always)]
pub(crate) fn set_shifted(window: &mut Vec<u64>, x: &[u64], shift: u32) {
    window.clear();
    window.reserve(x.len() + 1);
    let mut lower = 0;
    if shift == 0 {
        window.extend_from_slice(x);
    } else {
        window.extend(x.iter().map(|&limb| shifted(limb, mem::replace(&mut lower, limb), shift)));
    }
    window.push(shifted(0, lower, shift));
}

#[inline(always)]
fn copy_shifted(normal: &mut [u64], y: &[u64], shift: u32) {
    let mut lower = 0;
    for (normal, &limb) in normal.iter_mut().zip(y) {
        *normal = shifted(limb, mem::replace(&mut lower, limb), shift);
    }
}

#[inline(always)]
fn shifted(limb: u64, lower: u64, shift: u32) -> u64 {
    (join(limb, lower) << (shift % 64) >> 64) as u64
}

/// Divides `window`, which is as long as `quotient` and the normal `divisor` together, and leaves
/// the remainder in its low limbs. The quotient must fit.
pub(crate) fn divide_in_place(quotient: &mut [u64], window: &mut [u64], divisor: &[u64]) {
    unrolled(
        divisor,
        #[inline(always)]
        move |divisor| match *divisor {
            [limb] => window[0] = divide_by_limb(quotient, window, window[quotient.len()], limb),
            _ => by_several_limbs(quotient, window, divisor),
        },
    );
}

#[inline(always)]
fn by_several_limbs(quotient: &mut [u64], window: &mut [u64], divisor: &[u64]) {
    let top_two = |x: &[u64]| join(x[x.len() - 1], x[x.len() - 2]);
    let (length, top) = (divisor.len(), top_two(divisor));
    let third = if length > 2 { divisor[length - 3] } else { 0 };
    let (reciprocal, rows) = (Reciprocal::of(top), Rows::detect());
    let window = &mut window[..quotient.len() + length];
    let mut leading = top_two(window);
    for (place, digit) in quotient.iter_mut().enumerate().rev() {
        let (first, rest) = (window[place + length], &mut window[place..place + length]);
        if leading < 1 << 63 {
            (*digit, leading) = (0, top_two(rest));
            continue;
        }
        *digit = reciprocal.guess(leading);
        // The next guess need not wait for the row's borrows, which take at most 2 more from this.
        let taken = top.wrapping_mul((*digit).into());
        leading =
            top_two(rest).wrapping_sub(high_product(third, *digit).into()).wrapping_sub(taken);
        if rows.subtract(rest, divisor, *digit) > first {
            cold_path();
            add(rest, divisor);
            (*digit, leading) = (*digit - 1, top_two(rest));
        } else if length == 2 {
            // Only for speed: such a row is not worth running ahead of.
            leading = top_two(rest);
        } else if (leading as u64) < 2 {
            // The borrows may have reached the top limb.
            cold_path();
            leading = top_two(rest);
        }
    }
}

/// B^4 / top − B^2, where `top` is the top two limbs of a normal divisor. It is too small by less
/// than 8.
#[derive(Clone, Copy)]
struct Reciprocal {
    high: u64,
    low: u64,
}

impl Reciprocal {
    #[inline(always)]
    fn of(top: u128) -> Self {
        let (first, second) = ((top >> 64) as u64, top as u64);
        // The top limb's own reciprocal is never too small. Lower it until the product fits.
        let mut high = LimbDivisor::new(first).reciprocal;
        loop {
            let (middle, upper) = high.carrying_mul(first, high_product(high, second));
            if let Some(product) = top.checked_add(join(upper, middle)) {
                // One step of Newton's method, on what the product lacks of B^3.
                let lack = !(product as u64);
                return Self { high, low: lack + high_product(lack, high) };
            }
            high -= 1;
        }
    }

    /// The next limb of the quotient, or very seldom one more, from about the top two of the dividend.
    #[inline(always)]
    fn guess(self, leading: u128) -> u64 {
        /// More than all that is left out of the fraction, so that no guess is too small.
        const BIAS: u128 = 32;
        let (first, second) = ((leading >> 64) as u64, leading as u64);
        let Some(biased) = leading.checked_add(BIAS) else {
            cold_path();
            return u64::MAX;
        };
        let small_terms =
            u128::from(high_product(first, self.low)) + u128::from(high_product(second, self.high));
        let large_term = u128::from(first) * u128::from(self.high);
        let Some(scaled) = biased.checked_add(large_term + small_terms) else {
            cold_path();
            return u64::MAX;
        };
        (scaled >> 64) as u64
    }
}

/// A normal divisor of one limb.
#[derive(Clone, Copy)]
pub(crate) struct LimbDivisor {
    limb: u64,
    /// ⌊(B^2 − 1) / limb⌋ − B.
    reciprocal: u64,
}

impl LimbDivisor {
    #[inline(always)]
    pub(crate) const fn new(limb: u64) -> Self {
        Self { limb, reciprocal: (join(!limb, u64::MAX) / limb as u128) as u64 }
    }

    /// The quotient and remainder of two limbs, of which `high` is less than the divisor (Möller
    /// and Granlund, "Improved division by invariant integers").
    #[inline(always)]
    pub(crate) fn divide(self, high: u64, low: u64) -> (u64, u64) {
        let scaled = u128::from(self.reciprocal) * u128::from(high) + join(high, low);
        let guess = ((scaled >> 64) as u64).wrapping_add(1);
        let rest = low.wrapping_sub(guess.wrapping_mul(self.limb));
        let is_too_large = rest > scaled as u64;
        let rest = select_unpredictable(is_too_large, rest.wrapping_add(self.limb), rest);
        let guess = guess.wrapping_sub(is_too_large.into());
        if rest >= self.limb {
            cold_path();
            return (guess + 1, rest - self.limb);
        }
        (guess, rest)
    }
}
