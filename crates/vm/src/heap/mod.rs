//! The heap that lists live on.
//!
//! A cell is two words, and is never changed. So it can point only to older cells, which is all
//! that the collector needs to know. Nothing here recurses, and any word at all is safe to read:
//! one that no compiler's code could have made just stands for some other value.

mod collect;
mod compare;
mod transfer;
mod word;

use alloc::vec;
use alloc::vec::Vec;

pub(crate) use collect::{Pace, Roots};
use wamalu_value::inline::{self, Inline, Tag};
use wamalu_value::{Flags, Number};
pub use word::HeapWord;

use crate::host::ErrorKind;

const CELL_BYTES: usize = 2 * size_of::<i64>();

/// No collection is due before this many bytes have been made. They fit a processor's cache.
const MIN_BYTES: u64 = 256 << 10;

/// The most words that it gains at once, so that no step clears much memory.
const MAX_GROWTH: usize = 1 << 16;

/// How many words a unit keeps between calls, since fresh pages cost more than the work on them.
const KEPT_WORDS: usize = 1 << 20;

/// How many steps of a long walk pass between two questions to the host.
const POLL_INTERVAL: usize = 1 << 14;

#[derive(Debug)]
pub(crate) struct Heap {
    /// The first cell says how it stands: see [`HeapWord::TOP`].
    words: Vec<i64>,
    /// The numbers that fit no cell, each in the order of its box.
    numbers: Vec<Number>,
    /// What those take.
    number_bytes: u64,
    /// What the last collection found alive.
    live_bytes: u64,
    /// With this many bytes in use, the next one is due.
    due_bytes: u64,
}

/// What a word stands for.
pub(crate) enum Contents {
    Number(Number),
    Empty,
    Cell { head: HeapWord, tail: HeapWord },
}

impl Default for Heap {
    fn default() -> Self {
        let words = vec![CELL_BYTES as i64; 2];
        Self { words, numbers: Vec::new(), number_bytes: 0, live_bytes: 0, due_bytes: 0 }
    }
}

impl Heap {
    /// For typed code, which keeps the first cell true.
    #[inline(always)]
    pub(crate) fn words_mut(&mut self) -> &mut [i64] {
        &mut self.words
    }

    /// The index of the first word that is free.
    #[inline(always)]
    fn top(&self) -> usize {
        self.words[HeapWord::TOP] as usize / size_of::<i64>()
    }

    fn set_top(&mut self, top: usize) {
        let room = self.due_bytes.saturating_sub(self.number_bytes);
        self.words[HeapWord::TOP] = (top * size_of::<i64>()) as i64;
        self.words[HeapWord::LIMIT] = room.min(size_of_val(&self.words[..]) as u64) as i64;
    }

    /// Whether no list has been made since it was cleared.
    #[inline(always)]
    pub(crate) fn is_unused(&self) -> bool {
        self.due_bytes == 0 && self.words[HeapWord::TOP] == CELL_BYTES as i64
    }

    /// Drops every list, and frees the room that a long run took.
    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        if !self.is_unused() {
            self.reset();
        }
    }

    #[cold]
    fn reset(&mut self) {
        self.words.truncate(KEPT_WORDS);
        self.words.shrink_to(KEPT_WORDS);
        (self.numbers, self.number_bytes, self.live_bytes, self.due_bytes) = Default::default();
        self.set_top(2);
    }

    /// What it takes now, with its garbage.
    pub(crate) fn bytes(&self) -> u64 {
        self.words[HeapWord::TOP] as u64 - CELL_BYTES as u64 + self.number_bytes
    }

    /// All the memory that it holds.
    pub(crate) fn footprint(&self) -> usize {
        size_of_val(&self.words[..]) + self.number_bytes as usize
    }

    #[inline(always)]
    pub(crate) fn live_bytes(&self) -> u64 {
        self.live_bytes
    }

    /// Whether it should be collected before anything more is made. A run's first cell finds it so,
    /// and that collection sets the limits.
    #[inline(always)]
    pub(crate) fn is_due(&self) -> bool {
        self.bytes() + 2 * CELL_BYTES as u64 > self.due_bytes
    }

    /// Gives the new cell's offset in bytes.
    fn allocate(&mut self, cell: [i64; 2]) -> Result<i64, ErrorKind> {
        let top = self.top();
        if top + cell.len() > self.words.len() {
            let growth = top.clamp(64, MAX_GROWTH);
            self.words.try_reserve(growth).map_err(|_| ErrorKind::Stack)?;
            self.words.resize(top + growth, 0);
        }
        self.words[top..][..cell.len()].copy_from_slice(&cell);
        self.set_top(top + cell.len());
        Ok((top * size_of::<i64>()) as i64)
    }

    pub(crate) fn cons(&mut self, head: HeapWord, tail: HeapWord) -> Result<HeapWord, ErrorKind> {
        self.allocate([head.0, tail.0]).map(|offset| HeapWord(offset | HeapWord::CELL))
    }

    /// The word for a number, which is put in a box unless it is a small integer.
    pub(crate) fn wrap(&mut self, number: Number) -> Result<HeapWord, ErrorKind> {
        if let Some(word) = number.as_i64().and_then(HeapWord::of_integer) {
            return Ok(word);
        }
        let cell = match inline::bits_if(&number, Tag::FLOAT) {
            Some(bits) => [HeapWord::FLOAT_BOX, bits],
            None => {
                self.numbers.try_reserve(1).map_err(|_| ErrorKind::Stack)?;
                self.number_bytes += bytes_of(&number);
                self.numbers.push(number);
                [HeapWord::NUMBER_BOX, self.numbers.len() as i64 - 1]
            }
        };
        self.allocate(cell).map(|offset| HeapWord(offset | HeapWord::BOX))
    }

    /// The two words that a word points to, if it does.
    #[inline(always)]
    fn cell(&self, word: HeapWord) -> Option<[i64; 2]> {
        self.words[..self.top()].get(word.index()?..)?.first_chunk().copied()
    }

    #[inline]
    pub(crate) fn read(&self, word: HeapWord, flags: &Flags) -> Contents {
        match self.cell(word) {
            None => word.integer().map_or(Contents::Empty, |it| Contents::Number(it.into())),
            Some([head, tail]) if word.is_list() => {
                Contents::Cell { head: HeapWord(head), tail: HeapWord(tail) }
            }
            Some([HeapWord::FLOAT_BOX, bits]) => {
                let float = Inline::of_words(Tag::FLOAT.to_word(), bits);
                Contents::Number(float.map_or_else(Number::default, |it| it.into_number(flags)))
            }
            Some([_, place]) => {
                Contents::Number(self.numbers.get(place as usize).cloned().unwrap_or_default())
            }
        }
    }
}

fn bytes_of(number: &Number) -> u64 {
    size_of::<Number>() as u64 + inline::share_of_bytes(number)
}

/// Asks the host now and then whether a long walk is to stop.
pub(crate) struct Poll<F> {
    steps: usize,
    is_interrupted: F,
}

impl<F: FnMut() -> bool> Poll<F> {
    pub(crate) fn new(is_interrupted: F) -> Self {
        Self { steps: 0, is_interrupted }
    }

    #[inline(always)]
    fn step(&mut self) -> Result<(), ErrorKind> {
        self.steps += 1;
        let stops = self.steps.is_multiple_of(POLL_INTERVAL) && (self.is_interrupted)();
        if stops { Err(ErrorKind::Interrupted) } else { Ok(()) }
    }
}
