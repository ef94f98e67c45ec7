//! Operands on which carries, guesses and corrections turn.

use fastrand::Rng;
use num_bigint::BigUint;

pub const PATTERNS: usize = 8;

/// A number of exactly `length` limbs. Pattern 0 is random.
pub fn operand(length: usize, pattern: usize, random: &mut Rng) -> Vec<u64> {
    const EDGES: [u64; 6] = [0, 1, (1 << 63) - 1, 1 << 63, u64::MAX - 1, u64::MAX];
    let mut run = 0_u64;
    let limb = |place| match pattern % PATTERNS {
        0 => random.u64(..),
        1 => u64::MAX,
        // A power of two, or of B.
        2 if place + 1 == length => 1 << 63,
        2 | 3 => 0,
        4 => u64::from(random.usize(..length) < 3) << random.u32(..64),
        5 => EDGES[random.usize(..EDGES.len())],
        // Long runs of ones and of zeros.
        6 if random.usize(..length) < 4 => {
            run = !run;
            run ^ u64::MAX >> random.u32(..64)
        }
        6 => run,
        _ if place + 1 == length => random.u64(..) >> random.u32(..64),
        _ => random.u64(..),
    };
    let mut limbs: Vec<_> = (0..length).map(limb).collect();
    if let Some(top) = limbs.last_mut() {
        *top = (*top).max(1);
    }
    limbs
}

/// Operands of these lengths: each pattern with itself, and with one other.
pub fn pairs(x: usize, y: usize) -> impl Iterator<Item = [BigUint; 2]> {
    let mut random = Rng::with_seed((x as u64) << 32 | y as u64);
    (0..2 * PATTERNS).map(move |index| {
        let other = if index < PATTERNS { index } else { random.usize(..PATTERNS) };
        [big(&operand(x, index, &mut random)), big(&operand(y, other, &mut random))]
    })
}

pub fn big(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}
