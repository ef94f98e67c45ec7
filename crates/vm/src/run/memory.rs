//! What the waiting frames and the choice points of a run hold, and the limit on that.

use core::mem;

use wamalu_value::Number;

use super::choice_stack::DigitCount;
use super::machine::{Machine, stack_is_full};
use crate::host::{Error, ErrorKind, Host};

impl<H: Host> Machine<'_, '_, '_, H> {
    /// Stops the run if its stacks take too many bytes, or if the host wants it to.
    #[inline]
    pub(super) fn check(&mut self, words: usize) -> Result<(), Error<H::Term>> {
        if self.host.is_interrupted() {
            return Err(Error::new(ErrorKind::Interrupted));
        }
        self.choices.digits.made += mem::take(&mut self.stack.made_bytes);
        let room = self.room(words).ok_or_else(|| stack_is_full(()))?;
        let DigitCount { weighed, made } = self.choices.digits;
        // Near the limit, a sixteenth of it keeps the walks from coming too often.
        let is_due = made > room.saturating_sub(weighed).max(self.max_stack() / 16);
        if (is_due || weighed > room) && self.weigh_digits() > room {
            return Err(stack_is_full(()));
        }
        Ok(())
    }

    /// The frames of typed code hold none.
    #[cold]
    fn weigh_digits(&mut self) -> u64 {
        self.choices.weigh_digits(&self.stack.values()[..self.stack.base])
    }

    fn max_stack(&self) -> u64 {
        self.compiled.source.rules.limits.max_stack()
    }

    /// How many more bytes the stacks may take, their digits aside.
    #[inline]
    pub(super) fn room(&self, words: usize) -> Option<u64> {
        let bytes = self.stack.base * size_of::<Number>()
            + words * size_of::<i64>()
            + size_of_val(&self.callers[..])
            + self.choices.bytes();
        self.max_stack().checked_sub(bytes as u64)
    }
}
