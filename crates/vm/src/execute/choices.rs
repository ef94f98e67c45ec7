//! What each action on the stack of choice points does.

use core::cell::Cell;
use core::hint::cold_path;

use wamalu_value::word::Word;

use super::step::{Run, Step, fall_back, lost};
use super::window::Window;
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

#[inline(always)]
fn point_of<'a, W: Word>(step: &Step<W>, run: &Run<'a, W>) -> Result<&'a ChoicePoint, Stop> {
    run.choice_points.get(step.bits[0].low_half() as usize).ok_or(Stop::FallBack)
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

pub(super) struct Push;

impl Choosing for Push {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop> {
        let (point, height) = (point_of(step, run)?, &standing(run)?[ChoicePoint::HEIGHT]);
        let start = height.get() as usize;
        let room = run.choices.get(start..start + point.size()).ok_or(Stop::FallBack)?;
        let (values, descriptor) = room.split_at(point.values.len());
        for (word, (slot, _)) in values.iter().zip(&point.values) {
            word.set(window[slot.index()].get().low_half());
        }
        descriptor.iter().zip(&point.descriptor).for_each(|(word, &own)| word.set(own));
        height.set((start + point.size()) as i64);
        Ok(())
    }
}

pub(super) struct Pop;

impl Choosing for Pop {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop> {
        let point = point_of(step, run).map_err(|_| Stop::Failed)?;
        let height = &standing(run).map_err(|_| Stop::Failed)?[ChoicePoint::HEIGHT];
        let end = height.get() as usize;
        let start = end.checked_sub(point.size()).filter(|&start| start >= ChoicePoint::EMPTY);
        let words = start.and_then(|start| run.choices.get(start..end)).ok_or(Stop::Failed)?;
        let (values, descriptor) = words.split_at(point.values.len());
        if descriptor.iter().zip(&point.descriptor).any(|(word, &own)| word.get() != own) {
            return Err(Stop::Failed);
        }
        for (word, (slot, _)) in values.iter().zip(&point.values) {
            window[slot.index()].set(word.get().into());
        }
        height.set((end - point.size()) as i64);
        Ok(())
    }
}
