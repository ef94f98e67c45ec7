//! The state of one run. The general loop works on it, and typed code starts from it and comes back
//! to it.

use smallvec::SmallVec;
use wamalu_opcode::Label;
use wamalu_value::Number;

use super::choice_stack::ChoiceStack;
use super::program::Compiled;
use super::registers::Registers;
use super::variant::Variant;
use crate::evaluate::Stack;
use crate::execute::Halt;
use crate::execute::native::Tiering;
use crate::heap::Heap;
use crate::host::{Declarations, Error, ErrorKind, Host, NodeBudget};

/// Who waits for a procedure to end.
pub(super) enum Caller<'a> {
    /// The general loop, whose frame starts here, at the call with these two ways on.
    General { base: usize, after: Label, otherwise: Label },
    /// Any number of typed calls. The link of the window at this place says which is the last.
    Typed { variant: &'a Variant<i64>, place: usize },
}

/// Typed code that has halted, with its window at this place.
pub(super) struct Halted<'a> {
    pub(super) variant: &'a Variant<i64>,
    pub(super) halt: Halt,
    pub(super) place: usize,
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
    /// Collects the heap, and then goes on from an instruction in the general loop.
    Collect(Label),
    /// Ends the present frame, with this many results on top, or by failing.
    Return(Option<u32>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Refused {
    /// A list was not one that the unit takes.
    Input,
    /// The host would not unify it.
    Output,
}

/// For tests: what is seldom done is done all the time.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stress {
    pub(crate) specialises_at_once: bool,
    pub(crate) collects_often: bool,
}

/// The code lives for `'a`, the run for `'w`, and the host's registers for `'r`.
pub(super) struct Machine<'a, 'w, 'r, H: Host> {
    pub(super) compiled: &'a Compiled,
    pub(super) may_run_typed_code: bool,
    pub(super) stress: Stress,
    pub(super) tiering: Option<&'w Tiering>,
    pub(super) declared: &'w Declarations,
    pub(super) host: &'w mut H,
    pub(super) registers: &'w mut Registers<'r, H::Term>,
    pub(super) stack: &'w mut Stack,
    pub(super) choices: &'w mut ChoiceStack,
    pub(super) work: &'w mut u64,
    pub(super) heap: &'w mut Heap,
    /// How many of the narrow words belong to calls that are waiting.
    pub(super) words_in_use: usize,
    pub(super) callers: SmallVec<[Caller<'a>; 4]>,
    pub(super) budget: NodeBudget,
    /// Why the run has failed, if that was at the border with the host.
    pub(super) refused: Option<Refused>,
}

pub(super) fn stack_is_full<T, E>(_: E) -> Error<T> {
    Error::new(ErrorKind::Stack)
}

impl<'a, H: Host> Machine<'a, '_, '_, H> {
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
        self.stack.pad(depth).map_err(stack_is_full)
    }
}
