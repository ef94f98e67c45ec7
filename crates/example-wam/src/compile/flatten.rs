//! Takes the control constructs out of a rule's body.
//!
//! Each `;`, `->` or `\+` becomes a call to a new predicate, with a rule for each branch.
//! Arithmetic goals that follow one another become one step.

use std::collections::BTreeMap;

use super::{NotCallable, Rule, Step};
use crate::arithmetic::{self, ArithmeticGoal};
use crate::term::{Address, Cell, Heap};

struct Flattener<'a> {
    heap: &'a mut Heap,
    /// How often each variable occurs in the whole rule.
    occurrences: BTreeMap<Address, usize>,
    steps: Vec<Step>,
    branches: Vec<Rule>,
}

/// The rule's steps, and the rules of the new predicates that they call.
pub(super) fn rule(heap: &mut Heap, rule: &Rule) -> Result<(Vec<Step>, Vec<Rule>), NotCallable> {
    let occurrences = occurrences(heap, [rule.head, rule.body].into_iter().chain(rule.condition));
    let level = heap.top();
    heap.variable();
    let mut flattener = Flattener { heap, occurrences, steps: Vec::new(), branches: Vec::new() };
    if rule.condition.is_some() || rule.outer_level.is_none() && flattener.may_cut(rule.body) {
        flattener.steps.push(Step::GetLevel(level));
    }
    if let Some(mut condition) = rule.condition {
        // A cut in a condition is local to it, as in `call/1`.
        if flattener.may_cut(condition) {
            condition = flattener.heap.compound("call", &[condition]);
        }
        flattener.conjunction(condition, level)?;
        flattener.steps.push(Step::Cut(level));
    }
    flattener.conjunction(rule.body, rule.outer_level.unwrap_or(level))?;
    Ok((flattener.steps, flattener.branches))
}

fn occurrences(heap: &Heap, terms: impl IntoIterator<Item = Cell>) -> BTreeMap<Address, usize> {
    let mut counts = BTreeMap::new();
    for variable in terms.into_iter().flat_map(|term| heap.variables(term)) {
        *counts.entry(variable).or_default() += 1;
    }
    counts
}

impl Flattener<'_> {
    /// `level` is the variable that a `!` in it cuts back to.
    fn conjunction(&mut self, body: Cell, level: Address) -> Result<(), NotCallable> {
        let mut pending = vec![body];
        while let Some(goal) = pending.pop() {
            match self.heap.parts(goal) {
                Some((",", &[first, second])) => pending.extend([second, first]),
                Some(("true", [])) => {}
                Some(("!", [])) => self.steps.push(Step::Cut(level)),
                Some((";" | "->", [_, _]) | ("\\+", [_])) => self.choice(goal, level),
                _ if let Some(it) = arithmetic::goal(self.heap, goal) => self.arithmetic(it, goal),
                _ if let Cell::Variable(_) = goal => {
                    pending.push(self.heap.compound("call", &[goal]));
                }
                _ => self.steps.push(Step::Call(self.heap.functor(goal).ok_or(NotCallable)?, goal)),
            }
        }
        Ok(())
    }

    fn arithmetic(&mut self, goal: ArithmeticGoal, term: Cell) {
        let its_variables = self.heap.variables(term);
        if let Some(Step::Arithmetic { goals, variables }) = self.steps.last_mut() {
            goals.push(goal);
            variables.extend(its_variables);
        } else {
            self.steps
                .push(Step::Arithmetic { goals: vec![goal], variables: its_variables.collect() });
        }
    }

    fn choice(&mut self, construct: Cell, level: Address) {
        let outer_level = self.may_cut(construct).then_some(level);
        let shared = occurrences(self.heap, [construct])
            .into_iter()
            .filter(|(variable, inside)| *inside < self.occurrences[variable])
            .map(|(variable, _)| variable);
        let arguments: Vec<Cell> = shared.chain(outer_level).map(Cell::Variable).collect();
        let predicate = self.heap.symbols.unique("$choice", arguments.len());
        let head = self.heap.apply(predicate, &arguments);
        self.steps.push(Step::Call(predicate, head));

        let mut branch = |condition, body| {
            self.branches.push(Rule { predicate, head, condition, body, outer_level });
        };
        if let Some(("\\+", &[goal])) = self.heap.parts(construct) {
            branch(Some(goal), self.heap.atom("fail"));
            return branch(None, self.heap.atom("true"));
        }
        let mut rest = Some(construct);
        while let Some(alternatives) = rest.take() {
            let mut first = alternatives;
            if let Some((";", &[left, right])) = self.heap.parts(alternatives) {
                (first, rest) = (left, Some(right));
            }
            match self.heap.parts(first) {
                Some(("->", &[condition, then])) => branch(Some(condition), then),
                _ => branch(None, first),
            }
        }
    }

    /// It errs toward yes, which costs a register and changes no answer.
    fn may_cut(&self, goal: Cell) -> bool {
        self.heap.subterms(goal).any(|term| matches!(self.heap.parts(term), Some(("!", []))))
    }
}
