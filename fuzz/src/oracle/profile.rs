//! What a run of clauses went through, by which the tests judge the generator.

use crate::model::{Kind, Value};

/// A run is under way once it has made this many calls.
const UNDER_WAY: usize = 5;

#[derive(Clone, Debug, Default)]
pub struct Profile {
    pub steps: usize,
    pub calls: usize,
    /// The most goals that waited at once for a call to end.
    pub depth: usize,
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
