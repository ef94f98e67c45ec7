//! A chain of predicates whose clauses all match, so that each call leaves a choice point. The values
//! that those hold are of mixed kinds, which change from call to call, and all of them are used after
//! backtracking.

use super::data::{compare, is, modulo};
use super::plan::{NAMES, Plan};
use crate::generate::{Dice, Palette};
use crate::model::{
    Binary, Call, Clause, Comparison, Expression, Precision, Subgoal, Term, Unary, Value, Variable,
};

const GOALS: usize = 3;

/// The arguments of each predicate. The values that it keeps follow them.
const PHASE: Variable = Variable(0);
const RESULT: Variable = Variable(1);
const FIRST_VALUE: usize = 2;

struct Chain<'a, 'b> {
    dice: &'a mut Dice<'b>,
    plan: &'a Plan,
    /// How many values each predicate keeps.
    values: usize,
    /// Whether each clause cuts after a test. Typed code then reaches every clause, which it does not
    /// through more kinds of choice point than it resumes.
    commits: bool,
}

pub(super) fn program(dice: &mut Dice, costs: &mut Dice, plan: &Plan) -> (Vec<Clause>, Vec<Call>) {
    let (clauses, values, length) = match costs.below(16) {
        _ if !plan.is_large => (dice.pick(&[2, 2, 3]), 1 + dice.below(3), dice.pick(&[1, 2, 2])),
        // More kinds of choice point than typed code resumes.
        0..5 => (60 + dice.below(20), 1 + dice.below(2), 1),
        // More values than a choice point's header has bits for, or than a frame of typed code holds.
        5..10 => (2, 28 + dice.below(8), 1),
        10..15 => (2, 120 + dice.below(16), 1),
        // More blocks than typed code has.
        _ => (24 + dice.below(16), 2, NAMES.len()),
    };
    let mut chain = Chain { dice, plan, values, commits: length == NAMES.len() };
    let (names, mut program) = (&NAMES[..length], Vec::new());
    for (index, name) in names.iter().enumerate() {
        program.extend((0..clauses).map(|_| chain.clause(name, names.get(index + 1).copied())));
    }
    let first = chain.goal(None);
    let others: Vec<_> = (1..GOALS).map(|_| chain.goal(Some(&first))).collect();
    (program, [vec![first], others].concat())
}

impl Chain<'_, '_> {
    fn clause(&mut self, name: &'static str, callee: Option<&'static str>) -> Clause {
        let arity = FIRST_VALUE + self.values;
        let arguments: Vec<Term> = (0..arity).map(|it| Variable(it).into()).collect();
        let [changed, answer] = [arity, arity + 1].map(Variable);
        let (own, mut body) = (self.value(), Vec::new());
        if self.commits {
            body.extend([self.test_of_phase(), Subgoal::Cut]);
        } else if self.dice.one_in(4) {
            body.push(self.test_of_phase());
        }
        let result = if let Some(name) = callee {
            let (mut arguments, kept) = (arguments.clone(), self.value());
            body.push(self.change_of_kind(kept, changed));
            (arguments[kept.0], arguments[RESULT.0]) = (changed.into(), answer.into());
            body.push(Subgoal::Call(Call { name, arguments }));
            match self.dice.below(2) {
                0 => Expression::binary(
                    Binary::Add,
                    Expression::Variable(answer),
                    Expression::Variable(own),
                ),
                _ => Expression::Variable(answer),
            }
        } else if self.dice.one_in(2) {
            Expression::Variable(own)
        } else {
            // A clause that uses all the values keeps them all alive in earlier choice points.
            let values = (FIRST_VALUE..arity).map(|it| Expression::Variable(Variable(it)));
            values.fold(Expression::integer(1), |sum, it| Expression::binary(Binary::Add, sum, it))
        };
        body.push(match result.as_term() {
            Some(term) => Subgoal::Unify(RESULT.into(), term),
            None => is(RESULT, result),
        });
        Clause { head: Call { name, arguments }, body, variable_count: answer.0 + 1 }
    }

    fn value(&mut self) -> Variable {
        Variable(FIRST_VALUE + self.dice.below(self.values))
    }

    fn test_of_phase(&mut self) -> Subgoal {
        let phase = modulo(Expression::Variable(PHASE), self.dice.between(2, 3));
        compare(Comparison::NotEqual, phase, Expression::integer(self.dice.between(0, 1)))
    }

    /// Mostly only in some phases, so that one piece of code leaves choice points of several types.
    fn change_of_kind(&mut self, value: Variable, changed: Variable) -> Subgoal {
        let value = Expression::Variable(value);
        let other = match self.dice.below(4) {
            0 => Expression::unary(self.dice.pick(&[Unary::Float, Unary::Float32]), value.clone()),
            1 => Expression::Literal(self.number()),
            _ => Expression::binary(
                Binary::Multiply,
                value.clone(),
                Expression::Literal(self.number()),
            ),
        };
        let (then, otherwise) = (is(changed, other), is(changed, value));
        match self.dice.below(3) {
            0 => then,
            _ => Subgoal::if_then_else(vec![self.test_of_phase()], vec![then], vec![otherwise]),
        }
    }

    /// Nearly always one that typed code can hold.
    fn number(&mut self) -> Value {
        let small = self.dice.between(1, 9);
        self.plan.readable(match self.dice.below(if self.plan.is_large { 400 } else { 40 }) {
            0 => Palette::AnyKind.value(self.dice),
            1 => self.plan.below_a_border(self.dice),
            roll => match roll % 5 {
                0 => Value::integer(small),
                1 => Value::Float(Precision::Double, small as f64 / 2.0),
                2 => Value::Float(Precision::Single, small as f64 / 2.0),
                _ => Value::Decimal(small.into(), self.dice.between(0, 2) as i32),
            },
        })
    }

    /// A later goal often has the first's values, and so runs the same code in another phase.
    fn goal(&mut self, first: Option<&Call>) -> Call {
        let mut arguments = vec![Term::Number(Value::integer(self.dice.below(6))), RESULT.into()];
        match first.filter(|_| !self.dice.one_in(4)) {
            Some(first) => arguments.extend_from_slice(&first.arguments[FIRST_VALUE..]),
            None => arguments.extend((0..self.values).map(|_| Term::Number(self.number()))),
        }
        Call { name: NAMES[0], arguments }
    }
}
