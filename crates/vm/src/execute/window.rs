//! The stack of words that typed code runs on, and how a run starts and stops there. Threaded code
//! and native code keep to the same layout. A float is held as its bits.

use core::cell::Cell;
use core::ptr::null_mut;

use wamalu_value::word::Word;

use crate::specialise::ir::{BlockIndex, ExitIndex, OutcomeIndex, SiteIndex, Slot};

/// How many words a block can reach.
pub(crate) const WINDOW: usize = 256;

/// One word for each [`Slot`]. Windows overlap on the stack, which cells make safe.
pub(super) type Window<W> = [Cell<W>; WINDOW];

/// Makes a window one that returns to the general loop or the host.
#[inline]
pub(crate) fn start_window<W: Word>(window: &mut [W]) {
    window[Slot::ZERO.index()] = W::zero();
    window[Slot::LINK.index()] = i64::from(SiteIndex::OUTSIDE.0).into();
}

/// The call that a window returns to.
#[inline]
pub(crate) fn link_of<W: Word>(window: &[W]) -> SiteIndex {
    SiteIndex(window[Slot::LINK.index()].low_half() as u8)
}

/// What code needs in order to go from block to block. Without it, a transfer falls back.
#[derive(Debug)]
#[repr(C)]
pub struct Control {
    /// Where on the stack the window starts. A run leaves that of the window that it halts in.
    pub place: usize,
    /// The stack of choice points, for native code.
    pub choices: *mut i64,
    /// The heap, likewise.
    pub heap: *mut i64,
    /// About how many actions may be done. A run leaves what it has not used.
    pub fuel: i32,
    /// The block to start from.
    pub block: BlockIndex,
}

impl Control {
    #[inline(always)]
    pub(crate) fn new(place: usize, block: BlockIndex, fuel: usize) -> Self {
        Self { place, choices: null_mut(), heap: null_mut(), fuel: fuel as i32, block }
    }

    /// How much is gone of the fuel that it was made with.
    #[inline(always)]
    pub(crate) fn fuel_used(&self, fuel: usize) -> u64 {
        (fuel as i32 - self.fuel) as u64
    }
}

/// Why typed code stopped. It is left in [`Slot::HALT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// It ran past its last action.
    Finished,
    /// Wider words or the general loop must run this block again.
    FallBack(BlockIndex),
    /// The fuel ran out at the top of this block.
    Paused(BlockIndex),
    /// It came to this exit.
    Exit(ExitIndex),
    /// A call ended so, and there is no block to come back to.
    Returned(OutcomeIndex),
}

impl Halt {
    /// The run or the call failed.
    pub const FAILED: Self = Self::Returned(OutcomeIndex::FAILURE);

    /// The word that stands for it.
    #[inline(always)]
    pub const fn code(self) -> i64 {
        let (kind, index) = match self {
            Self::Finished => (0, 0),
            Self::FallBack(block) => (1, block.0),
            Self::Paused(block) => (2, block.0),
            Self::Exit(exit) => (3, exit.0),
            Self::Returned(outcome) => (4, outcome.0),
        };
        kind << 16 | index as i64
    }

    /// What a run has left in a window.
    #[inline(always)]
    pub(crate) fn in_window<W: Word>(window: &[W]) -> Self {
        let code = window[Slot::HALT.index()].low_half();
        match (code >> 16, code as u16) {
            (0, _) => Self::Finished,
            (1, index) => Self::FallBack(BlockIndex(index)),
            (2, index) => Self::Paused(BlockIndex(index)),
            (3, index) => Self::Exit(ExitIndex(index)),
            (_, index) => Self::Returned(OutcomeIndex(index)),
        }
    }
}
