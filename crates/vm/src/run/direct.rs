//! Only for speed: a direct entry into typed code, which sets up no machine. With one, a goal of a
//! few operators or a short call of a predicate takes about twice as long.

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

/// Starts a call of a predicate, and gives its outcome if it is short, or else how far it got. `None`
/// unless the arguments are as in the predicate's first call.
#[inline(always)]
pub(super) fn call<'a, H: Host>(
    (predicate, tiering): (&'a Predicate, Option<&Tiering>),
    (words, choices): (&mut [i64], &mut ChoiceStack),
    host: &mut H,
    arguments: &mut [H::Term],
) -> Option<Result<Outcome, Halted<'a>>> {
    let Compiled { source, entry_points, called: None, .. } = &*predicate.program.0 else {
        return None;
    };
    let is_unbound = |term| host.with_view(term, |view| matches!(view, View::Unbound));
    let mut modes = predicate.modes.iter().zip(arguments.get(..predicate.modes.len())?);
    let has_room = source.rules.limits.max_stack() >= 2 * size_of::<[i64; WINDOW]>() as u64;
    (has_room && modes.all(|(&mode, term)| mode == Mode::In || is_unbound(term))).then_some(())?;
    let entry = entry_points.at(source, Label::START)?;
    let Admitted(variant, last_input) =
        Admitted::first(entry, words.first_chunk_mut()?, host, arguments)?;
    start_window(words);
    let (code, control) = (&variant.executable, &mut Control::new(0, BlockIndex::ENTRY, WINDOW));
    let halt = code.run(
        variant.native(source, tiering),
        (words, choices.words_mut()),
        last_input,
        control,
    );
    let succeeded = match halt {
        Halt::Exit(exit)
            if let Exit { outputs, state: None } = &code.graph().exits[exit.index()] =>
        {
            Registers::Writable(arguments)
                .deliver(host, outputs, words, &source.rules.flags)
                .is_some()
        }
        Halt::FAILED if control.place == 0 && choices.is_empty() => false,
        _ => return Some(Err(Halted { variant, halt, place: control.place })),
    };
    Some(Ok(Outcome::of(succeeded)))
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
