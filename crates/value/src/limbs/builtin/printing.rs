//! Limbs to decimal digits, by halves.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::division::Divisor;
use super::meter::Meter;
use super::natural::bits;
use super::radix::{Cut, cuts};
use crate::limbs::interrupt::{InterruptCheck, Interrupted};
use crate::limbs::linear::{trim, trimmed};
use crate::limbs::short::division::LimbDivisor;

const GROUP_LENGTH: usize = 19;
const WEIGHT: u64 = 10_u64.pow(GROUP_LENGTH as u32);
/// The most groups that are divided off one after another.
const LEAF: usize = 20;

type Group = [u8; GROUP_LENGTH];

/// It is not zero.
pub(crate) fn decimal_digits(x: &[u64], check: InterruptCheck<'_>) -> Result<String, Interrupted> {
    // A group holds more than 63.1 bits.
    let groups = (bits(x) * 10).div_ceil(631) as usize;
    let mut text = vec![[b'0'; GROUP_LENGTH]; groups];
    if groups <= LEAF {
        write_leaf(&mut text, x);
    } else {
        let meter = &Meter::new(check);
        let cuts = cuts(groups, LEAF, WEIGHT, meter)?;
        let levels = cuts.iter().map(|cut| Ok((cut, Divisor::new(&cut.limbs, groups / 2, meter)?)));
        write(&mut text, x, &levels.collect::<Result<Vec<_>, _>>()?, meter)?;
    }
    let mut text = text.into_flattened();
    text.drain(..text.iter().take_while(|&&digit| digit == b'0').count());
    Ok(String::from_utf8(text).unwrap_or_default())
}

/// Writes `x` at the end of `text`, which is all zeros and long enough.
fn write(
    text: &mut [Group],
    x: &[u64],
    levels: &[(&Cut, Divisor<'_>)],
    meter: &Meter<'_>,
) -> Result<(), Interrupted> {
    let Some(((cut, divisor), lesser)) = levels.split_last() else {
        write_leaf(text, x);
        return meter.spend(80 * text.len());
    };
    let (below, above) = x.split_at(cut.zeros.min(x.len()));
    let (mut high, mut low) = (Vec::new(), Vec::with_capacity(x.len() + 1));
    divisor.divide(&mut high, &mut low, above, meter)?;
    low.splice(..0, below.iter().copied());
    trim(&mut low);
    let (high_text, low_text) = text.split_at_mut(text.len().saturating_sub(cut.groups));
    write(high_text, &high, lesser, meter)?;
    write(low_text, &low, lesser, meter)
}

fn write_leaf(text: &mut [Group], x: &[u64]) {
    const DIVISOR: LimbDivisor = LimbDivisor::new(WEIGHT);
    let (mut rest, mut length) = ([0; LEAF], x.len());
    rest[..length].copy_from_slice(x);
    for group in text.iter_mut().rev() {
        let mut value = 0;
        for limb in rest[..length].iter_mut().rev() {
            (*limb, value) = DIVISOR.divide(value, *limb);
        }
        length = trimmed(&rest[..length]).len();
        write_group(group, value);
    }
}

fn write_group(group: &mut Group, value: u64) {
    const EIGHT_DIGITS: u64 = 100_000_000;
    let upper = value / EIGHT_DIGITS;
    group[..3].copy_from_slice(&eight_digits(upper / EIGHT_DIGITS)[5..]);
    group[3..11].copy_from_slice(&eight_digits(upper % EIGHT_DIGITS));
    group[11..].copy_from_slice(&eight_digits(value % EIGHT_DIGITS));
}

/// Halves the digits three times, with the parts side by side in one word. On such small parts,
/// 5243 / 2^19 serves for a hundredth and 103 / 2^10 for a tenth.
#[inline(always)]
fn eight_digits(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * 5243) >> 19) & 0x0000_007f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | ((twos - 10 * tens) << 8) | u64::from_le_bytes([b'0'; 8])).to_le_bytes()
}
