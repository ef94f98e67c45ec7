//! What the clauses of one program agree on: their arguments, and their sort of numbers.

use crate::generate::settings::{settings, sometimes_a_dialect};
use crate::generate::{Dice, Palette, integers, operands};
use crate::model::{Precision, Settings, Value};
use crate::oracle::admitted;

/// So few that a loop which squares its numbers soon ends.
const MOST_BITS: u64 = 3000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Every call passes a smaller one, so that most programs end.
    Counter,
    Input,
    Output,
}

pub(super) struct Plan {
    pub(super) settings: Settings,
    /// The roles of each predicate's arguments.
    pub(super) signatures: Vec<Vec<Role>>,
    /// Of the inputs.
    pub(super) palette: Palette,
    /// Whether it keeps to integers, and so can use the functions that take nothing else.
    pub(super) is_integral: bool,
    pub(super) calls_the_host: bool,
}

impl Plan {
    pub(super) fn new(dice: &mut Dice) -> Self {
        let (palette, is_integral) = dice.weighted(&[
            (10, (Palette::SmallIntegers, true)),
            (2, (Palette::WordEdges, true)),
            (5, (Palette::SmallIntegers, false)),
            (2, (Palette::SmallFloats, false)),
            (2, (Palette::SmallDecimals, false)),
            (1, (Palette::Floats(Precision::Single), false)),
            (2, (Palette::SmallRationals, false)),
            (1, (Palette::Specials, false)),
            (1, (Palette::AnyKind, false)),
        ]);
        let mut settings = settings(dice, palette);
        settings.max_bits = settings.max_bits.clamp(63, MOST_BITS);
        sometimes_a_dialect(dice, &mut settings);
        // Only Prolog can say whether a goal may overflow the stack.
        settings.max_stack = (settings.is_known_to_the_oracle() && dice.one_in(8))
            .then(|| dice.pick(&[300, 3000, 30_000]));
        let signatures = (0..dice.pick(&[1, 1, 2, 2, 3, 4])).map(|_| signature(dice)).collect();
        Self { settings, signatures, palette, is_integral, calls_the_host: dice.one_in(5) }
    }

    pub(super) fn input(&self, dice: &mut Dice) -> Value {
        let value = match dice.below(12) {
            0 => Value::Integer(integers::word_edge(dice)),
            1 | 2 => return self.constant(dice),
            _ => self.palette.value(dice),
        };
        self.readable(value)
    }

    /// Mostly one of a few, so that heads and tests match at times.
    pub(super) fn constant(&self, dice: &mut Dice) -> Value {
        if dice.one_in(8) {
            self.readable(self.palette.value(dice))
        } else {
            Value::integer(dice.between(0, 3))
        }
    }

    /// Equal or nearly so, and often of another kind.
    pub(super) fn nearly_equal(&self, dice: &mut Dice, value: &Value) -> Value {
        let nearly_equal = operands::nearly_equal(dice, Palette::AnyKind, value);
        self.readable(nearly_equal.unwrap_or_else(|| value.clone()))
    }

    /// The reader refuses a literal that is past the limit.
    pub(super) fn readable(&self, value: Value) -> Value {
        admitted(value, &self.settings).unwrap_or(Value::integer(i64::MAX))
    }
}

fn signature(dice: &mut Dice) -> Vec<Role> {
    let (inputs, outputs) = if dice.one_in(8) {
        (4 + dice.below(12), dice.below(8))
    } else {
        (dice.pick(&[0, 1, 1, 1, 2, 2, 2, 3]), dice.pick(&[0, 1, 1, 1, 1, 2, 2, 3]))
    };
    let mut roles =
        [vec![Role::Counter], vec![Role::Input; inputs], vec![Role::Output; outputs]].concat();
    if dice.one_in(3) {
        dice.shuffle(&mut roles);
    }
    roles
}
