//! The direction that the innermost unfinished `roundtoward/2` has set.
//!
//! Its mode is visited first. That sets the direction, and leaves the one before it on the stack, as
//! if it were an operand. The operation itself comes last, and puts that one back.

use wamalu_opcode::Direction;
use wamalu_value::{FloatRounding, Number, Rules};

/// `None` outside every `roundtoward/2`, where the flag decides.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LocalDirection(Option<Direction>);

impl LocalDirection {
    #[inline(always)]
    pub(super) fn is_set(self) -> bool {
        self.0.is_some()
    }

    /// Gives the number that [`restore`](Self::restore) needs.
    pub(super) fn set(&mut self, direction: Direction) -> Number {
        self.0.replace(direction).map_or(-1, |outer| outer as i64).into()
    }

    pub(super) fn restore(&mut self, saved: &Number) {
        self.0 = Direction::ALL.into_iter().find(|&it| saved.as_i64() == Some(it as i64));
    }

    /// The rules, with this in place of their `float_rounding`.
    pub(super) fn applied_to(self, rules: &Rules) -> Rules {
        let mut rules = *rules;
        rules.flags.float_rounding = match self.0 {
            None => rules.flags.float_rounding,
            Some(Direction::ToNearest) => FloatRounding::ToNearest,
            Some(Direction::ToPositive) => FloatRounding::ToPositive,
            Some(Direction::ToNegative) => FloatRounding::ToNegative,
            Some(Direction::ToZero) => FloatRounding::ToZero,
        };
        rules
    }
}
