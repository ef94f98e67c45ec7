//! Untagged values, and their way in from the host.

use std::hint::cold_path;
use std::mem;
use std::ops::{Index, IndexMut};

use wamalu_value::float::Precision;
use wamalu_value::inline::{self, Inline, Tag};
use wamalu_value::word::Word;

use super::Slot;
use super::execute::Stop;
use crate::{Host, View};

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
    pub(super) fn stop(&mut self, stop: Stop) -> W {
        self.stopped = Some(stop);
        W::min_value()
    }

    /// How a run that returned these bits ended.
    #[inline(always)]
    pub(super) fn outcome(&mut self, bits: W) -> Result<W, Stop> {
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

/// The type and bits of a host's term, if it is a number that fits a word.
#[inline(always)]
pub(crate) fn untag<W: Word>(view: View<'_>) -> Option<Inline<W>> {
    match view {
        View::Integer(x) => Some(Inline::of_integer(x.into())),
        View::Float(x) => Inline::of_float(Precision::Double, x),
        View::Float32(x) => Inline::of_float(Precision::Single, x.into()),
        View::Number(x) => Inline::of(x),
        View::Owned(x) => Inline::of(&x),
        View::BigInt(x) => Inline::of_bigint(x),
        View::Limbs(sign, limbs) => Inline::of_limbs(sign, limbs),
        View::Evaluable(_) | View::Unknown { .. } | View::Unbound | View::Other => None,
    }
}

/// The bits of a host's term, if it has this tag.
#[inline(always)]
pub(super) fn bits_if<W: Word, H: Host>(tag: Tag, host: &H, term: &H::Term) -> Option<W> {
    untag(host.view(term)).filter(|it| it.tag == tag).map(|it| it.bits)
}

/// Only for speed: [`bits_if`] for the commonest views.
/// Asking by tag leaves the host a test or two of its own, where it would have a jump table.
#[inline(always)]
pub(super) fn untag_as<H: Host>(tag: Tag, host: &H, term: &H::Term) -> Option<i64> {
    if tag == Tag::INTEGER
        && let View::Integer(x) = host.view(term)
    {
        return Some(x);
    }
    cold_path();
    match host.view(term) {
        View::Float(x) if tag == Tag::FLOAT && x.is_finite() => Some(Word::holding_float(x)),
        View::Number(x) => inline::bits_if(x, tag),
        _ => None,
    }
}
