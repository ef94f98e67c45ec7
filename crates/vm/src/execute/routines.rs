//! What the steps do that read a table, or take more operands than a node has.

use wamalu_value::inline::Inline;
use wamalu_value::word::{self, Word};

use super::operands::SlotOperands;
use super::step::{Perform, Run, Step};
use super::window::Window;
use crate::rules::word::{Stop, Untagged};
use crate::specialise::ir::{Action, Routine, Slot};

pub(super) struct Fetch;

impl Perform for Fetch {
    #[cfg_attr(not(debug_build), inline(always))]
    fn perform<W: Word>(
        step: &Step<W>,
        window: &Window<W>,
        run: Option<&Run<'_, W>>,
        _: &mut Untagged<W>,
    ) -> Result<W, Stop> {
        let SlotOperands { sources: [row, ..], result } = SlotOperands::of(&step.operands);
        let Some(Action::Fetch(fetch)) = run.and_then(|it| it.large(step)) else {
            return Err(Stop::FallBack);
        };
        let word = fetch.table.word(window[row.index()].get().low_half(), fetch.offset);
        window[result.index()].set(word.ok_or(Stop::FallBack)?.into());
        Ok(W::zero())
    }
}

/// A [`Routine::PowerModulo`]. A goal has no [`Run`], so its step holds all that it needs.
pub(super) struct PowerModulo;

impl Perform for PowerModulo {
    #[cfg_attr(not(debug_build), inline(always))]
    fn perform<W: Word>(
        step: &Step<W>,
        window: &Window<W>,
        _: Option<&Run<'_, W>>,
        _: &mut Untagged<W>,
    ) -> Result<W, Stop> {
        let SlotOperands { sources: [base, exponent, modulus], result } =
            SlotOperands::of(&step.operands);
        let read = |slot: Slot| window[slot.index()].get();
        let power =
            word::power_modulo(read(base), read(exponent), read(modulus)).ok_or(Stop::FallBack)?;
        window[result.index()].set(power);
        Ok(power)
    }
}

/// A [`Routine::Find`].
pub(super) struct Find;

impl Perform for Find {
    #[cfg_attr(not(debug_build), inline(always))]
    fn perform<W: Word>(
        step: &Step<W>,
        window: &Window<W>,
        run: Option<&Run<'_, W>>,
        _: &mut Untagged<W>,
    ) -> Result<W, Stop> {
        match run.and_then(|it| it.large(step)) {
            Some(Action::Routine(routine, result)) if perform(routine, *result, window) => {
                Ok(W::zero())
            }
            _ => Err(Stop::FallBack),
        }
    }
}

/// Carries out a routine on the slots of a window. `false` means that it falls back.
#[inline(never)]
pub(super) fn perform<W: Word>(routine: &Routine, result: Slot, window: &Window<W>) -> bool {
    let read = |slot: Slot| window[slot.index()].get();
    let value = match routine {
        &Routine::PowerModulo([base, exponent, modulus]) => {
            word::power_modulo(read(base), read(exponent), read(modulus))
        }
        Routine::Find { table, after, keys } => {
            let key = |place: usize| match keys.get(place) {
                Some(&(slot, tag)) => Inline { tag, bits: read(slot) },
                None => Inline::of_integer(W::zero()),
            };
            Some(table.find_words(read(*after), key))
        }
    };
    value.map(|it| window[result.index()].set(it)).is_some()
}
