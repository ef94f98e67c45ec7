//! Lehmer's idea: the first steps of Euclid's algorithm depend only on the leading bits.
//!
//! Steps are a matrix M with determinant 1 and no negative entry, such that the pair before them is
//! M times the pair after. If they leave the leading parts greater than M's entries, they leave the
//! whole numbers positive too.

use alloc::vec::Vec;

use super::natural::{bits, bits_from};
use crate::limbs::linear::trim;

/// Steps on one limb leave at least this many bits, so that their entries stay below 2^31.
const KEPT_BITS: u32 = 33;

/// Steps whose entries are below 2^62.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct SmallSteps([[u64; 2]; 2]);

impl SmallSteps {
    const NONE: Self = Self([[1, 0], [0, 1]]);

    /// Steps that take up to 62 bits off a pair but leave both above B^floor, which is at least B.
    pub(super) fn find([x, y]: &[Vec<u64>; 2], floor: usize) -> Option<Self> {
        let start = bits(x).max(bits(y)).saturating_sub(128).max(64 * (floor as u64 - 1));
        let (x, y) = (bits_from(x, start), bits_from(y, start));
        let first @ Self([[a, b], [c, d]]) = Self::on_top_limbs(x, y);
        let times = |x: u128, entry: u64| x.wrapping_mul(entry.into());
        let Self([[e, f], [g, h]]) = Self::on_top_limbs(
            times(x, d).wrapping_sub(times(y, b)),
            times(y, a).wrapping_sub(times(x, c)),
        );
        let both = Self([[a * e + b * g, a * f + b * h], [c * e + d * g, c * f + d * h]]);
        (first != Self::NONE).then_some(both)
    }

    /// Steps that leave both above 2^65.
    #[inline]
    fn on_top_limbs(x: u128, y: u128) -> Self {
        let shift = 64_u32.saturating_sub((x | y).leading_zeros()).max(KEPT_BITS);
        let (mut x, mut y) = ((x >> shift) as u64, (y >> shift) as u64);
        let Self([[mut a, mut b], [mut c, mut d]]) = Self::NONE;
        let is_kept = |x: u64| x >> KEPT_BITS != 0;
        while is_kept(y) && is_kept(x % y) {
            (b, d, x) = (b + x / y * a, d + x / y * c, x % y);
            if !is_kept(y % x) {
                break;
            }
            (a, c, y) = (a + y / x * b, c + y / x * d, y % x);
        }
        Self([[a, b], [c, d]])
    }

    /// Takes these steps.
    pub(super) fn reduce(self, pair: &mut [Vec<u64>; 2]) {
        let Self([[a, b], [c, d]]) = self;
        let mut carries = [0_i128; 2];
        map_limbs(pair, 0, |x, y| {
            let sums = [
                carries[0] + (x * u128::from(d)).wrapping_sub(y * u128::from(b)).cast_signed(),
                carries[1] + (y * u128::from(a)).wrapping_sub(x * u128::from(c)).cast_signed(),
            ];
            carries = sums.map(|sum| sum >> 64);
            sums.map(|sum| sum as u64)
        });
    }

    /// Multiplies a row of the matrix of earlier steps by these.
    pub(super) fn follow(self, row: &mut [Vec<u64>; 2]) {
        let Self([[a, b], [c, d]]) = self;
        let mut carries = [0; 2];
        map_limbs(row, 1, |x, y| {
            let sums = [
                carries[0] + x * u128::from(a) + y * u128::from(c),
                carries[1] + x * u128::from(b) + y * u128::from(d),
            ];
            carries = sums.map(|sum| sum >> 64);
            sums.map(|sum| sum as u64)
        });
    }
}

/// Replaces the limbs of two numbers side by side, from the lowest to `growth` above the highest.
#[inline(always)]
fn map_limbs(
    [x, y]: &mut [Vec<u64>; 2],
    growth: usize,
    mut map: impl FnMut(u128, u128) -> [u64; 2],
) {
    let length = x.len().max(y.len()) + growth;
    x.resize(length, 0);
    y.resize(length, 0);
    for (x, y) in x.iter_mut().zip(&mut *y) {
        [*x, *y] = map((*x).into(), (*y).into());
    }
    trim(x);
    trim(y);
}
