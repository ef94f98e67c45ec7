//! Where untagged values live, and how a run says why it stopped. A float is held as its bits.

use core::cell::Cell;
use core::hint::cold_path;
use core::ops::{Index, IndexMut};

use wamalu_value::word::Word;

use crate::rules::word::Stop;
use crate::specialise::form::{BlockIndex, ExitIndex, OutcomeIndex, Slot};

/// How many words a block can reach.
pub(crate) const WINDOW: usize = 256;

/// One word for each [`Slot`]. Windows overlap on the stack, which cells make safe.
pub(super) type Window<W> = [Cell<W>; WINDOW];

/// Why a form stopped. It is left in [`Slot::HALT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// A test of straight-line code did not hold.
    Failed,
    /// Another path must run this block again.
    Aside(BlockIndex),
    /// The fuel ran out at the top of this block.
    Paused(BlockIndex),
    /// The general loop must carry on from here.
    Left(ExitIndex),
    /// A call ended so, and the form has no block to come back to.
    Returned(OutcomeIndex),
}

impl Halt {
    /// The word that stands for it, which is never zero.
    #[inline(always)]
    pub const fn code(self) -> i64 {
        let (kind, index) = match self {
            Self::Failed => (1, 0),
            Self::Aside(block) => (2, block.0),
            Self::Paused(block) => (3, block.0),
            Self::Left(exit) => (4, exit.0),
            Self::Returned(outcome) => (5, outcome.0),
        };
        kind << 16 | index as i64
    }

    #[inline(always)]
    pub(super) fn of_code(code: i64) -> Self {
        match (code >> 16, code as u16) {
            (1, _) => Self::Failed,
            (3, index) => Self::Paused(BlockIndex(index)),
            (4, index) => Self::Left(ExitIndex(index)),
            (5, index) => Self::Returned(OutcomeIndex(index)),
            (_, index) => Self::Aside(BlockIndex(index)),
        }
    }
}

/// The one window that straight-line code needs. Between runs, [`Slot::HALT`] holds zero.
pub(crate) struct Frame<W>(pub(super) [W; WINDOW]);

impl<W: Word> Default for Frame<W> {
    fn default() -> Self {
        Self([W::zero(); WINDOW])
    }
}

impl<W: Word> Frame<W> {
    /// How a run that returned these bits ended. One that stops early returns the least word.
    #[inline(always)]
    pub(super) fn outcome(&mut self, bits: W) -> Result<W, Stop> {
        if bits != W::min_value() {
            return Ok(bits);
        }
        cold_path();
        match core::mem::replace(&mut self[Slot::HALT], W::zero()).low_half() {
            0 => Ok(bits),
            code if code == Halt::Failed.code() => Err(Stop::Failed),
            _ => Err(Stop::Aside),
        }
    }
}

impl<W> Index<Slot> for Frame<W> {
    type Output = W;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &W {
        &self.0[slot.index()]
    }
}

impl<W> IndexMut<Slot> for Frame<W> {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut W {
        &mut self.0[slot.index()]
    }
}
