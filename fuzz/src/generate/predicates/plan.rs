//! What the clauses of one program agree on: their arguments, and their sort of numbers.

use malachite_base::num::arithmetic::traits::PowerOf2;
use malachite_nz::integer::Integer;

use crate::generate::settings::{settings, sometimes_a_dialect};
use crate::generate::{Dice, Palette, integers, operands};
use crate::model::{Flag, Precision, Settings, Value};
use crate::oracle::admitted;

/// So few that a loop which squares its numbers soon ends.
const MOST_BITS: u64 = 3000;

/// Of the predicates, by index.
pub(super) const NAMES: [&str; 16] = [
    "p0", "p1", "p2", "p3", "p4", "p5", "p6", "p7", "p8", "p9", "p10", "p11", "p12", "p13", "p14",
    "p15",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// Long loops and recursions, which nearly always have at most one answer.
    PlainLoops,
    /// The same with some goals that backtrack or call the library.
    SearchingLoops,
    /// Short recursions, in which most goals do.
    Search,
    GuardTable,
    Facts,
    Alternatives,
    Folds,
    LibraryModes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Every call passes a smaller one, so that most programs end.
    Counter,
    Input,
    Output,
}

pub(super) struct Plan {
    pub(super) shape: Shape,
    /// Whether it is meant to pass a limit of the specialiser. Such programs are slow, and so are few.
    pub(super) is_large: bool,
    pub(super) settings: Settings,
    pub(super) has_library: bool,
    /// The roles of each predicate's arguments.
    pub(super) signatures: Vec<Vec<Role>>,
    /// Of the inputs.
    pub(super) palette: Palette,
    /// Whether it keeps to integers, and so can use the functions that take nothing else.
    pub(super) is_integral: bool,
    pub(super) calls_the_host: bool,
}

impl Plan {
    pub(super) fn new(dice: &mut Dice, costs: &mut Dice) -> Self {
        let (shape, has_library) = dice.weighted(&[
            (5, (Shape::Facts, true)),
            (4, (Shape::Alternatives, false)),
            (3, (Shape::PlainLoops, false)),
            (4, (Shape::SearchingLoops, true)),
            (1, (Shape::SearchingLoops, false)),
            (5, (Shape::Search, true)),
            (1, (Shape::Search, false)),
            (3, (Shape::GuardTable, false)),
            (2, (Shape::Folds, true)),
            (2, (Shape::LibraryModes, true)),
        ]);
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
        if shape == Shape::Facts && !settings.has(Flag::SignedZero) && dice.one_in(3) {
            settings.flags.push(Flag::SignedZero);
        }
        sometimes_a_dialect(dice, &mut settings);
        // Only Prolog can say whether a goal may overflow the stack.
        settings.max_stack = (settings.is_known_to_the_oracle() && dice.one_in(8))
            .then(|| dice.pick(&[300, 3000, 30_000, 300_000]));
        let is_large = costs.one_in(if shape == Shape::Alternatives { 24 } else { 200 });
        let predicates = if is_large { 8 + costs.below(9) } else { dice.pick(&[1, 1, 2, 2, 3, 4]) };
        let signatures = (0..predicates).map(|_| signature(dice, costs.one_in(32))).collect();
        let calls_the_host = dice.one_in(5);
        Self {
            shape,
            is_large,
            settings,
            has_library,
            signatures,
            palette,
            is_integral,
            calls_the_host,
        }
    }

    /// Whether the next part of a clause is one that backtracks or calls the library.
    pub(super) fn searches(&self, dice: &mut Dice) -> bool {
        match self.shape {
            Shape::Search => dice.one_in(2),
            Shape::SearchingLoops => dice.one_in(5),
            _ => false,
        }
    }

    /// An integer from which a few steps up lead into or out of a machine word.
    pub(super) fn below_a_border(&self, dice: &mut Dice) -> Value {
        let border = Integer::power_of_2(dice.pick(&[32, 53, 63, 63, 63, 64, 127, 127, 128]));
        let start = integers::signed(dice, border) - Integer::from(dice.between(0, 3));
        self.readable(Value::Integer(start))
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

fn signature(dice: &mut Dice, is_wide: bool) -> Vec<Role> {
    let (inputs, outputs) = if is_wide {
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
