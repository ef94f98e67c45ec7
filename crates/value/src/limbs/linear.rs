//! Operations that pass over their limbs once.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// The same number without leading zeros.
#[inline(always)]
pub fn trimmed(mut x: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = x {
        x = rest;
    }
    x
}

#[inline]
pub(super) fn trim(x: &mut Vec<u64>) {
    x.truncate(trimmed(x).len());
}

/// Compares numbers that have no leading zeros, or are equally long.
pub fn compare(x: &[u64], y: &[u64]) -> Ordering {
    x.len().cmp(&y.len()).then_with(|| x.iter().rev().cmp(y.iter().rev()))
}

/// `x += y`, where `y` is no longer. Gives the carry.
pub fn add(x: &mut [u64], y: &[u64]) -> bool {
    ripple(x, y, u64::carrying_add)
}

/// `x -= y`, where `y` is no longer. Gives the borrow.
pub fn subtract(x: &mut [u64], y: &[u64]) -> bool {
    ripple(x, y, u64::borrowing_sub)
}

#[inline(always)]
fn ripple(x: &mut [u64], y: &[u64], step: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    let (low, high) = x.split_at_mut(y.len());
    let mut carry = false;
    let mut run = |x: &mut [u64], y: &[u64]| {
        for (x, &y) in x.iter_mut().zip(y) {
            (*x, carry) = step(*x, y, carry);
        }
    };
    // The carry stays in the processor's flag only within one turn of a loop.
    let ((blocks, rest), (y_blocks, y_rest)) = (low.as_chunks_mut::<8>(), y.as_chunks::<8>());
    blocks.iter_mut().zip(y_blocks).for_each(|(x, y)| run(x, y));
    run(rest, y_rest);
    carry
        && high.iter_mut().all(|x| {
            (*x, carry) = step(*x, 0, true);
            carry
        })
}

/// `x = x * factor + carry`. Gives the limb carried out.
#[inline]
pub fn scale(x: &mut [u64], factor: u64, mut carry: u64) -> u64 {
    for limb in x {
        (*limb, carry) = limb.carrying_mul(factor, carry);
    }
    carry
}

/// Shifts by fewer than 64 bits, for which the top limb has room.
#[inline]
pub fn shift_left(x: &mut [u64], bits: u32) {
    let mut carry = 0;
    if bits > 0 {
        for limb in x.iter_mut() {
            (*limb, carry) = (*limb << bits | carry, *limb >> (64 - bits));
        }
    }
}

/// Shifts by fewer than 64 bits.
#[inline]
pub fn shift_right(x: &mut [u64], bits: u32) {
    let mut carry = 0;
    if bits > 0 {
        for limb in x.iter_mut().rev() {
            (*limb, carry) = (*limb >> bits | carry, *limb << (64 - bits));
        }
    }
}

#[inline(always)]
pub(super) fn longer_first<'a>(x: &'a [u64], y: &'a [u64]) -> (&'a [u64], &'a [u64]) {
    if x.len() < y.len() { (y, x) } else { (x, y) }
}

#[inline(always)]
pub(super) const fn join(high: u64, low: u64) -> u128 {
    (high as u128) << 64 | low as u128
}

/// The upper limb of a product.
#[inline(always)]
pub(super) const fn high_product(x: u64, y: u64) -> u64 {
    ((x as u128 * y as u128) >> 64) as u64
}
