//! What each action on the stack of choice points does.

use arrayvec::ArrayVec;
use wamalu_value::word::Word;

use super::operands::{ChoiceOperands, MAX_SLOTS, SlotOperands};
use super::step::{MANY, Perform, Run, Step};
use super::window::{WINDOW, Window};
use crate::rules::word::{Stop, Untagged};
use crate::specialise::ir::{Action, ChoicePoint};

/// A kind of action. A pop that does not hold goes on as a test does.
pub(super) trait Choosing {
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop>;
}

impl<C: Choosing> Perform for C {
    #[cfg_attr(not(debug_build), inline(always))]
    fn perform<W: Word>(
        step: &Step<W>,
        window: &Window<W>,
        run: Option<&Run<'_, W>>,
        _: &mut Untagged<W>,
    ) -> Result<W, Stop> {
        <C as Choosing>::perform(step, window, run.ok_or(Stop::FallBack)?).map(|()| W::zero())
    }
}

pub(super) struct Mark;

impl Choosing for Mark {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop> {
        window[SlotOperands::of(&step.operands).result.index()]
            .set(run.standing[ChoicePoint::HEIGHT].get().into());
        Ok(())
    }
}

pub(super) struct Cut;

impl Choosing for Cut {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> Result<(), Stop> {
        let (mark, standing) = (
            window[SlotOperands::of(&step.operands).sources[0].index()].get().low_half(),
            run.standing,
        );
        if mark < standing[ChoicePoint::FLOOR].get() {
            return Err(Stop::FallBack);
        }
        standing[ChoicePoint::HEIGHT].update(|height| height.min(mark));
        Ok(())
    }
}

/// Shows `work` the slots of a step's choice point, and its descriptor.
#[inline(always)]
fn with_layout<W: Word, const N: usize>(
    step: &Step<W>,
    run: &Run<'_, W>,
    work: impl FnOnce(&[u8], &[i64]) -> Option<()>,
) -> Option<()> {
    if N != MANY {
        let ChoiceOperands { values, header } = ChoiceOperands::of(&step.operands);
        return work(&values.indices()[..N.min(MAX_SLOTS)], &[header]);
    }
    let (Action::Push(point) | Action::Pop(point, _)) = run.large(step)? else {
        return None;
    };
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
