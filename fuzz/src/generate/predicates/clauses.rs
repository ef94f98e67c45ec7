//! The clauses of a predicate that counts down, and how a run chooses among them.

use super::data::is;
use super::guards::Guard;
use super::plan::{Plan, Role};
use super::writer::{Context, Writer};
use crate::generate::Dice;
use crate::model::{Binary, Body, Clause, Comparison, Expression, Subgoal, Term, Value};

const NESTING: usize = 2;

/// What tells the clause that ends the count from those that carry it on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Split {
    ZeroAndCut,
    ZeroAndGuard,
    GuardAndCut,
    TwoGuards,
    IfThenElse,
    /// Nothing does, so there is an answer at every count.
    Overlap,
}

pub(super) fn definition(dice: &mut Dice, plan: &Plan, predicate: usize) -> Vec<Clause> {
    use Split::*;
    let split = dice.pick(&[ZeroAndCut, ZeroAndGuard, GuardAndCut, TwoGuards, IfThenElse]);
    let split = if plan.searches(dice) { Overlap } else { split };
    if split == IfThenElse {
        return vec![Writer::new(dice, plan, predicate).only_clause()];
    }
    let mut clauses = vec![Writer::new(dice, plan, predicate).base_clause(split)];
    for _ in 0..dice.pick(&[0, 0, 0, 1, 1, 2]) {
        clauses.push(Writer::new(dice, plan, predicate).committing_clause(split));
    }
    let mut guards = vec![None];
    if dice.one_in(3) {
        let guard = Writer::new(dice, plan, predicate).guard();
        let opposite = guard.opposite();
        let opposite = if dice.one_in(6) { opposite.near_miss(dice, plan) } else { opposite };
        guards = vec![Some(guard), Some(opposite)];
    }
    for guard in guards {
        clauses.push(Writer::new(dice, plan, predicate).guarded_clause(split, guard));
    }
    if matches!(split, ZeroAndGuard | TwoGuards | Overlap) && dice.one_in(3) {
        clauses.rotate_left(1);
    }
    clauses
}

impl Writer<'_, '_> {
    fn only_clause(mut self) -> Clause {
        let condition = vec![self.is_counting().opposite().goal(self.dice)];
        let outputs = self.parameters(Role::Output);
        let then =
            self.apart(|it| it.ending(Context { nesting: NESTING - 1, lower: None }, outputs));
        let otherwise = self.step(|_, _| Vec::new());
        self.finish(vec![Subgoal::if_then_else(condition, then, otherwise)])
    }

    fn base_clause(mut self, split: Split) -> Clause {
        let mut body = Vec::new();
        if matches!(split, Split::ZeroAndCut | Split::ZeroAndGuard) {
            self.replace_parameter(self.counter, Term::Number(Value::integer(0)));
        } else if split != Split::Overlap {
            let guard = self.is_counting().opposite();
            let guard =
                if self.dice.one_in(20) { guard.near_miss(self.dice, self.plan) } else { guard };
            body.push(guard.goal(self.dice));
        }
        if matches!(split, Split::ZeroAndCut | Split::GuardAndCut) {
            body.push(Subgoal::Cut);
        }
        let mut outputs = self.parameters(Role::Output);
        outputs.retain(|&output| {
            let is_in_head = self.dice.one_in(2);
            if is_in_head {
                let term = self.term();
                self.replace_parameter(output, term);
            }
            !is_in_head
        });
        body.extend(self.ending(Context { nesting: NESTING - 1, lower: None }, outputs));
        self.finish(body)
    }

    /// One that may fail anywhere before its cut, and leave the call to the next. In a search it
    /// may have no cut.
    fn committing_clause(mut self, split: Split) -> Clause {
        let mut body = self.counting_guard(split);
        let inputs = self.parameters(Role::Input);
        let matches_in_head = !inputs.is_empty() && self.dice.one_in(3);
        if matches_in_head {
            let (input, constant) = (self.dice.pick(&inputs), self.plan.constant(self.dice));
            self.replace_parameter(input, Term::Number(constant));
            if self.dice.one_in(2) {
                self.head.arguments[input.0] = self.term();
            }
        }
        let cuts = !self.plan.searches(self.dice);
        let cuts_last = cuts && self.dice.one_in(8);
        body.extend(self.step(|it, context| {
            let condition = if matches_in_head { Vec::new() } else { it.condition(context) };
            [condition, Vec::from_iter((cuts && !cuts_last).then_some(Subgoal::Cut))].concat()
        }));
        body.extend(cuts_last.then_some(Subgoal::Cut));
        self.finish(body)
    }

    fn guarded_clause(mut self, split: Split, guard: Option<Guard>) -> Clause {
        let mut body = self.counting_guard(split);
        body.extend(guard.map(|guard| guard.goal(self.dice)));
        body.extend(self.step(|_, _| Vec::new()));
        self.finish(body)
    }

    fn is_counting(&self) -> Guard {
        Guard(Comparison::Greater, Expression::Variable(self.counter), Expression::integer(0))
    }

    /// None is needed after a cut.
    fn counting_guard(&mut self, split: Split) -> Body {
        let is_needed = matches!(split, Split::ZeroAndGuard | Split::TwoGuards | Split::Overlap);
        Vec::from_iter(is_needed.then(|| self.is_counting().goal(self.dice)))
    }

    /// Counts down, and carries on after the opening goals.
    fn step(&mut self, opening: impl FnOnce(&mut Self, Context) -> Body) -> Body {
        let (counter, lower) = (Expression::Variable(self.counter), self.fresh());
        let count =
            is(lower, Expression::binary(Binary::Subtract, counter, Expression::integer(1)));
        let context = Context { nesting: NESTING, lower: Some(lower) };
        [vec![count], opening(self, context), self.ending(context, self.parameters(Role::Output))]
            .concat()
    }
}
