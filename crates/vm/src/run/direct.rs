//! Only for speed: a direct entry into typed code, which sets up no machine. With one, a short goal
//! or call takes at least twice as long, and a further answer four times.

use core::hint::cold_path;

use wamalu_opcode::Label;
use wamalu_value::Number;
use wamalu_value::inline::{self, Inline, Tag};
use wamalu_value::word::Word;

use super::choice_stack::ChoiceStack;
use super::entry_point::EntryPoint;
use super::machine::Halted;
use super::program::{Compiled, Outcome, Predicate};
use super::registers::Registers;
use super::variant::{Variant, Variants};
use crate::compile::Mode;
use crate::execute::native::Tiering;
use crate::execute::{Control, Halt, WINDOW, Width, start_window};
use crate::host::{Host, View};
use crate::rules::word::Stop;
use crate::specialise::ir::{BlockIndex, Exit};

/// A variant whose inputs are in its window, with the last of them.
pub(super) struct Admitted<'a, W>(&'a Variant<W>, W);

impl<'a> Admitted<'a, i64> {
    /// [`find`](Self::find) for the first variant and the commonest views, small enough to be
    /// compiled into the host.
    #[inline(always)]
    pub(super) fn first<H: Host>(
        entry: &'a EntryPoint,
        window: &mut [i64; WINDOW],
        host: &H,
        terms: &[H::Term],
    ) -> Option<Self> {
        let variant = entry.narrow.first()?;
        let last_input = variant.admit_inputs(
            window,
            terms,
            #[inline(always)]
            |tag, term| bits_if(tag, host, term),
        )?;
        Some(Self(variant, last_input))
    }
}

impl<'a, W: Width> Admitted<'a, W> {
    #[inline(always)]
    pub(super) fn find<H: Host>(
        compiled: &Compiled,
        (entry, variants): (&EntryPoint, &'a Variants<W>),
        window: &mut [W; WINDOW],
        host: &H,
        terms: &[H::Term],
    ) -> Option<Self> {
        let variant = entry.admit((&compiled.source, variants), (&[], host, terms), window)?;
        Some(Self(variant, window[variant.last_slot.index()]))
    }

    /// The value of an expression, or any number if goals succeed. The code makes no calls, so it
    /// can start again if it falls back.
    #[inline(always)]
    pub(super) fn run<H: Host>(
        self,
        (compiled, tiering): (&Compiled, Option<&Tiering>),
        window: &mut [W; WINDOW],
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
    ) -> Result<Number, Stop> {
        let (Self(variant, last_input), source) = (self, &compiled.source);
        // Before any test can fail, since a missing output may be an earlier goal's.
        if matches!(registers, Registers::Writable(terms) if terms.len() < compiled.register_count)
        {
            return Err(Stop::FallBack);
        }
        let (code, flags) = (&variant.executable, &source.rules.flags);
        let outputs =
            match code.run_first_block(variant.native(source, tiering), window, last_input) {
                Ok(bits) if W::BITS == i64::BITS && matches!(registers, Registers::ReadOnly(_)) => {
                    return Ok(Inline { tag: variant.result, bits }.into_number(flags));
                }
                Ok(_) => &code.outputs,
                Err(Halt::Exit(exit)) => &code.graph().exits[exit.index()].outputs,
                Err(Halt::FAILED) => return Err(Stop::Failed),
                Err(_) => return Err(Stop::FallBack),
            };
        registers.deliver(host, outputs, window, flags).ok_or(Stop::Failed)
    }
}

/// Where the machine takes up a call of a predicate.
pub(super) enum Start<'a> {
    Afresh,
    From(Halted<'a>),
    Redo,
}

/// A predicate, with what runs its typed code.
pub(super) struct Entry<'a, 'w> {
    pub(super) predicate: &'a Predicate,
    pub(super) tiering: Option<&'w Tiering>,
    pub(super) words: &'w mut [i64],
    pub(super) choices: &'w mut ChoiceStack,
}

impl<'a> Entry<'a, '_> {
    /// Starts a call, and gives its outcome if it is short. It does nothing unless the arguments
    /// are as in the predicate's first call.
    #[inline(always)]
    pub(super) fn call<H: Host>(
        self,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Start<'a>> {
        let is_unbound = |term| host.with_view(term, |view| matches!(view, View::Unbound));
        let mut modes = self.predicate.modes.iter().zip(&*arguments);
        let fits = modes.all(|(&mode, term)| mode == Mode::In || is_unbound(term));
        let entry = self.entry_point(arguments.len()).filter(|_| fits);
        let (entry, window) = entry.zip(self.words.first_chunk_mut()).ok_or(Start::Afresh)?;
        let Admitted(variant, last_input) =
            Admitted::first(entry, window, host, arguments).ok_or(Start::Afresh)?;
        self.run((variant, BlockIndex::ENTRY), last_input, host, arguments).map_err(Start::From)
    }

    /// Resumes the latest choice point, and gives the outcome if that comes soon.
    #[inline(always)]
    pub(super) fn redo<H: Host>(
        self,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Start<'a>> {
        let variant = self.entry_point(arguments.len()).and_then(|entry| entry.narrow.first());
        let variant = variant.ok_or(Start::Redo)?;
        let block = variant.executable.graph().next_answer.ok_or(Start::Redo)?;
        self.run((variant, block), 0, host, arguments).map_err(|halted| {
            if halted.halt == Halt::FallBack(block) { Start::Redo } else { Start::From(halted) }
        })
    }

    /// That of the predicate's start, unless a run needs the machine's checks.
    #[inline(always)]
    fn entry_point(&self, arguments: usize) -> Option<&'a EntryPoint> {
        let Compiled { source, entry_points, called, .. } = &*self.predicate.program.0;
        let has_room = source.rules.limits.max_stack() >= 2 * size_of::<[i64; WINDOW]>() as u64;
        (called.is_none() && has_room && arguments >= self.predicate.modes.len()).then_some(())?;
        entry_points.at(source, Label::START)
    }

    #[inline(always)]
    fn run<H: Host>(
        self,
        (variant, block): (&'a Variant<i64>, BlockIndex),
        last_input: i64,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Halted<'a>> {
        let Self { predicate, tiering, words, choices } = self;
        let (source, code) = (&predicate.program.0.source, &variant.executable);
        let (native, control) =
            (variant.native(source, tiering), &mut Control::new(0, block, WINDOW));
        start_window(words);
        let succeeded = match code.run(native, (words, choices.words_mut()), last_input, control) {
            Halt::Exit(exit)
                if let Exit { outputs, state: None } = &code.graph().exits[exit.index()] =>
            {
                Registers::Writable(arguments)
                    .deliver(host, outputs, words, &source.rules.flags)
                    .is_some()
            }
            Halt::FAILED if control.place == 0 && choices.is_empty() => false,
            halt => return Err(Halted { variant, halt, place: control.place }),
        };
        Ok(Outcome::of(succeeded))
    }
}

/// Asking by tag leaves the host a test or two of its own, where it would have a jump table.
#[inline(always)]
fn bits_if<H: Host>(tag: Tag, host: &H, term: &H::Term) -> Option<i64> {
    if tag == Tag::INTEGER
        && let Some(x) = host.with_view(
            term,
            #[inline(always)]
            |view| if let View::Integer(x) = view { Some(x) } else { None },
        )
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
