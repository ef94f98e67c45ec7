//! The paths that compiled code can take. Each gives the general loop's answer, or steps aside
//! having changed nothing, and the next is tried.

use wamalu_value::Number;

use crate::general::{self, Registers};
use crate::{Error, Expression, Host, Program, Unit};

/// One of the paths that [`Unit::run`] tries in turn.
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

    /// [`Unit::run`] on this path alone, or `None` if it steps aside.
    #[inline(always)]
    pub fn run<H: Host>(
        self,
        unit: &mut Unit,
        program: &Program,
        host: &mut H,
        registers: &mut [H::Term],
    ) -> Option<Result<bool, Error<H::Term>>> {
        let (Unit { scratch, buffers, stack, declared, .. }, code) = (unit, &*program.0);
        match self {
            Self::Narrow | Self::Wide if !code.fast.are_possible() => None,
            Self::Narrow => {
                scratch.enter::<i64, H>(code, host, registers)?.solve(host, registers).map(Ok)
            }
            Self::Wide => {
                scratch.enter::<i128, H>(code, host, registers)?.solve(host, registers).map(Ok)
            }
            Self::Medium => buffers.solve(code, host, registers).map(Ok),
            Self::General => Some(stack.scope(|stack| {
                declared.agree_with(&code.called)?;
                general::run(code, stack, host, Registers::Writable(registers))
            })),
        }
    }

    /// [`Unit::run_expression`] on this path alone, or `None` if it steps aside.
    #[inline(always)]
    pub fn run_expression<H: Host>(
        self,
        unit: &mut Unit,
        expression: &Expression,
        host: &mut H,
        registers: &[H::Term],
    ) -> Option<Result<Number, Error<H::Term>>> {
        let (Unit { scratch, buffers, stack, declared, .. }, code) = (unit, &*expression.0);
        match self {
            Self::Narrow | Self::Wide if !code.fast.are_possible() => None,
            Self::Narrow => scratch.enter::<i64, H>(code, host, registers)?.value().map(Ok),
            Self::Wide => scratch.enter::<i128, H>(code, host, registers)?.value().map(Ok),
            Self::Medium => buffers.value(code, host, registers).map(Ok),
            Self::General => Some(stack.scope(|stack| {
                declared.agree_with(&code.called)?;
                general::run(code, stack, host, Registers::ReadOnly(registers)).map(|_| stack.pop())
            })),
        }
    }

    /// The first answer from this path or a later one. Out of line, to keep the host's code small.
    #[cold]
    #[inline(never)]
    pub(crate) fn or_later<T>(mut self, mut attempt: impl FnMut(Self) -> Option<T>) -> T {
        loop {
            if let Some(answer) = attempt(self) {
                return answer;
            }
            self = match self {
                Self::Narrow => Self::Wide,
                Self::Wide => Self::Medium,
                Self::Medium | Self::General => Self::General,
            };
        }
    }
}
