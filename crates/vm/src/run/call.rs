//! Only for speed: a call of a predicate on small numbers starts in untagged code, and a short one
//! ends there, without the general loop ever being set up.

use alloc::vec::Vec;

use wamalu_value::inline::Inline;

use super::entrance::Blocks;
use super::program::{Outcome, Predicate};
use super::untagged::{execute, start_window};
use crate::compile::Mode;
use crate::execute::native::Tiering;
use crate::execute::{Executable, Halt, WINDOW};
use crate::host::{Host, View};
use crate::specialise::form::{BlockIndex, OutcomeIndex, Slot};

/// How far a call gets.
pub(super) enum Progress<'a> {
    Ended(Outcome),
    Halted(Halted<'a>),
}

/// Untagged code that has halted before the end of the call, with its window at this place.
pub(super) struct Halted<'a> {
    pub(super) variant: &'a Blocks<i64>,
    pub(super) halt: Halt,
    pub(super) place: usize,
}

/// `None` unless the arguments are of the types that the predicate was first called with.
#[inline]
pub(super) fn start<'a, H: Host>(
    predicate: &'a Predicate,
    (tiering, words): (Option<&Tiering>, &mut Vec<i64>),
    host: &mut H,
    arguments: &mut [H::Term],
) -> Option<Progress<'a>> {
    let (compiled, modes) = (&*predicate.program.0, &*predicate.modes);
    let (source, entrances) = (&compiled.source, compiled.entrances.as_deref()?);
    let entrance = entrances.get(&source.code, source.code.procedures().first()?.start)?;
    let variant = entrance.narrow.first()?;
    let is_ready = words.len() >= WINDOW + Executable::<i64>::MARGIN
        && source.rules.limits.max_stack() >= 2 * size_of::<[i64; WINDOW]>() as u64
        && compiled.called.is_none();
    let (map, arguments) =
        (variant.map.as_ref().filter(|_| is_ready)?, arguments.get_mut(..modes.len())?);
    let (mut inputs, mut taken) = (0, 0);
    for (mode, argument) in modes.iter().zip(&*arguments) {
        if *mode == Mode::Out {
            host.with_view(argument, |view| matches!(view, View::Unbound)).then_some(())?;
            continue;
        }
        let value = host.with_view(
            argument,
            #[inline(always)]
            |view| view.untag(),
        )?;
        if entrance.locals.get(taken).is_some_and(|local| local.0 == inputs) {
            (value.tag == variant.tags[taken]).then_some(())?;
            words[Slot::of_parameter(taken).index()] = value.bits;
            taken += 1;
        }
        inputs += 1;
    }
    start_window(words);
    let (halt, place) =
        execute((compiled, tiering), variant, map, words, (0, BlockIndex::ENTRY), WINDOW);
    let succeeded = match (halt, place) {
        (Halt::Returned(OutcomeIndex::FAILURE), 0) => false,
        (Halt::Returned(outcome), 0) => {
            let outputs = modes.iter().zip(arguments).filter(|it| *it.0 == Mode::Out);
            let results = map.outcomes[outcome.index()].iter().zip(&words[Slot::FIRST.index()..]);
            outputs.zip(results).all(|((_, output), (&tag, &bits))| {
                host.unify(output, Inline { tag, bits }.into_number(&source.rules.flags))
            })
        }
        _ => return Some(Progress::Halted(Halted { variant, halt, place })),
    };
    Some(Progress::Ended(if succeeded { Outcome::True } else { Outcome::False }))
}
