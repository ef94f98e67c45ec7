//! The untagged paths.
//!
//! The first time that code meets some kinds of input, it is specialised for them (`specialise`)
//! to a [`Form`] on bare machine words, which is threaded into a chain of handlers (`chain`) and
//! kept with the code (`variant`). A run checks its inputs' kinds once, on entry. Whatever a word
//! cannot answer, an error included, makes it step aside, having changed nothing: from 64-bit
//! words to 128-bit ones, and from those to the general loop.

mod chain;
mod execute;
mod form;
mod frame;
mod specialise;
mod variant;

pub use form::{Form, Input, Node, Op, Operand, Output, Slot, Type};
pub use frame::Frame;
pub(crate) use variant::FastPaths;
use wamalu_value::Number;

use self::execute::Exit;
use self::variant::Width;
use crate::Host;
use crate::program::Compiled;

/// What an untagged path makes of a run.
pub(crate) enum Verdict<T> {
    Answer(T),
    Aside,
}

/// A unit's own space for the untagged paths.
pub(crate) struct Scratch {
    narrow: Box<Frame<i64>>,
    wide: Box<Frame<i128>>,
}

impl Scratch {
    pub(crate) fn new() -> Self {
        Self { narrow: Box::default(), wide: Box::default() }
    }

    #[inline(always)]
    pub(crate) fn run_expression<W: Width, H: Host>(
        &mut self,
        compiled: &Compiled,
        host: &H,
        registers: &[H::Term],
    ) -> Verdict<Number> {
        let frame = W::frame(self);
        if let Some((variant, last_input)) = variant::enter(compiled, frame, host, registers)
            && let Exit::Done(bits) = variant.run(frame, last_input)
        {
            return Verdict::Answer(variant.result.number(bits));
        }
        Verdict::Aside
    }

    #[inline(always)]
    pub(crate) fn run<W: Width, H: Host>(
        &mut self,
        compiled: &Compiled,
        host: &mut H,
        registers: &mut [H::Term],
    ) -> Verdict<bool> {
        let frame = W::frame(self);
        if registers.len() < compiled.register_count {
            return Verdict::Aside;
        }
        let Some((variant, last_input)) = variant::enter(compiled, frame, host, registers) else {
            return Verdict::Aside;
        };
        match variant.run(frame, last_input) {
            // Every input was a number, so no binding could have changed one, and all can wait
            // until now, when stepping aside is no longer possible.
            Exit::Done(_) => Verdict::Answer(variant.outputs.iter().all(|output| {
                let value = output.of_type.number(frame[output.slot]);
                host.unify(&mut registers[output.register.index()], value)
            })),
            Exit::Failed => Verdict::Answer(false),
            Exit::Aside => Verdict::Aside,
        }
    }
}
