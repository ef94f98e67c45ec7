//! An action that is ready to run.
//!
//! The latest word and the latest float travel from handler to handler in machine registers, and
//! each handler ends by calling the next. Optimised, that call is a jump. Rust does not promise so,
//! and the depth is bounded instead: a path through a block has fewer than 256 steps, and each
//! transfer spends fuel. In a debug build each handler has a frame, so it leaves its work to
//! functions that return before it calls the next.

use alloc::vec::Vec;
use core::cell::Cell;
use core::hint::cold_path;

use wamalu_value::word::Word;

use super::operands::{LargeAction, MAX_SLOTS, Packed};
use super::window::{Halt, Window};
use crate::rules::word::{Stop, Untagged};
use crate::specialise::ir::{
    Action, BlockIndex, ChoicePoint, Graph, OutcomeIndex, SiteIndex, Slot,
};

/// Runs the steps, given the latest word and the latest float. It gives the last step's bits, or
/// what [`halt`] does: a second result would keep the calls from becoming jumps.
pub(super) type Handler<W> = fn(&[Step<W>], &Window<W>, Option<&Run<'_, W>>, W, f64) -> W;

pub(crate) struct Step<W> {
    pub(super) handler: Handler<W>,
    pub(super) operands: Packed<W>,
}

const _: () = assert!(size_of::<Step<i64>>() <= 32);

/// Stands for the number of slots of an action that is in [`Tables::large`].
pub(super) const MANY: usize = MAX_SLOTS + 1;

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
    /// The actions that are too large for their own steps.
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
    pub(super) heap: &'a [Cell<i64>],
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

impl<'a, W: Word> Run<'a, W> {
    /// The action of a step that is too small for it.
    #[inline(always)]
    pub(super) fn large(&self, step: &Step<W>) -> Option<&'a Action<W>> {
        self.tables.large.get(LargeAction::of(&step.operands).0)
    }
}

/// Notes the [`Halt::code`] with which a run ends, and gives the word that it must return.
#[cfg_attr(not(debug_build), inline(always))]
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
pub(super) fn fall_back<W: Word>(
    block: BlockIndex,
    window: &Window<W>,
    run: Option<&Run<'_, W>>,
) -> W {
    // Hidden, or callers would return the constant themselves, and need a frame for this call.
    core::hint::black_box(halt(Halt::FallBack(block).code(), window, run))
}

/// What a handler does without a [`Run`], which only the first block can lack, or if it is given too
/// few steps, which never happens.
#[cfg_attr(not(debug_build), inline(always))]
pub(super) fn lost<W: Word>(window: &Window<W>, run: Option<&Run<'_, W>>) -> W {
    cold_path();
    fall_back(BlockIndex::ENTRY, window, run)
}
