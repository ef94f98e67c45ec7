//! The state of one run. The general loop works on it, and typed code starts from it and comes back
//! to it.

use smallvec::SmallVec;
use wamalu_opcode::Label;
use wamalu_value::Number;

use super::program::Compiled;
use super::registers::Registers;
use super::variant::Variant;
use crate::evaluate::Stack;
use crate::execute::native::Tiering;
use crate::host::{Declarations, Error, ErrorKind, Host, NodeBudget};

/// Who waits for a procedure to end.
pub(super) enum Caller<'a> {
    /// The general loop, whose frame starts here, at the call with these two ways on.
    General { base: usize, after: Label, otherwise: Label },
    /// Any number of typed calls. The link of the window at this place says which is the last.
    Typed { variant: &'a Variant<i64>, place: usize },
}

/// What a run does next.
#[derive(Clone, Copy)]
pub(super) enum Next {
    /// Goes on from an instruction, as typed code on 64-bit words if it can.
    Narrow(Label),
    /// The same on 128-bit words.
    Wide(Label),
    /// Goes on from an instruction in the general loop.
    General(Label),
    /// Ends the present frame, with this many results on top, or by failing.
    Return(Option<usize>),
}

pub(super) struct Machine<'a, 'r, H: Host> {
    pub(super) compiled: &'a Compiled,
    pub(super) tiering: Option<&'a Tiering>,
    pub(super) declared: &'a Declarations,
    pub(super) host: &'a mut H,
    pub(super) registers: Registers<'r, H::Term>,
    pub(super) stack: &'a mut Stack,
    /// Where on that stack the present frame starts.
    pub(super) base: usize,
    /// How many of the narrow words belong to calls that are waiting.
    pub(super) words_in_use: usize,
    pub(super) callers: SmallVec<[Caller<'a>; 4]>,
    pub(super) budget: NodeBudget,
}

pub(super) fn stack_is_full<T, E>(_: E) -> Error<T> {
    Error::new(ErrorKind::Stack)
}

impl<'a, H: Host> Machine<'a, '_, H> {
    /// Stops the run if the frames take too many bytes, or if the host wants it to.
    #[inline]
    pub(super) fn check(&mut self, words: usize) -> Result<(), Error<H::Term>> {
        if self.host.is_interrupted() {
            return Err(Error::new(ErrorKind::Interrupted));
        }
        self.room(words).map(drop).ok_or_else(|| stack_is_full(()))
    }

    /// How many more bytes the frames may take.
    #[inline]
    pub(super) fn room(&self, words: usize) -> Option<u64> {
        let bytes = self.base * size_of::<Number>()
            + words * size_of::<i64>()
            + size_of_val(&self.callers[..]);
        self.compiled.source.rules.limits.max_stack().checked_sub(bytes as u64)
    }

    #[inline]
    pub(super) fn push_caller(&mut self, caller: Caller<'a>) -> Result<(), Error<H::Term>> {
        self.callers.try_reserve(1).map(|()| self.callers.push(caller)).map_err(stack_is_full)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, value: Number) -> Result<(), Error<H::Term>> {
        self.stack.push(value).map_err(Error::from_fault)
    }

    /// Makes the present frame this deep.
    #[inline]
    pub(super) fn pad(&mut self, depth: usize) -> Result<(), Error<H::Term>> {
        self.stack.pad(self.base + depth).map_err(stack_is_full)
    }
}
