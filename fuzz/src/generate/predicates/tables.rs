//! Clauses without cuts whose heads and guards do, or only nearly, shut each other out, with goals
//! on the very borders between them.

use super::data::{is, modulo};
use super::guards::Guard;
use super::plan::{NAMES, Plan};
use crate::generate::{Dice, Palette, integers};
use crate::model::{
    Binary, Call, Clause, Comparison, Division, Expression, Subgoal, Term, Unary, Value, Variable,
    Wrapper,
};

const INPUTS: [Variable; 2] = [Variable(0), Variable(1)];
const OUTPUT: Variable = Variable(2);
const LOCAL: Variable = Variable(3);

struct Table<'a, 'b> {
    dice: &'a mut Dice<'b>,
    plan: &'a Plan,
    /// A few numbers that are equal, or nearly so, across kinds.
    borders: Vec<Value>,
}

pub(super) fn table(dice: &mut Dice, plan: &Plan) -> (Vec<Clause>, Vec<Call>) {
    let border = plan.readable(match dice.below(4) {
        0 | 1 => Value::integer(dice.between(-1, 2)),
        2 => Value::Integer(integers::word_edge(dice)),
        _ => Palette::AnyKind.value(dice),
    });
    let mut borders = vec![border.clone(); 2];
    borders.extend((0..2).map(|_| plan.nearly_equal(dice, &border)));
    let mut table = Table { dice, plan, borders };
    let rows = table.rows().into_iter().enumerate();
    let clauses = rows.map(|(number, guards)| table.clause(number, guards)).collect();
    (clauses, (0..12).map(|_| table.goal()).collect())
}

impl Table<'_, '_> {
    /// The leaves of a tree of decisions, which shut each other out until they are meddled with.
    fn rows(&mut self) -> Vec<Vec<Guard>> {
        let mut rows = vec![Vec::new()];
        for _ in 0..self.dice.pick(&[1, 1, 1, 2, 2, 3]) {
            let (index, guard) = (self.dice.below(rows.len()), self.guard());
            let opposite = guard.opposite();
            let other = match self.dice.below(6) {
                0 | 1 => opposite.near_miss(self.dice, self.plan),
                2 => Guard(self.dice.pick_from(Comparison::all()), opposite.1, self.border()),
                _ => opposite,
            };
            rows.push([&rows[index][..], &[other]].concat());
            rows[index].push(guard);
        }
        for row in &mut rows {
            match self.dice.below(10) {
                0 => self.dice.shuffle(row),
                1 => row.insert(0, self.guard()),
                _ => {}
            }
        }
        self.dice.shuffle(&mut rows);
        rows
    }

    fn guard(&mut self) -> Guard {
        let [x, y] = self
            .dice
            .pick(&[INPUTS, INPUTS, INPUTS, [INPUTS[1], INPUTS[0]]])
            .map(Expression::Variable);
        let subject = match self.dice.below(16) {
            0 => modulo(x, 2),
            1 => Expression::binary(Binary::Division(Division::Quotient), x, y.clone()),
            2 => Expression::binary(self.plan.palette.binary(self.dice), x, self.border()),
            3 => Expression::unary(self.dice.pick_from(Unary::all()), x),
            4 if self.plan.calls_the_host => Expression::Relay(y.clone().into(), x.into()),
            _ => x,
        };
        let comparison = if self.dice.one_in(4) {
            Comparison::Equal
        } else {
            self.dice.pick_from(Comparison::all())
        };
        Guard(comparison, subject, if self.dice.one_in(4) { y } else { self.border() })
    }

    fn border(&mut self) -> Expression {
        Expression::Literal(self.dice.pick(&self.borders))
    }

    fn clause(&mut self, number: usize, guards: Vec<Guard>) -> Clause {
        let mut arguments = [INPUTS[0], INPUTS[1], OUTPUT].map(Term::Variable).to_vec();
        let mut body = Vec::new();
        let is_alone = guards.len() == 1;
        for guard in guards {
            match (guard, self.dice.below(8)) {
                (Guard(Comparison::Equal, Expression::Variable(x), y), 0..6)
                    if let Some(y) = y.as_term() =>
                {
                    if is_alone || self.dice.one_in(2) {
                        arguments[x.0] = y;
                    } else {
                        body.push(Subgoal::Unify(Term::Variable(x), y));
                    }
                }
                (Guard(comparison, x, y), 6) => {
                    let guard = Guard(comparison, Expression::Variable(LOCAL), y);
                    body.extend([is(LOCAL, x), guard.goal(self.dice)]);
                }
                (guard, 7) if self.dice.one_in(3) => {
                    body.push(Subgoal::Wrapped(
                        Wrapper::NotProvable,
                        vec![guard.opposite().goal(self.dice)],
                    ));
                }
                (guard, _) => body.push(guard.goal(self.dice)),
            }
        }
        while self.dice.one_in(5) {
            let control =
                self.dice.pick(&[Subgoal::Cut, Subgoal::Cut, Subgoal::Fail, Subgoal::True]);
            body.insert(self.dice.below(body.len() + 1), control);
        }
        let answer = if self.dice.one_in(6) {
            Term::Variable(self.dice.pick(&INPUTS))
        } else {
            Term::Number(Value::integer(number))
        };
        if self.dice.one_in(2) {
            arguments[OUTPUT.0] = answer;
        } else {
            body.insert(
                self.dice.below(body.len() + 1),
                Subgoal::Unify(Term::Variable(OUTPUT), answer),
            );
        }
        Clause { head: Call { name: NAMES[0], arguments }, body, variable_count: LOCAL.0 + 1 }
    }

    fn goal(&mut self) -> Call {
        let mut arguments = vec![self.input(), self.input(), Term::Variable(OUTPUT)];
        match self.dice.below(16) {
            0 => arguments[OUTPUT.0] = Term::Number(Value::integer(self.dice.below(3))),
            1 => arguments[INPUTS[0].0] = Term::Variable(INPUTS[0]),
            _ => {}
        }
        Call { name: NAMES[0], arguments }
    }

    fn input(&mut self) -> Term {
        let border = self.dice.pick(&self.borders);
        Term::Number(match self.dice.below(8) {
            0..3 => border,
            3..7 => self.plan.nearly_equal(self.dice, &border),
            _ => self.plan.input(self.dice),
        })
    }
}
