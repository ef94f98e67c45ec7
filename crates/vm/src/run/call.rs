//! Runs a call of a predicate to its next answer. It starts in typed code, and sets up a machine only
//! if that halts: with one, a short call takes twice as long, and a further answer four times.

use core::mem;

use wamalu_opcode::Label;

use super::entry_point::EntryPoint;
use super::machine::{Halted, Next, Refused};
use super::pending::{Pending, Progress};
use super::program::{Compiled, Outcome, Predicate};
use super::registers::{Conclusion, Registers};
use super::variant::Variant;
use super::workspace::Workspace;
use crate::compile::Mode;
use crate::execute::{Control, Halt, Stacks, WINDOW, start_window};
use crate::heap::Heap;
use crate::host::{Error, ErrorKind, Host, View};
use crate::specialise::ir::BlockIndex;

/// Where the machine takes up a call.
enum Start<'a> {
    Afresh,
    From(Halted<'a>),
    Redo,
}

impl Workspace {
    #[inline]
    pub(crate) fn call<H: Host>(
        &mut self,
        predicate: &Predicate,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        // A host's panic may have left choice points.
        self.choices.clear();
        self.heap.clear();
        let is_unbound = |term| host.with_view(term, |view| matches!(view, View::Unbound));
        let mut modes = predicate.modes.iter().zip(&*arguments);
        let start = if modes.all(|(&mode, term)| mode == Mode::In || is_unbound(term))
            && let Some(entry) = entry_point(predicate, arguments.len())
            && let Some(window) = self.words.narrow.first_chunk_mut()
            && let Some((variant, last_input)) = entry.admit_to_first(host, arguments, window)
        {
            match self.enter(predicate, (variant, BlockIndex::ENTRY), last_input, host, arguments) {
                Ok(outcome) => return Ok(outcome),
                Err(halted) => Start::From(halted),
            }
        } else if predicate.fits(host, arguments) {
            Start::Afresh
        } else {
            return Ok(Outcome::Unfit);
        };
        self.search(start, predicate, host, arguments)
    }

    pub(crate) fn next_answer<H: Host>(
        &mut self,
        Pending { generator, progress }: &mut Pending,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        // The call's own choice points and lists take the place of the unit's while it runs.
        let (outcome, idle) = match mem::replace(progress, Progress::Finished) {
            Progress::Finished => return Ok(Outcome::False),
            Progress::Unstarted => (self.call(&generator.0, host, arguments), None),
            Progress::Suspended(choices, heap) => {
                let idle = (
                    mem::replace(&mut self.choices, choices),
                    heap.map(|it| mem::replace(&mut self.heap, it)),
                );
                (self.redo(&generator.0, host, arguments), Some(idle))
            }
        };
        if outcome.is_ok() && !self.choices.is_empty() {
            let (choices, heap) = idle.unwrap_or_default();
            let heap = (!self.heap.is_unused())
                .then(|| mem::replace(&mut self.heap, heap.unwrap_or_default()));
            *progress = Progress::Suspended(mem::replace(&mut self.choices, choices), heap);
        }
        self.choices.clear();
        self.heap.clear();
        outcome
    }

    /// The bytes that a call holds, which has just run here. They are 0 once it is finished.
    #[inline]
    pub(crate) fn weigh(&mut self, call: &mut Pending) -> usize {
        let Progress::Suspended(choices, heap) = &mut call.progress else { return 0 };
        choices.digits.made += mem::take(&mut self.stack.made_bytes);
        choices.footprint() + heap.as_ref().map_or(0, Heap::footprint)
    }

    /// Resumes the latest choice point.
    #[inline]
    fn redo<H: Host>(
        &mut self,
        predicate: &Predicate,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        // Answers that each come soon would otherwise never be interrupted.
        if host.is_interrupted() {
            return Err(Error::new(ErrorKind::Interrupted));
        }
        let mut start = Start::Redo;
        if let Some(entry) = entry_point(predicate, arguments.len())
            && let Some(variant) = entry.narrow.first()
            && let Some(block) = variant.executable.graph().next_answer
        {
            match self.enter(predicate, (variant, block), 0, host, arguments) {
                Ok(outcome) => return Ok(outcome),
                Err(halted) if halted.halt == Halt::FallBack(block) => {}
                Err(halted) => start = Start::From(halted),
            }
        }
        self.search(start, predicate, host, arguments)
    }

    /// Runs typed code from the top of a block, and gives the outcome if that comes soon.
    #[inline(always)]
    fn enter<'a, H: Host>(
        &mut self,
        predicate: &Predicate,
        (variant, block): (&'a Variant<i64>, BlockIndex),
        last_input: i64,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Halted<'a>> {
        let (source, code) = (&predicate.program.0.source, &variant.executable);
        let (words, flags) = (&mut self.words.narrow[..], &source.rules.flags);
        let native = variant.native(source, self.tiering.as_ref());
        let control = &mut Control::new(0, block, WINDOW);
        start_window(words);
        let halt = code.run(
            native,
            Stacks { stack: words, choices: self.choices.words_mut(), heap: self.heap.words_mut() },
            last_input,
            control,
        );
        // Only a jump spends fuel, and short code makes none.
        let least = code.graph().blocks.get(block.index()).map_or(0, |it| it.cost.into());
        self.work = self.work.wrapping_add(control.fuel_used(WINDOW).max(least));
        match Registers::Writable(arguments).conclude(host, (code, halt), words, flags) {
            Conclusion::Succeeded(_) => Ok(Outcome::True),
            Conclusion::Refused => Ok(Outcome::False),
            Conclusion::Failed if control.place == 0 && self.choices.is_empty() => {
                Ok(Outcome::False)
            }
            _ => Err(Halted { variant, halt, place: control.place }),
        }
    }

    /// Runs the machine until it offers the host an answer, or has no choice point left.
    #[inline(never)]
    fn search<'a, H: Host>(
        &mut self,
        start: Start<'a>,
        predicate: &'a Predicate,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        let registers = &mut Registers::Writable(arguments);
        let outcome = self.with_machine(&predicate.program, host, registers, |machine, words| {
            let mut next = match start {
                Start::Afresh => Next::Narrow(Label::START),
                Start::From(halted) => machine.carry_on(halted, &mut words.narrow)?,
                Start::Redo => machine.redo_main()?,
            };
            loop {
                let succeeded = machine.run(next, words)?;
                if machine.refused == Some(Refused::Input) {
                    return Ok(Outcome::Unfit);
                } else if succeeded || machine.refused.is_some() || machine.choices.is_empty() {
                    return Ok(Outcome::of(succeeded));
                }
                next = machine.redo_main()?;
            }
        });
        if outcome.is_err() || self.choices.is_empty() {
            self.choices.clear();
            self.heap.clear();
        }
        outcome
    }
}

/// That of the predicate's start, unless a run with this many arguments needs the machine's checks.
#[inline(always)]
fn entry_point(predicate: &Predicate, arguments: usize) -> Option<&EntryPoint> {
    let Compiled { source, entry_points, called, .. } = &*predicate.program.0;
    let has_room = source.rules.limits.max_stack() >= 2 * size_of::<[i64; WINDOW]>() as u64;
    (called.is_none() && has_room && arguments >= predicate.modes.len()).then_some(())?;
    entry_points.at(source, Label::START)
}
