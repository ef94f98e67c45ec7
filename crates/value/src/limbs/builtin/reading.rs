//! Digits to limbs, by halves.

use alloc::vec;
use alloc::vec::Vec;

use super::meter::Meter;
use super::multiplication::multiply;
use super::natural::add_at;
use super::radix::{Cut, cuts};
use crate::limbs::digits::DIGIT_VALUES;
use crate::limbs::interrupt::{InterruptCheck, Interrupted};
use crate::limbs::linear::scale;

/// The most groups that are read one after another.
const LEAF: usize = 48;

/// There are digits, and the radix is from 2 to 36.
pub(crate) fn parse(
    digits: &[u8],
    radix: u32,
    check: InterruptCheck<'_>,
) -> Result<Option<Vec<u64>>, Interrupted> {
    let (radix, meter) = (u64::from(radix), &Meter::new(check));
    let (group_length, weight) = GROUPS[radix as usize];
    let reader = Reader { radix, group_length, weight, meter };
    let groups = digits.len().div_ceil(group_length);
    if groups <= LEAF {
        return Ok(reader.read_leaf(digits));
    }
    reader.read(digits, &cuts(groups, LEAF, weight, meter)?)
}

/// For each radix, the digits in a group and the radix to that power.
const GROUPS: [(usize, u64); 37] = {
    let (mut groups, mut radix) = ([(0, 0); 37], 2);
    while radix <= 36 {
        let length = u64::MAX.ilog(radix);
        groups[radix as usize] = (length as usize, radix.pow(length));
        radix += 1;
    }
    groups
};

struct Reader<'a> {
    radix: u64,
    group_length: usize,
    weight: u64,
    meter: &'a Meter<'a>,
}

impl Reader<'_> {
    fn read(&self, digits: &[u8], cuts: &[Cut]) -> Result<Option<Vec<u64>>, Interrupted> {
        let Some((cut, lesser)) = cuts.split_last() else {
            self.meter.spend(4 * digits.len())?;
            return Ok(self.read_leaf(digits));
        };
        let (high, low) =
            digits.split_at(digits.len().saturating_sub(cut.groups * self.group_length));
        let Some(high) = self.read(high, lesser)? else { return Ok(None) };
        let Some(low) = self.read(low, lesser)? else { return Ok(None) };
        let mut whole = vec![0; cut.zeros + high.len() + cut.limbs.len()];
        multiply(&mut whole[cut.zeros..], &high, &cut.limbs, self.meter)?;
        add_at(&mut whole, &low, 0);
        Ok(Some(whole))
    }

    fn read_leaf(&self, digits: &[u8]) -> Option<Vec<u64>> {
        let mut limbs = Vec::<u64>::with_capacity(digits.len().div_ceil(self.group_length));
        for group in digits.rchunks(self.group_length).rev() {
            let value = group.iter().try_fold(0, |value, &byte| {
                let digit = u64::from(DIGIT_VALUES[usize::from(byte)]);
                (digit < self.radix).then(|| value * self.radix + digit)
            })?;
            let carry = scale(&mut limbs, self.weight, value);
            if carry > 0 {
                limbs.push(carry);
            }
        }
        Some(limbs)
    }
}
