//! Runs a goal or an expression. One that makes no calls goes straight into its typed code, with no
//! machine: with one, a short goal takes at least twice as long.

use core::sync::atomic::Ordering::Relaxed;

use wamalu_opcode::Label;
use wamalu_value::Number;
use wamalu_value::inline::Inline;

use super::ladder::Path;
use super::machine::Next;
use super::program::{Compiled, Program};
use super::registers::{Conclusion, Registers};
use super::variant::Variant;
use super::workspace::Workspace;
use crate::execute::native::Tiering;
use crate::execute::{Halt, WINDOW, Width};
use crate::host::{Error, Host};
use crate::rules::word::Stop;

/// The value of an expression, or any number if goals succeed. It is two words, which are returned
/// in CPU registers.
pub(crate) type Answer<T> = Result<Number, Unsolved<T>>;

/// How a run ends without a value.
pub(crate) enum Unsolved<T> {
    Failed,
    Raised(Error<T>),
}

impl<T> From<Error<T>> for Unsolved<T> {
    fn from(error: Error<T>) -> Self {
        Self::Raised(error)
    }
}

#[inline(always)]
pub(crate) fn has_succeeded<T>(answer: Answer<T>) -> Result<bool, Error<T>> {
    match answer {
        Ok(_) => Ok(true),
        Err(Unsolved::Failed) => Ok(false),
        Err(Unsolved::Raised(error)) => Err(error),
    }
}

#[inline(always)]
pub(crate) fn value_of<T>(answer: Answer<T>) -> Result<Number, Error<T>> {
    match answer {
        Ok(value) => Ok(value),
        // An expression cannot fail.
        Err(Unsolved::Failed) => Ok(Number::default()),
        Err(Unsolved::Raised(error)) => Err(error),
    }
}

impl Workspace {
    /// Each way out has its own copy of `finish`, so the quick ones test no [`Answer`].
    #[inline(always)]
    pub(crate) fn run<H: Host, R>(
        &mut self,
        program: &Program,
        host: &mut H,
        mut registers: Registers<'_, H::Term>,
        finish: impl Fn(Answer<H::Term>) -> R,
    ) -> R {
        match self.run_inline(&program.0, host, &mut registers) {
            Ok(value) => finish(Ok(value)),
            Err((Stop::Failed, _)) => finish(Err(Unsolved::Failed)),
            Err((Stop::FallBack, next)) => {
                finish(self.climb_from(next, program, host, &mut { registers }))
            }
        }
    }

    /// Only this much is compiled into the host. With no value, it names the next rung to try.
    #[inline(always)]
    fn run_inline<H: Host>(
        &mut self,
        compiled: &Compiled,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
    ) -> Result<Number, (Stop, Path)> {
        // A unit that generates code counts a goal's first runs, as it does any program's.
        if let Some(goal) = &compiled.one_operator
            && (!cfg!(feature = "native")
                || self.tiering.is_none()
                || compiled.source.has_native_code.load(Relaxed))
        {
            match goal.run(host, registers) {
                Err(Stop::FallBack) => {}
                outcome => return outcome.map_err(|stop| (stop, Path::Narrow)),
            }
        }
        let (window, terms) = (&mut self.words.window, registers.as_slice());
        let admitted = compiled.entry_points.sole().and_then(
            #[inline(always)]
            |it| it.admit_to_first(host, terms, window),
        );
        let admitted = admitted.ok_or((Stop::FallBack, Path::Narrow))?;
        run_typed(admitted, (compiled, self.tiering.as_ref()), window, host, registers)
            .map_err(|stop| (stop, Path::Wide))
    }

    /// The answer of the ladder, from this rung up.
    #[cold]
    #[inline(never)]
    fn climb_from<H: Host>(
        &mut self,
        first: Path,
        program: &Program,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
    ) -> Answer<H::Term> {
        for path in [Path::Narrow, Path::Wide] {
            if path >= first
                && let Some(answer) = self.attempt(path, program, host, registers)
            {
                return answer;
            }
        }
        self.run_machine(program, host, registers)
    }

    /// The answer of one rung, or `None` if it falls back. Code that makes calls needs the machine.
    #[inline(always)]
    pub(crate) fn attempt<H: Host>(
        &mut self,
        path: Path,
        program: &Program,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
    ) -> Option<Answer<H::Term>> {
        let (compiled, values) = (&*program.0, (&[][..], &*host, registers.as_slice()));
        let (source, code) = (&compiled.source, (compiled, self.tiering.as_ref()));
        let outcome = match (path, compiled.entry_points.sole()) {
            (Path::Narrow, Some(entry)) => {
                let window = &mut self.words.window;
                let admitted = entry.admit((source, &entry.narrow), values, window)?;
                run_typed(admitted, code, window, host, registers)
            }
            (Path::Wide, Some(entry)) => {
                let window = &mut self.words.wide;
                let admitted = entry.admit((source, &entry.wide), values, window)?;
                run_typed(admitted, code, window, host, registers)
            }
            (Path::General, _) => return Some(self.run_machine(program, host, registers)),
            (_, None) => return None,
        };
        match outcome {
            Ok(value) => Some(Ok(value)),
            Err(Stop::Failed) => Some(Err(Unsolved::Failed)),
            Err(Stop::FallBack) => None,
        }
    }

    #[inline(never)]
    fn run_machine<H: Host>(
        &mut self,
        program: &Program,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
    ) -> Answer<H::Term> {
        // Code that makes no calls has tried its typed code already.
        let makes_calls = program.0.source.makes_calls();
        let start =
            if makes_calls { Next::Narrow(Label::START) } else { Next::General(Label::START) };
        let answer = self.with_machine(program, host, registers, |machine, words| {
            machine.run(start, words)?.then(|| machine.stack.pop()).ok_or(Unsolved::Failed)
        });
        self.choices.clear();
        self.heap.clear();
        answer
    }
}

/// Runs a variant whose inputs are in the window, given the last of them. The code makes no calls,
/// so it can start again if it falls back.
#[inline(always)]
fn run_typed<W: Width, H: Host>(
    (variant, last_input): (&Variant<W>, W),
    (compiled, tiering): (&Compiled, Option<&Tiering>),
    window: &mut [W; WINDOW],
    host: &mut H,
    registers: &mut Registers<'_, H::Term>,
) -> Result<Number, Stop> {
    // Before any test can fail, since a missing output may be an earlier goal's.
    if matches!(registers, Registers::Writable(terms) if terms.len() < compiled.register_count) {
        return Err(Stop::FallBack);
    }
    let (source, code) = (&compiled.source, &variant.executable);
    let flags = &source.rules.flags;
    let conclusion = match code.run_first_block(variant.native(source, tiering), window, last_input)
    {
        // Only for speed: an expression's value comes back in a CPU register too.
        Ok(bits) if W::BITS == i64::BITS && matches!(registers, Registers::ReadOnly(_)) => {
            return Ok(Inline { tag: variant.result, bits }.into_number(flags));
        }
        ending => {
            registers.conclude(host, (code, ending.err().unwrap_or(Halt::Finished)), window, flags)
        }
    };
    match conclusion {
        Conclusion::Succeeded(value) => Ok(value),
        Conclusion::Refused | Conclusion::Failed => Err(Stop::Failed),
        Conclusion::Unfinished => Err(Stop::FallBack),
    }
}
