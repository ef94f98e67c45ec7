//! The state of one run of the general loop, which is also what untagged code starts from and comes
//! back to. `general` and `untagged` each do their part of the work on it.

use alloc::vec::Vec;
use core::hint::cold_path;

use smallvec::SmallVec;
use wamalu_opcode::Label;
use wamalu_value::Number;

use super::entrance::{Blocks, Entrances};
use super::program::Compiled;
use super::registers::Registers;
use crate::evaluate::Stack;
use crate::execute::native::Tiering;
use crate::host::{Declarations, Error, ErrorKind, Host, NodeBudget};

/// What a unit keeps of its untagged stack between runs.
const KEPT_WORDS: usize = 1 << 16;

/// A unit's stacks of untagged words.
#[derive(Default)]
pub(super) struct Words {
    pub(super) narrow: Vec<i64>,
    pub(super) wide: Vec<i128>,
}

impl Words {
    #[inline]
    pub(super) fn release(&mut self) {
        if self.narrow.capacity() > KEPT_WORDS {
            cold_path();
            self.narrow = Vec::new();
        }
    }
}

/// Who waits for a procedure to end.
pub(super) enum Caller<'a> {
    /// The general loop, whose frame starts here, at the call with these two ways on.
    General { base: usize, after: Label, otherwise: Label },
    /// Any number of untagged calls. The link of the window at this place says which is the last.
    Untagged { variant: &'a Blocks<i64>, place: usize },
}

/// What a run does next.
#[derive(Clone, Copy)]
pub(super) enum Next {
    /// Goes on from an instruction, untagged if it can.
    Arrive(Label),
    /// The same, but narrow words have just stepped aside.
    Widen(Label),
    /// Goes on from an instruction in the general loop.
    Interpret(Label),
    /// Ends the present frame, with this many results on top, or by failing.
    Return(Option<usize>),
}

pub(super) struct Machine<'a, 'r, H: Host> {
    pub(super) compiled: &'a Compiled,
    /// `None` keeps the run in the general loop.
    pub(super) entrances: Option<&'a Entrances>,
    pub(super) tiering: Option<&'a Tiering>,
    pub(super) declared: &'a Declarations,
    pub(super) host: &'a mut H,
    pub(super) registers: &'a mut Registers<'r, H::Term>,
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
    /// How many more bytes the frames may take, unless they take too many or the host wants to stop.
    #[inline]
    pub(super) fn check(&mut self, words: usize) -> Result<u64, Error<H::Term>> {
        if self.host.is_interrupted() {
            return Err(Error::new(ErrorKind::Interrupted));
        }
        self.room(words).ok_or_else(|| stack_is_full(()))
    }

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

    /// Makes the present frame this deep.
    #[inline]
    pub(super) fn pad(&mut self, depth: usize) -> Result<(), Error<H::Term>> {
        self.stack.pad(self.base + depth).map_err(stack_is_full)
    }
}
