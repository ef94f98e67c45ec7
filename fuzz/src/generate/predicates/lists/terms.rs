//! Terms that are built, and terms that are matched.

use malachite_base::num::arithmetic::traits::PowerOf2;
use malachite_nz::integer::Integer;

use super::{Depth, Variables, Writer};
use crate::generate::{Palette, integers};
use crate::model::{Expression, Term, Value, Variable};

impl Writer<'_, '_> {
    /// Mostly one of a few, so that elements repeat and match.
    fn number(&mut self) -> Value {
        let (dice, plan) = (&mut *self.dice, self.plan);
        match dice.below(32) {
            0..19 => Value::integer(dice.between(0, 3)),
            19..25 => plan.input(dice),
            // A cell holds an integer of 63 bits, and a box any other number.
            25..29 => {
                let border = Integer::power_of_2(dice.pick(&[62, 62, 63, 64, 127, 200]));
                let offset = Integer::from(dice.between(-1, 1));
                plan.readable(Value::Integer(integers::signed(dice, border) + offset))
            }
            _ if plan.is_integral => Value::integer(dice.between(-2, 9)),
            29 => plan.readable(Palette::SmallFloats.value(dice)),
            _ => {
                let small = Value::integer(dice.between(0, 3));
                plan.nearly_equal(dice, &small)
            }
        }
    }

    pub(super) fn literal(&mut self, depth: Depth, longest: usize) -> Term {
        let Some(inner) = self.stray(depth).checked_sub(1) else {
            return Term::Number(self.number());
        };
        let length = self.dice.below(longest + 1).max(self.dice.below(longest + 1));
        Term::List((0..length).map(|_| self.literal(inner, longest.min(3))).collect(), None)
    }

    /// Seldom another depth.
    fn stray(&mut self, depth: Depth) -> Depth {
        if self.dice.one_in(100) { self.dice.below(3) } else { depth }
    }

    /// Mostly a recent one, so that results are used.
    fn known_variable(&mut self, depth: Depth) -> Option<Variable> {
        let fitting: Vec<_> = self.known.iter().filter(|it| it.1 == depth).map(|it| it.0).collect();
        let newest = *fitting.last()?;
        Some(if self.dice.one_in(2) { self.dice.pick(&fitting) } else { newest })
    }

    /// A term of what is known.
    pub(super) fn value(&mut self, depth: Depth) -> Term {
        let depth = self.stray(depth);
        match (self.dice.below(200), self.known_variable(depth)) {
            (199, _) => Term::Variable(Variable(self.dice.below(self.variable_count.max(1)))),
            (0..150, Some(variable)) => Term::Variable(variable),
            (0..180, _) if depth > 0 && !self.dice.one_in(3) => self.list(depth, Self::value),
            _ => self.literal(depth, 3),
        }
    }

    pub(super) fn operand(&mut self) -> Expression {
        match self.value(0) {
            Term::List(..) => Expression::integer(1),
            term => term.into(),
        }
    }

    /// One or two elements, and mostly a tail.
    fn list(&mut self, depth: Depth, mut part: impl FnMut(&mut Self, Depth) -> Term) -> Term {
        let elements = (0..self.dice.pick(&[1, 1, 2])).map(|_| part(self, depth - 1)).collect();
        Term::List(elements, (!self.dice.one_in(4)).then(|| part(self, depth).into()))
    }

    /// A term for a value to match.
    pub(super) fn pattern(&mut self, depth: Depth) -> Term {
        match self.dice.below(24) {
            0..3 if depth > 0 => self.list(depth, Self::pattern),
            3 => self.value(depth),
            4 if let Some(&(repeated, _)) = self.matched.iter().find(|it| it.1 == depth) => {
                Term::Variable(repeated)
            }
            _ => Term::Variable(self.receiver(depth)),
        }
    }

    /// A pattern that a list may well not match.
    pub(super) fn shape(&mut self, depth: Depth) -> Term {
        if self.dice.one_in(4) { self.literal(depth, 1) } else { self.list(depth, Self::pattern) }
    }

    /// Mostly the text of an integer.
    pub(super) fn codes(&mut self) -> Term {
        if self.dice.one_in(4) {
            return self.value(1);
        }
        let text = format!("{}{}", self.dice.pick(&["", "", "", "0", "-", "+"]), self.number());
        Term::List(text.bytes().map(|it| Term::Number(Value::integer(it))).collect(), None)
    }

    pub(super) fn receiver(&mut self, depth: Depth) -> Variable {
        let variable = self.fresh();
        self.matched.push((variable, depth));
        variable
    }

    /// A term with parts that later goals have to bind, which it adds to those that are owed.
    pub(super) fn promise(&mut self, depth: Depth, owed: &mut Variables) -> Term {
        match self.dice.below(12) {
            0..4 if depth > 0 => self.list(depth, |it, depth| it.promise(depth, owed)),
            4 | 5 => self.value(depth),
            _ => {
                let variable = self.fresh();
                owed.push((variable, depth));
                Term::Variable(variable)
            }
        }
    }
}
