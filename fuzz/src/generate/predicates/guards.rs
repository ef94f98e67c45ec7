//! Tests, and their opposites or near misses.

use super::data::{compare, modulo};
use super::plan::Plan;
use super::writer::Writer;
use crate::generate::Dice;
use crate::model::{Comparison, Expression, Subgoal};

#[derive(Clone)]
pub(super) struct Guard(pub(super) Comparison, pub(super) Expression, pub(super) Expression);

impl Guard {
    pub(super) fn opposite(&self) -> Self {
        use Comparison::*;
        let opposite = match self.0 {
            Equal => NotEqual,
            NotEqual => Equal,
            Less => GreaterOrEqual,
            GreaterOrEqual => Less,
            Greater => LessOrEqual,
            LessOrEqual => Greater,
        };
        Self(opposite, self.1.clone(), self.2.clone())
    }

    /// One that differs in a single point.
    pub(super) fn near_miss(self, dice: &mut Dice, plan: &Plan) -> Self {
        let Self(comparison, x, y) = self;
        match (dice.below(4), &y) {
            (0 | 1, Expression::Literal(bound)) => {
                Self(comparison, x, Expression::Literal(plan.nearly_equal(dice, bound)))
            }
            (2, _) => Self(comparison, y, x),
            _ => Self(dice.pick_from(Comparison::all()), x, y),
        }
    }

    /// Written either way round.
    pub(super) fn goal(self, dice: &mut Dice) -> Subgoal {
        use Comparison::*;
        let Self(comparison, x, y) = self;
        if !dice.one_in(4) {
            return compare(comparison, x, y);
        }
        let mirrored = match comparison {
            Less => Greater,
            Greater => Less,
            LessOrEqual => GreaterOrEqual,
            GreaterOrEqual => LessOrEqual,
            Equal | NotEqual => comparison,
        };
        compare(mirrored, y, x)
    }
}

impl Writer<'_, '_> {
    pub(super) fn guard(&mut self) -> Guard {
        let (x, y) = match self.dice.below(8) {
            0..3 => {
                let phase = modulo(self.operand(), self.dice.between(2, 4));
                (phase, Expression::integer(self.dice.between(0, 1)))
            }
            3 | 4 => (self.operand(), self.operand()),
            5 | 6 => (self.operand(), Expression::Literal(self.plan.input(self.dice))),
            _ => (self.expression(), self.operand()),
        };
        Guard(self.dice.pick_from(Comparison::all()), x, y)
    }
}
