//! The clauses of one predicate, each held as a shape and its numbers. A million facts of one shape
//! thus take little more room than their numbers.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use wamalu_value::{Number, Rules};

use super::clause::{Clause, Leaf, Variable};
use crate::table::hash_of;

/// A clause with a *hole* for each of its numbers. The holes are its last variables.
#[derive(Clone, Debug, PartialEq, Hash)]
pub(crate) struct Shape {
    pub(crate) clause: Clause,
    first_hole: usize,
}

impl Shape {
    /// Takes a clause's numbers out, and appends them to these.
    fn of(mut clause: Clause, numbers: &mut Vec<Number>) -> Self {
        let (first_hole, mut lifetimes) = (clause.lifetimes.len(), Vec::new());
        clause.visit_leaves(|lifetime, leaf| {
            if let Leaf::Number(number) = leaf {
                numbers.push(number.clone());
                *leaf = Leaf::Variable(Variable(first_hole + lifetimes.len()));
                lifetimes.push(lifetime);
            }
        });
        clause.lifetimes.extend(lifetimes);
        Self { clause, first_hole }
    }

    pub(crate) fn holes(&self) -> usize {
        self.clause.lifetimes.len() - self.first_hole
    }

    /// The place of a leaf among the holes, if it is one.
    pub(crate) fn hole_at(&self, leaf: &Leaf) -> Option<usize> {
        leaf.variable()?.0.checked_sub(self.first_hole)
    }

    pub(crate) fn variable_of(&self, hole: usize) -> Variable {
        Variable(self.first_hole + hole)
    }

    /// The clause with these numbers in its holes. A hole that is given none stays a variable.
    pub(crate) fn filled<'a>(&self, number: impl Fn(usize) -> Option<&'a Number>) -> Clause {
        let (mut clause, mut variables) = (self.clause.clone(), self.first_hole);
        clause.visit_leaves(|_, leaf| {
            let Some(hole) = self.hole_at(leaf) else { return };
            match number(hole) {
                Some(number) => *leaf = Leaf::Number(number.clone()),
                None => variables = variables.max(self.first_hole + hole + 1),
            }
        });
        clause.lifetimes.truncate(variables);
        clause
    }
}

#[derive(Clone, Copy, Debug)]
struct Instance {
    shape: usize,
    first_number: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Definition<'a> {
    shapes: Vec<Shape>,
    shapes_by_hash: BTreeMap<u64, usize>,
    clauses: Cow<'a, [Instance]>,
    numbers: Cow<'a, [Number]>,
}

impl Definition<'_> {
    pub(crate) fn of(clauses: impl IntoIterator<Item = Clause>) -> Self {
        let mut definition = Self::default();
        clauses.into_iter().for_each(|it| definition.push(it));
        definition
    }

    pub(crate) fn push(&mut self, clause: Clause) {
        let first_number = self.numbers.len();
        let shape = Shape::of(clause, self.numbers.to_mut());
        let known = self.shapes_by_hash.entry(hash_of(&shape)).or_insert(self.shapes.len());
        if self.shapes.get(*known) != Some(&shape) {
            *known = self.shapes.len();
            self.shapes.push(shape);
        }
        self.clauses.to_mut().push(Instance { shape: *known, first_number });
    }

    /// How many clauses it has.
    pub(crate) fn len(&self) -> usize {
        self.clauses.len()
    }

    /// How many numbers they hold.
    pub(crate) fn numbers(&self) -> usize {
        self.numbers.len()
    }

    pub(crate) fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The place of a clause's shape among the [`shapes`](Self::shapes).
    pub(crate) fn shape_of(&self, clause: usize) -> usize {
        self.clauses[clause].shape
    }

    /// One for each hole of the clause's shape.
    pub(crate) fn numbers_of(&self, clause: usize) -> &[Number] {
        let Instance { shape, first_number } = self.clauses[clause];
        &self.numbers[first_number..][..self.shapes[shape].holes()]
    }

    pub(crate) fn clause(&self, number: usize) -> Clause {
        let numbers = self.numbers_of(number);
        self.shapes[self.shape_of(number)].filled(|hole| numbers.get(hole))
    }

    /// The same clauses, each changed in a way that does not depend on its numbers. `None` if a
    /// shape cannot be changed, or the rules do not admit a number.
    pub(crate) fn with_shapes(
        &self,
        rules: &Rules,
        change: impl Fn(Clause) -> Option<Clause>,
    ) -> Option<Definition<'_>> {
        let changed = |it: &Shape| Some(Shape { clause: change(it.clause.clone())?, ..*it });
        Some(Definition {
            shapes: self.shapes.iter().map(changed).collect::<Option<_>>()?,
            shapes_by_hash: BTreeMap::new(),
            clauses: Cow::Borrowed(&self.clauses),
            numbers: rules.admit_all(&self.numbers).ok()?,
        })
    }
}
