//! What the frames and the choice points of a run keep alive, and the limit on that.

use core::mem;

use wamalu_value::Number;
use wamalu_value::inline::Tag;

use super::choice_stack::{ChoiceStack, DigitCount};
use super::machine::{Caller, Machine, stack_is_full};
use crate::evaluate::Stack;
use crate::execute::link_of;
use crate::heap::{HeapWord, Pace, Poll, Roots};
use crate::host::{Error, ErrorKind, Host};
use crate::specialise::Liveness;
use crate::specialise::ir::{Operand, SiteIndex};

/// The frames of both kinds and the choice points, while the top frame is in the general loop.
struct Frames<'a, 'c> {
    stack: &'a mut Stack,
    callers: &'a [Caller<'c>],
    words: &'a mut [i64],
    choices: &'a mut ChoiceStack,
    liveness: &'a Liveness,
}

impl Roots for Frames<'_, '_> {
    fn visit(
        &mut self,
        mut visit: impl FnMut(&mut HeapWord) -> Result<(), ErrorKind>,
    ) -> Result<(), ErrorKind> {
        for value in self.stack.values_mut() {
            if let Some(mut word) = HeapWord::in_frame(value) {
                visit(&mut word)?;
                *value = word.to_frame();
            }
        }
        let mut visit_bits = |bits: &mut i64| {
            let mut word = HeapWord(*bits);
            visit(&mut word).map(|()| *bits = word.0)
        };
        for caller in self.callers {
            let &Caller::Typed { variant, mut place } = caller else { continue };
            // Each window's link says which call waits below it, and so what that has saved.
            while let link = link_of(&self.words[place..])
                && link != SiteIndex::OUTSIDE
            {
                let site = &variant.executable.graph().sites[link.index()];
                place -= usize::from(site.shift);
                for value in site.after.values.iter().filter(|it| it.tag == Tag::HEAP_WORD) {
                    let Operand::Slot(slot) = value.operand else { continue };
                    visit_bits(&mut self.words[place + slot.index()])?;
                }
            }
        }
        self.choices.visit_heap_words(|at| self.liveness.kept_at(at).count(), visit_bits)
    }
}

impl<H: Host> Machine<'_, '_, '_, H> {
    /// Frees the lists that nothing holds. `words` is the stack of typed code.
    #[cold]
    pub(super) fn collect(&mut self, words: &mut [i64]) -> Result<(), Error<H::Term>> {
        let stack_bytes = self.stack_bytes(self.words_in_use);
        let room = self.max_stack().saturating_sub(stack_bytes + self.choices.digits.weighed);
        let pace =
            if self.stress.collects_often { Pace::Often } else { Pace::InStepWith(stack_bytes) };
        let Self { stack, callers, choices, heap, host, compiled, .. } = self;
        let frames =
            &mut Frames { stack, callers, words, choices, liveness: compiled.source.liveness() };
        heap.collect(frames, room, pace, &mut Poll::new(|| host.is_interrupted()))
            .map_err(Error::new)
    }

    /// Whether the stacks are past the limit only by the lists that were last found alive.
    #[inline(always)]
    pub(super) fn may_gain_room(&self, words: usize) -> bool {
        self.heap.live_bytes() > 0 && self.room(words).is_none()
    }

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
        self.max_stack().checked_sub(self.stack_bytes(words) + self.heap.live_bytes())
    }

    #[inline]
    fn stack_bytes(&self, words: usize) -> u64 {
        let bytes = self.stack.base * size_of::<Number>()
            + words * size_of::<i64>()
            + size_of_val(&self.callers[..])
            + self.choices.bytes();
        bytes as u64
    }
}
