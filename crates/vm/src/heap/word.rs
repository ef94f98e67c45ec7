//! One word that says what it is. The general loop, threaded code and native code all keep to this.

use wamalu_value::Number;
use wamalu_value::inline::{self, Tag};

/// A number or a list.
///
/// | its low bits | it is |
/// |---|---|
/// | `0` | An integer of 63 bits, doubled |
/// | `0001` | A list cell, at the offset in bytes that the other bits give |
/// | `0011` | A box, likewise, which holds any other number |
/// | `0101` | `[]` |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeapWord(pub i64);

impl HeapWord {
    /// The bits that tell cells, boxes and `[]` apart.
    pub const KIND: i64 = 0b1111;
    /// Those of a list cell.
    pub const CELL: i64 = 0b0001;
    /// Those of a box.
    pub const BOX: i64 = 0b0011;
    /// `[]`.
    pub const EMPTY: Self = Self(0b0101);
    /// The bits that `[]` and a list cell have in common, and no number has so.
    pub const LIST_MASK: i64 = 0b0011;

    /// The first word of a box whose second is a finite float. No value is such a word.
    pub const FLOAT_BOX: i64 = 0b0111;
    /// That of a box whose second is a place among the heap's other numbers.
    pub(super) const NUMBER_BOX: i64 = 0b1111;

    /// The index of the heap's word that holds the offset of the first free byte.
    pub const TOP: usize = 0;
    /// Of the offset past which only the general loop makes cells.
    pub const LIMIT: usize = 1;

    #[inline(always)]
    pub(crate) fn of_integer(integer: i64) -> Option<Self> {
        integer.checked_mul(2).map(Self)
    }

    #[inline(always)]
    pub(crate) fn integer(self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(self.0 >> 1)
    }

    #[inline(always)]
    pub(crate) fn is_list(self) -> bool {
        self.0 & Self::LIST_MASK == Self::CELL
    }

    /// The index of the first of the two words that it points to, if it is a cell or a box.
    #[inline(always)]
    pub(crate) fn index(self) -> Option<usize> {
        let offset = usize::try_from(self.0 & !Self::KIND).ok()?;
        (self.0 & Self::KIND & !0b10 == Self::CELL).then_some(offset / size_of::<i64>())
    }

    /// As a frame of the general loop holds it.
    #[inline(always)]
    pub(crate) fn to_frame(self) -> Number {
        inline::holding_heap_word(self.0)
    }

    /// The one that a value of such a frame is, if it is one.
    #[inline(always)]
    pub(crate) fn in_frame(value: &Number) -> Option<Self> {
        inline::bits_if(value, Tag::HEAP_WORD).map(Self)
    }
}
