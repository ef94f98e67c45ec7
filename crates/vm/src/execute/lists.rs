//! What each action on the heap does.

use core::cell::Cell;

use wamalu_value::word::Word;

use super::operands::SlotOperands;
use super::step::{Perform, Run, Step};
use super::window::Window;
use crate::heap::HeapWord;
use crate::rules::word::{Stop, Untagged};

/// The two words at an offset in bytes, if they are on the heap.
#[inline(always)]
fn cell_at<'a, W>(run: Option<&Run<'a, W>>, offset: i64) -> Option<&'a [Cell<i64>; 2]> {
    run?.heap.get(usize::try_from(offset / size_of::<i64>() as i64).ok()?..)?.first_chunk()
}

/// The two words that a word points to, if it is of this kind.
#[inline(always)]
fn target<W: Word>(run: Option<&Run<'_, W>>, word: W, kind: i64) -> Option<[i64; 2]> {
    let offset = word.low_half().wrapping_sub(kind);
    let [first, second] = cell_at(run, offset).filter(|_| offset & HeapWord::KIND == 0)?;
    Some([first.get(), second.get()])
}

/// Its sources are the list and the slot for the tail. The head is its result.
pub(super) struct Split;

impl Perform for Split {
    #[cfg_attr(not(debug_build), inline(always))]
    fn perform<W: Word>(
        step: &Step<W>,
        window: &Window<W>,
        run: Option<&Run<'_, W>>,
        latest: &mut Untagged<W>,
    ) -> Result<W, Stop> {
        let SlotOperands { sources: [list, tail, _], result } = SlotOperands::of(&step.operands);
        let [first, rest] =
            target(run, window[list.index()].get(), HeapWord::CELL).ok_or(Stop::Failed)?;
        latest.word = first.into();
        window[result.index()].set(first.into());
        window[tail.index()].set(rest.into());
        Ok(W::zero())
    }
}

pub(super) struct Unbox;

impl Perform for Unbox {
    #[cfg_attr(not(debug_build), inline(always))]
    fn perform<W: Word>(
        step: &Step<W>,
        window: &Window<W>,
        run: Option<&Run<'_, W>>,
        latest: &mut Untagged<W>,
    ) -> Result<W, Stop> {
        let SlotOperands { sources: [boxed, ..], result } = SlotOperands::of(&step.operands);
        let Some([HeapWord::FLOAT_BOX, bits]) =
            target(run, window[boxed.index()].get(), HeapWord::BOX)
        else {
            return Err(Stop::FallBack);
        };
        latest.float = bits.held_float();
        window[result.index()].set(bits.into());
        Ok(W::zero())
    }
}

/// Makes a cell of its first two sources, or a box of its first.
pub(super) struct Allocate<const KIND: i64>;

impl<const KIND: i64> Perform for Allocate<KIND> {
    #[cfg_attr(not(debug_build), inline(always))]
    fn perform<W: Word>(
        step: &Step<W>,
        window: &Window<W>,
        run: Option<&Run<'_, W>>,
        _: &mut Untagged<W>,
    ) -> Result<W, Stop> {
        let SlotOperands { sources: [first, second, _], result } = SlotOperands::of(&step.operands);
        let (first, second) =
            (window[first.index()].get().low_half(), window[second.index()].get().low_half());
        let standing = cell_at(run, 0).ok_or(Stop::FallBack)?;
        let (top, limit) = (&standing[HeapWord::TOP], standing[HeapWord::LIMIT].get());
        let (offset, end) = (top.get(), top.get() + size_of_val(standing) as i64);
        let cell = cell_at(run, offset).filter(|_| end <= limit).ok_or(Stop::FallBack)?;
        let words =
            if KIND == HeapWord::BOX { [HeapWord::FLOAT_BOX, first] } else { [first, second] };
        cell[0].set(words[0]);
        cell[1].set(words[1]);
        top.set(end);
        window[result.index()].set((offset | KIND).into());
        Ok(W::zero())
    }
}
