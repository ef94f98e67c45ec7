//! Integers where arithmetic tends to go wrong.

use wamalu::{BigInt, Number, Sign};

use super::Dice;
use super::numbers::Precision;

pub fn power_of_2(exponent: u64) -> BigInt {
    BigInt::from(1) << exponent
}

pub fn signed(dice: &mut Dice, magnitude: BigInt) -> BigInt {
    if dice.one_in(2) { -magnitude } else { magnitude }
}

/// Mostly 0, 1 or −1.
pub fn nudge(dice: &mut Dice) -> BigInt {
    dice.pick(&[0, 0, 1, -1, 1, -1, 2, -2]).into()
}

pub fn small(dice: &mut Dice) -> BigInt {
    let bound = dice.pick(&[3, 10, 10, 100, 1000, 100_000]);
    dice.between(-bound, bound).into()
}

/// A positive integer of exactly this many bits. Runs of zeros and ones make carries travel far,
/// and make long division correct its guesses.
pub fn of_length(dice: &mut Dice, bits: u64) -> BigInt {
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
    let noise = BigInt::try_from(Number::from_limbs(Sign::Plus, &limbs)).unwrap_or_default();
    let top = power_of_2(bits - 1);
    noise & (&top - 1) | top
}

pub fn up_to(dice: &mut Dice, most_bits: i64) -> BigInt {
    let bits = dice.between(1, most_bits) as u64;
    let magnitude = of_length(dice, bits);
    signed(dice, magnitude)
}

/// Beside the end of a machine word, or of the whole numbers that a float holds exactly.
pub fn word_edge(dice: &mut Dice) -> BigInt {
    let bits = dice.pick(&[24, 31, 32, 52, 53, 62, 63, 63, 63, 64, 126, 127, 127, 128]);
    signed(dice, power_of_2(bits)) + nudge(dice)
}

/// Beside the end of a word that has given some bits to a tag.
pub fn tagged_edge(dice: &mut Dice) -> BigInt {
    let bits = dice.pick(&[32, 64, 64, 64]) - dice.between(1, 9);
    signed(dice, power_of_2(bits as u64)) + nudge(dice)
}

/// The least or the greatest value of a machine word.
pub fn word_limit(dice: &mut Dice) -> BigInt {
    dice.pick(&[i64::MIN.into(), i64::MAX.into(), i128::MIN, i128::MAX]).into()
}

/// Never zero, and often beside a power of two, where a reciprocal is least exact.
pub fn divisor(dice: &mut Dice) -> BigInt {
    let magnitude = match dice.below(6) {
        0 | 1 => dice.pick(&[1, 2, 3, 7, 10, 641, 1000, 1_000_000_007]).into(),
        2 => power_of_2(dice.pick(&[31, 32, 33, 62, 63, 64])) + nudge(dice),
        3 => power_of_2(2 + dice.below(62) as u64) + nudge(dice),
        _ => {
            let bits = 2 + dice.below(62) as u64;
            of_length(dice, bits)
        }
    };
    if dice.one_in(8) { -magnitude } else { magnitude }
}

/// Halfway between two floats, or off it by one bit anywhere below, which must decide the rounding.
pub fn float_tie(dice: &mut Dice, precision: Precision) -> BigInt {
    let digits = precision.digits();
    let to_overflow = precision.overflow_exponent() - digits - 1;
    let most = dice.pick(&[12, 80, 200, to_overflow + 2]);
    let below = if dice.one_in(8) { to_overflow } else { dice.between(0, most) };
    let tie = (of_length(dice, digits as u64) << 1_u8 | BigInt::from(1)) << below;
    let sticky = BigInt::from(dice.between(-1, 1)) << dice.between(0, (below - 1).max(0));
    signed(dice, tie + sticky)
}

/// Of any size to a little past two words.
pub fn near_words(dice: &mut Dice) -> BigInt {
    match dice.below(8) {
        0 | 1 => small(dice),
        2 if dice.one_in(2) => word_limit(dice),
        2 | 3 => word_edge(dice),
        4 => up_to(dice, 64),
        5 => up_to(dice, 130),
        6 => {
            let power = power_of_2(dice.below(130) as u64);
            signed(dice, power) + nudge(dice)
        }
        _ => {
            let power = BigInt::from(10).pow(dice.below(41) as u32);
            signed(dice, power) + nudge(dice)
        }
    }
}

pub fn any(dice: &mut Dice) -> BigInt {
    match dice.below(8) {
        0..=4 => near_words(dice),
        5 => float_tie(dice, Precision::Double),
        6 => float_tie(dice, Precision::Single),
        _ => up_to(dice, 1100),
    }
}
