//! What each transfer does.

use core::hint::cold_path;

use arrayvec::ArrayVec;
use wamalu_value::word::Word;

use super::step::{Link, Role, Run, Step, fall_back, halt, lost};
use super::window::{Halt, WINDOW, Window};
use crate::specialise::ir::{BlockIndex, ExitIndex, OutcomeIndex, Slot};

/// The most moves that fit in a step. A transfer of more finds them in [`Run::long_moves`].
pub(super) const MAX_MOVES: usize = 8;
pub(super) const MORE: usize = MAX_MOVES + 1;

/// A kind of transfer, with its number of moves.
pub(super) trait Ending {
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> W;
}

/// The handler for a transfer alone.
pub(super) fn transfer<W: Word, E: Ending>(
    steps: &[Step<W>],
    window: &Window<W>,
    run: Option<&Run<'_, W>>,
    _: W,
    _: f64,
) -> W {
    let ([step, ..], Some(run)) = (steps, run) else { return lost(window, run) };
    E::perform(step, window, run)
}

/// Reads all the values before it writes any.
#[inline(always)]
fn shuffle<W: Word, const N: usize>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) {
    if N == MORE {
        return shuffle_many(step, window, run);
    }
    let [from, to] = [step.bits[0].low_half().to_le_bytes(), step.bits[1].low_half().to_le_bytes()];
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
    let moves = &run.long_moves[step.bits[0].low_half() as usize];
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
            halt(Halt::Paused(BlockIndex::ENTRY), window, Some(run))
        }
    }
}

pub(super) struct Goto<const MOVES: usize>;

impl<const MOVES: usize> Ending for Goto<MOVES> {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> W {
        shuffle::<W, MOVES>(step, window, run);
        enter(step.target, step.amount, window, run)
    }
}

pub(super) struct Call<const MOVES: usize>;

impl<const MOVES: usize> Ending for Call<MOVES> {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> W {
        shuffle::<W, MOVES>(step, window, run);
        let Role::Call(site) = step.role else { return lost(window, Some(run)) };
        // The fuel is never more than the room on the stack, so there is a window.
        let above = run.window_at(run.place_of(window) + step.result.index());
        let (Some(above), Some(links)) = (above, run.links.get(site.index())) else {
            return lost(window, Some(run));
        };
        above[Slot::ZERO.index()].set(W::zero());
        above[Slot::LINK.index()].set(links[Link::LIKELIEST].0.into());
        enter(step.target, step.amount, above, run)
    }
}

pub(super) struct Return<const MOVES: usize>;

impl<const MOVES: usize> Ending for Return<MOVES> {
    #[inline(always)]
    fn perform<W: Word>(step: &Step<W>, window: &Window<W>, run: &Run<'_, W>) -> W {
        shuffle::<W, MOVES>(step, window, run);
        let (mut link, outcome) =
            (Link(window[Slot::LINK.index()].get().low_half()), OutcomeIndex(step.target));
        if !link.is_for(outcome) {
            cold_path();
            link = run
                .links
                .get(link.site().index())
                .map_or(link, |links| links[outcome.index() % OutcomeIndex::COUNT]);
            if !link.is_for(outcome) {
                return halt(Halt::Returned(outcome), window, Some(run));
            }
        }
        match run.window_at(run.place_of(window).wrapping_sub(link.shift())) {
            Some(below) => enter(link.step(), step.amount, below, run),
            None => lost(window, Some(run)),
        }
    }
}

/// The handler for an exit, which needs no [`Run`].
pub(super) fn exit<W: Word>(
    steps: &[Step<W>],
    window: &Window<W>,
    run: Option<&Run<'_, W>>,
    _: W,
    _: f64,
) -> W {
    let [step, ..] = steps else { return lost(window, run) };
    halt(Halt::Exit(ExitIndex(step.target)), window, run)
}

/// The handler for a path that always falls back.
pub(super) fn give_up<W: Word>(
    steps: &[Step<W>],
    window: &Window<W>,
    run: Option<&Run<'_, W>>,
    _: W,
    _: f64,
) -> W {
    fall_back(steps.first().map_or(0, |step| step.target), window, run)
}
