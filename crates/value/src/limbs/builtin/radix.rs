//! The powers at which reading and printing cut a number in two.
//!
//! A *group* is as many digits as always fit a limb.

use alloc::vec;
use alloc::vec::Vec;

use super::meter::Meter;
use super::multiplication::product;
use super::natural::zero_limbs;
use super::powers::raise;
use crate::limbs::interrupt::Interrupted;

/// The weight of the digits above the lowest `groups` groups: `limbs * B^zeros`.
pub(super) struct Cut {
    pub(super) groups: usize,
    pub(super) limbs: Vec<u64>,
    /// An even radix has many, and leaving them out shortens every product and division.
    pub(super) zeros: usize,
}

/// The cuts that halve so many groups until at most `leaf` are left, the least first. There are more
/// than that, and each is worth `weight` times the next.
pub(super) fn cuts(
    groups: usize,
    leaf: usize,
    weight: u64,
    meter: &Meter<'_>,
) -> Result<Vec<Cut>, Interrupted> {
    let cut = |groups, mut limbs: Vec<u64>, zeros| {
        let more_zeros = limbs.drain(..zero_limbs(&limbs)).len();
        Cut { groups, limbs, zeros: zeros + more_zeros }
    };
    let parts = groups.div_ceil(leaf).next_power_of_two();
    let least = groups.div_ceil(parts);
    let mut cuts = vec![cut(least, raise(&[weight], least as u32, meter)?, 0)];
    while let Some(Cut { groups: last, limbs, zeros }) = cuts.last()
        && 2 * last < groups
    {
        cuts.push(cut(2 * last, product(limbs, limbs, meter)?, 2 * zeros));
    }
    Ok(cuts)
}
