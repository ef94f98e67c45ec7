//! What each action on the stack of choice points does.

use alloc::vec::Vec;
use core::cell::Cell;
use core::hint::cold_path;

use arrayvec::ArrayVec;
use wamalu_value::word::Word;

use super::step::{Handler, Run, Step, fall_back, lost, pack};
use super::window::{WINDOW, Window};
use crate::rules::word::Stop;
use crate::specialise::choice_point::ChoicePoint;

/// A kind of action.
pub(super) trait Choosing {
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop>;
}

/// The handler for one such action. A pop that does not hold goes on as a test does.
pub(super) fn choose<W: Word, C: Choosing>(
    steps: &[Step<W>],
    window: &Window<W>,
    run: Option<&Run<'_, W>>,
    word: W,
    float: f64,
) -> W {
    let ([step, rest @ ..], Some(state)) = (steps, run) else { return lost(window, run) };
    let rest = match C::perform(step, window, state) {
        Ok(()) => Some(rest),
        Err(Stop::Failed) => rest.get(usize::from(step.target)..),
        Err(Stop::FallBack) => {
            cold_path();
            return fall_back(step.target, window, run);
        }
    };
    let Some(rest @ [next, ..]) = rest else { return lost(window, run) };
    (next.handler)(rest, window, run, word, float)
}

#[inline(always)]
fn standing<'a, W>(run: &Run<'a, W>) -> Result<&'a [Cell<i64>; ChoicePoint::EMPTY], Stop> {
    run.choices.first_chunk().ok_or(Stop::FallBack)
}

pub(super) struct Mark;

impl Choosing for Mark {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop> {
        window[step.result.index()].set(standing(run)?[ChoicePoint::HEIGHT].get().into());
        Ok(())
    }
}

pub(super) struct Cut;

impl Choosing for Cut {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop> {
        let (mark, standing) = (window[step.slots[0].index()].get().low_half(), standing(run)?);
        if mark < standing[ChoicePoint::FLOOR].get() {
            return Err(Stop::FallBack);
        }
        standing[ChoicePoint::HEIGHT].update(|height| height.min(mark));
        Ok(())
    }
}

/// The most values that fit in a step. A larger choice point, or one with tags, is in a table.
const MAX_VALUES: usize = 8;
const IN_TABLE: usize = MAX_VALUES + 1;

/// The handlers that push and pop a choice point, and the bits of their steps.
pub(super) fn push_and_pop<W: Word>(
    point: &ChoicePoint,
    table: &mut Vec<ChoicePoint>,
) -> ([Handler<W>; 2], [W; 2]) {
    macro_rules! by_count {
        ($($count:literal)*) => {
            match (point.values.len(), &point.descriptor[..]) {
                $(($count, &[header]) => {
                    let slots = pack(point.values.iter().map(|it| it.0));
                    ([choose::<W, Push<$count>>, choose::<W, Pop<$count>>], [slots, header.into()])
                })*
                _ => {
                    table.push(point.clone());
                    let place = (table.len() as i64 - 1).into();
                    ([choose::<W, Push<IN_TABLE>>, choose::<W, Pop<IN_TABLE>>], [place, W::zero()])
                }
            }
        };
    }
    by_count!(0 1 2 3 4 5 6 7 8)
}

/// Shows `work` the slots of a step's choice point, and its descriptor.
#[inline(always)]
fn with_layout<W: Word, const N: usize>(
    step: &Step<W>,
    run: &Run<'_, W>,
    work: impl FnOnce(&[u8], &[i64]) -> Option<()>,
) -> Option<()> {
    let [first, second] = step.bits.map(W::low_half);
    if N != IN_TABLE {
        return work(&first.to_le_bytes()[..N.min(MAX_VALUES)], &[second]);
    }
    let point = run.choice_points.get(first as usize)?;
    work(&point.values.iter().map(|it| it.0.0).collect::<ArrayVec<_, WINDOW>>(), &point.descriptor)
}

struct Push<const N: usize>;

impl<const N: usize> Choosing for Push<N> {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop> {
        let push = |slots: &[u8], descriptor: &[i64]| {
            let height = &standing(run).ok()?[ChoicePoint::HEIGHT];
            let size = slots.len() + descriptor.len();
            let (values, rest) =
                run.choices.get(height.get() as usize..)?.get(..size)?.split_at(slots.len());
            for (word, &slot) in values.iter().zip(slots) {
                word.set(window[usize::from(slot)].get().low_half());
            }
            rest.iter().zip(descriptor).for_each(|(word, &own)| word.set(own));
            height.update(|height| height + size as i64);
            Some(())
        };
        with_layout::<W, N>(step, run, push).ok_or(Stop::FallBack)
    }
}

struct Pop<const N: usize>;

impl<const N: usize> Choosing for Pop<N> {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop> {
        let pop = |slots: &[u8], descriptor: &[i64]| {
            let height = &standing(run).ok()?[ChoicePoint::HEIGHT];
            let words = run.choices.get(ChoicePoint::EMPTY..height.get() as usize)?;
            let (below, top) = words.split_at(words.len().checked_sub(descriptor.len())?);
            top.iter().zip(descriptor).all(|(word, &own)| word.get() == own).then_some(())?;
            let start = below.len().checked_sub(slots.len())?;
            for (word, &slot) in below[start..].iter().zip(slots) {
                window[usize::from(slot)].set(word.get().into());
            }
            height.set((ChoicePoint::EMPTY + start) as i64);
            Some(())
        };
        with_layout::<W, N>(step, run, pop).ok_or(Stop::Failed)
    }
}
