//! A hash index: the rows that have given keys, in order.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::{Hash, Hasher};

use wamalu_value::Number;

/// Rows that all have a key in each of the same columns. Those with the same keys are a group.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    pub(crate) columns: Box<[usize]>,
    /// Open addressing, at most half full. A bucket holds a group's number plus one, or zero.
    buckets: Box<[u32]>,
    /// Those of each group in turn.
    keys: Vec<Number>,
    /// Where each group starts among the rows, and where the last one ends.
    starts: Vec<u32>,
    rows: Box<[u32]>,
}

impl Index {
    /// The rows are in ascending order, and `key` gives that of a row in a column.
    pub(crate) fn new<'a>(
        columns: Box<[usize]>,
        rows: &[u32],
        key: impl Fn(u32, usize) -> &'a Number,
    ) -> Self {
        let buckets = vec![0; (2 * rows.len()).next_power_of_two()].into();
        let mut index =
            Self { columns, buckets, keys: Vec::new(), starts: Vec::new(), rows: rows.into() };
        let mut groups = Vec::with_capacity(rows.len());
        // At first `starts` counts the rows of each group, and then it says where each ends.
        for &row in rows {
            let group = index.probe(|column| key(row, column)).unwrap_or_else(|bucket| {
                index.keys.extend(index.columns.iter().map(|&column| key(row, column).clone()));
                index.starts.push(0);
                index.buckets[bucket] = index.starts.len() as u32;
                index.starts.len() - 1
            });
            index.starts[group] += 1;
            groups.push(group as u32);
        }
        for group in 1..index.starts.len() {
            index.starts[group] += index.starts[group - 1];
        }
        for (&row, &group) in rows.iter().zip(&groups).rev() {
            let start = &mut index.starts[group as usize];
            *start -= 1;
            index.rows[*start as usize] = row;
        }
        index.starts.push(rows.len() as u32);
        index
    }

    /// The group that has these keys, or else the free bucket where it belongs.
    #[inline(always)]
    fn probe<K: Borrow<Number>>(&self, key: impl Fn(usize) -> K) -> Result<usize, usize> {
        let mut hasher = WordHasher::default();
        self.columns.iter().for_each(|&column| key(column).borrow().hash(&mut hasher));
        let mut bucket = hasher.finish() as usize;
        loop {
            bucket &= self.buckets.len() - 1;
            let group = (self.buckets[bucket] as usize).checked_sub(1).ok_or(bucket)?;
            let keys = &self.keys[group * self.columns.len()..];
            if self.columns.iter().zip(keys).all(|(&column, own)| key(column).borrow() == own) {
                return Ok(group);
            }
            bucket += 1;
        }
    }

    /// The first row that has these keys and comes after this one.
    #[inline(always)]
    pub(crate) fn first_after<K: Borrow<Number>>(
        &self,
        after: i64,
        key: impl Fn(usize) -> K,
    ) -> Option<u32> {
        let group = self.probe(key).ok()?;
        let rows = &self.rows[self.starts[group] as usize..self.starts[group + 1] as usize];
        rows.get(rows.partition_point(|&row| i64::from(row) <= after)).copied()
    }

    /// The keys and the rows of each group.
    pub(crate) fn groups(&self) -> impl ExactSizeIterator<Item = (&[Number], &[u32])> {
        self.starts.windows(2).enumerate().map(|(group, bounds)| {
            let keys = &self.keys[group * self.columns.len()..][..self.columns.len()];
            (keys, &self.rows[bounds[0] as usize..bounds[1] as usize])
        })
    }

    /// Gives the rows other numbers, which must keep their order.
    pub(crate) fn renumber(&mut self, new: impl Fn(u32) -> u32) {
        self.rows.iter_mut().for_each(|row| *row = new(*row));
    }
}

pub(crate) fn hash_of(value: &impl Hash) -> u64 {
    let mut hasher = WordHasher::default();
    value.hash(&mut hasher);
    hasher.finish()
}

/// One multiplication for each word. The halves of the product are folded together, so that the low
/// bits depend on the high ones too, which are all that tell most floats apart.
#[derive(Default)]
struct WordHasher(u64);

impl Hasher for WordHasher {
    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        const GOLDEN_RATIO: u128 = 0x9e37_79b9_7f4a_7c15;
        let product = u128::from(self.0 ^ word) * GOLDEN_RATIO;
        self.0 = product as u64 ^ (product >> u64::BITS) as u64;
    }

    #[inline(always)]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(size_of::<u64>()) {
            self.write_u64(chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
    }

    /// A last round spreads keys that differ by a fixed step.
    #[inline(always)]
    fn finish(&self) -> u64 {
        let mut last = Self(self.0);
        last.write_u64(0);
        last.0
    }
}
