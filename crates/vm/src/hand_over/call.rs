//! A call that the unit has taken, from its first answer to its last or to the end of its rerun.

use alloc::sync::Arc;
use core::sync::atomic::Ordering::Relaxed;
use core::{fmt, mem};

use smallvec::SmallVec;

use super::account::Nanoseconds;
use super::cause::Cause;
use super::engine::Engine;
use super::escrow::{Escrow, Place};
use super::record::Record;
use crate::host::{Error, ErrorKind};
use crate::run::{Generator, Outcome, Pending};
use crate::unit::Unit;

/// A call that the unit has taken. Keep it in a choice point, and drop it on a cut or an exception.
///
/// It holds no unit and none of the engine's terms, so it may move to another thread. It goes on
/// with the clauses, flags and limits that it began with.
pub struct Call {
    record: Arc<Record>,
    state: State,
    /// The answers that it has given. In a rerun, those that are still to be skipped.
    answers: u64,
    /// What the engine would have taken so far, and what entering the unit has.
    saved: Nanoseconds,
    spent: Nanoseconds,
    /// What it counts for among the bytes of pending calls, or 0 if it is not one of them.
    bytes: usize,
}

enum State {
    Running(Pending),
    Finished,
    /// Until the engine's clauses give a new answer, their predicate is not offered.
    Rerunning(Arc<Cause>),
    CaughtUp(Arc<Cause>),
}

/// How one step of a [`Call`] came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Step {
    /// The outputs are bound. On backtracking, undo that and ask again.
    More,
    /// The outputs are bound, and there is no other answer.
    Last,
    /// There is no answer, or no further one.
    Failed,
    /// Nothing is bound. Run the engine's own clauses, and pass over the answers that were given
    /// already: see [`Call::is_new_answer`].
    Declined {
        /// How many those are.
        skip: u64,
    },
}

impl Call {
    #[inline]
    pub(super) fn new(record: Arc<Record>, code: Generator, spent: Nanoseconds) -> Self {
        record.calls.fetch_add(1, Relaxed);
        let state = State::Running(Pending::new(code));
        Self { record, state, answers: 0, saved: 0, spent, bytes: 0 }
    }

    /// Runs to the next answer, and binds the outputs by [`unify`](crate::Host::unify). Pass the arguments that
    /// were offered. Any unit will do that has the same declarations.
    ///
    /// After any step but [`Step::More`] it only fails. So a choice point may keep it during a rerun.
    pub fn next_answer<E: Engine>(
        &mut self,
        unit: &mut Unit,
        engine: &mut E,
        arguments: &mut [E::Term],
    ) -> Step {
        let pending = match &mut self.state {
            State::Running(pending) => pending,
            State::Finished | State::Rerunning(_) | State::CaughtUp(_) => return Step::Failed,
        };
        let count = arguments.len().min(self.record.predicate.arity);
        let mut places: SmallVec<[_; 8]> = (0..count).map(Place::Argument).collect();
        let mut escrow = Escrow::new(engine, arguments, unit.limits().max_stack());
        unit.workspace.work = 0;
        let outcome = unit.next_answer(pending, &mut escrow, &mut places);
        let outcome = escrow.room.map_or(Err(Error::new(ErrorKind::Stack)), |_| outcome);
        let (copying, answer, is_last) =
            (escrow.copying_time(), escrow.answer, pending.is_finished());
        let bytes = unit.workspace.weigh(pending);

        let prices = self.record.account.prices;
        let spent = prices.entry + copying;
        let saved = prices.operation.saturating_mul(unit.workspace.work as Nanoseconds);
        let inputs = if self.answers == 0 { self.spent } else { 0 };
        (self.saved, self.spent) = (self.saved.saturating_add(saved), self.spent + spent);

        let has_answer = match outcome {
            Ok(Outcome::Unfit) => return self.decline(Cause::Arguments),
            Ok(outcome) => outcome == Outcome::True,
            Err(error) => return self.decline(Cause::of_error(error)),
        };
        if let Some(number) =
            answer.iter().flat_map(|it| it.1.numbers()).find(|it| !engine.can_hold(it))
        {
            return self.decline(Cause::CannotHold(number.clone()));
        }
        if self.record.account.add(saved - spent - inputs) {
            self.record.note_cause(Cause::Slow.into());
        }
        if !self.occupy(bytes) {
            return self.decline(Cause::TooManyPending);
        }
        if !is_last && self.record.account.is_resting() && self.is_better_rerun(unit) {
            return self.decline(Cause::Slow);
        }

        let mut answer = answer.into_iter();
        let is_bound = has_answer && answer.all(|(at, it)| it.unify(engine, &mut arguments[at]));
        self.answers += 1;
        if is_bound && !is_last {
            return Step::More;
        }
        self.occupy(0);
        self.state = State::Finished;
        if is_bound { Step::Last } else { Step::Failed }
    }

    /// After [`Step::Declined`], ask this at each answer of the engine's own clauses, and backtrack
    /// unless it is true.
    ///
    /// Until it is first true, or the call is dropped, the predicate's offers are declined. So a
    /// recursion that ends in an error is not tried again at each level.
    pub fn is_new_answer(&mut self) -> bool {
        let State::Rerunning(cause) = &self.state else { return true };
        if self.answers > 0 {
            self.answers -= 1;
            return false;
        }
        self.state = State::CaughtUp(cause.clone());
        self.record.reruns.fetch_sub(1, Relaxed);
        true
    }

    /// Why it was declined, if it was.
    pub fn cause(&self) -> Option<&Cause> {
        match &self.state {
            State::Rerunning(cause) | State::CaughtUp(cause) => Some(cause),
            State::Running(_) | State::Finished => None,
        }
    }

    /// Whether its answers have lost a fair part of what repeating them would take. A rerun under
    /// other clauses or flags might skip the wrong answers, so it is never chosen.
    #[cold]
    fn is_better_rerun(&self, unit: &Unit) -> bool {
        let State::Running(pending) = &self.state else { return false };
        let own = pending.generator();
        let present = || self.record.code(&own.0.values, unit.rules());
        self.spent - self.saved > self.saved / 4
            && matches!(present(), Some(Ok(it)) if Arc::ptr_eq(&it.0, &own.0))
    }

    /// Changes its share of the room for pending calls, and says whether it fits.
    #[inline]
    fn occupy(&mut self, bytes: usize) -> bool {
        let (common, before) = (&self.record.common, mem::replace(&mut self.bytes, bytes));
        if bytes == before {
            return true;
        }
        let change = bytes.wrapping_sub(before);
        let all_bytes = common.pending_bytes.fetch_add(change, Relaxed).wrapping_add(change);
        let is_too_many = before == 0
            && common.pending_calls.fetch_add(1, Relaxed) >= common.settings.max_pending_calls;
        if bytes == 0 {
            common.pending_calls.fetch_sub(1, Relaxed);
        }
        bytes < before || !is_too_many && all_bytes <= common.settings.max_pending_bytes
    }

    #[cold]
    fn decline(&mut self, cause: Cause) -> Step {
        self.occupy(0);
        if cause != Cause::Interrupted {
            // The unit is taken to be ten times as fast as the engine.
            self.record.account.add_waste(self.spent + self.saved / 10);
        }
        let cause = Arc::new(cause);
        self.record.note_decline(cause.clone());
        self.record.reruns.fetch_add(1, Relaxed);
        self.state = State::Rerunning(cause);
        Step::Declined { skip: self.answers }
    }
}

impl Drop for Call {
    #[inline]
    fn drop(&mut self) {
        self.occupy(0);
        if let State::Rerunning(_) = self.state {
            self.record.reruns.fetch_sub(1, Relaxed);
        }
    }
}

impl fmt::Debug for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut call = f.debug_struct("Call");
        call.field("predicate", &self.record.predicate).field("cause", &self.cause());
        call.finish_non_exhaustive()
    }
}
