//! What a run of clauses went through, by which the tests judge the generator.

use std::collections::BTreeSet;

use crate::model::{Kind, Value};

/// A run is under way once it has made this many calls.
const UNDER_WAY: usize = 5;

#[derive(Clone, Debug, Default)]
pub struct Profile {
    pub steps: usize,
    pub calls: usize,
    /// The most goals that waited at once for a call to end.
    pub depth: usize,
    /// A bound on how many choices there were at once, with the goals that wait in them.
    pub held_by_choices: usize,
    /// The numbers of bits that a counter of `between/3` has gone to or from in one step.
    pub counted_across: BTreeSet<u64>,
    pub fold_changes_kind: bool,
    pub fold_outgrows_a_word: bool,
    /// Of the arguments of a run that is under way, as are the next two.
    pub past_64_bits: Overflow,
    pub past_128_bits: Overflow,
    pub changes_kind: bool,
    widest_kind: Option<Kind>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Overflow {
    #[default]
    NeverFitted,
    Fits,
    Overflowed,
    CameBack,
}

impl Profile {
    pub(super) fn note_call(&mut self, depth: usize, inputs: &[Value]) {
        self.calls += 1;
        self.depth = self.depth.max(depth);
        if self.calls < UNDER_WAY {
            return;
        }
        let most_bits = inputs.iter().map(Value::bits).max().unwrap_or(0);
        self.past_64_bits.note(most_bits < 64);
        self.past_128_bits.note(most_bits < 128);
        let widest_kind = inputs.iter().map(Value::kind).max();
        self.changes_kind |= self.calls > UNDER_WAY && widest_kind != self.widest_kind;
        self.widest_kind = widest_kind;
    }

    pub(super) fn note_count(&mut self, before: &Value, after: &Value) {
        if before.bits() != after.bits() {
            self.counted_across.insert(before.bits().max(after.bits()));
        }
    }

    pub(super) fn note_fold(&mut self, before: &Value, after: &Value) {
        // The first answer always takes a sum from the integer 0.
        if !before.is_zero() {
            self.fold_changes_kind |= before.kind() != after.kind();
            self.fold_outgrows_a_word |= before.bits() < 64 && after.bits() >= 64;
        }
    }
}

impl Overflow {
    fn note(&mut self, fits: bool) {
        *self = match (*self, fits) {
            (Self::NeverFitted, true) => Self::Fits,
            (Self::Fits, false) => Self::Overflowed,
            (Self::Overflowed, true) => Self::CameBack,
            (same, _) => same,
        };
    }
}
