//! The paths that compiled code can take. Each gives the general loop's answer, or steps aside
//! having changed nothing, and the next is tried.

use wamalu_value::Number;

use super::entry::Entry;
use super::general;
use super::medium::Buffers;
use super::program::Program;
use super::registers::Registers;
use crate::evaluate::Stack;
use crate::execute::Frame;
use crate::execute::native::Tiering;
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

/// All that a run needs of its unit.
#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) stack: Stack,
    pub(crate) declared: Declarations,
    pub(crate) tiering: Option<Tiering>,
    narrow: Frame<i64>,
    wide: Box<Frame<i128>>,
    buffers: Buffers,
}

impl Workspace {
    /// The answer of the first path that has one. Only the likeliest is inlined into the host.
    #[inline(always)]
    pub(crate) fn run<H: Host>(
        &mut self,
        program: &Program,
        host: &mut H,
        mut registers: Registers<'_, H::Term>,
    ) -> Answer<H::Term> {
        let (compiled, frame) = (&*program.0, &mut self.narrow);
        let first = match Entry::first(compiled, frame, host, registers.as_slice()) {
            Some(entry) => {
                match entry.run(compiled, self.tiering.as_ref(), frame, host, &mut registers) {
                    Ok(value) => return Ok(Some(value)),
                    Err(Stop::Failed) => return Ok(None),
                    Err(Stop::Aside) => Path::Wide,
                }
            }
            None => Path::Narrow,
        };
        self.run_from(first, program, host, registers)
    }

    #[cold]
    #[inline(never)]
    fn run_from<H: Host>(
        &mut self,
        first: Path,
        program: &Program,
        host: &mut H,
        mut registers: Registers<'_, H::Term>,
    ) -> Answer<H::Term> {
        let mut paths = Path::ALL[first as usize..].iter();
        paths
            .find_map(|&path| self.attempt(path, program, host, &mut registers))
            .unwrap_or(Ok(None))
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
        let Self { stack, declared, tiering, narrow, wide, buffers } = self;
        let (code, tiering, terms) = (&*program.0, tiering.as_ref(), registers.as_slice());
        let outcome = match path {
            Path::Narrow => Entry::find(code, &code.narrow, narrow, host, terms)?
                .run(code, tiering, narrow, host, registers),
            Path::Wide => Entry::find(code, &code.wide, wide, host, terms)?
                .run(code, tiering, wide, host, registers),
            Path::Medium => buffers.run(code, host, registers),
            Path::General => {
                return Some(stack.scope(|stack| {
                    declared.agree_with(&code.called)?;
                    general::run(code, stack, host, registers)
                }));
            }
        };
        (outcome != Err(Stop::Aside)).then(|| Ok(outcome.ok()))
    }
}
