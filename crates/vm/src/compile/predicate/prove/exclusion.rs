//! The proof that a clause, or a branch of a `;`, shuts out a later one.
//!
//! Once the first has passed its guards, the later one must be sure to fail, and to raise no error
//! on the way: Prolog would try it on backtracking, and the unit never will. Both are run on symbols.

use alloc::vec;
use alloc::vec::Vec;
use core::iter;

use wamalu_opcode::Operation;
use wamalu_value::Rules;

use super::assumptions::{Assumptions, DeadEnd, Symbol};
use crate::compile::predicate::clause::{Clause, Construct, Leaf, Position, Statement, Token};
use crate::compile::predicate::library::{Relation, TermTest};
use crate::compile::predicate::refusal::Reason;
use crate::compile::predicate::signature::{Binding, CallPattern};
use crate::host::NodeBudget;

/// A later clause or branch is followed through no more disjunctions than this.
const MAX_FORKS: usize = 32;

/// Whether the heads alone rule each other out. It is far cheaper than a proof.
pub(crate) fn heads_differ(pattern: &CallPattern, first: &Clause, later: &Clause) -> bool {
    pattern.inputs().any(|(argument, _)| match (&first.head[argument], &later.head[argument]) {
        (Leaf::Variable(_), _) | (_, Leaf::Variable(_)) | (Leaf::Cell(_), Leaf::Cell(_)) => false,
        (one, other) => one != other,
    })
}

pub(crate) fn cuts_after_its_guards(clause: &Clause) -> bool {
    let first_other = goals(clause, 0).find(|it| it.guard.is_none());
    first_other.is_some_and(|it| matches!(clause.body[it.start], Statement::Cut))
}

pub(crate) struct Prover<'a> {
    pub(super) rules: Rules,
    pub(crate) budget: &'a mut NodeBudget,
}

impl<'a> Prover<'a> {
    pub(crate) fn new(rules: &Rules, budget: &'a mut NodeBudget) -> Self {
        Self { rules: *rules, budget }
    }

    /// The position from which a clause is known to shut out a later one, if there is any.
    pub(crate) fn clause_shuts_out(
        &mut self,
        pattern: &CallPattern,
        first: &Clause,
        later: &Clause,
    ) -> Result<Option<Position>, Reason> {
        self.budget.pay(first.lifetimes.len() + (later.lifetimes.len() + first.head.len()) / 16)?;
        let mut assumed = Assumptions::new(self.rules);
        let mut runs = [first, later]
            .map(|it| SymbolicRun { variables: vec![None; it.lifetimes.len()], cells: &it.cells });
        // Outputs are left out. One may then be taken for free where it is not, but if the clause goes
        // on, it has the value that is given to it here all the same.
        let matched = pattern.inputs().try_for_each(|(argument, input)| {
            // Unless both heads match there is nothing to prove, so their numbers are given.
            let given = later.head[argument].number().or(first.head[argument].number());
            let input = given
                .map_or(Ok(Symbol::Local(input.local, input.sort)), |it| assumed.constant(it))?;
            for (run, clause) in runs.iter_mut().zip([first, later]) {
                // An assumption that there is no room for only adds nothing to what is known.
                if run.unify(&mut assumed, &clause.head[argument], input) == Err(DeadEnd::Fails) {
                    return Err(DeadEnd::Fails);
                }
            }
            Ok(())
        });
        match matched {
            Ok(()) => self.prove(assumed, [(first, 0), (later, 0)], runs),
            Err(end) => Ok((end == DeadEnd::Fails).then_some(0)),
        }
    }

    /// The same for the two branches of a `;`, which start at these positions.
    pub(crate) fn branch_shuts_out(
        &mut self,
        clause: &Clause,
        bindings: &[Binding],
        branches: [Position; 2],
    ) -> Result<Option<Position>, Reason> {
        let symbol = |it: &Binding| {
            if let Binding::Bound(local, sort) = *it {
                Some(Symbol::Local(local, sort))
            } else {
                None
            }
        };
        let run =
            SymbolicRun { variables: bindings.iter().map(symbol).collect(), cells: &clause.cells };
        self.prove(
            Assumptions::new(self.rules),
            branches.map(|start| (clause, start)),
            [run.clone(), run],
        )
    }

    fn prove(
        &mut self,
        mut assumed: Assumptions,
        [(first, start), later]: [(&Clause, Position); 2],
        [mut run, later_run]: [SymbolicRun<'_>; 2],
    ) -> Result<Option<Position>, Reason> {
        let (mut goals, mut passed) = (goals(first, start).peekable(), start);
        // The leading guards are tried by themselves, so that the choice goes before the first call if
        // it can. Then come all the others.
        for is_leading in [true, false] {
            let before = passed;
            while let Some(goal) = goals.next_if(|it| !is_leading || it.guard.is_some()) {
                self.budget.pay(1)?;
                let Some(guard) = goal.guard else { continue };
                passed = goal.end;
                // A guard that the proof cannot follow only adds nothing to what is known.
                if run.pass(&mut assumed, guard) == Err(DeadEnd::Fails) {
                    return Ok(Some(passed));
                }
            }
            if (is_leading || passed > before)
                && self.is_sure_to_fail(&mut assumed, later, &later_run)?
            {
                return Ok(Some(passed));
            }
        }
        Ok(None)
    }

    /// Whether every way through the later clause or branch fails. The assumptions are left as they were.
    fn is_sure_to_fail(
        &mut self,
        assumed: &mut Assumptions,
        (clause, start): (&Clause, Position),
        run: &SymbolicRun<'_>,
    ) -> Result<bool, Reason> {
        let known = assumed.count();
        assumed.is_sealed = true;
        let (mut ways, mut is_sure, mut forks) = (vec![(start, run.clone(), known)], true, 0);
        while is_sure && let Some((position, mut run, count)) = ways.pop() {
            assumed.truncate(count);
            self.budget.pay(1)?;
            match clause.body.get(position) {
                Some(&Statement::Fork(Construct::Or, second)) if forks < MAX_FORKS => {
                    forks += 1;
                    self.budget.pay(run.variables.len() / 16)?;
                    ways.extend([(second, run.clone(), count), (position + 1, run, count)]);
                }
                _ => match goals(clause, position).next() {
                    Some(BodyGoal { guard: Some(guard), end, .. }) => {
                        match run.pass(assumed, guard) {
                            Ok(()) => ways.push((end, run, assumed.count())),
                            Err(end) => is_sure = end == DeadEnd::Fails,
                        }
                    }
                    _ => is_sure = false,
                },
            }
        }
        assumed.truncate(known);
        assumed.is_sealed = false;
        Ok(is_sure)
    }
}

/// A statement that can neither call nor leave a choice, and whether it is to succeed or to fail.
#[derive(Clone, Copy)]
struct Guard<'a> {
    statement: &'a Statement,
    holds: bool,
}

/// A statement, or a whole construct.
struct BodyGoal<'a> {
    guard: Option<Guard<'a>>,
    start: Position,
    end: Position,
}

/// The goals from a position to the end of its branch or condition.
fn goals(clause: &Clause, mut position: Position) -> impl Iterator<Item = BodyGoal<'_>> {
    use Statement::{Compare, Fail, Fork, Goto, Is, Library, Then, Unify};
    iter::from_fn(move || {
        let start = position;
        let guard = |statement, holds| Some(Guard { statement, holds });
        let (guard, end) = match clause.body[start..] {
            [] | [Goto(_) | Then, ..] => return None,
            [
                ref it @ (Is(..) | Compare(..) | Unify(..) | Library(Relation::Test(_), _) | Fail),
                ..,
            ] => (guard(it, true), start + 1),
            // A negation is a condition that leads to `fail`, with an empty second branch.
            [
                Fork(Construct::If, second),
                ref it @ (Compare(..) | Unify(..) | Library(Relation::Test(_), _)),
                Then,
                Fail,
                Goto(end),
                ..,
            ] if end == second => (guard(it, false), end),
            [Fork(_, second), ..] if let Goto(end) = clause.body[second - 1] => (None, end),
            _ => (None, start + 1),
        };
        position = end;
        Some(BodyGoal { guard, start, end })
    })
}

#[derive(Clone)]
struct SymbolicRun<'a> {
    cells: &'a [[Leaf; 2]],
    /// `None` for a variable that is not known to be bound.
    variables: Vec<Option<Symbol>>,
}

impl SymbolicRun<'_> {
    /// Assumes that the clause gets past a guard.
    fn pass(
        &mut self,
        assumed: &mut Assumptions,
        Guard { statement, holds }: Guard<'_>,
    ) -> Result<(), DeadEnd> {
        match statement {
            Statement::Is(leaf, tokens) => {
                let [value] = self.evaluate(assumed, tokens)?;
                self.unify(assumed, leaf, value)
            }
            Statement::Compare(comparison, tokens) => {
                let sides = self.evaluate(assumed, tokens)?;
                assumed.compare(*comparison, sides, holds)
            }
            Statement::Unify(left, right) => {
                match (self.leaf(assumed, left), self.leaf(assumed, right)) {
                    (Ok(left), Ok(right)) => assumed.identify([left, right], holds),
                    (Ok(value), _) if holds => self.unify(assumed, right, value),
                    (_, Ok(value)) if holds => self.unify(assumed, left, value),
                    _ => Ok(()),
                }
            }
            Statement::Library(Relation::Test(test), leaves) => {
                let values: Result<Vec<_>, _> =
                    leaves.iter().map(|it| self.leaf(assumed, it)).collect();
                match (*test, values.as_deref()) {
                    (TermTest::Identical, Ok(&[x, y])) => assumed.identify([x, y], holds),
                    (TermTest::NotIdentical | TermTest::NotUnifiable, Ok(&[x, y])) => {
                        assumed.identify([x, y], !holds)
                    }
                    (TermTest::Is(class), Ok(&[x])) => assumed.classify(x, class, holds),
                    (TermTest::Free, Ok(_)) if holds => Err(DeadEnd::Fails),
                    _ => Ok(()),
                }
            }
            Statement::Fail => Err(DeadEnd::Fails),
            _ => Err(DeadEnd::Unknown),
        }
    }

    fn leaf(&self, assumed: &mut Assumptions, leaf: &Leaf) -> Result<Symbol, DeadEnd> {
        match leaf {
            Leaf::Number(number) => assumed.constant(number),
            Leaf::Empty => assumed.empty(),
            Leaf::Cell(_) => Err(DeadEnd::Unknown),
            Leaf::Variable(variable) => self.variables[variable.0].ok_or(DeadEnd::Unknown),
        }
    }

    fn evaluate<const N: usize>(
        &self,
        assumed: &mut Assumptions,
        tokens: &[Token],
    ) -> Result<[Symbol; N], DeadEnd> {
        let mut stack = Vec::new();
        for token in tokens {
            let symbol = match *token {
                Token::Leaf(ref leaf) => {
                    self.leaf(assumed, leaf).and_then(|it| assumed.evaluate(it))?
                }
                // Within it, the same operation on the same symbols can have another value.
                Token::Mode(_) => return Err(DeadEnd::Unknown),
                Token::Apply(Operation::BuiltIn(operation)) => {
                    assumed.result(operation, stack.split_off(stack.len() - operation.arity()))?
                }
                // A host's function may answer differently each time.
                Token::Apply(Operation::Host(_)) | Token::Error(_) | Token::Opaque => {
                    return Err(DeadEnd::Unknown);
                }
            };
            stack.push(symbol);
        }
        stack.try_into().map_err(|_| DeadEnd::Unknown)
    }

    fn unify(
        &mut self,
        assumed: &mut Assumptions,
        leaf: &Leaf,
        value: Symbol,
    ) -> Result<(), DeadEnd> {
        let (mut next, mut parts) = (Some((leaf, value)), Vec::new());
        while let Some((leaf, value)) = next.take().or_else(|| parts.pop()) {
            match *leaf {
                Leaf::Cell(cell) => {
                    parts.extend(self.cells[cell].iter().zip(assumed.split(value)?));
                    continue;
                }
                Leaf::Variable(variable) => _ = self.variables[variable.0].get_or_insert(value),
                _ => {}
            }
            let other = self.leaf(assumed, leaf)?;
            assumed.identify([other, value], true)?;
        }
        Ok(())
    }
}
