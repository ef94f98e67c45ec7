//! Long division: Knuth's algorithm D, with each limb of the quotient guessed by multiplication.
//!
//! A divisor is *normal* if its top bit is set. B stands for 2^64.

use core::hint::{cold_path, select_unpredictable};

use smallvec::SmallVec;

use super::rows::Rows;
use super::unrolled;
use crate::limbs::linear::{add, high_product, join, shift_left, shift_right};

/// The divisor is not zero, and no longer than `x`.
pub(crate) fn divide(quotient: &mut Vec<u64>, remainder: &mut Vec<u64>, x: &[u64], y: &[u64]) {
    let shift = y[y.len() - 1].leading_zeros();
    let mut shifted = SmallVec::<[u64; 64]>::new();
    if shift > 0 {
        shifted.extend_from_slice(y);
        shift_left(&mut shifted, shift);
    }
    let normal = if shift > 0 { &shifted } else { y };
    set_out(quotient, remainder, x, y.len(), shift);
    divide_in_place(quotient, remainder, normal);
    remainder.truncate(y.len());
    shift_right(remainder, shift);
}

/// Makes `window` the dividend `x`, shifted as its divisor was to become normal, and gives
/// `quotient` its length.
#[inline(always)]
pub(crate) fn set_out(
    quotient: &mut Vec<u64>,
    window: &mut Vec<u64>,
    x: &[u64],
    divisor_length: usize,
    shift: u32,
) {
    window.clear();
    window.reserve(x.len() + 1);
    window.extend_from_slice(x);
    window.push(0);
    shift_left(window, shift);
    quotient.resize(window.len() - divisor_length, 0);
}

/// Divides `window`, which is as long as `quotient` and the normal `divisor` together, and leaves
/// the remainder in its low limbs. The quotient must fit.
pub(crate) fn divide_in_place(quotient: &mut [u64], window: &mut [u64], divisor: &[u64]) {
    unrolled(
        divisor,
        #[inline(always)]
        move |divisor| match *divisor {
            [.., low, high] => {
                let (reciprocal, rows) = (Reciprocal::of(high, low), Rows::detect());
                for (place, digit) in quotient.iter_mut().enumerate().rev() {
                    let window = &mut window[place..][..=divisor.len()];
                    *digit = take_multiple(window, divisor, reciprocal, rows);
                }
            }
            [limb] => {
                let (divisor, mut rest) = (LimbDivisor::new(limb), window[quotient.len()]);
                for (digit, &limb) in quotient.iter_mut().zip(&*window).rev() {
                    (*digit, rest) = divisor.divide(rest, limb);
                }
                window[0] = rest;
            }
            [] => {}
        },
    );
}

/// Subtracts the largest multiple of `divisor` from `window`, which is one limb longer, and gives
/// the factor. The window's top limb, which would become zero, is left.
#[inline(always)]
fn take_multiple(window: &mut [u64], divisor: &[u64], reciprocal: Reciprocal, rows: Rows) -> u64 {
    let (first, second) = (window[divisor.len()], window[divisor.len() - 1]);
    if first == 0 && second < 1 << 63 {
        return 0;
    }
    let guess = reciprocal.guess(first, second);
    if rows.subtract(window, divisor, guess) > first {
        cold_path();
        add(&mut window[..divisor.len()], divisor);
        return guess - 1;
    }
    guess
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
    fn of(first: u64, second: u64) -> Self {
        let top = join(first, second);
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

    /// The next limb of the quotient, from the top two of the dividend; very seldom one more.
    #[inline(always)]
    fn guess(self, first: u64, second: u64) -> u64 {
        /// More than all that is left out of the fraction, so that no guess is too small.
        const BIAS: u128 = 32;
        let Some(biased) = join(first, second).checked_add(BIAS) else {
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
