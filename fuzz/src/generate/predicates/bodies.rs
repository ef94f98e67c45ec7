//! The goals of a body. Whichever way a run takes through them, they bind what they are asked to.

use super::data::modulo;
use super::writer::{Context, Writer};
use crate::model::{
    Arrow, Binary, Body, Expression, Fold, Goal, Library, Subgoal, Term, Value, Variable, Wrapper,
};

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
                body.extend(self.call_and_return(context, lower, outputs))
            }
            Some(lower) => body.extend(self.last_call(lower, outputs)),
            None => body.extend(self.bindings(outputs)),
        }
        body
    }

    /// Carries the loop on, and leaves work to do on the way back.
    fn call_and_return(
        &mut self,
        context: Context,
        lower: Variable,
        outputs: Vec<Variable>,
    ) -> Body {
        let mut body = [self.inner_call(lower), self.work(context)].concat();
        let Some((&first, others)) = outputs.split_first() else {
            return [body, vec![Subgoal::True]].concat();
        };
        let newest = self.known.last().copied().unwrap_or(lower);
        body.push(self.successor(newest, first));
        body.extend(self.bindings(others.to_vec()));
        body
    }

    /// A few goals that mostly succeed.
    pub(super) fn work(&mut self, context: Context) -> Body {
        (0..self.dice.pick(&[0, 0, 1, 1, 2, 3])).flat_map(|_| self.piece_of_work(context)).collect()
    }

    fn piece_of_work(&mut self, context: Context) -> Body {
        let result = self.fresh();
        let goals = match (self.dice.below(40), context.lower) {
            _ if self.plan.searches(self.dice) => self.search(context, result),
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
                vec![Subgoal::Wrapped(self.negation(), undone), self.binding(result)]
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

    /// Binds the result by goals that backtrack or call the library.
    fn search(&mut self, context: Context, result: Variable) -> Body {
        let may_nest = self.plan.has_library && context.nesting > 0;
        match self.dice.below(32) {
            0..6 if may_nest => vec![self.aggregate(context.inside(), result)],
            6 | 7 if may_nest => {
                vec![Subgoal::Wrapped(Wrapper::Once, self.filtered(context.inside(), result))]
            }
            8 | 9 if may_nest => {
                let unused = self.fresh();
                let goals = self.apart(|it| it.filtered(context.inside(), unused));
                vec![Subgoal::Wrapped(Wrapper::Ignore, goals), self.binding(result)]
            }
            // The result may or may not be bound after the first goal.
            10 if may_nest && self.dice.one_in(3) => {
                let goals = self.apart(|it| it.filtered(context.inside(), result));
                let is_free = vec![Subgoal::Library(Library::Var, vec![result.into()])];
                let fallback =
                    Subgoal::if_then_else(is_free, vec![self.binding(result)], Vec::new());
                vec![Subgoal::Wrapped(Wrapper::Ignore, goals), fallback]
            }
            11..15 if self.plan.has_library => self.relation(result),
            15..18 => [self.filtered(context, result), vec![Subgoal::Cut]].concat(),
            18..22 => self.filtered(context, result),
            _ => self.generator(context, result),
        }
    }

    /// Binds the result, mostly in several ways.
    fn generator(&mut self, context: Context, result: Variable) -> Body {
        let alternative = |it: &mut Self| {
            let work = if context.nesting > 0 { it.work(context.inside()) } else { Vec::new() };
            [work, vec![it.binding(result)]].concat()
        };
        let goals = match (self.dice.below(9), context.lower) {
            (0..4, _) if self.plan.has_library => self.range(result),
            (4, Some(lower)) => [self.side_call(lower), vec![self.binding(result)]].concat(),
            (5, _) if context.nesting > 0 => {
                let first = self.apart(alternative);
                vec![Subgoal::Or(first, self.apart(|it| it.generator(context.inside(), result)))]
            }
            (6, _) if context.nesting > 0 => {
                let item = self.fresh();
                let (condition, then) =
                    self.apart(|it| (it.filtered(context.inside(), item), alternative(it)));
                let otherwise = Some(self.apart(alternative));
                vec![Subgoal::If { condition, arrow: Arrow::Soft, then, otherwise }]
            }
            _ => vec![Subgoal::Or(self.apart(alternative), self.apart(alternative))],
        };
        self.known.push(result);
        goals
    }

    /// A generator, and mostly a test of its answers.
    fn filtered(&mut self, context: Context, result: Variable) -> Body {
        let generator = self.generator(context, result);
        if self.dice.one_in(4) { generator } else { [generator, self.test(context)].concat() }
    }

    fn aggregate(&mut self, context: Context, result: Variable) -> Subgoal {
        let (generator, value) = self.apart(|it| {
            let (item, perturbed) = (it.fresh(), it.fresh());
            let mut goals = match it.dice.one_in(3) {
                true => it.filtered(context, item),
                false => [it.generator(context, item), it.work(context)].concat(),
            };
            let item = Expression::Variable(item);
            let value = match it.dice.below(8) {
                0 | 1 => {
                    goals.push(it.perturb_at(modulo(item.clone(), 3), item, perturbed));
                    Expression::Variable(perturbed)
                }
                // A few of these outgrow one word or two.
                2 => {
                    let large = it.dice.pick(&[1 << 61, 1 << 62, -1 << 62, 1_i128 << 126]);
                    let large = it.plan.readable(Value::integer(large));
                    Expression::binary(Binary::Add, item, Expression::Literal(large))
                }
                3 | 4 => it.expression(),
                _ => it.operand(),
            };
            (goals, value)
        });
        let fold = match self.dice.below(6) {
            0 => Fold::Count,
            1 => Fold::Max(value),
            2 => Fold::Min(value),
            _ => Fold::Sum(value),
        };
        Subgoal::Aggregate { fold, generator, result: result.into() }
    }

    fn negation(&mut self) -> Wrapper {
        let is_named = self.plan.has_library && self.dice.one_in(3);
        if is_named { Wrapper::Not } else { Wrapper::NotProvable }
    }

    /// An if-then-else, or in a search any other goal with two branches.
    fn choice(
        &mut self,
        context: Context,
        mut branch: impl FnMut(&mut Self, Context) -> Body,
    ) -> Subgoal {
        let (context, searches) = (context.inside(), self.plan.searches(self.dice));
        let (condition, then) = self.apart(|it| {
            let item = it.fresh();
            let generates = searches && it.dice.one_in(2);
            let condition =
                if generates { it.filtered(context, item) } else { it.condition(context) };
            (condition, branch(it, context))
        });
        let otherwise = match self.dice.below(if searches { 12 } else { 60 }) {
            10 => None,
            11 => Some(vec![Subgoal::Fail]),
            _ => Some(self.apart(|it| branch(it, context))),
        };
        match (self.dice.below(3), otherwise) {
            (0, Some(otherwise)) if searches => Subgoal::Or([condition, then].concat(), otherwise),
            (1, otherwise) if searches => {
                Subgoal::If { condition, arrow: Arrow::Soft, then, otherwise }
            }
            (_, otherwise) => Subgoal::If { condition, arrow: Arrow::Hard, then, otherwise },
        }
    }

    /// A test that backtracks or calls the library.
    fn searching_test(&mut self, context: Context) -> Body {
        let (item, may_nest) = (self.fresh(), context.nesting > 0);
        match self.dice.below(16) {
            0..3 if may_nest && self.plan.has_library => vec![self.apart(|it| {
                let generator = it.generator(context.inside(), item);
                Subgoal::ForAll { generator, test: it.condition(context.inside()) }
            })],
            // Its result is given, so it is only compared.
            3 if may_nest && self.plan.has_library => {
                vec![self.binding(item), self.aggregate(context.inside(), item)]
            }
            4..6 if may_nest => {
                let [left, right] =
                    [(); 2].map(|()| self.apart(|it| it.condition(context.inside())));
                vec![Subgoal::Or(left, right)]
            }
            6 | 7 if may_nest => self.filtered(context.inside(), item),
            _ if self.plan.has_library => self.library_test(),
            _ => vec![self.guard().goal(self.dice)],
        }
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
        if self.plan.searches(self.dice) {
            return self.searching_test(context);
        }
        vec![match (self.dice.below(24), context.lower) {
            (0..3, _) if context.nesting > 0 => {
                Subgoal::Wrapped(self.negation(), self.apart(|it| it.condition(context.inside())))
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
