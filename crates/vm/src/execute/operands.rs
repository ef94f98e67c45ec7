//! The operands of each kind of step, by name, and how they are packed so that a step takes 32 bytes.
//!
//! A handler knows its kind of step, and unpacks only what it uses.

use wamalu_value::word::{Reciprocal, Word};

use super::window::Halt;
use crate::rules::Op;
use crate::specialise::ir::{BlockIndex, SiteIndex, Slot};

/// Room for the operands of any step.
#[derive(Clone, Copy)]
pub(super) struct Packed<W> {
    words: [W; 2],
    bytes: [u8; 4],
    op: Op,
    index: u16,
}

impl<W: Word> Packed<W> {
    fn new(words: [i64; 2], bytes: [u8; 4], index: u16) -> Self {
        Self { words: words.map(Into::into), bytes, op: Op::Add, index }
    }
}

/// The most slots that fit in a word.
pub(super) const MAX_SLOTS: usize = 8;

/// Up to [`MAX_SLOTS`], a byte for each.
#[derive(Clone, Copy)]
pub(super) struct Slots(i64);

impl Slots {
    pub(super) fn new(slots: impl DoubleEndedIterator<Item = Slot>) -> Self {
        Self(slots.rfold(0, |all, slot| all << 8 | i64::from(slot.0)))
    }

    #[inline(always)]
    pub(super) fn indices(self) -> [u8; MAX_SLOTS] {
        self.0.to_le_bytes()
    }
}

/// Where a step that is no transfer goes if it cannot go on to the next. Each kind of step stops in
/// only one of these ways.
#[derive(Clone, Copy)]
pub(super) enum Otherwise {
    /// A test or a pop that does not hold passes over this many steps.
    Skip(u16),
    /// Any other falls back from its block.
    FallBack(BlockIndex),
}

impl Otherwise {
    fn index(self) -> u16 {
        let (Self::Skip(index) | Self::FallBack(BlockIndex(index))) = self;
        index
    }

    #[inline(always)]
    pub(super) fn skipped<W>(packed: &Packed<W>) -> usize {
        packed.index.into()
    }

    #[inline(always)]
    pub(super) fn block<W>(packed: &Packed<W>) -> BlockIndex {
        BlockIndex(packed.index)
    }
}

/// Its value is `window[slot] | constant`. Either the slot is [`Slot::ZERO`] or the constant is zero,
/// so one handler serves for variables and constants without a branch.
#[derive(Clone, Copy)]
pub(super) struct Source<W> {
    pub(super) slot: Slot,
    pub(super) constant: W,
}

pub(super) struct NodeOperands<W> {
    pub(super) op: Op,
    pub(super) left: Source<W>,
    pub(super) right: Source<W>,
    pub(super) result: Slot,
}

impl<W: Word> NodeOperands<W> {
    /// The dividend of a constant divisor is never a constant, which leaves room for a reciprocal.
    pub(super) fn pack(self, otherwise: Otherwise) -> Packed<W> {
        let Self { op, left, right, result } = self;
        let reciprocal = matches!(op, Op::DivideByConstant(_))
            .then(|| Reciprocal::of(right.constant.low_half()))
            .flatten();
        let (first, shift) =
            reciprocal.map_or((left.constant, 0), |it| ((it.multiplier as i64).into(), it.shift));
        let bytes = [left.slot.0, right.slot.0, result.0, shift];
        Packed { words: [first, right.constant], bytes, op, index: otherwise.index() }
    }

    /// The operation is given, where the handler knows it.
    #[inline(always)]
    pub(super) fn of(packed: &Packed<W>, op: Option<Op>) -> (Self, Reciprocal) {
        let (&Packed { words: [first, second], bytes: [left, right, result, shift], .. }, op) =
            (packed, op.unwrap_or(packed.op));
        let constant = if let Op::DivideByConstant(_) = op { W::zero() } else { first };
        let (left, right) =
            (Source { slot: Slot(left), constant }, Source { slot: Slot(right), constant: second });
        let reciprocal = Reciprocal { multiplier: first.low_half() as u64, shift };
        (Self { op, left, right, result: Slot(result) }, reciprocal)
    }
}

/// Of a step that works only on slots. It ignores those that it has no use for.
pub(super) struct SlotOperands {
    pub(super) sources: [Slot; 3],
    pub(super) result: Slot,
}

impl SlotOperands {
    pub(super) fn pack<W: Word>(self, otherwise: Otherwise) -> Packed<W> {
        let [x, y, z] = self.sources;
        Packed::new([0; 2], [x.0, y.0, z.0, self.result.0], otherwise.index())
    }

    #[inline(always)]
    pub(super) fn of<W>(packed: &Packed<W>) -> Self {
        let [x, y, z, result] = packed.bytes;
        Self { sources: [Slot(x), Slot(y), Slot(z)], result: Slot(result) }
    }
}

/// Of a push or a pop of a choice point whose values need no tags.
pub(super) struct ChoiceOperands {
    pub(super) values: Slots,
    pub(super) header: i64,
}

impl ChoiceOperands {
    pub(super) fn pack<W: Word>(self, otherwise: Otherwise) -> Packed<W> {
        Packed::new([self.values.0, self.header], [0; 4], otherwise.index())
    }

    #[inline(always)]
    pub(super) fn of<W: Word>(packed: &Packed<W>) -> Self {
        Self { values: Slots(packed.words[0].low_half()), header: packed.words[1].low_half() }
    }
}

/// Of a jump, a call or a return.
pub(super) struct TransferOperands {
    pub(super) from: Slots,
    pub(super) to: Slots,
    /// The fuel that it spends.
    pub(super) cost: u8,
    /// The step that it goes to, or for a return its outcome.
    pub(super) target: u16,
    /// A call's.
    pub(super) site: SiteIndex,
    /// The first slot of a callee's window.
    pub(super) shift: u8,
}

impl TransferOperands {
    pub(super) fn pack<W: Word>(self) -> Packed<W> {
        Packed::new([self.from.0, self.to.0], [self.cost, self.site.0, self.shift, 0], self.target)
    }

    #[inline(always)]
    pub(super) fn of<W: Word>(packed: &Packed<W>) -> Self {
        let (from, to) = (Slots(packed.words[0].low_half()), Slots(packed.words[1].low_half()));
        let [cost, site, shift, _] = packed.bytes;
        Self { from, to, cost, target: packed.index, site: SiteIndex(site), shift }
    }
}

/// Of a step that only halts.
pub(super) struct HaltOperands {
    pub(super) code: i64,
}

impl HaltOperands {
    pub(super) fn pack<W: Word>(halt: Halt) -> Packed<W> {
        Packed::new([halt.code(), 0], [0; 4], 0)
    }

    #[inline(always)]
    pub(super) fn of<W: Word>(packed: &Packed<W>) -> Self {
        Self { code: packed.words[0].low_half() }
    }
}

/// The place of an action among those that are too large for their steps. It takes the room of the
/// first list of slots.
pub(super) struct LargeAction(pub(super) usize);

impl LargeAction {
    pub(super) fn pack_into<W: Word>(self, packed: &mut Packed<W>) {
        packed.words[0] = (self.0 as i64).into();
    }

    #[inline(always)]
    pub(super) fn of<W: Word>(packed: &Packed<W>) -> Self {
        Self(packed.words[0].low_half() as usize)
    }
}
