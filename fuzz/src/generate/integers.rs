//! Integers where arithmetic tends to go wrong.

use malachite_base::num::arithmetic::traits::{ModPowerOf2, Pow, PowerOf2};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::Dice;
use crate::model::Precision;

pub(super) fn signed(dice: &mut Dice, magnitude: Integer) -> Integer {
    if dice.one_in(2) { -magnitude } else { magnitude }
}

/// Mostly 0, 1 or −1.
pub(super) fn nudge(dice: &mut Dice) -> Integer {
    dice.pick(&[0, 0, 1, -1, 1, -1, 2, -2]).into()
}

pub(super) fn small(dice: &mut Dice) -> Integer {
    let bound = dice.pick(&[3, 10, 10, 100, 1000, 100_000]);
    dice.between(-bound, bound).into()
}

/// A positive integer of exactly this many bits. Runs of zeros and ones make carries travel far,
/// and make long division correct its guesses.
pub(super) fn of_length(dice: &mut Dice, bits: u64) -> Integer {
    let dice = &mut dice.fork();
    let (odds_of_noise, longest_run) = (dice.pick(&[1, 1, 2, 30]), dice.pick(&[1, 4, 100]));
    let mut limbs = Vec::new();
    while (limbs.len() as u64) * 64 < bits {
        if dice.one_in(odds_of_noise) {
            limbs.push(dice.word());
        } else {
            let limb = dice.pick(&[0, 0, u64::MAX, u64::MAX, 1, 1 << 63, u64::MAX >> 1]);
            limbs.extend(vec![limb; 1 + dice.below(longest_run)]);
        }
    }
    let below_the_top = Natural::from_owned_limbs_asc(limbs).mod_power_of_2(bits - 1);
    (below_the_top + Natural::power_of_2(bits - 1)).into()
}

pub(super) fn up_to(dice: &mut Dice, most_bits: i64) -> Integer {
    let bits = dice.between(1, most_bits) as u64;
    let magnitude = of_length(dice, bits);
    signed(dice, magnitude)
}

/// Beside the end of a machine word, or of the whole numbers that a float holds exactly.
pub(super) fn word_edge(dice: &mut Dice) -> Integer {
    let bits = dice.pick(&[24, 31, 32, 52, 53, 62, 63, 63, 63, 64, 126, 127, 127, 128]);
    signed(dice, Integer::power_of_2(bits)) + nudge(dice)
}

/// The least or the greatest value of a machine word.
pub(super) fn word_limit(dice: &mut Dice) -> Integer {
    dice.pick(&[i64::MIN.into(), i64::MAX.into(), i128::MIN, i128::MAX]).into()
}

/// Never zero, and often beside a power of two, where a reciprocal is least exact.
pub(super) fn divisor(dice: &mut Dice) -> Integer {
    let magnitude = match dice.below(6) {
        0 | 1 => dice.pick(&[1, 2, 3, 7, 10, 641, 1000, 1_000_000_007]).into(),
        2 => Integer::power_of_2(dice.pick(&[31, 32, 33, 62, 63, 64])) + nudge(dice),
        3 => Integer::power_of_2(2 + dice.below(62) as u64) + nudge(dice),
        _ => {
            let bits = 2 + dice.below(62) as u64;
            of_length(dice, bits)
        }
    };
    if dice.one_in(8) { -magnitude } else { magnitude }
}

/// Halfway between two floats, or off it by one bit anywhere below, which must decide the rounding.
pub(super) fn float_tie(dice: &mut Dice, precision: Precision) -> Integer {
    let digits = precision.digits();
    let to_overflow = precision.overflow_exponent() - digits - 1;
    let most = dice.pick(&[12, 80, 200, to_overflow + 2]);
    let below = if dice.one_in(8) { to_overflow } else { dice.between(0, most) };
    let tie = (of_length(dice, digits as u64) << 1_u8 | Integer::from(1)) << below;
    let sticky = Integer::from(dice.between(-1, 1)) << dice.between(0, (below - 1).max(0));
    signed(dice, tie + sticky)
}

/// Of any size to a little past two words.
pub(super) fn near_words(dice: &mut Dice) -> Integer {
    match dice.below(8) {
        0 | 1 => small(dice),
        2 if dice.one_in(2) => word_limit(dice),
        2 | 3 => word_edge(dice),
        4 => up_to(dice, 64),
        5 => up_to(dice, 130),
        6 => {
            let power = Integer::power_of_2(dice.below(130) as u64);
            signed(dice, power) + nudge(dice)
        }
        _ => {
            let power = Integer::from(10).pow(dice.below(41) as u64);
            signed(dice, power) + nudge(dice)
        }
    }
}

pub(super) fn any(dice: &mut Dice) -> Integer {
    match dice.below(8) {
        0..=4 => near_words(dice),
        5 => float_tie(dice, Precision::Double),
        6 => float_tie(dice, Precision::Single),
        _ => up_to(dice, 1100),
    }
}

/// The lengths in limbs at which the product changes its method for some operation.
const THRESHOLDS: [(usize, i64); 10] = [
    (60, 3),
    (40, 20),
    (40, 40),
    (30, 48),
    (30, 64),
    (30, 80),
    (16, 160),
    (10, 300),
    (4, 950),
    (1, 3600),
];

/// On either side of a threshold, or of twice one, as a dividend must be; or of any length.
pub(super) fn huge(dice: &mut Dice) -> Integer {
    let threshold = dice.weighted(&THRESHOLDS);
    let bits = match dice.below(4) {
        0 => dice.between(8 * threshold, 128 * threshold),
        choice => {
            let limbs = threshold * if choice == 1 { 2 } else { 1 } + dice.between(-1, 1);
            64 * limbs - dice.pick(&[0, 0, 1, 17, 63])
        }
    };
    let magnitude = of_length(dice, bits as u64);
    signed(dice, magnitude)
}

/// As long as `x`, half as long or twice, give or take a limb. A method is chosen by both lengths.
pub(super) fn in_proportion(dice: &mut Dice, x: &Integer) -> Integer {
    let bits = x.significant_bits() as i64;
    let bits = dice.pick(&[bits, bits, bits / 2, bits / 2, 2 * bits]) + 64 * dice.between(-1, 1);
    let magnitude = of_length(dice, bits.clamp(1, 1 << 19) as u64);
    signed(dice, magnitude)
}
