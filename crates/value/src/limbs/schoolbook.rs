//! Schoolbook arithmetic on limbs, least significant first.

use std::cmp::Ordering;

/// Neither has leading zeros.
pub(crate) fn compare(x: &[u64], y: &[u64]) -> Ordering {
    x.len().cmp(&y.len()).then_with(|| x.iter().rev().cmp(y.iter().rev()))
}

/// `x += y`, where `y` is no longer. Gives the carry.
pub(crate) fn add(x: &mut [u64], y: &[u64]) -> bool {
    ripple(x, y, u64::carrying_add)
}

/// `x -= y`, where `y` is no longer. Gives the borrow.
pub(crate) fn subtract(x: &mut [u64], y: &[u64]) -> bool {
    ripple(x, y, u64::borrowing_sub)
}

#[inline(always)]
fn ripple(x: &mut [u64], y: &[u64], step: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    let (low, high) = x.split_at_mut(y.len());
    let mut carry = false;
    for (x, &y) in low.iter_mut().zip(y) {
        (*x, carry) = step(*x, y, carry);
    }
    carry
        && high.iter_mut().all(|x| {
            (*x, carry) = step(*x, 0, true);
            carry
        })
}

pub(super) fn multiply(product: &mut Vec<u64>, x: &[u64], y: &[u64]) {
    let (long, short) = if x.len() < y.len() { (y, x) } else { (x, y) };
    product.clear();
    product.resize(long.len() + short.len(), 0);
    // Two rows at a time halve the loads and stores, and their carries overlap.
    let (pairs, odd) = short.as_chunks();
    for (index, &[first, second]) in pairs.iter().enumerate() {
        let (row, top) = product[2 * index..].split_at_mut(long.len());
        let (mut low, mut high) = (0, 0);
        for (sum, &limb) in row.iter_mut().zip(long) {
            let carry;
            (*sum, carry) = multiply_add(limb, first, *sum, low);
            (low, high) = multiply_add(limb, second, high, carry);
        }
        top[..2].copy_from_slice(&[low, high]);
    }
    if let &[factor] = odd {
        add_row(&mut product[short.len() - 1..], long, factor);
    }
}

/// Works out each product of two different limbs once, where [`multiply`] would twice.
pub(super) fn square(product: &mut Vec<u64>, x: &[u64]) {
    product.clear();
    product.resize(2 * x.len(), 0);
    for (place, &factor) in x.iter().enumerate() {
        let higher = &x[place + 1..];
        add_row(&mut product[2 * place + 1..][..=higher.len()], higher, factor);
    }
    let (mut doubled_out, mut carry) = (0, false);
    for ([low, high], &limb) in product.as_chunks_mut().0.iter_mut().zip(x) {
        let (pair, own) = (join(*high, *low), u128::from(limb) * u128::from(limb));
        let sum;
        (sum, carry) = (pair << 1 | doubled_out).carrying_add(own, carry);
        (*low, *high, doubled_out) = (sum as u64, (sum >> 64) as u64, pair >> 127);
    }
}

/// Adds `x * factor` to `row`, whose last limb is zero and takes the carry.
#[inline(always)]
fn add_row(row: &mut [u64], x: &[u64], factor: u64) {
    let mut carry = 0;
    for (sum, &limb) in row.iter_mut().zip(x) {
        (*sum, carry) = multiply_add(limb, factor, *sum, carry);
    }
    row[x.len()] = carry;
}

/// Shifts by fewer than 64 bits, for which the top limb has room.
#[inline]
pub(crate) fn shift_left(x: &mut [u64], bits: u32) {
    let mut carry = 0;
    if bits > 0 {
        for limb in x.iter_mut() {
            (*limb, carry) = (*limb << bits | carry, *limb >> (64 - bits));
        }
    }
}

/// Shifts by fewer than 64 bits.
#[inline]
pub(crate) fn shift_right(x: &mut [u64], bits: u32) {
    let mut carry = 0;
    if bits > 0 {
        for limb in x.iter_mut().rev() {
            (*limb, carry) = (*limb >> bits | carry, *limb << (64 - bits));
        }
    }
}

/// `u64::carrying_mul_add` with the carry added last, which halves the wait from limb to limb.
#[inline(always)]
pub(super) fn multiply_add(x: u64, y: u64, addend: u64, carry: u64) -> (u64, u64) {
    let (low, high) = x.carrying_mul(y, addend);
    let (low, overflowed) = low.overflowing_add(carry);
    (low, high + u64::from(overflowed))
}

#[inline(always)]
pub(super) fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}
