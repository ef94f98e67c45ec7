//! The source of every choice.

/// Reads the fuzzer's bytes, and goes on pseudo-randomly when they run out, so that even a short
/// input makes a whole case.
#[derive(Debug)]
pub struct Dice<'a> {
    bytes: &'a [u8],
    state: u64,
}

impl<'a> Dice<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let state = bytes.iter().fold(0, |state, &byte| mix(state ^ u64::from(byte)));
        // A corpus drifts toward long cases, which cover the most code. Half of all inputs are only
        // a seed, so that short cases on an edge keep their share.
        Self { bytes: if state.is_multiple_of(2) { bytes } else { &[] }, state }
    }

    pub fn seeded(state: u64) -> Dice<'static> {
        Dice { bytes: &[], state }
    }

    /// Dice that spend no more of the input, for bulk such as a bignum's limbs.
    pub fn fork(&mut self) -> Dice<'static> {
        Dice::seeded(self.take(4))
    }

    fn take(&mut self, count: usize) -> u64 {
        if let Some(bytes) = self.bytes.split_off(..count) {
            return bytes.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
        }
        self.state = mix(self.state);
        self.state
    }

    pub fn word(&mut self) -> u64 {
        self.take(8)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.take(bound.ilog2() as usize / 8 + 1) % bound as u64) as usize
    }

    /// From `low` to `high` inclusive.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low + self.below((high - low + 1) as usize) as i64
    }

    /// Never for a zero byte, of which mutation makes many.
    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub fn pick_from<T: Clone>(&mut self, choices: impl Iterator<Item = T>) -> T {
        self.pick(&choices.collect::<Vec<_>>())
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
    }

    pub fn weighted<T: Clone>(&mut self, choices: &[(usize, T)]) -> T {
        let mut roll = self.below(choices.iter().map(|(weight, _)| weight).sum());
        for (weight, choice) in choices {
            match roll.checked_sub(*weight) {
                Some(rest) => roll = rest,
                None => return choice.clone(),
            }
        }
        unreachable!("the roll is below the sum of the weights")
    }
}

/// The finaliser of SplitMix64.
fn mix(state: u64) -> u64 {
    let x = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let x = (x ^ x >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let x = (x ^ x >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    x ^ x >> 31
}
