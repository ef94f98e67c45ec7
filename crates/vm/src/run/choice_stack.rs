//! The stack of choice points, as the general loop uses it. See [`ChoicePoint`] for its layout.

use alloc::collections::TryReserveError;
use alloc::vec;
use alloc::vec::Vec;

use smallvec::SmallVec;
use wamalu_opcode::Label;
use wamalu_value::inline::{self, Inline, Tag};
use wamalu_value::{Flags, Number};

use crate::specialise::choice_point::{ChoicePoint, Header, descriptor};

/// How many words a new one has, and the most that it gains at once.
const FIRST_CAPACITY: usize = 64;
const MAX_GROWTH: usize = 1 << 16;

/// The bytes of digits that waiting frames and choice points keep alive. Numbers share their
/// digits, so only a walk over all of them can tell, and that is put off while it cannot matter.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct DigitCount {
    /// What the last walk found.
    pub(super) weighed: u64,
    /// All that have been made since, whether or not they are kept.
    pub(super) made: u64,
}

#[derive(Debug)]
pub(super) struct ChoiceStack {
    words: Vec<i64>,
    /// Each value that fits no word, with the index of the word that stands for it.
    boxed: Vec<(usize, Number)>,
    pub(super) digits: DigitCount,
}

impl Default for ChoiceStack {
    fn default() -> Self {
        let mut stack = Self {
            words: vec![0; FIRST_CAPACITY],
            boxed: Vec::new(),
            digits: DigitCount::default(),
        };
        stack.words[ChoicePoint::CAPACITY] = FIRST_CAPACITY as i64;
        stack.set_height(ChoicePoint::EMPTY);
        stack
    }
}

impl ChoiceStack {
    /// For typed code, which keeps the first words true.
    #[inline(always)]
    pub(super) fn words_mut(&mut self) -> &mut [i64] {
        &mut self.words
    }

    #[inline(always)]
    pub(super) fn height(&self) -> usize {
        self.words[ChoicePoint::HEIGHT] as usize
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.height() == ChoicePoint::EMPTY
    }

    /// Drops any choice points, and frees the room that a long run took.
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        if !self.is_empty() || self.words.len() > MAX_GROWTH {
            core::hint::cold_path();
            *self = Self::default();
        }
    }

    /// Without the digits of its values.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        size_of::<i64>() * (self.height() - ChoicePoint::EMPTY) + size_of_val(&self.boxed[..])
    }

    /// The bytes of digits that it and these frames keep alive.
    pub(super) fn weigh_digits(&mut self, frames: &[Number]) -> u64 {
        let numbers = frames.iter().chain(self.boxed.iter().map(|(_, number)| number));
        self.digits = DigitCount { weighed: numbers.map(inline::share_of_bytes).sum(), made: 0 };
        self.digits.weighed
    }

    /// About all the memory that it holds between two answers. Its digits are weighed again when
    /// that may have grown by half.
    #[inline]
    pub(super) fn footprint(&mut self) -> usize {
        let (own, DigitCount { weighed, made }) = (size_of_val(&self.words[..]), self.digits);
        if weighed == 0 || made > (weighed + own as u64) / 2 {
            self.weigh_digits(&[]);
        }
        own + size_of_val(&self.boxed[..]) + self.digits.weighed as usize
    }

    fn set_height(&mut self, height: usize) {
        while self.boxed.pop_if(|&mut (index, _)| index >= height).is_some() {}
        let floor = self.boxed.last().map_or(ChoicePoint::EMPTY, |&(index, _)| index + 1);
        self.words[ChoicePoint::HEIGHT] = height as i64;
        self.words[ChoicePoint::FLOOR] = floor as i64;
    }

    /// Drops what lies above a height. Only bytecode that no compiler made could give another mark.
    pub(super) fn cut(&mut self, mark: i64) {
        self.set_height(mark.clamp(ChoicePoint::EMPTY as i64, self.height() as i64) as usize);
    }

    pub(super) fn push(&mut self, at: Label, values: &[&Number]) -> Result<(), TryReserveError> {
        let untag = |value: &&Number| Inline::<i64>::of(value);
        let descriptor = descriptor(at, values.iter().map(|it| untag(it).map(|it| it.tag)));
        let (start, end) = (self.height(), self.height() + values.len() + descriptor.len());
        if end > self.words.len() {
            let capacity = end + end.min(MAX_GROWTH);
            self.words.try_reserve(capacity - self.words.len())?;
            self.words.resize(capacity, 0);
            self.words[ChoicePoint::CAPACITY] = capacity as i64;
        }
        for (index, value) in (start..).zip(values) {
            self.words[index] = untag(value).map_or(0, |it| it.bits);
            if untag(value).is_none() {
                self.boxed.try_reserve(1)?;
                self.boxed.push((index, Number::clone(value)));
            }
        }
        self.words[start + values.len()..end].copy_from_slice(&descriptor);
        self.set_height(end);
        Ok(())
    }

    /// Where the latest choice point resumes, if there is one.
    pub(super) fn resumes_at(&self) -> Option<Label> {
        (!self.is_empty()).then(|| Header(self.words[self.height() - 1]).resumes_at())
    }

    /// Where the values of the choice point below this height start, given how many it has, and the
    /// tag of each as a word. `None` if a cut has torn it.
    fn layout(&self, height: usize, count: usize) -> Option<(usize, SmallVec<[i64; 8]>)> {
        let (&header, below) = self.words[..height].split_last()?;
        let types = (0..count).map(|index| Header(header).type_of(index));
        let first_tag = below.len().checked_sub(types.clone().filter(Option::is_none).count())?;
        let start = first_tag.checked_sub(count).filter(|&start| start >= ChoicePoint::EMPTY)?;
        let mut tags = below[first_tag..].iter().copied();
        Some((
            start,
            types.map(|it| it.map(Tag::to_word).or_else(|| tags.next())).collect::<Option<_>>()?,
        ))
    }

    /// Pops the latest choice point, which holds this many values. `None` if a cut has torn it.
    pub(super) fn pop(&mut self, count: usize, flags: &Flags) -> Option<SmallVec<[Number; 8]>> {
        let (start, tags) = self.layout(self.height(), count)?;
        let mut boxed = self.boxed[self.boxed.partition_point(|it| it.0 < start)..].iter();
        let value = |(&tag, &bits)| match tag {
            0 => boxed.next().map(|it| it.1.clone()),
            tag => Some(Inline::of_words(tag, bits)?.into_number(flags)),
        };
        let values = tags.iter().zip(&self.words[start..]).map(value).collect::<Option<_>>()?;
        self.set_height(start);
        Some(values)
    }

    /// Shows `visit` each heap word in a choice point. `count` says how many values one has that
    /// resumes at a label.
    pub(super) fn visit_heap_words<E>(
        &mut self,
        count: impl Fn(Label) -> usize,
        mut visit: impl FnMut(&mut i64) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut height = self.height();
        while let Some((start, tags)) =
            self.layout(height, count(Header(self.words[height - 1]).resumes_at()))
        {
            let values = self.words[start..].iter_mut().zip(tags);
            values.filter(|it| it.1 == Tag::HEAP_WORD.to_word()).try_for_each(|it| visit(it.0))?;
            height = start;
        }
        Ok(())
    }
}
