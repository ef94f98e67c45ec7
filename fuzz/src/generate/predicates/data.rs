//! Arithmetic for loops: it seldom raises an error, and carries numbers past a word and back.

use malachite_base::num::arithmetic::traits::PowerOf2;
use malachite_nz::integer::Integer;

use super::writer::Writer;
use crate::generate::{Palette, integers};
use crate::model::{
    Binary, Body, Comparison, Direction, Division, Expression, Goal, Subgoal, Term, Unary, Value,
    Variable,
};

pub(super) fn is(result: Variable, value: Expression) -> Subgoal {
    Subgoal::Arithmetic(Goal::Is(Expression::Variable(result), value))
}

pub(super) fn compare(comparison: Comparison, x: Expression, y: Expression) -> Subgoal {
    Subgoal::Arithmetic(Goal::Compare(comparison, x, y))
}

pub(super) fn modulo(x: Expression, divisor: i64) -> Expression {
    Expression::binary(Binary::Division(Division::Modulo), x, Expression::integer(divisor))
}

impl Writer<'_, '_> {
    pub(super) fn bindings(&mut self, variables: Vec<Variable>) -> Body {
        let bind = |variable| {
            let goal = self.binding(variable);
            self.known.push(variable);
            goal
        };
        variables.into_iter().map(bind).collect()
    }

    pub(super) fn binding(&mut self, variable: Variable) -> Subgoal {
        if self.dice.one_in(4) {
            let term = self.term();
            self.unification(variable, term)
        } else {
            is(variable, self.expression())
        }
    }

    pub(super) fn unification(&mut self, variable: Variable, term: Term) -> Subgoal {
        let variable = Term::Variable(variable);
        if self.dice.one_in(3) {
            Subgoal::Unify(term, variable)
        } else {
            Subgoal::Unify(variable, term)
        }
    }

    pub(super) fn expression(&mut self) -> Expression {
        let start = self.operand();
        (0..self.dice.pick(&[1, 1, 1, 2, 2, 3])).fold(start, |x, _| self.operation(x))
    }

    fn operation(&mut self, x: Expression) -> Expression {
        use Binary::{
            Add, And, Divide, Gcd, Max, Min, Multiply, Or, ShiftLeft, ShiftRight, Subtract, Xor,
        };
        let (plan, other) = (self.plan, self.operand());
        let (function, y) = match self.dice.below(40) {
            0..5 if plan.calls_the_host => return Expression::Relay(other.into(), x.into()),
            0..14 => (self.dice.pick(&[Add, Add, Subtract]), other),
            14..18 => {
                (self.dice.pick(&[Add, Subtract]), Expression::Literal(plan.input(self.dice)))
            }
            18..23 => (Multiply, Expression::integer(self.dice.pick(&[2, 3, -3, 10, 1000]))),
            23 => (Multiply, Expression::Variable(self.counter_or_newest())),
            24..26 => (self.dice.pick(&[Min, Max]), other),
            26..28 => return Expression::unary(self.dice.pick(&[Unary::Negate, Unary::Abs]), x),
            28..33 => (
                Binary::Division(self.dice.pick_from(Division::all())),
                Expression::Literal(self.divisor()),
            ),
            33..36 if plan.is_integral => (self.dice.pick(&[And, Or, Xor, Xor, Gcd]), other),
            36..39 if plan.is_integral => (
                self.dice.pick(&[ShiftLeft, ShiftRight]),
                Expression::integer(self.dice.between(0, 9)),
            ),
            33 => {
                let quotient = Expression::binary(Divide, x, Expression::Literal(self.divisor()));
                let direction = self.dice.pick_from(Direction::all());
                return Expression::RoundToward(quotient.into(), Some(direction));
            }
            34 | 35 => (Divide, Expression::Literal(self.divisor())),
            36..39 => return self.of_another_kind(x),
            _ if self.dice.one_in(2) => return Expression::unary(plan.palette.unary(self.dice), x),
            _ if self.dice.one_in(10) => return Expression::Unknown(x.into()),
            _ => (plan.palette.binary(self.dice), other),
        };
        let swaps =
            matches!(function, Add | Subtract | Multiply | Min | Max) && self.dice.one_in(4);
        if swaps { Expression::binary(function, y, x) } else { Expression::binary(function, x, y) }
    }

    fn counter_or_newest(&self) -> Variable {
        let counter = self.known.iter().find(|&&it| it == self.counter);
        *counter.or(self.known.last()).unwrap_or(&self.counter)
    }

    pub(super) fn divisor(&mut self) -> Value {
        self.plan.readable(Value::Integer(integers::divisor(self.dice)))
    }

    fn of_another_kind(&mut self, x: Expression) -> Expression {
        use Unary::{Decimal, Float, Float32, Integer};
        if self.dice.one_in(3) {
            let palette = self.dice.pick(&[
                Palette::SmallFloats,
                Palette::SmallDecimals,
                Palette::SmallRationals,
            ]);
            let y = self.plan.readable(palette.value(self.dice));
            return Expression::binary(Binary::Add, x, Expression::Literal(y));
        }
        Expression::unary(self.dice.pick(&[Float, Float, Float32, Decimal, Integer, Integer]), x)
    }

    /// Grows a number until it is past a word or two, and then cuts it down.
    pub(super) fn grow_or_reset(&mut self, x: Expression, result: Variable) -> Subgoal {
        let ceiling = Integer::power_of_2(self.dice.pick(&[62, 64, 70, 100, 127, 130, 150]));
        let ceiling = Expression::Literal(self.plan.readable(Value::Integer(ceiling)));
        let factor = Expression::integer(self.dice.pick(&[7, -100, 1000, 65_537, 1_i64 << 33]));
        let grown = Expression::binary(Binary::Multiply, x.clone(), factor);
        let grown = Expression::binary(Binary::Add, grown, Expression::integer(1));
        let size = Expression::unary(Unary::Abs, x.clone());
        Subgoal::if_then_else(
            vec![compare(Comparison::Less, size, ceiling)],
            vec![is(result, grown)],
            vec![is(result, modulo(x, 1_000_003))],
        )
    }

    /// At some counts only, changes a number's kind or takes it far past a word.
    pub(super) fn perturb(&mut self, x: Expression, result: Variable) -> Subgoal {
        let period = self.dice.pick(&[3, 7, 20, 50]);
        let phase = modulo(Expression::Variable(self.counter_or_newest()), period);
        self.perturb_at(phase, x, result)
    }

    /// Likewise, where the phase is 2.
    pub(super) fn perturb_at(
        &mut self,
        phase: Expression,
        x: Expression,
        result: Variable,
    ) -> Subgoal {
        let perturbed = if self.plan.is_integral {
            let edge = self.plan.readable(Value::Integer(integers::word_edge(self.dice)));
            Expression::binary(Binary::Add, x.clone(), Expression::Literal(edge))
        } else {
            self.of_another_kind(x.clone())
        };
        Subgoal::if_then_else(
            vec![compare(Comparison::Equal, phase, Expression::integer(2))],
            vec![is(result, perturbed)],
            vec![is(result, x)],
        )
    }
}
