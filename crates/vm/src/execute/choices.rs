//! What each action on the stack of choice points does.

use alloc::vec::Vec;
use core::hint::cold_path;

use arrayvec::ArrayVec;
use wamalu_value::word::Word;

use super::step::{Run, Step, fall_back, lost, pack};
use super::transfers::Ending;
use super::window::{WINDOW, Window};
use crate::rules::word::Stop;
use crate::specialise::choice_point::ChoicePoint;

/// A kind of action.
pub(super) trait Choosing {
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop>;
}

/// How a handler goes on to the steps that follow its own.
pub(super) trait Onward {
    fn go<W: Word>(rest: &[Step<W>], window: &Window<W>, run: &Run<'_, W>, latest: (W, f64)) -> W;
}

/// Through the next step's handler.
pub(super) struct Dispatch;

impl Onward for Dispatch {
    #[inline(always)]
    fn go<W: Word>(
        rest: &[Step<W>],
        window: &Window<W>,
        run: &Run<'_, W>,
        (word, float): (W, f64),
    ) -> W {
        let [next, ..] = rest else { return lost(window, Some(run)) };
        (next.handler)(rest, window, Some(run), word, float)
    }
}

/// With no jump, to a transfer of a known kind.
impl<E: Ending> Onward for E {
    #[inline(always)]
    fn go<W: Word>(rest: &[Step<W>], window: &Window<W>, run: &Run<'_, W>, _: (W, f64)) -> W {
        let [next, ..] = rest else { return lost(window, Some(run)) };
        E::perform(next, window, run)
    }
}

/// The handler for one such action. A pop that does not hold goes on as a test does.
pub(super) fn choose<W: Word, C: Choosing, O: Onward>(
    steps: &[Step<W>],
    window: &Window<W>,
    run: Option<&Run<'_, W>>,
    word: W,
    float: f64,
) -> W {
    let ([step, rest @ ..], Some(state)) = (steps, run) else { return lost(window, run) };
    match C::perform(step, window, state) {
        Ok(()) => O::go(rest, window, state, (word, float)),
        Err(Stop::Failed) => Dispatch::go(
            rest.get(usize::from(step.target)..).unwrap_or(&[]),
            window,
            state,
            (word, float),
        ),
        Err(Stop::FallBack) => {
            cold_path();
            fall_back(step.target, window, run)
        }
    }
}

pub(super) struct Mark;

impl Choosing for Mark {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop> {
        window[step.result.index()].set(run.standing[ChoicePoint::HEIGHT].get().into());
        Ok(())
    }
}

pub(super) struct Cut;

impl Choosing for Cut {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop> {
        let (mark, standing) = (window[step.slots[0].index()].get().low_half(), run.standing);
        if mark < standing[ChoicePoint::FLOOR].get() {
            return Err(Stop::FallBack);
        }
        standing[ChoicePoint::HEIGHT].update(|height| height.min(mark));
        Ok(())
    }
}

/// The most values that fit in a step. A larger choice point, or one with tags, is in a table.
const MAX_VALUES: usize = 8;
pub(super) const IN_TABLE: usize = MAX_VALUES + 1;

/// The bits of the step that pushes or pops a choice point, and how many values they name.
pub(super) fn encode<W: Word>(
    point: &ChoicePoint,
    table: &mut Vec<ChoicePoint>,
) -> ([W; 2], usize) {
    if let (count @ ..=MAX_VALUES, &[header]) = (point.values.len(), &point.descriptor[..]) {
        return ([pack(point.values.iter().map(|it| it.0)), header.into()], count);
    }
    table.push(point.clone());
    ([(table.len() as i64 - 1).into(), W::zero()], IN_TABLE)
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

pub(super) struct Push<const N: usize>;

impl<const N: usize> Choosing for Push<N> {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop> {
        let push = |slots: &[u8], descriptor: &[i64]| {
            let height = &run.standing[ChoicePoint::HEIGHT];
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

pub(super) struct Pop<const N: usize>;

impl<const N: usize> Choosing for Pop<N> {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop> {
        let pop = |slots: &[u8], descriptor: &[i64]| {
            let (height, size) =
                (&run.standing[ChoicePoint::HEIGHT], slots.len() + descriptor.len());
            let start = (height.get() as usize).wrapping_sub(size);
            (start >= ChoicePoint::EMPTY).then_some(())?;
            let (values, top) = run.choices.get(start..)?.get(..size)?.split_at(slots.len());
            top.iter().zip(descriptor).all(|(word, &own)| word.get() == own).then_some(())?;
            for (word, &slot) in values.iter().zip(slots) {
                window[usize::from(slot)].set(word.get().into());
            }
            height.set(start as i64);
            Some(())
        };
        with_layout::<W, N>(step, run, pop).ok_or(Stop::Failed)
    }
}
