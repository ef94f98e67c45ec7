//! Calls of the library that hold no goals.

use malachite_nz::integer::Integer;

use super::data::{compare, is, modulo};
use super::writer::Writer;
use crate::model::{
    Binary, Body, Comparison, Endless, Expression, Library, NumberType, Subgoal, Term, Unary,
    Value, Variable,
};

impl Writer<'_, '_> {
    /// Counts with `between/3`, mostly through a few integers.
    pub(super) fn range(&mut self, counter: Variable) -> Body {
        let mut body = Vec::new();
        let low = match self.dice.below(8) {
            0..3 => Term::Number(Value::integer(self.dice.between(-1, 2))),
            3 | 4 => Term::Number(self.plan.below_a_border(self.dice)),
            5 => {
                let border = Expression::Literal(self.plan.below_a_border(self.dice));
                let offset = modulo(self.integer(&mut body).into(), 2);
                self.named(&mut body, Expression::binary(Binary::Subtract, border, offset))
            }
            _ => self.integer(&mut body),
        };
        // The longest outlast the fuel of typed code.
        let most = self.dice.weighted(&[(30, 5), (3, 40), (1, 3000)]);
        let length = self.dice.between(most / 4 - 1, most) - i64::from(self.dice.one_in(12));
        let high = match &low {
            Term::Number(Value::Integer(low)) if self.dice.one_in(2) => {
                Term::Number(self.plan.readable(Value::Integer(low + Integer::from(length))))
            }
            _ => {
                let length = if self.dice.one_in(3) {
                    modulo(self.integer(&mut body).into(), length.max(2))
                } else {
                    Expression::integer(length)
                };
                self.named(&mut body, Expression::binary(Binary::Add, low.clone().into(), length))
            }
        };
        let (term, value) = (Term::Variable(counter), Expression::Variable(counter));
        if self.dice.one_in(8) {
            let endless = self.dice.pick_from(Endless::all());
            body.push(Subgoal::CountFrom { low, high: endless, counter: term });
            if !self.dice.one_in(6) {
                let is_last = compare(Comparison::GreaterOrEqual, value.clone(), high.into());
                body.push(Subgoal::if_then_else(vec![is_last], vec![Subgoal::Cut], Vec::new()));
            }
        } else {
            body.push(Subgoal::Library(Library::Between, vec![low, high, term]));
        }
        if most > 5 && !self.dice.one_in(4) {
            body.push(compare(Comparison::Equal, modulo(value, most / 4), Expression::integer(1)));
        }
        body
    }

    /// Binds the result by `succ/2`, `plus/3` or `divmod/4`, in any mode that gives a value.
    pub(super) fn relation(&mut self, result: Variable) -> Body {
        let (mut body, result) = (Vec::new(), Term::Variable(result));
        let (x, y) = (self.integer(&mut body), self.integer(&mut body));
        let (predicate, mut arguments) = match self.dice.below(3) {
            0 if self.dice.one_in(8) => (Library::Succ, vec![x, result]),
            0 => {
                let natural = self.named(&mut body, Expression::unary(Unary::Abs, x.into()));
                (Library::Succ, vec![natural, result])
            }
            1 => (Library::Plus, vec![x, y, result]),
            _ => {
                let divisor = if self.dice.one_in(4) { y } else { Term::Number(self.divisor()) };
                let other = match self.dice.below(8) {
                    0 => self.term(),
                    1 => result.clone(),
                    _ => {
                        let other = self.fresh();
                        self.known.push(other);
                        Term::Variable(other)
                    }
                };
                (Library::DivMod, vec![x, divisor, result, other])
            }
        };
        self.dice.shuffle(&mut arguments[if predicate == Library::DivMod { 2 } else { 0 }..]);
        body.push(Subgoal::Library(predicate, arguments));
        body
    }

    /// It binds nothing that later goals count on.
    pub(super) fn library_test(&mut self) -> Body {
        use Library::*;
        let mut body = Vec::new();
        let goal = match self.dice.below(16) {
            0..4 => {
                let predicate = self.dice.pick(&[Between, Between, Succ, Plus, DivMod]);
                let arguments = (0..predicate.arity()).map(|_| self.integer(&mut body));
                Subgoal::Library(predicate, arguments.collect())
            }
            4 => {
                let (low, counter) = (self.integer(&mut body), self.integer(&mut body));
                Subgoal::CountFrom { low, high: self.dice.pick_from(Endless::all()), counter }
            }
            5 => Subgoal::MustBe(self.dice.pick_from(NumberType::all()), self.term()),
            6..11 => {
                let predicate = self.dice.pick(&[Identical, NotIdentical, NotUnifiable]);
                Subgoal::Library(predicate, vec![self.any_term(), self.any_term()])
            }
            _ => {
                let predicate = self.dice.pick(&[Integer, Float, Rational, Number, Var, NonVar]);
                Subgoal::Library(predicate, vec![self.any_term()])
            }
        };
        body.push(goal);
        body
    }

    /// At times a variable that is free, or may be.
    fn any_term(&mut self) -> Term {
        if self.dice.one_in(8) { Term::Variable(self.any_variable()) } else { self.term() }
    }

    /// Nearly always an integer, which may take a goal at the end of the body to compute.
    fn integer(&mut self, body: &mut Body) -> Term {
        match self.dice.below(30) {
            29 => self.term(),
            0..8 => Term::Number(Value::integer(self.dice.between(0, 4))),
            8..16 if self.known.contains(&self.counter) => Term::Variable(self.counter),
            _ if self.plan.is_integral => self.term(),
            _ => {
                let whole = Expression::unary(Unary::Integer, self.operand());
                self.named(body, whole)
            }
        }
    }

    /// Adds a goal that gives the value to a new variable.
    fn named(&mut self, body: &mut Body, value: Expression) -> Term {
        let variable = self.fresh();
        body.push(is(variable, value));
        Term::Variable(variable)
    }
}
