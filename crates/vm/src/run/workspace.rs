//! What a unit keeps for its runs, and the ways to start one.

use core::hint::cold_path;
use core::mem;

use smallvec::SmallVec;
use wamalu_opcode::Label;
use wamalu_value::Number;

use super::choice_stack::ChoiceStack;
use super::direct::{Admitted, Entry, Start};
use super::ladder::{Answer, NoValue, Path, Words};
use super::machine::{DigitCount, Machine, Next};
use super::pending::{Pending, Progress};
use super::program::{Outcome, Predicate, Program};
use super::registers::Registers;
use crate::evaluate::Stack;
use crate::execute::native::{Backend, Tiering};
use crate::host::{Declarations, Error, ErrorKind, Host};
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
        let entry = compiled.entry_points.sole().ok_or(Miss::From(Path::Narrow))?;
        let window = &mut self.words.window;
        let code = Admitted::first(entry, window, host, registers.as_slice());
        let code = code.ok_or(Miss::From(Path::Narrow))?;
        match code.run((compiled, self.tiering.as_ref()), window, host, &mut registers) {
            Ok(value) => Ok(value),
            Err(Stop::Failed) => Err(Miss::Failed),
            Err(Stop::FallBack) => Err(Miss::From(Path::Wide)),
        }
    }

    /// The answer of the ladder, from this path up.
    #[cold]
    #[inline(never)]
    pub(crate) fn run_from<H: Host>(
        &mut self,
        first: Path,
        program: &Program,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
    ) -> Answer<H::Term> {
        if program.0.source.makes_calls() {
            return self.run_machine(Path::Narrow, program, host, registers);
        }
        for path in [Path::Narrow, Path::Wide] {
            if path >= first
                && let Some(answer) = self.attempt(path, program, host, registers)
            {
                return answer;
            }
        }
        self.run_machine(Path::General, program, host, registers)
    }

    /// The answer of one path alone, or `None` if it falls back. For code that makes calls, only the
    /// general loop answers alone.
    #[inline(always)]
    pub(crate) fn attempt<H: Host>(
        &mut self,
        path: Path,
        program: &Program,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
    ) -> Option<Answer<H::Term>> {
        let (compiled, terms) = (&*program.0, registers.as_slice());
        let (code, Words { window, wide, .. }) =
            ((compiled, self.tiering.as_ref()), &mut self.words);
        let outcome = match (path, compiled.entry_points.sole()) {
            (Path::Narrow, Some(entry)) => {
                Admitted::find(compiled, (entry, &entry.narrow), window, host, terms)?
                    .run(code, window, host, registers)
            }
            (Path::Wide, Some(entry)) => {
                Admitted::find(compiled, (entry, &entry.wide), wide, host, terms)?
                    .run(code, wide, host, registers)
            }
            (Path::General, _) => return Some(self.run_machine(path, program, host, registers)),
            (_, None) => return None,
        };
        match outcome {
            Ok(value) => Some(Ok(value)),
            Err(Stop::Failed) => Some(Err(NoValue::Failed)),
            Err(Stop::FallBack) => None,
        }
    }

    /// With [`Path::General`] it keeps to the general loop.
    #[inline(never)]
    fn run_machine<H: Host>(
        &mut self,
        path: Path,
        program: &Program,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
    ) -> Answer<H::Term> {
        let mut value = Number::default();
        let succeeded = self.with_machine(program, host, registers, |machine, words| {
            let succeeded = machine
                .run(Next::Narrow(Label::START), (path != Path::General).then_some(words))?;
            value = machine.stack.pop();
            Ok(succeeded)
        });
        self.drop_choice_points();
        if succeeded? { Ok(value) } else { Err(NoValue::Failed) }
    }

    #[inline]
    pub(crate) fn call<H: Host>(
        &mut self,
        predicate: &Predicate,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        let outcome = self.first_answer(Path::Narrow, predicate, host, arguments);
        self.drop_choice_points();
        outcome
    }

    /// With [`Path::General`] it keeps to the general loop.
    pub(crate) fn next_answer<H: Host>(
        &mut self,
        path: Path,
        Pending { generator, progress }: &mut Pending,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        // The call's own choice points take the place of the unit's while it runs.
        let (outcome, idle) = match mem::replace(progress, Progress::Finished) {
            Progress::Finished => return Ok(Outcome::False),
            Progress::Unstarted => (self.first_answer(path, &generator.0, host, arguments), None),
            Progress::Suspended(choices, digits) => {
                let idle = mem::replace(&mut self.choices, choices);
                self.digits = digits;
                (self.further_answer(path, &generator.0, host, arguments), Some(idle))
            }
        };
        if outcome.is_ok() && !self.choices.is_empty() {
            let choices = mem::replace(&mut self.choices, idle.unwrap_or_default());
            *progress = Progress::Suspended(choices, mem::take(&mut self.digits));
        }
        self.drop_choice_points();
        outcome
    }

    #[inline]
    fn first_answer<H: Host>(
        &mut self,
        path: Path,
        predicate: &Predicate,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        self.drop_choice_points();
        let start = match path {
            Path::General => Err(Start::Afresh),
            _ => self.entry(predicate).call(host, arguments),
        };
        match start {
            Ok(outcome) => Ok(outcome),
            Err(Start::Afresh) if !predicate.fits(host, arguments) => Ok(Outcome::Unfit),
            Err(start) => self.search(path, start, predicate, host, arguments),
        }
    }

    #[inline]
    fn further_answer<H: Host>(
        &mut self,
        path: Path,
        predicate: &Predicate,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        // Answers that each come soon would otherwise never be interrupted.
        if host.is_interrupted() {
            return Err(Error::new(ErrorKind::Interrupted));
        }
        let start = match path {
            Path::General => Err(Start::Redo),
            _ => self.entry(predicate).redo(host, arguments),
        };
        start.or_else(|start| self.search(path, start, predicate, host, arguments))
    }

    #[inline(always)]
    fn entry<'a>(&mut self, predicate: &'a Predicate) -> Entry<'a, '_> {
        let Self { tiering, words, choices, .. } = self;
        Entry { predicate, tiering: tiering.as_ref(), words: &mut words.narrow, choices }
    }

    /// Runs a predicate until it offers the host an answer, or has no choice point left.
    #[inline(never)]
    fn search<'a, H: Host>(
        &mut self,
        path: Path,
        start: Start<'a>,
        predicate: &'a Predicate,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        let registers = &mut Registers::Writable(arguments);
        self.with_machine(&predicate.program, host, registers, |machine, words| {
            let mut next = match start {
                Start::Afresh => Next::Narrow(Label::START),
                Start::From(halted) => machine.carry_on(halted, &mut words.narrow)?,
                Start::Redo => machine.redo_main()?,
            };
            loop {
                let succeeded =
                    machine.run(next, (path != Path::General).then_some(&mut *words))?;
                if succeeded || machine.was_refused || machine.choices.is_empty() {
                    return Ok(succeeded);
                }
                next = machine.redo_main()?;
            }
        })
        .map(Outcome::of)
    }

    /// Frees those that an error or a host's panic has left, and the room that a long run took.
    #[inline(always)]
    fn drop_choice_points(&mut self) {
        if !self.choices.is_empty() || self.choices.has_grown() {
            cold_path();
            self.choices = ChoiceStack::default();
        }
    }

    #[inline(always)]
    fn with_machine<'p, H: Host>(
        &mut self,
        Program(compiled): &'p Program,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
        work: impl FnOnce(&mut Machine<'p, '_, '_, H>, &mut Words) -> Result<bool, Error<H::Term>>,
    ) -> Result<bool, Error<H::Term>> {
        compiled.called.as_ref().map_or(Ok(()), |called| self.declared.agree_with(called))?;
        let result = self.stack.scope(|stack| {
            // A host's panic may have left values.
            stack.collapse(0);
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
