//! The hard integers of `wamalu-diff` in the oracle's type, and longer ones.

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use wamalu_diff::edges::integers as shared;

use super::Dice;
use crate::product::integer_of;

macro_rules! from_shared {
    ($($name:ident($($argument:ident: $type:ty),*))*) => {$(
        pub(super) fn $name(dice: &mut Dice, $($argument: $type),*) -> Integer {
            integer_of(&shared::$name(dice, $($argument),*).into())
        }
    )*};
}

from_shared! {
    nudge() small() word_edge() divisor() near_words() any()
    of_length(bits: u64) up_to(most_bits: i64)
}

pub(super) fn signed(dice: &mut Dice, magnitude: Integer) -> Integer {
    if dice.one_in(2) { -magnitude } else { magnitude }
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
