//! Offers calls to the unit, and keeps those that it takes in choice points.

use wamalu::hand_over::{Call, Step};

use super::{Level, Machine, Signal, require};
use crate::code::Label;
use crate::term::Functor;

impl Machine<'_> {
    pub(super) fn offer(&mut self, predicate: Functor) -> Option<Call> {
        let procedure = self.code.procedure(predicate).filter(|_| self.hands_over)?;
        procedure.offer(self.unit, self.heap, &self.registers)
    }

    /// Takes the unit's next answer to a call, leaving a choice point only if it may have another.
    pub(super) fn resume(&mut self, predicate: Functor, mut call: Call) -> Result<(), Signal> {
        // The choice point comes first, so that the answer's bindings are trailed.
        let level = Level(self.choices.len());
        self.push_choice(predicate, &[]);
        let step = call.next_answer(self.unit, self.heap, &mut self.registers);
        self.pending_calls.push(call);
        match step {
            Step::More => {}
            Step::Last | Step::Failed => self.cut(level),
            Step::Declined { .. } => {
                // The machine's own answers come back through `end_rerun`.
                self.allocate(1);
                self.environments.store(0, level.into());
                self.continuation = Label::END_RERUN;
                return self.try_clauses(predicate, self.code.clauses(predicate));
            }
        }
        self.next = self.continuation;
        require(step != Step::Failed)
    }

    /// Passes over an answer that the unit has given already.
    pub(super) fn end_rerun(&mut self) -> Result<(), Signal> {
        let level = self.level(self.environments.load(0))?;
        require(self.pending_calls[self.choices[level.0].older_calls].is_new_answer())?;
        if self.choices.len() == level.0 + 1 {
            self.cut(level);
        }
        self.next = self.environments.deallocate();
        Ok(())
    }
}
