//! The paths that compiled code can take. Each gives the general loop's answer, or steps aside
//! having changed nothing, and the next is tried.

use alloc::boxed::Box;

use smallvec::SmallVec;
use wamalu_value::Number;

use super::call::{self, Halted, Progress};
use super::entrance::Entrances;
use super::entry::Entry;
use super::machine::{Machine, Words};
use super::medium::Buffers;
use super::program::{Compiled, Outcome, Predicate, Program};
use super::registers::Registers;
use crate::evaluate::Stack;
use crate::execute::Frame;
use crate::execute::native::{Backend, Tiering};
use crate::host::{Declarations, Error, Host};
use crate::rules::word::Stop;

/// One of the paths that a run tries in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path {
    /// Untagged, on 64-bit words.
    Narrow,
    /// Untagged, on 128-bit words.
    Wide,
    /// On integers of a few thousand bits, in buffers that the unit keeps.
    Medium,
    /// The general loop, which never steps aside.
    General,
}

impl Path {
    /// All of them, in the order in which they are tried.
    pub const ALL: [Self; 4] = [Self::Narrow, Self::Wide, Self::Medium, Self::General];
}

/// The value of an expression, any number if goals succeed, and `None` if they fail.
pub(crate) type Answer<T> = Result<Option<Number>, Error<T>>;

/// Why the quick way gave no value.
pub(crate) enum Miss {
    Failed,
    /// This path is the next to try.
    From(Path),
}

/// All that a run needs of its unit.
#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) stack: Stack,
    pub(crate) declared: Declarations,
    tiering: Option<Tiering>,
    /// Whether there is one, in the form that the entry tests soonest.
    backend: Backend,
    narrow: Frame<i64>,
    wide: Box<Frame<i128>>,
    buffers: Buffers,
    words: Words,
}

impl Workspace {
    /// One with the same declarations and back end.
    pub(crate) fn like(other: &Self) -> Self {
        Self {
            declared: other.declared.clone(),
            tiering: other.tiering.clone(),
            backend: other.backend,
            ..Self::default()
        }
    }

    pub(crate) fn backend(&self) -> Backend {
        self.backend
    }

    pub(crate) fn set_tiering(&mut self, tiering: Option<Tiering>) {
        self.backend = if tiering.is_some() { Backend::Native } else { Backend::Interpreter };
        self.tiering = tiering;
    }

    /// The value of an expression, any number if goals succeed, or else what is left to do. Only
    /// this much is compiled into the host, and its result travels in machine registers.
    #[inline(always)]
    pub(crate) fn run_quickly<H: Host>(
        &mut self,
        program: &Program,
        host: &mut H,
        mut registers: Registers<'_, H::Term>,
    ) -> Result<Number, Miss> {
        let (compiled, frame) = (&*program.0, &mut self.narrow);
        // A unit that generates code counts a goal's first runs, as it does any program's.
        if let Some(single) = &compiled.single
            && (!cfg!(feature = "native") || compiled.source.has_code_for(self.backend))
        {
            match single.run(host, &mut registers) {
                Ok(value) => return Ok(value),
                Err(Stop::Failed) => return Err(Miss::Failed),
                Err(Stop::Aside) => {}
            }
        }
        let entry = Entry::first(compiled, frame, host, registers.as_slice())
            .ok_or(Miss::From(Path::Narrow))?;
        match entry.run(compiled, self.tiering.as_ref(), frame, host, &mut registers) {
            Ok(value) => Ok(value),
            Err(Stop::Failed) => Err(Miss::Failed),
            Err(Stop::Aside) => Err(Miss::From(Path::Wide)),
        }
    }

    #[inline]
    pub(crate) fn call<H: Host>(
        &mut self,
        predicate: &Predicate,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        let halted = match call::start(
            predicate,
            (self.tiering.as_ref(), &mut self.words.narrow),
            host,
            arguments,
        ) {
            Some(Progress::Ended(outcome)) => return Ok(outcome),
            Some(Progress::Halted(halted)) => Some(halted),
            None if predicate.fits(host, arguments) => None,
            None => return Ok(Outcome::Unfit),
        };
        let (compiled, registers) = (&*predicate.program.0, &mut Registers::Writable(arguments));
        let answer =
            self.run_generally(compiled, compiled.entrances.as_deref(), halted, host, registers)?;
        Ok(if answer.is_some() { Outcome::True } else { Outcome::False })
    }

    /// The answer of the first path from this one on that has one.
    #[cold]
    #[inline(never)]
    pub(crate) fn run_from<H: Host>(
        &mut self,
        first: Path,
        program: &Program,
        host: &mut H,
        mut registers: Registers<'_, H::Term>,
    ) -> Answer<H::Term> {
        if let entrances @ Some(_) = program.0.entrances.as_deref() {
            return self.run_generally(&program.0, entrances, None, host, &mut registers);
        }
        for path in [Path::Narrow, Path::Wide, Path::Medium] {
            if path as u8 >= first as u8
                && let Some(answer) = self.attempt(path, program, host, &mut registers)
            {
                return answer;
            }
        }
        self.run_generally(&program.0, None, None, host, &mut registers)
    }

    /// The answer of one path, or `None` if it steps aside.
    #[inline(always)]
    pub(crate) fn attempt<H: Host>(
        &mut self,
        path: Path,
        program: &Program,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
    ) -> Option<Answer<H::Term>> {
        let Self { tiering, narrow, wide, buffers, .. } = self;
        let (code, tiering, terms) = (&*program.0, tiering.as_ref(), registers.as_slice());
        let outcome = match path {
            Path::Narrow => Entry::find(code, &code.narrow, narrow, host, terms)?
                .run(code, tiering, narrow, host, registers),
            Path::Wide => Entry::find(code, &code.wide, wide, host, terms)?
                .run(code, tiering, wide, host, registers),
            Path::Medium => buffers.run(code, host, registers),
            Path::General => return Some(self.run_generally(code, None, None, host, registers)),
        };
        (outcome != Err(Stop::Aside)).then(|| Ok(outcome.ok()))
    }

    /// Runs the general loop, which hands over to untagged code at the entrances, if it is given them.
    fn run_generally<H: Host>(
        &mut self,
        compiled: &Compiled,
        entrances: Option<&Entrances>,
        halted: Option<Halted<'_>>,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
    ) -> Answer<H::Term> {
        compiled.called.as_ref().map_or(Ok(()), |called| self.declared.agree_with(called))?;
        let answer = self.stack.scope(|stack| {
            let mut machine = Machine {
                compiled,
                entrances,
                tiering: self.tiering.as_ref(),
                declared: &self.declared,
                host,
                registers,
                stack,
                base: 0,
                words_in_use: 0,
                callers: SmallVec::new(),
                budget: compiled.spare_nodes,
            };
            machine.run(halted, &mut self.words)
        });
        self.words.release();
        answer
    }
}
