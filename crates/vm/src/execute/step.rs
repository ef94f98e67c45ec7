//! An action that is ready to run.
//!
//! The latest word and the latest float travel from handler to handler in machine registers, and
//! each handler ends by calling the next. Optimised, that call is a jump. Rust does not promise so,
//! and the depth is bounded instead: a path through a block has fewer than 256 steps, and each
//! transfer spends fuel.

use alloc::vec::Vec;
use core::cell::Cell;
use core::hint::cold_path;

use wamalu_value::word::Word;

use super::window::{Halt, Window};
use crate::rules::Op;
use crate::rules::word::{Stop, Untagged};
use crate::specialise::ir::{
    Action, BlockIndex, ChoicePoint, Graph, OutcomeIndex, SiteIndex, Slot,
};

/// Runs the steps, given the latest word and the latest float. It gives the last step's bits, or
/// what [`halt`] does: a second result would keep the calls from becoming jumps.
pub(super) type Handler<W> = fn(&[Step<W>], &Window<W>, Option<&Run<'_, W>>, W, f64) -> W;

pub(crate) struct Step<W> {
    pub(super) handler: Handler<W>,
    /// An operand is `window[slot] | bits`: either the slot is [`Slot::ZERO`] or the bits are zero,
    /// so one handler serves for variables and constants without a branch.
    ///
    /// For a constant divisor the left bits are its multiplier, since the dividend is then never a
    /// constant. A transfer has the slots that it moves from and to here, a byte for each. A push or
    /// a pop has its slots likewise and its header. One with too many has its place in [`Tables::large`].
    /// A step that only halts has that halt's code.
    pub(super) bits: [W; 2],
    pub(super) slots: [Slot; 2],
    /// A node's result, or the first slot of a callee's window.
    pub(super) result: Slot,
    /// A constant divisor's shift, or the fuel that a transfer spends.
    pub(super) amount: u8,
    pub(super) role: Role,
    /// For a test or a pop, how many steps to skip if it does not hold. For a transfer, the step
    /// or the outcome that it goes to. For any other, its block.
    pub(super) target: u16,
}

const _: () = assert!(size_of::<Step<i64>>() <= 32);

/// The most slots that fit in a step.
pub(super) const MAX_SLOTS: usize = 8;

/// Stands for the number of slots of an action that is in [`Tables::large`].
pub(super) const MANY: usize = MAX_SLOTS + 1;

/// Up to [`MAX_SLOTS`], a byte for each.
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

/// What a call leaves in [`Slot::LINK`]: its site, and above that the way back after one outcome.
/// Only for speed: a return that must look that up in the graph makes `tak` 1.7 times as slow.
#[derive(Clone, Copy)]
pub(super) struct Link(pub(super) i64);

impl Link {
    /// If typed code has no way back after this outcome, the link holds only the site.
    #[inline(always)]
    pub(super) fn new<W>(graph: &Graph<W>, index: SiteIndex, outcome: OutcomeIndex) -> Self {
        let way_back = || {
            let site = graph.sites.get(index.index())?;
            let step =
                graph.blocks.get((*site.continuations.get(outcome.index())?)?.index())?.start;
            Some(
                i64::from(outcome.0 + 1) << 16
                    | i64::from(step.0) << 32
                    | i64::from(site.shift) << 48,
            )
        };
        Self(i64::from(index.0) | way_back().unwrap_or(0))
    }

    /// For the first success that the specialiser met.
    pub(super) fn likeliest<W>(graph: &Graph<W>, site: SiteIndex) -> Self {
        let mut successes = graph.sites[site.index()].continuations.iter().skip(1);
        let outcome = successes.position(Option::is_some).map_or(0, |it| it as u16 + 1);
        Self::new(graph, site, OutcomeIndex(outcome))
    }

    #[inline(always)]
    pub(super) fn site(self) -> SiteIndex {
        SiteIndex(self.0 as u8)
    }

    /// The step to go on from after this outcome, and how far down its window is.
    #[inline(always)]
    pub(super) fn way_back(self, outcome: OutcomeIndex) -> Option<(u16, usize)> {
        ((self.0 >> 16) as u16 == outcome.0.wrapping_add(1))
            .then_some(((self.0 >> 32) as u16, (self.0 as u64 >> 48) as usize))
    }
}

/// What a step does before it goes on to the next.
pub(super) trait Perform {
    /// Gives a node's bits.
    fn perform<W: Word>(
        step: &Step<W>,
        window: &Window<W>,
        run: Option<&Run<'_, W>>,
        latest: &mut Untagged<W>,
    ) -> Result<W, Stop>;
}

/// What steps look up. Most goals need none of it.
pub(super) struct Tables<W> {
    pub(super) graph: Graph<W>,
    /// What each site's call leaves.
    pub(super) links: Vec<Link>,
    /// The actions that have too many slots for their own steps.
    pub(super) large: Vec<Action<W>>,
}

/// What transfers need: a [`Control`](super::Control) and the code's tables, as handlers share them.
pub(super) struct Run<'a, W> {
    pub(super) steps: &'a [Step<W>],
    pub(super) tables: &'a Tables<W>,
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

/// Notes the [`Halt::code`] with which a run ends, and gives the word that it must return.
#[inline(always)]
pub(super) fn halt<W: Word>(code: i64, window: &Window<W>, run: Option<&Run<'_, W>>) -> W {
    window[Slot::HALT.index()].set(code.into());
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
    core::hint::black_box(halt(Halt::FallBack(BlockIndex(block)).code(), window, run))
}

/// What a handler does without a [`Run`], which only the first block can lack, or if it is given too
/// few steps, which never happens.
#[inline(always)]
pub(super) fn lost<W: Word>(window: &Window<W>, run: Option<&Run<'_, W>>) -> W {
    cold_path();
    fall_back(0, window, run)
}
