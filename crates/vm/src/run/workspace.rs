//! What a unit keeps for its runs, and the ways to start one.

use core::hint::cold_path;
use core::mem;

use smallvec::SmallVec;
use wamalu_opcode::Label;
use wamalu_value::Number;
use wamalu_value::inline::{self, Inline, Tag};
use wamalu_value::word::Word;

use super::choice_stack::ChoiceStack;
use super::ladder::{Answer, Path, Words};
use super::machine::{DigitCount, Machine, Next};
use super::pending::{Pending, Progress};
use super::program::{Compiled, Outcome, Predicate, Program};
use super::registers::Registers;
use crate::evaluate::Stack;
use crate::execute::Halt;
use crate::execute::native::{Backend, Tiering};
use crate::host::{Declarations, Error, Host, View};
use crate::rules::word::Stop;

/// Why the inline code gave no value.
pub(crate) enum Miss {
    Failed,
    /// This path is the next to try.
    From(Path),
}

#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) stack: Stack,
    pub(crate) declared: Declarations,
    tiering: Option<Tiering>,
    /// Whether there is one, as the inline code can test soonest.
    backend: Backend,
    words: Words,
    choices: ChoiceStack,
    digits: DigitCount,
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
    /// this much is compiled into the host, and its result travels in CPU registers.
    #[inline(always)]
    pub(crate) fn run_inline<H: Host>(
        &mut self,
        program: &Program,
        host: &mut H,
        mut registers: Registers<'_, H::Term>,
    ) -> Result<Number, Miss> {
        let compiled = &*program.0;
        // A unit that generates code counts a goal's first runs, as it does any program's.
        if let Some(goal) = &compiled.one_operator
            && (!cfg!(feature = "native") || compiled.source.has_code_for(self.backend))
        {
            match goal.run(host, &mut registers) {
                Ok(value) => return Ok(value),
                Err(Stop::Failed) => return Err(Miss::Failed),
                Err(Stop::FallBack) => {}
            }
        }
        let untried = Err(Miss::From(Path::Narrow));
        self.run_first_variant(compiled, host, registers).unwrap_or(untried)
    }

    /// Only for speed: runs the first variant of a goal without calls, and sets up no [`Machine`].
    /// Without this second entry, a goal of a few operators takes over twice as long.
    #[inline(always)]
    fn run_first_variant<H: Host>(
        &mut self,
        compiled: &Compiled,
        host: &mut H,
        mut registers: Registers<'_, H::Term>,
    ) -> Option<Result<Number, Miss>> {
        let (source, variant) = (&compiled.source, compiled.entry_points.first_variant()?);
        let window = self.words.narrow.first_chunk_mut()?;
        // Before any test can fail, since a missing output may be an earlier goal's.
        if matches!(&registers, Registers::Writable(terms) if terms.len() < compiled.register_count)
        {
            return None;
        }
        let last_input = variant.admit_inputs(
            window,
            registers.as_slice(),
            #[inline(always)]
            |tag, term| bits_if(tag, host, term),
        )?;
        let native = variant.native(source, self.tiering.as_ref());
        let (outputs, flags) = (&variant.executable.outputs, &source.rules.flags);
        Some(match variant.executable.run_first_block(native, window, last_input) {
            Ok(bits) if let Registers::ReadOnly(_) = registers => {
                Ok(Inline { tag: variant.result, bits }.into_number(flags))
            }
            Ok(_) if registers.unify_all(host, outputs, window, flags) => Ok(Number::default()),
            Ok(_) | Err(Halt::FAILED) => Err(Miss::Failed),
            Err(Halt::FallBack(_)) => Err(Miss::From(Path::Wide)),
            Err(_) => return None,
        })
    }

    /// The answer of the ladder, from this path up.
    #[cold]
    #[inline(never)]
    pub(crate) fn run_from<H: Host>(
        &mut self,
        first: Path,
        program: &Program,
        host: &mut H,
        registers: Registers<'_, H::Term>,
    ) -> Answer<H::Term> {
        let answer = self.with_machine(program, host, registers, |machine, words| {
            machine.run(first.at(Label::START), Some(words))
        });
        self.drop_choice_points();
        answer
    }

    /// The answer of one path alone, or `None` if it falls back.
    pub(crate) fn attempt<H: Host>(
        &mut self,
        path: Path,
        program: &Program,
        host: &mut H,
        registers: Registers<'_, H::Term>,
    ) -> Option<Answer<H::Term>> {
        let attempt = |machine: &mut Machine<'_, '_, H>, words: &mut Words| {
            let next = match path {
                Path::General => return machine.run(path.at(Label::START), None).map(Some),
                _ if program.0.source.makes_calls() => return Ok(None),
                Path::Narrow => machine.enter_narrow(Label::START, &mut words.narrow)?,
                Path::Wide => machine.enter_wide(Label::START, &mut words.wide)?,
            };
            matches!(next, Next::Return(_)).then(|| machine.run(next, None)).transpose()
        };
        let answer = self.with_machine(program, host, registers, attempt);
        self.drop_choice_points();
        answer.transpose()
    }

    #[inline]
    pub(crate) fn call<H: Host>(
        &mut self,
        predicate: &Predicate,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        if !predicate.fits(host, arguments) {
            return Ok(Outcome::Unfit);
        }
        let registers = Registers::Writable(arguments);
        let answer = self.run_from(Path::Narrow, &predicate.program, host, registers)?;
        Ok(if answer.is_some() { Outcome::True } else { Outcome::False })
    }

    /// With [`Path::General`] it keeps to the general loop.
    pub(crate) fn next_answer<H: Host>(
        &mut self,
        path: Path,
        Pending { generator, progress }: &mut Pending,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        let predicate = &*generator.0;
        // The call's own choice points take the place of the unit's while it runs.
        let idle = match mem::replace(progress, Progress::Finished) {
            Progress::Finished => return Ok(Outcome::False),
            Progress::Unstarted if !predicate.fits(host, arguments) => return Ok(Outcome::Unfit),
            Progress::Unstarted => None,
            Progress::Suspended(choices, digits) => {
                self.digits = digits;
                Some(mem::replace(&mut self.choices, choices))
            }
        };
        let run = |machine: &mut Machine<'_, '_, H>, words: &mut Words| {
            let mut next =
                if idle.is_some() { machine.redo_main()? } else { path.at(Label::START) };
            loop {
                let answer = machine.run(next, (path != Path::General).then_some(&mut *words))?;
                if answer.is_some() || machine.was_refused || machine.choices.is_empty() {
                    return Ok(answer);
                }
                next = machine.redo_main()?;
            }
        };
        let answer =
            self.with_machine(&predicate.program, host, Registers::Writable(arguments), run);
        if answer.is_ok() && !self.choices.is_empty() {
            let choices = mem::replace(&mut self.choices, idle.unwrap_or_default());
            *progress = Progress::Suspended(choices, mem::take(&mut self.digits));
        }
        self.drop_choice_points();
        Ok(if answer?.is_some() { Outcome::True } else { Outcome::False })
    }

    /// Frees those that an error has left, and the room that a long run took.
    #[inline(always)]
    fn drop_choice_points(&mut self) {
        if !self.choices.is_empty() || self.choices.has_grown() {
            cold_path();
            self.choices = ChoiceStack::default();
        }
    }

    #[inline(always)]
    fn with_machine<H: Host, R>(
        &mut self,
        Program(compiled): &Program,
        host: &mut H,
        registers: Registers<'_, H::Term>,
        work: impl FnOnce(&mut Machine<'_, '_, H>, &mut Words) -> Result<R, Error<H::Term>>,
    ) -> Result<R, Error<H::Term>> {
        compiled.called.as_ref().map_or(Ok(()), |called| self.declared.agree_with(called))?;
        let result = self.stack.scope(|stack| {
            let machine = &mut Machine {
                compiled,
                tiering: self.tiering.as_ref(),
                declared: &self.declared,
                host,
                registers,
                stack,
                choices: &mut self.choices,
                digits: &mut self.digits,
                words_in_use: 0,
                callers: SmallVec::new(),
                budget: compiled.spare_nodes,
                was_refused: false,
            };
            work(machine, &mut self.words)
        });
        self.words.release();
        result
    }
}

/// Asking by tag leaves the host a test or two of its own, where it would have a jump table.
#[inline(always)]
fn bits_if<H: Host>(tag: Tag, host: &H, term: &H::Term) -> Option<i64> {
    if tag == Tag::INTEGER
        && let Some(x) =
            host.with_view(term, |view| if let View::Integer(x) = view { Some(x) } else { None })
    {
        return Some(x);
    }
    cold_path();
    host.with_view(
        term,
        #[inline(always)]
        |view| match view {
            View::Float(x) if tag == Tag::FLOAT && x.is_finite() => Some(Word::holding_float(x)),
            View::Number(x) => inline::bits_if(x, tag),
            _ => None,
        },
    )
}
