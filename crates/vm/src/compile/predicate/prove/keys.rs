//! The keys that tell a predicate's clauses apart. A clause's key for an input is the number that
//! its head has there, or that a leading `K = 7` gives it.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use wamalu_opcode::Local;
use wamalu_value::Number;

use crate::compile::predicate::clause::Statement;
use crate::compile::predicate::definition::{Definition, Shape};
use crate::compile::predicate::signature::{CallPattern, Input, Sort};
use crate::table::Index;

/// A search hashes each of its inputs, and asks each index. So it has no more than this many of
/// either, and the clauses themselves match any other inputs.
const MAX_INPUTS: usize = 8;
const MAX_INDEXES: usize = 8;

/// No more inputs are weighed, which bounds the work for a wide head.
const MAX_CANDIDATES: usize = 32;

/// An input that is searched by.
pub(crate) struct Column {
    pub(crate) input: Local,
    pub(crate) argument: usize,
    /// For each shape, the hole that holds its key, if it has one.
    holes: Vec<Option<usize>>,
}

pub(crate) struct Keys<'a> {
    definition: &'a Definition<'a>,
    pub(crate) columns: Vec<Column>,
}

impl<'a> Keys<'a> {
    /// Takes the inputs that have the most different keys.
    pub(crate) fn choose(definition: &'a Definition<'a>, pattern: &CallPattern) -> Self {
        let column = |(argument, input): (usize, Input)| {
            let holes = definition.shapes().iter().map(|shape| key_hole(shape, argument)).collect();
            Column { input: input.local, argument, holes }
        };
        let has_keys = |it: &Column| it.holes.iter().any(Option::is_some);
        let mut candidates: Vec<_> = pattern
            .inputs()
            .filter(|it| it.1.sort == Sort::Number)
            .map(column)
            .filter(has_keys)
            .take(MAX_CANDIDATES)
            .collect();
        let mut keys = Self { definition, columns: Vec::new() };
        candidates.sort_by_cached_key(|it| Reverse(keys.count_different(it)));
        for candidate in candidates {
            keys.columns.push(candidate);
            let shapes = 0..definition.shapes().len();
            let sets: BTreeSet<_> = shapes.map(|shape| keys.columns_of_shape(shape)).collect();
            if sets.len() > MAX_INDEXES {
                keys.columns.pop();
            } else if keys.columns.len() == MAX_INPUTS {
                break;
            }
        }
        keys
    }

    fn count_different(&self, column: &Column) -> usize {
        let has_key = |&it: &u32| column.holes[self.definition.shape_of(it as usize)].is_some();
        let clauses: Vec<_> = (0..self.definition.len() as u32).filter(has_key).collect();
        Index::new([0].into(), &clauses, |clause, _| self.key_in(column, clause)).groups().len()
    }

    /// That of a clause which has one there.
    fn key_in(&self, column: &Column, clause: u32) -> &'a Number {
        let hole = column.holes[self.definition.shape_of(clause as usize)];
        &self.definition.numbers_of(clause as usize)[hole.unwrap_or_default()]
    }

    fn key(&self, clause: u32, column: usize) -> &'a Number {
        self.key_in(&self.columns[column], clause)
    }

    fn columns_of_shape(&self, shape: usize) -> ColumnSet {
        let has_key = self.columns.iter().map(|column| u8::from(column.holes[shape].is_some()));
        ColumnSet(has_key.rfold(0, |set, bit| set << 1 | bit))
    }

    fn columns_of(&self, clause: usize) -> ColumnSet {
        self.columns_of_shape(self.definition.shape_of(clause))
    }

    pub(crate) fn has_any(&self, clause: usize) -> bool {
        self.columns_of(clause) != ColumnSet(0)
    }
}

pub(super) fn key_hole(shape: &Shape, argument: usize) -> Option<usize> {
    let leaf = &shape.clause.head[argument];
    let mut leading = shape.clause.body.iter().map_while(|statement| match statement {
        Statement::Unify(left, right) => Some([[left, right], [right, left]]),
        _ => None,
    });
    let given = || {
        leading.find_map(|ways| {
            ways.iter().find_map(|it| shape.hole_at(it[1]).filter(|_| it[0] == leaf))
        })
    };
    shape.hole_at(leaf).or_else(given)
}

/// A bit for each of the [`Keys::columns`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ColumnSet(u8);

impl ColumnSet {
    fn members(self) -> Box<[usize]> {
        (0..MAX_INPUTS).filter(|column| self.0 >> column & 1 == 1).collect()
    }
}

/// Finds those of a run of clauses that can match the same call as a given one.
pub(crate) struct Search<'a> {
    keys: &'a Keys<'a>,
    /// The clauses, by the columns in which they have keys.
    parts: BTreeMap<ColumnSet, Vec<u32>>,
    /// Of one of those parts, by some of its columns. Each is made when it is first needed.
    indexes: BTreeMap<(ColumnSet, ColumnSet), Index>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(keys: &'a Keys<'a>, clauses: Range<usize>) -> Self {
        let mut parts: BTreeMap<_, Vec<_>> = BTreeMap::new();
        clauses.for_each(|it| parts.entry(keys.columns_of(it)).or_default().push(it as u32));
        Self { keys, parts, indexes: BTreeMap::new() }
    }

    /// The first clause after `after` whose keys do not differ from those of `clause`.
    pub(crate) fn next_like(&mut self, clause: usize, after: usize) -> Option<usize> {
        let (keys, own) = (self.keys, self.keys.columns_of(clause));
        let first_of = |(&part, clauses): (&ColumnSet, &Vec<u32>)| {
            let shared = ColumnSet(part.0 & own.0);
            let index = self.indexes.entry((part, shared)).or_insert_with(|| {
                Index::new(shared.members(), clauses, |row, column| keys.key(row, column))
            });
            index.first_after(after as i64, |column| keys.key(clause as u32, column))
        };
        self.parts.iter().filter_map(first_of).min().map(|it| it as usize)
    }

    /// One for each part, by all of its columns.
    pub(crate) fn into_indexes(self) -> Vec<Index> {
        let Self { keys, parts, mut indexes } = self;
        let index = |(part, clauses): (ColumnSet, Vec<u32>)| {
            let new = || Index::new(part.members(), &clauses, |row, column| keys.key(row, column));
            indexes.remove(&(part, part)).unwrap_or_else(new)
        };
        parts.into_iter().map(index).collect()
    }
}
