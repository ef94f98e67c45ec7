//! The collector: one pass down the heap marks, and one pass up slides the live cells together.
//! Cells keep their order, so each still points only to older ones.

use alloc::vec::Vec;
use core::{iter, mem};

use super::word::HeapWord;
use super::{CELL_BYTES, Heap, MIN_BYTES, Poll, bytes_of};
use crate::host::ErrorKind;

/// After a collection, this many times the work that it did may be made before the next.
const HEADROOM: u64 = 2;

/// When the next collection is to come.
#[derive(Clone, Copy)]
pub(crate) enum Pace {
    /// So seldom that the work stays in step with what is made, given that the roots take these bytes.
    InStepWith(u64),
    /// For tests.
    Often,
}

/// All the words outside the heap that may point into it.
pub(crate) trait Roots {
    fn visit(
        &mut self,
        visit: impl FnMut(&mut HeapWord) -> Result<(), ErrorKind>,
    ) -> Result<(), ErrorKind>;
}

/// For each run of 64 cells, a bit for each that is live, and how many live cells come before it.
struct Marks(Vec<(u64, usize)>);

impl Marks {
    fn mark(&mut self, word: HeapWord, below: usize) {
        if let Some(cell) = word.index().map(|it| it / 2).filter(|&it| it < below) {
            self.0[cell / 64].0 |= 1 << (cell % 64);
        }
    }

    /// Where a word points once the cells have moved.
    fn moved(&self, word: HeapWord) -> HeapWord {
        let moved = word.index().map(|it| it / 2).and_then(|cell| {
            let (bits, before) = self.0.get(cell / 64)?;
            Some(before + (bits & !(u64::MAX << (cell % 64))).count_ones() as usize)
        });
        moved.map_or(word, |cell| HeapWord((cell * CELL_BYTES) as i64 | word.0 & HeapWord::KIND))
    }
}

fn is_a_box(first: i64) -> bool {
    first == HeapWord::FLOAT_BOX || first == HeapWord::NUMBER_BOX
}

impl Heap {
    /// Frees what the roots do not lead to. It is an error if more than `room` bytes are left.
    /// After an error the heap must be cleared.
    pub(crate) fn collect(
        &mut self,
        roots: &mut impl Roots,
        room: u64,
        pace: Pace,
        poll: &mut Poll<impl FnMut() -> bool>,
    ) -> Result<(), ErrorKind> {
        let mut top = self.top();
        if top > 2 {
            let marks = self.mark(roots, poll)?;
            top = self.slide(&marks, poll)?;
            roots.visit(|root| poll.step().map(|()| *root = marks.moved(*root)))?;
        }
        let live = ((top - 2) * size_of::<i64>()) as u64 + self.number_bytes;
        let wanted = match pace {
            Pace::InStepWith(root_bytes) => (live + HEADROOM * (live + root_bytes)).max(MIN_BYTES),
            Pace::Often => 0,
        };
        // Near the limit, an eighth more keeps the collections from coming too often.
        let least = live + live / 8 + 8 * CELL_BYTES as u64;
        (self.live_bytes, self.due_bytes) = (live, wanted.min(room).max(least));
        self.set_top(top);
        if live <= room { Ok(()) } else { Err(ErrorKind::Stack) }
    }

    fn mark(
        &self,
        roots: &mut impl Roots,
        poll: &mut Poll<impl FnMut() -> bool>,
    ) -> Result<Marks, ErrorKind> {
        let (cells, mut marks) = (self.top() / 2, Marks(Vec::new()));
        marks.0.try_reserve_exact(cells.div_ceil(64)).map_err(|_| ErrorKind::Stack)?;
        marks.0.resize(cells.div_ceil(64), (0, 0));
        roots.visit(|root| poll.step().map(|()| marks.mark(*root, cells)))?;
        for run in (0..marks.0.len()).rev() {
            // A cell may mark an earlier one of its own run, so the bits are read again each time.
            let mut unvisited = u64::MAX;
            while let Some(bit) = (marks.0[run].0 & unvisited).checked_ilog2() {
                poll.step()?;
                unvisited = !(u64::MAX << bit);
                let cell = 64 * run + bit as usize;
                let [head, tail] = [0, 1].map(|it| self.words[2 * cell + it]);
                if cell > 0 && !is_a_box(head) {
                    marks.mark(HeapWord(head), cell);
                    marks.mark(HeapWord(tail), cell);
                }
            }
        }
        // The first cell is the heap's own.
        marks.0[0].0 |= 1;
        let mut live = 0;
        for (bits, before) in &mut marks.0 {
            *before = live;
            live += bits.count_ones() as usize;
        }
        Ok(marks)
    }

    /// Gives the new top.
    fn slide(
        &mut self,
        marks: &Marks,
        poll: &mut Poll<impl FnMut() -> bool>,
    ) -> Result<usize, ErrorKind> {
        let (mut top, mut numbers) = (2, 0);
        let live = marks.0.iter().enumerate().flat_map(|(run, &(bits, _))| {
            let rests = iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| 64 * run + rest.trailing_zeros() as usize)
        });
        for cell in live.skip(1) {
            poll.step()?;
            let moved = match [0, 1].map(|it| self.words[2 * cell + it]) {
                [HeapWord::NUMBER_BOX, place]
                    if (numbers..self.numbers.len()).contains(&(place as usize)) =>
                {
                    self.numbers[numbers] = mem::take(&mut self.numbers[place as usize]);
                    numbers += 1;
                    [HeapWord::NUMBER_BOX, numbers as i64 - 1]
                }
                words @ [first, _] if is_a_box(first) => words,
                words => words.map(|it| marks.moved(HeapWord(it)).0),
            };
            self.words[top..][..2].copy_from_slice(&moved);
            top += 2;
        }
        self.numbers.truncate(numbers);
        self.number_bytes = self.numbers.iter().map(bytes_of).sum();
        Ok(top)
    }
}
