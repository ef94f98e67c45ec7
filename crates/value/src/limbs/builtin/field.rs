//! Arithmetic modulo a prime just under 2^62, by Montgomery's method.
//!
//! A residue may be up to four times the prime, which saves most reductions (Harvey, "Faster
//! arithmetic for number-theoretic transforms"). A *multiplier* is a residue times B, fully reduced.

use core::hint::select_unpredictable;

use crate::limbs::linear::high_product;

#[derive(Clone, Copy)]
pub(super) struct Field {
    pub(super) prime: u64,
    /// The prime's inverse modulo B.
    inverse: u64,
}

impl Field {
    pub(super) const fn new(prime: u64) -> Self {
        Self { prime, inverse: inverse_of_odd(prime) }
    }

    /// `x / B`, below twice the prime. `x` is below the prime times B.
    #[inline(always)]
    pub(super) fn reduce(self, x: u128) -> u64 {
        let cancelling = (x as u64).wrapping_mul(self.inverse);
        (x >> 64) as u64 + self.prime - high_product(cancelling, self.prime)
    }

    /// `x * y / B`, below twice the prime. Either `y` is a multiplier, or both are folded.
    #[inline(always)]
    pub(super) fn times(self, x: u64, y: u64) -> u64 {
        self.reduce(u128::from(x) * u128::from(y))
    }

    /// The same residue below twice the prime.
    #[inline(always)]
    pub(super) fn fold(self, x: u64) -> u64 {
        below(x, 2 * self.prime)
    }

    /// The least form of a folded residue.
    #[inline(always)]
    pub(super) fn least(self, x: u64) -> u64 {
        below(x, self.prime)
    }

    /// The difference of folded residues.
    #[inline(always)]
    pub(super) fn minus(self, x: u64, y: u64) -> u64 {
        x + 2 * self.prime - y
    }

    /// Half of a folded residue, folded.
    #[inline(always)]
    pub(super) fn halve(self, x: u64) -> u64 {
        (x + x % 2 * self.prime) / 2
    }

    /// The plain product, slowly: for constants.
    pub(super) const fn product(self, x: u64, y: u64) -> u64 {
        (x as u128 * y as u128 % self.prime as u128) as u64
    }

    pub(super) const fn multiplier(self, x: u64) -> u64 {
        self.product(x, self.prime.wrapping_neg())
    }

    pub(super) const fn power(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent % 2 == 1 {
                power = self.product(power, base);
            }
            (base, exponent) = (self.product(base, base), exponent / 2);
        }
        power
    }

    pub(super) const fn reciprocal(self, x: u64) -> u64 {
        self.power(x, self.prime - 2)
    }
}

#[inline(always)]
fn below(x: u64, bound: u64) -> u64 {
    let (less, is_below) = x.overflowing_sub(bound);
    select_unpredictable(is_below, x, less)
}

/// The inverse modulo B, by Newton's method. An odd number is its own inverse modulo 8.
pub(super) const fn inverse_of_odd(x: u64) -> u64 {
    let mut inverse = x;
    while x.wrapping_mul(inverse) != 1 {
        inverse = inverse.wrapping_mul(2_u64.wrapping_sub(x.wrapping_mul(inverse)));
    }
    inverse
}
