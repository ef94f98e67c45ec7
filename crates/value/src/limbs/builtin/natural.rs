//! Small operations on numbers that own their limbs. None leaves a leading zero.

use alloc::vec;
use alloc::vec::Vec;

use crate::limbs::linear::{add, shift_left, shift_right, trim};

/// `x += y * B^place`.
pub(super) fn add_at(x: &mut Vec<u64>, y: &[u64], place: usize) {
    x.resize(x.len().max(place + y.len()), 0);
    if add(&mut x[place..], y) {
        x.push(1);
    }
    trim(x);
}

pub(super) fn bits(x: &[u64]) -> u64 {
    x.last().map_or(0, |top| x.len() as u64 * 64 - u64::from(top.leading_zeros()))
}

/// How many of its low limbs are zero.
pub(super) fn zero_limbs(x: &[u64]) -> usize {
    x.iter().take_while(|&&limb| limb == 0).count()
}

/// It is not zero.
pub(super) fn trailing_zeros(x: &[u64]) -> u64 {
    let zeros = zero_limbs(x);
    zeros as u64 * 64 + u64::from(x[zeros].trailing_zeros())
}

pub(super) fn shifted_left(x: &[u64], bits: u64) -> Vec<u64> {
    let zeros = (bits / 64) as usize;
    let mut shifted = vec![0; zeros + x.len() + 1];
    shifted[zeros..][..x.len()].copy_from_slice(x);
    shift_left(&mut shifted[zeros..], (bits % 64) as u32);
    trim(&mut shifted);
    shifted
}

/// It has at least so many bits.
pub(super) fn shifted_right(x: &[u64], bits: u64) -> Vec<u64> {
    let mut shifted = x[(bits / 64) as usize..].to_vec();
    shift_right(&mut shifted, (bits % 64) as u32);
    trim(&mut shifted);
    shifted
}

/// The 128 bits from bit `start` up.
#[inline(always)]
pub(super) fn bits_from(x: &[u64], start: u64) -> u128 {
    let (place, shift) = ((start / 64) as usize, start % 64);
    let limb = |index| u128::from(x.get(place + index).copied().unwrap_or(0));
    let pair = |index| ((limb(index + 1) << 64 | limb(index)) >> shift) as u64;
    u128::from(pair(1)) << 64 | u128::from(pair(0))
}
