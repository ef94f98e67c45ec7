//! Logic variables and lists: unification, and a trail to undo it.

use std::rc::Rc;

use crate::model::{Term, Value, Variable};
use crate::oracle::stop::Stop;

/// Lists share their parts, so a few steps could make one that is too large to walk.
const MOST_PAIRS: usize = 400;

#[derive(Clone, PartialEq)]
pub(super) enum Cell {
    Number(Value),
    /// The variable at this address. One that refers to itself is free.
    Reference(usize),
    Empty,
    /// A head and a tail.
    Pair(Rc<[Self; 2]>),
}

#[derive(Default)]
pub(super) struct Store {
    cells: Vec<Cell>,
    trail: Vec<usize>,
    /// In all the lists that variables have been bound to.
    pub(super) pairs_seen: usize,
    /// Whether it has declined to make a list that is cyclic or too large.
    pub(super) has_given_up: bool,
}

/// A moment to go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    cells: usize,
    trail: usize,
}

impl Cell {
    /// For a term of the clause whose first variable is at this address.
    pub(super) fn new(term: &Term, frame: usize) -> Self {
        match term {
            Term::Number(value) => Self::Number(value.clone()),
            Term::Variable(Variable(index)) => Self::Reference(frame + index),
            Term::List(elements, tail) => {
                let tail = tail.as_ref().map_or(Self::Empty, |it| Self::new(it, frame));
                elements.iter().rfold(tail, |tail, it| Self::pair(&Self::new(it, frame), &tail))
            }
        }
    }

    pub(super) fn pair(head: &Self, tail: &Self) -> Self {
        Self::Pair([head.clone(), tail.clone()].into())
    }

    pub(super) fn list(elements: &[Self]) -> Self {
        elements.iter().rfold(Self::Empty, |tail, head| Self::pair(head, &tail))
    }

    pub(super) fn is_list(&self) -> bool {
        matches!(self, Self::Empty | Self::Pair(_))
    }
}

impl Store {
    /// The address of the first of this many new variables.
    pub(super) fn allocate(&mut self, count: usize) -> usize {
        let first = self.cells.len();
        self.cells.extend((first..first + count).map(Cell::Reference));
        first
    }

    pub(super) fn fresh(&mut self) -> Cell {
        Cell::Reference(self.allocate(1))
    }

    pub(super) fn value(&self, cell: &Cell) -> Option<Value> {
        if let Cell::Number(value) = self.resolve(cell) { Some(value.clone()) } else { None }
    }

    pub(super) fn unify(&mut self, left: &Cell, right: &Cell) -> bool {
        let (address, cell) = match (self.resolve(left).clone(), self.resolve(right).clone()) {
            // The younger refers to the older, which keeps chains short.
            (Cell::Reference(x), Cell::Reference(y)) => (x.max(y), Cell::Reference(x.min(y))),
            (Cell::Reference(free), bound) | (bound, Cell::Reference(free)) => (free, bound),
            (Cell::Pair(x), Cell::Pair(y)) => {
                return self.unify(&x[0], &y[0]) && self.unify(&x[1], &y[1]);
            }
            (x, y) => return x == y,
        };
        self.cells[address] = cell;
        self.trail.push(address);
        match self.pairs_left(&self.cells[address], MOST_PAIRS) {
            Some(left) => self.pairs_seen += MOST_PAIRS - left,
            None => self.has_given_up = true,
        }
        !self.has_given_up
    }

    fn pairs_left(&self, cell: &Cell, allowed: usize) -> Option<usize> {
        let Cell::Pair(pair) = self.resolve(cell) else { return Some(allowed) };
        pair.iter().try_fold(allowed.checked_sub(1)?, |left, it| self.pairs_left(it, left))
    }

    pub(super) fn would_unify(&mut self, left: &Cell, right: &Cell) -> bool {
        let mark = self.mark();
        let unifies = self.unify(left, right);
        self.undo(mark);
        unifies
    }

    pub(super) fn are_identical(&self, left: &Cell, right: &Cell) -> bool {
        match (self.resolve(left), self.resolve(right)) {
            (Cell::Pair(x), Cell::Pair(y)) => (0..2).all(|at| self.are_identical(&x[at], &y[at])),
            (x, y) => x == y,
        }
    }

    /// A list's elements, and what follows the last.
    pub(super) fn elements(&self, list: &Cell) -> (Vec<Cell>, Cell) {
        let (mut elements, mut rest) = (Vec::new(), self.resolve(list));
        while let Cell::Pair(pair) = rest {
            elements.push(self.resolve(&pair[0]).clone());
            rest = self.resolve(&pair[1]);
        }
        (elements, rest.clone())
    }

    /// A copy that backtracking does not undo. Its variables are named by their addresses.
    pub(super) fn term(&self, cell: &Cell) -> Term {
        match self.resolve(cell) {
            Cell::Number(value) => Term::Number(value.clone()),
            Cell::Reference(address) => Term::Variable(Variable(*address)),
            list => {
                let (elements, tail) = self.elements(list);
                let tail = (tail != Cell::Empty).then(|| self.term(&tail).into());
                Term::List(elements.iter().map(|it| self.term(it)).collect(), tail)
            }
        }
    }

    /// Likewise. What Prolog does with the others depends on the ages or the names of variables.
    pub(super) fn ground_term(&self, cell: &Cell) -> Result<Term, Stop> {
        let term = self.term(cell);
        if term.has(|it| matches!(it, Term::Variable(_))) {
            Err(Stop::OutOfReach)
        } else {
            Ok(term)
        }
    }

    /// How the unit blames an improper list is open.
    pub(super) fn wrong_type(&self, wanted: &str, culprit: &Cell) -> Stop {
        match self.ground_term(culprit) {
            Ok(term) if !term.has(Term::is_improper) => Stop::wrong_type(wanted, term),
            _ => Stop::OutOfReach,
        }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { cells: self.cells.len(), trail: self.trail.len() }
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        for address in self.trail.drain(mark.trail..) {
            self.cells[address] = Cell::Reference(address);
        }
        self.cells.truncate(mark.cells);
    }

    /// What is at the end of the chain of variables.
    pub(super) fn resolve<'a>(&'a self, mut cell: &'a Cell) -> &'a Cell {
        while let Cell::Reference(address) = *cell
            && !self.is_free(address)
        {
            cell = &self.cells[address];
        }
        cell
    }

    fn is_free(&self, address: usize) -> bool {
        matches!(self.cells[address], Cell::Reference(it) if it == address)
    }
}
