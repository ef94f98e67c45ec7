//! Logic variables: unification, and a trail to undo it.

use crate::model::Value;

#[derive(Clone, PartialEq)]
pub(super) enum Cell {
    Number(Value),
    /// The variable at this address. One that refers to itself is free.
    Reference(usize),
}

#[derive(Default)]
pub(super) struct Store {
    cells: Vec<Cell>,
    trail: Vec<usize>,
}

/// A moment to go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    cells: usize,
    trail: usize,
}

impl Store {
    /// The address of the first of this many new variables.
    pub(super) fn allocate(&mut self, count: usize) -> usize {
        let first = self.cells.len();
        self.cells.extend((first..first + count).map(Cell::Reference));
        first
    }

    pub(super) fn value(&self, cell: Cell) -> Option<Value> {
        match self.resolve(cell) {
            Cell::Number(value) => Some(value),
            Cell::Reference(_) => None,
        }
    }

    pub(super) fn unify(&mut self, left: Cell, right: Cell) -> bool {
        let (address, cell) = match (self.resolve(left), self.resolve(right)) {
            (Cell::Number(x), Cell::Number(y)) => return x == y,
            // The younger refers to the older, which keeps chains short.
            (Cell::Reference(x), Cell::Reference(y)) => (x.max(y), Cell::Reference(x.min(y))),
            (Cell::Reference(free), number) | (number, Cell::Reference(free)) => (free, number),
        };
        self.cells[address] = cell;
        self.trail.push(address);
        true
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

    /// The number, or the free variable at the end of the chain.
    pub(super) fn resolve(&self, mut cell: Cell) -> Cell {
        while let Cell::Reference(address) = cell
            && self.cells[address] != cell
        {
            cell = self.cells[address].clone();
        }
        cell
    }
}
