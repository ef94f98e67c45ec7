//! What each transfer does.

use core::hint::cold_path;

use arrayvec::ArrayVec;
use wamalu_value::word::Word;

use super::operands::{HaltOperands, TransferOperands};
use super::step::{Link, MANY, Run, Step, halt, lost};
use super::window::{Halt, WINDOW, Window};
use crate::specialise::ir::{Action, BlockIndex, OutcomeIndex, Slot};

/// A kind of transfer, with its number of moves.
pub(super) trait Ending {
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> W;
}

/// Reads all the values before it writes any.
#[cfg_attr(not(debug_build), inline(always))]
fn shuffle<W: Word, const N: usize>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) {
    if N == MANY {
        return shuffle_many(step, window, run);
    }
    let TransferOperands { from, to, .. } = TransferOperands::of(&step.operands);
    let (from, to) = (from.indices(), to.indices());
    let mut values = [W::zero(); N];
    for index in 0..N {
        values[index] = window[usize::from(from[index])].get();
    }
    for index in 0..N {
        window[usize::from(to[index])].set(values[index]);
    }
}

#[inline(never)]
fn shuffle_many<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) {
    let Some(Action::Transfer(_, moves)) = run.large(step) else {
        return;
    };
    let values: ArrayVec<W, WINDOW> =
        moves.iter().map(|it| window[it.from.index()].get()).collect();
    moves.iter().zip(values).for_each(|(it, value)| window[it.to.index()].set(value));
}

/// Enters the block that starts at this step, if there is fuel left.
#[inline(always)]
fn enter<W: Word>(target: u16, cost: u8, window: &Window<W>, run: &Run<'_, W>) -> W {
    let fuel = run.fuel.get() - i32::from(cost);
    run.fuel.set(fuel);
    match run.steps.get(usize::from(target)..) {
        Some(steps @ [first, ..]) if fuel > 0 => {
            (first.handler)(steps, window, Some(run), W::zero(), 0.0)
        }
        _ => {
            cold_path();
            run.next_step.set(target);
            halt(Halt::Paused(BlockIndex::ENTRY).code(), window, Some(run))
        }
    }
}

pub(super) struct Goto<const MOVES: usize>;

impl<const MOVES: usize> Ending for Goto<MOVES> {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> W {
        shuffle::<W, MOVES>(step, window, run);
        let TransferOperands { target, cost, .. } = TransferOperands::of(&step.operands);
        enter(target, cost, window, run)
    }
}

pub(super) struct Call<const MOVES: usize>;

impl<const MOVES: usize> Ending for Call<MOVES> {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> W {
        shuffle::<W, MOVES>(step, window, run);
        let TransferOperands { target, cost, site, shift, .. } =
            TransferOperands::of(&step.operands);
        // The fuel is never more than the room on the stack, so there is a window.
        let above = run.window_at(run.place_of(window) + usize::from(shift));
        let (Some(above), Some(link)) = (above, run.tables.links.get(site.index())) else {
            return lost(window, Some(run));
        };
        above[Slot::ZERO.index()].set(W::zero());
        above[Slot::LINK.index()].set(link.0.into());
        enter(target, cost, above, run)
    }
}

pub(super) struct Return<const MOVES: usize>;

impl<const MOVES: usize> Ending for Return<MOVES> {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> W {
        shuffle::<W, MOVES>(step, window, run);
        let TransferOperands { target, cost, .. } = TransferOperands::of(&step.operands);
        let (link, outcome) =
            (Link(window[Slot::LINK.index()].get().low_half()), OutcomeIndex(target));
        let way_back = link.way_back(outcome).or_else(|| {
            cold_path();
            Link::new(&run.tables.graph, link.site(), outcome).way_back(outcome)
        });
        if let Some((target, shift)) = way_back
            && let Some(below) = run.window_at(run.place_of(window).wrapping_sub(shift))
        {
            return enter(target, cost, below, run);
        }
        cold_path();
        halt(Halt::Returned(outcome).code(), window, Some(run))
    }
}

/// The handler for an exit, or for a path that always falls back. It needs no [`Run`].
pub(super) fn leave<W: Word>(
    steps: &[Step<W>],
    window: &Window<W>,
    run: Option<&Run<'_, W>>,
    _: W,
    _: f64,
) -> W {
    let [step, ..] = steps else { return lost(window, run) };
    halt(HaltOperands::of(&step.operands).code, window, run)
}
