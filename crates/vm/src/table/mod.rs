//! Clauses held as data. Those that differ only in their numbers share their code, and each keeps
//! its numbers in a row of a table.
//!
//! The rows lie end to end in one array of words, in the order of their clauses. A row goes by the
//! index of its first word.

mod index;

use alloc::boxed::Box;

pub(crate) use index::{Index, hash_of};
use wamalu_opcode::FieldIndex;
use wamalu_value::inline::{Inline, Tag};
use wamalu_value::word::Word;
use wamalu_value::{Flags, Number};

/// The rows of one predicate in one mode.
#[derive(Debug)]
pub struct Table {
    pub(crate) words: Box<[i64]>,
    /// The numbers that fit no word.
    pub(crate) boxed: Box<[Number]>,
    pub(crate) fields: Box<[Field]>,
    /// Each row is in one of them, with the rows that have keys for the same inputs.
    pub(crate) indexes: Box<[Index]>,
    pub(crate) flags: Flags,
}

/// A word of a row, and what it stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub(crate) offset: u32,
    /// Without one, the word is a place among the boxed numbers.
    pub(crate) tag: Option<Tag>,
}

impl Table {
    /// What comes before the first row and after the last.
    pub(crate) const NO_ROW: i64 = -1;

    /// Its rows, end to end.
    pub fn words(&self) -> &[i64] {
        &self.words
    }

    pub(crate) fn field(&self, index: FieldIndex) -> Option<Field> {
        self.fields.get(index.0 as usize).copied()
    }

    #[inline(always)]
    pub(crate) fn word(&self, row: i64, offset: u32) -> Option<i64> {
        self.words.get(usize::try_from(row.wrapping_add(offset.into())).ok()?).copied()
    }

    /// `None` only for bytecode that no compiler made.
    pub(crate) fn fetch(&self, row: i64, field: FieldIndex) -> Option<Number> {
        let Field { offset, tag } = self.field(field)?;
        let word = self.word(row, offset)?;
        match tag {
            Some(tag) => Some(Inline::of_words(tag.to_word(), word)?.into_number(&self.flags)),
            None => self.boxed.get(word as usize).cloned(),
        }
    }

    /// The first row after this one whose keys match the inputs, which `input` gives by their places.
    #[inline(always)]
    pub(crate) fn find(&self, after: i64, input: impl Fn(usize) -> Number) -> i64 {
        let rows = self.indexes.iter().filter_map(|index| index.first_after(after, &input));
        rows.min().map_or(Self::NO_ROW, i64::from)
    }

    /// The same for inputs as typed code holds them.
    #[inline(always)]
    pub(crate) fn find_words<W: Word>(&self, after: W, input: impl Fn(usize) -> Inline<W>) -> W {
        self.find(after.low_half(), |place| input(place).into_number(&self.flags)).into()
    }
}
