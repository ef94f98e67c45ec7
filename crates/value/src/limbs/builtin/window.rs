//! Powers in any ring of numbers of one length.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::natural::bits;
use crate::limbs::interrupt::Interrupted;

/// The most limbs in a table of odd powers, unless the base alone has more.
const TABLE: usize = 1 << 18;

/// Raises by a sliding window over the exponent, which is not zero. `multiply` fills its first
/// argument with the product of the others. All are `length` limbs long, as is the result.
pub(super) fn raise(
    base: Vec<u64>,
    exponent: &[u64],
    length: usize,
    mut multiply: impl FnMut(&mut [u64], &[u64], &[u64]) -> Result<(), Interrupted>,
) -> Result<Vec<u64>, Interrupted> {
    let mut left = bits(exponent);
    let cost = |width: &u64| (1 << (width - 1)) + left / (width + 1);
    let widths = (1..=8).filter(|width| length <= TABLE >> (width - 1));
    let width = widths.min_by_key(cost).unwrap_or(1);

    let (mut power, mut spare, mut odd_powers) = (vec![0; length], vec![0; length], base);
    odd_powers.resize(length << (width - 1), 0);
    if width > 1 {
        multiply(&mut spare, &odd_powers[..length], &odd_powers[..length])?;
    }
    for start in (length..odd_powers.len()).step_by(length) {
        let (known, new) = odd_powers.split_at_mut(start);
        multiply(&mut new[..length], &known[start - length..], &spare)?;
    }

    let bit = |place: u64| (exponent[(place / 64) as usize] >> (place % 64) & 1) as usize;
    // Takes the next bits, up to a last one, and gives their count and their power. A zero goes alone.
    let mut next_window = || {
        let top = left.checked_sub(1)?;
        let lowest = if bit(top) == 0 { top } else { left.saturating_sub(width) };
        let value = (lowest..left).rev().fold(0, |value, place| value << 1 | bit(place));
        let zeros = if value == 0 { 0 } else { value.trailing_zeros() };
        let count = left - lowest - u64::from(zeros);
        left -= count;
        Some((count, (value > 0).then(|| &odd_powers[(value >> zeros >> 1) * length..][..length])))
    };
    if let Some((_, Some(first))) = next_window() {
        power.copy_from_slice(first);
    }
    while let Some((squarings, factor)) = next_window() {
        for _ in 0..squarings {
            multiply(&mut spare, &power, &power)?;
            mem::swap(&mut power, &mut spare);
        }
        if let Some(factor) = factor {
            multiply(&mut spare, &power, factor)?;
            mem::swap(&mut power, &mut spare);
        }
    }
    Ok(power)
}
