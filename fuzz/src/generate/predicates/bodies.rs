//! The goals of a body. Whichever way a run takes through them, they bind what they are asked to.

use super::data::is;
use super::writer::{Context, Writer};
use crate::model::{Body, Expression, Goal, Subgoal, Term, Variable};

impl Writer<'_, '_> {
    /// The rest of a clause. It binds the outputs, and carries the loop on if it may call.
    pub(super) fn ending(&mut self, context: Context, mut outputs: Vec<Variable>) -> Body {
        let mut body = self.work(context);
        if self.dice.one_in(8) {
            // Bound too early, an output must be undone if the clause then fails.
            body.extend(outputs.pop().map(|output| self.binding(output)));
        }
        match context.lower {
            _ if context.nesting > 0 && self.dice.one_in(4) => {
                body.push(self.choice(context, |it, context| it.ending(context, outputs.clone())));
            }
            Some(lower) if self.dice.one_in(3) => {
                body.extend(self.inner_call(context, lower, outputs))
            }
            Some(lower) => body.extend(self.last_call(lower, outputs)),
            None => body.extend(self.bindings(outputs)),
        }
        body
    }

    /// A few goals that mostly succeed.
    pub(super) fn work(&mut self, context: Context) -> Body {
        (0..self.dice.pick(&[0, 0, 1, 1, 2, 3])).flat_map(|_| self.piece_of_work(context)).collect()
    }

    fn piece_of_work(&mut self, context: Context) -> Body {
        let result = self.fresh();
        let goals = match (self.dice.below(40), context.lower) {
            (0..6, _) if context.nesting > 0 => {
                vec![self.choice(context, |it, context| {
                    [it.work(context), it.bindings(vec![result])].concat()
                })]
            }
            (6..9, Some(lower)) => return self.side_call(lower),
            (9 | 10, _) => return vec![Subgoal::Cut],
            (11, _) => return vec![Subgoal::True],
            (12, _) if context.nesting > 0 => {
                let undone = self.apart(|it| {
                    [it.work(context.inside()), vec![it.binding(result), Subgoal::Fail]].concat()
                });
                vec![Subgoal::Not(undone), self.binding(result)]
            }
            (13 | 14, _) => {
                let alias = self.fresh();
                vec![self.unification(result, Term::Variable(alias)), self.binding(alias)]
            }
            (15, _) if self.dice.one_in(3) => return self.test(context),
            (16..20, _) => {
                let x = self.operand();
                vec![self.perturb(x, result)]
            }
            _ => vec![self.binding(result)],
        };
        self.known.push(result);
        goals
    }

    pub(super) fn bindings(&mut self, variables: Vec<Variable>) -> Body {
        let bind = |variable| {
            let goal = self.binding(variable);
            self.known.push(variable);
            goal
        };
        variables.into_iter().map(bind).collect()
    }

    fn binding(&mut self, variable: Variable) -> Subgoal {
        if self.dice.one_in(4) {
            let term = self.term();
            self.unification(variable, term)
        } else {
            is(variable, self.expression())
        }
    }

    fn unification(&mut self, variable: Variable, term: Term) -> Subgoal {
        let variable = Term::Variable(variable);
        if self.dice.one_in(3) {
            Subgoal::Unify(term, variable)
        } else {
            Subgoal::Unify(variable, term)
        }
    }

    fn choice(
        &mut self,
        context: Context,
        mut branch: impl FnMut(&mut Self, Context) -> Body,
    ) -> Subgoal {
        let context = context.inside();
        let (condition, then) = self.apart(|it| (it.condition(context), branch(it, context)));
        let otherwise = match self.dice.below(60) {
            58 => None,
            59 => Some(vec![Subgoal::Fail]),
            _ => Some(self.apart(|it| branch(it, context))),
        };
        Subgoal::If { condition, then, otherwise }
    }

    /// Goals that may well fail.
    pub(super) fn condition(&mut self, context: Context) -> Body {
        let mut goals = if self.dice.one_in(4) { self.work(context) } else { Vec::new() };
        for _ in 0..self.dice.pick(&[1, 1, 1, 2]) {
            goals.extend(self.test(context));
        }
        goals
    }

    fn test(&mut self, context: Context) -> Body {
        vec![match (self.dice.below(24), context.lower) {
            (0..3, _) if context.nesting > 0 => {
                Subgoal::Not(self.apart(|it| it.condition(context.inside())))
            }
            (3, _) if context.nesting > 0 => self.choice(context, Self::condition),
            (4..7, Some(lower)) => return self.testing_call(lower),
            (7, _) => Subgoal::Unify(self.term(), self.term()),
            (8, _) => Subgoal::Arithmetic(Goal::Is(self.operand(), self.expression())),
            (9, _) => self.dice.pick(&[Subgoal::True, Subgoal::Fail, Subgoal::Cut]),
            (10, _) => {
                let left = Expression::Literal(self.plan.constant(self.dice));
                Subgoal::Arithmetic(Goal::Is(left, self.guard().1))
            }
            _ => self.guard().goal(self.dice),
        }]
    }
}
