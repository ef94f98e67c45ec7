//! Calls, and what becomes of their outputs.

use super::data::{is, modulo};
use super::plan::{NAMES, Role};
use super::writer::Writer;
use crate::model::{Binary, Body, Call, Expression, Subgoal, Term, Variable};

impl Writer<'_, '_> {
    /// It takes the clause's outputs in any order. Those it has no place for are bound before it.
    pub(super) fn last_call(&mut self, lower: Variable, mut outputs: Vec<Variable>) -> Body {
        let callee = self.next_in_loop();
        if self.dice.one_in(3) {
            self.dice.shuffle(&mut outputs);
        }
        let left_out = outputs.split_off(self.output_count(callee).min(outputs.len()));
        let mut body = self.apart(|it| it.bindings(left_out));
        while outputs.len() < self.output_count(callee) {
            let dropped = self.fresh();
            outputs.insert(self.dice.below(outputs.len() + 1), dropped);
        }
        body.extend(self.call(callee, lower, outputs.into_iter().map(Term::Variable).collect()));
        body
    }

    /// It carries the loop on, and gives its outputs to new variables.
    pub(super) fn inner_call(&mut self, lower: Variable) -> Body {
        let callee = self.next_in_loop();
        self.call_for_results(callee, lower, 40)
    }

    /// A short one, beside the loop.
    pub(super) fn side_call(&mut self, lower: Variable) -> Body {
        self.short_call(lower, 40)
    }

    /// A short one that is often given its outputs, and so may fail.
    pub(super) fn testing_call(&mut self, lower: Variable) -> Body {
        self.short_call(lower, 2)
    }

    fn short_call(&mut self, lower: Variable, odds_of_given: usize) -> Body {
        let (callee, count) = (self.dice.below(self.plan.signatures.len()), self.fresh());
        let shortened = is(count, modulo(Expression::Variable(lower), self.dice.between(2, 3)));
        [vec![shortened], self.call_for_results(callee, count, odds_of_given)].concat()
    }

    fn call_for_results(&mut self, callee: usize, count: Variable, odds_of_given: usize) -> Body {
        let (mut outputs, mut results) = (Vec::new(), Vec::new());
        for _ in 0..self.output_count(callee) {
            outputs.push(match results.last() {
                _ if self.dice.one_in(odds_of_given) => self.term(),
                Some(&shared) if self.dice.one_in(odds_of_given) => Term::Variable(shared),
                _ => {
                    let result = self.fresh();
                    results.push(result);
                    Term::Variable(result)
                }
            });
        }
        let body = self.call(callee, count, outputs);
        self.known.extend(results);
        body
    }

    /// The call, after the goals that compute its inputs.
    fn call(&mut self, predicate: usize, count: Variable, mut outputs: Vec<Term>) -> Body {
        if let [first, .., last] = &mut outputs[..]
            && self.dice.one_in(30)
        {
            *last = first.clone();
        }
        let (mut body, mut outputs) = (Vec::new(), outputs.into_iter());
        let mut own = self.parameters(Role::Input);
        own.retain(|it| self.known.contains(it));
        if self.dice.one_in(4) {
            self.dice.shuffle(&mut own);
        }
        let (plan, mut own) = (self.plan, own.into_iter());
        let argument = |role: &Role| match role {
            Role::Counter => Term::Variable(count),
            Role::Output => outputs.next().expect("there is one for each"),
            Role::Input => match (self.dice.below(8), own.next()) {
                (0..4, Some(input)) => {
                    let next = self.fresh();
                    body.push(self.successor(input, next));
                    Term::Variable(next)
                }
                (4 | 5, Some(input)) => Term::Variable(input),
                _ => self.term(),
            },
        };
        let arguments = plan.signatures[predicate].iter().map(argument).collect();
        body.push(Subgoal::Call(Call { name: NAMES[predicate], arguments }));
        body
    }

    /// Makes the next value of a number that goes round a loop.
    pub(super) fn successor(&mut self, present: Variable, next: Variable) -> Subgoal {
        let x = Expression::Variable(present);
        match self.dice.below(6) {
            0 | 1 => self.grow_or_reset(x, next),
            2 => self.perturb(x, next),
            _ => is(next, Expression::binary(Binary::Add, x, self.expression())),
        }
    }

    fn next_in_loop(&mut self) -> usize {
        if self.dice.one_in(2) {
            self.dice.below(self.plan.signatures.len())
        } else {
            self.predicate
        }
    }

    fn output_count(&self, predicate: usize) -> usize {
        self.plan.signatures[predicate].iter().filter(|&&role| role == Role::Output).count()
    }
}
