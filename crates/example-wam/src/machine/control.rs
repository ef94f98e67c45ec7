//! Calls, choice points, cut and exceptions.

use super::environments::EnvironmentMark;
use super::{Machine, Signal};
use crate::Problem;
use crate::code::{Clause, Key, Label};
use crate::term::{Cell, Functor, HeapMark, Quoting, SavedTerm};

/// Makes a runaway recursion an error to catch, before the system runs out of memory.
const MAX_BYTES: usize = 512 << 20;

/// A number of choice points.
#[derive(Clone, Copy)]
pub struct Level(pub usize);

impl From<Level> for Cell {
    fn from(level: Level) -> Self {
        Self::Integer(level.0 as i64)
    }
}

/// All that it takes to make a call again: with its remaining clauses, or for the unit's next answer.
#[derive(Clone, Copy)]
pub struct ChoicePoint<'a> {
    predicate: Functor,
    alternatives: &'a [Clause],
    first_argument: usize,
    /// How many pending calls the older choice points have. This one may have the next.
    pub older_calls: usize,
    continuation: Label,
    heap: HeapMark,
    pub environments: EnvironmentMark,
}

impl<'a> Machine<'a> {
    pub(super) fn call(&mut self, predicate: Functor) -> Result<(), Signal> {
        if self.bytes() > MAX_BYTES {
            return Err(Signal::Throw(self.heap.out_of_memory()));
        }
        match self.code.clauses(predicate) {
            [] => {
                let name = self.heap.symbols.name(predicate).to_owned();
                let culprit = self.heap.indicator(&name, predicate.arity());
                let procedure = self.heap.atom("procedure");
                Err(self.error("existence_error", &[procedure, culprit]))
            }
            clauses => match self.offer(predicate) {
                Some(pending) => self.resume(predicate, pending),
                None => self.try_clauses(predicate, clauses),
            },
        }
    }

    /// Enters the first clause that may match, leaving a choice point only if another may too.
    pub(super) fn try_clauses(
        &mut self,
        predicate: Functor,
        clauses: &'a [Clause],
    ) -> Result<(), Signal> {
        let key = Key::of(self.heap, &self.registers[..predicate.arity()]);
        let mut candidates = (0..clauses.len()).filter(|&index| clauses[index].key.admits(key));
        self.next = clauses[candidates.next().ok_or(Signal::Fail)?].start;
        self.cut_level = Level(self.choices.len());
        if let Some(second) = candidates.next() {
            self.push_choice(predicate, &clauses[second..]);
        }
        Ok(())
    }

    pub(super) fn push_choice(&mut self, predicate: Functor, alternatives: &'a [Clause]) {
        let choice = ChoicePoint {
            predicate,
            alternatives,
            first_argument: self.saved_arguments.len(),
            older_calls: self.pending_calls.len(),
            continuation: self.continuation,
            heap: self.heap.mark(),
            environments: self.environments.mark(self.choices.last().map(|it| it.environments)),
        };
        self.saved_arguments.extend_from_slice(&self.registers[..predicate.arity()]);
        self.heap.protect(choice.heap);
        self.choices.push(choice);
    }

    pub(super) fn backtrack(&mut self) -> Result<(), Signal> {
        let choice = *self.choices.last().ok_or(Signal::Fail)?;
        let arguments = &self.saved_arguments[choice.first_argument..];
        self.registers[..arguments.len()].copy_from_slice(arguments);
        self.continuation = choice.continuation;
        self.heap.restore(choice.heap);
        self.environments.restore(choice.environments);
        let pending = self.pending_calls.drain(choice.older_calls..).next();
        self.cut(Level(self.choices.len() - 1));
        match pending {
            Some(pending) => self.resume(choice.predicate, pending),
            None => self.try_clauses(choice.predicate, choice.alternatives),
        }
    }

    pub(super) fn cut(&mut self, Level(level): Level) {
        if let Some(oldest_cut) = self.choices.get(level) {
            self.saved_arguments.truncate(oldest_cut.first_argument);
            self.pending_calls.truncate(oldest_cut.older_calls);
            self.choices.truncate(level);
            self.heap.protect(self.choices.last().map(|choice| choice.heap).unwrap_or_default());
        }
    }

    pub(super) fn level(&self, term: Cell) -> Result<Level, Signal> {
        match self.heap.resolve(term) {
            Cell::Integer(level) => Ok(Level(level as usize)),
            _ => Err(Signal::Fail),
        }
    }

    /// Cuts back to the innermost `catch/3` whose goal is still running, so that backtracking
    /// enters its recovery clause: see `prelude.pl`.
    pub(super) fn unwind(&mut self, ball: Cell) -> Result<(), Problem> {
        let catch = self.heap.symbols.intern("$catch", 4);
        let is_running = |choice: &ChoicePoint| {
            let exited = self.saved_arguments[choice.first_argument];
            matches!(self.heap.resolve(exited), Cell::Variable(_))
        };
        let catcher = self.choices.iter().rposition(|it| it.predicate == catch && is_running(it));
        let Some(catcher) = catcher else {
            let mut text = Vec::new();
            self.heap.write(ball, Quoting::Quoted, &mut text).map_err(Problem::Output)?;
            return Err(Problem::Uncaught(String::from_utf8_lossy(&text).into_owned()));
        };
        self.ball = Some(SavedTerm::new(self.heap, ball));
        self.cut(Level(catcher + 1));
        Ok(())
    }

    pub(super) fn error(&mut self, formal: &str, arguments: &[Cell]) -> Signal {
        Signal::Throw(self.heap.error(formal, arguments, None))
    }

    fn bytes(&self) -> usize {
        let choices = size_of_val(&*self.choices) + size_of_val(&*self.saved_arguments);
        self.heap.bytes() + self.environments.bytes() + choices + size_of_val(&*self.pending_calls)
    }
}
