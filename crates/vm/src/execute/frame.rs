//! Untagged values.

use std::hint::cold_path;
use std::mem;
use std::ops::{Index, IndexMut};

use wamalu_value::word::Word;

use crate::rules::word::Stop;
use crate::specialise::Slot;

/// One word for each [`Slot`], so that no index needs a check. A float is held as its bits.
#[derive(Debug)]
#[repr(C)]
pub struct Frame<W> {
    slots: [W; 256],
    /// `None` between runs.
    stopped: Option<Stop>,
}

impl<W: Word> Default for Frame<W> {
    fn default() -> Self {
        Self { slots: [W::zero(); 256], stopped: None }
    }
}

// So writing a `Stop` there makes it `Some`.
const _: () = assert!(size_of::<Option<Stop>>() == size_of::<Stop>());

impl<W: Word> Frame<W> {
    /// Where native code writes a [`Stop`]. The slots come first, in order.
    pub const STOP_OFFSET: usize = mem::offset_of!(Self, stopped);

    /// The last slot, which only a last node can have.
    pub const RESULT: Slot = Slot(u8::MAX);

    /// Notes why a run ends early, and gives the word that it must return.
    #[inline(always)]
    pub(crate) fn stop(&mut self, stop: Stop) -> W {
        self.stopped = Some(stop);
        W::min_value()
    }

    /// How a run that returned these bits ended.
    #[inline(always)]
    pub(crate) fn outcome(&mut self, bits: W) -> Result<W, Stop> {
        if bits != W::min_value() {
            return Ok(bits);
        }
        cold_path();
        self.stopped.take().map_or(Ok(bits), Err)
    }
}

impl<W> Index<Slot> for Frame<W> {
    type Output = W;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &W {
        &self.slots[usize::from(slot.0)]
    }
}

impl<W> IndexMut<Slot> for Frame<W> {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut W {
        &mut self.slots[usize::from(slot.0)]
    }
}
