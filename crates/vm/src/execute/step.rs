//! An action that is ready to run.
//!
//! The latest word and the latest float travel from handler to handler in machine registers, and
//! each handler ends by calling the next. Optimised, that call is a jump. Rust does not promise so,
//! and the depth is bounded instead: a path through a block has fewer than 256 steps, and each
//! transfer spends fuel.

use alloc::boxed::Box;
use core::cell::Cell;
use core::hint::cold_path;

use wamalu_value::word::Word;

use super::window::{Halt, Window};
use crate::rules::Op;
use crate::specialise::ir::{
    ActionIndex, BlockIndex, ChoicePoint, Move, OutcomeIndex, SiteIndex, Slot,
};

/// Runs the steps, given the latest word and the latest float. It gives the last step's bits, or
/// what [`halt`] does: a second result would keep the calls from becoming jumps.
pub(super) type Handler<W> = fn(&[Step<W>], &Window<W>, Option<&Run<'_, W>>, W, f64) -> W;

pub(super) struct Step<W> {
    pub(super) handler: Handler<W>,
    /// An operand is `window[slot] | bits`: either the slot is [`Slot::ZERO`] or the bits are zero,
    /// so one handler serves for variables and constants without a branch.
    ///
    /// For a constant divisor the left bits are its multiplier, since the dividend is then never a
    /// constant. A transfer has the slots that it moves from and to here, a byte for each. A push or
    /// a pop has its slots likewise and its header, or else its place in [`Run::choice_points`].
    pub(super) bits: [W; 2],
    pub(super) slots: [Slot; 2],
    /// A node's result, or the first slot of a callee's window.
    pub(super) result: Slot,
    /// A constant divisor's shift, or the fuel that a transfer spends.
    pub(super) amount: u8,
    pub(super) role: Role,
    /// For a test or a pop, how many steps to skip if it does not hold. For a transfer, the step,
    /// outcome or exit that it goes to. For any other, its block.
    pub(super) target: u16,
}

const _: () = assert!(size_of::<Step<i64>>() <= 32);

/// Up to eight slots, a byte for each.
pub(super) fn pack<W: Word>(slots: impl DoubleEndedIterator<Item = Slot>) -> W {
    slots.rfold(0_i64, |all, slot| all << 8 | i64::from(slot.0)).into()
}

/// What a step is. Most handlers know that without looking.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Node(Op),
    Call(SiteIndex),
    Other,
}

/// What a call leaves in [`Slot::LINK`]: its site, and above that the way back for one outcome,
/// which spares the likeliest return a lookup.
#[derive(Clone, Copy)]
pub(super) struct Link(pub(super) i64);

impl Link {
    /// Where in a site's links the one to leave is. The others stand at their outcomes.
    pub(super) const LIKELIEST: usize = OutcomeIndex::COUNT;

    /// One that knows no way back.
    pub(super) fn to(site: SiteIndex) -> Self {
        Self(site.0.into())
    }

    pub(super) fn with_way_back(self, outcome: OutcomeIndex, shift: u8, step: ActionIndex) -> Self {
        Self(
            self.0
                | i64::from(outcome.0 + 1) << 16
                | i64::from(step.0) << 32
                | i64::from(shift) << 48,
        )
    }

    #[inline(always)]
    pub(super) fn site(self) -> SiteIndex {
        SiteIndex(self.0 as u8)
    }

    #[inline(always)]
    pub(super) fn is_for(self, outcome: OutcomeIndex) -> bool {
        (self.0 >> 16) as u16 == outcome.0.wrapping_add(1)
    }

    #[inline(always)]
    pub(super) fn step(self) -> u16 {
        (self.0 >> 32) as u16
    }

    #[inline(always)]
    pub(super) fn shift(self) -> usize {
        (self.0 as u64 >> 48) as usize
    }
}

/// A site's links.
pub(super) type Links = [Link; OutcomeIndex::COUNT + 1];

/// What transfers need: a [`Control`](super::Control) and the code's tables, as handlers share them.
pub(super) struct Run<'a, W> {
    pub(super) steps: &'a [Step<W>],
    pub(super) links: &'a [Links],
    /// The moves of the transfers that have too many for their own steps.
    pub(super) long_moves: &'a [Box<[Move]>],
    pub(super) choice_points: &'a [ChoicePoint],
    pub(super) stack: &'a [Cell<W>],
    pub(super) choices: &'a [Cell<i64>],
    /// The first of those, which say how the stack of choice points stands.
    pub(super) standing: &'a [Cell<i64>; ChoicePoint::EMPTY],
    pub(super) fuel: Cell<i32>,
    /// Where the window was when the run halted.
    pub(super) last_window: Cell<usize>,
    /// The step to go on from, if it paused.
    pub(super) next_step: Cell<u16>,
}

impl<'a, W> Run<'a, W> {
    /// Where on the stack a window starts.
    #[inline(always)]
    pub(super) fn place_of(&self, window: &Window<W>) -> usize {
        window.as_ptr().addr().wrapping_sub(self.stack.as_ptr().addr()) / size_of::<W>()
    }

    #[inline(always)]
    pub(super) fn window_at(&self, place: usize) -> Option<&'a Window<W>> {
        self.stack.get(place..)?.first_chunk()
    }
}

/// Notes why a run ends, and gives the word that it must return.
#[inline(always)]
pub(super) fn halt<W: Word>(why: Halt, window: &Window<W>, run: Option<&Run<'_, W>>) -> W {
    window[Slot::HALT.index()].set(why.code().into());
    if let Some(run) = run {
        run.last_window.set(run.place_of(window));
    }
    i64::MIN.into()
}

/// [`halt`] for a node that has no answer.
#[cold]
#[inline(never)]
pub(super) fn fall_back<W: Word>(block: u16, window: &Window<W>, run: Option<&Run<'_, W>>) -> W {
    // Hidden, or callers would return the constant themselves, and need a frame for this call.
    core::hint::black_box(halt(Halt::FallBack(BlockIndex(block)), window, run))
}

/// What a handler does without a [`Run`], which only the first block can lack, or if it is given too
/// few steps, which never happens.
#[inline(always)]
pub(super) fn lost<W: Word>(window: &Window<W>, run: Option<&Run<'_, W>>) -> W {
    cold_path();
    fall_back(0, window, run)
}
