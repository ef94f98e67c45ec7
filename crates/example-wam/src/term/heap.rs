//! The heap and the trail: all that backtracking takes back.

use std::iter;

use wamalu::Number;

use super::symbols::Symbols;
use super::{Address, BoxIndex, Cell, Functor};

#[derive(Debug, Default)]
pub struct Heap {
    pub symbols: Symbols,
    pub(super) cells: Vec<Cell>,
    /// Apart from the cells, so that those can be copied freely and need no dropping.
    boxes: Vec<Number>,
    boxed_bytes: usize,
    trail: Vec<Address>,
    /// Warren's HB. Backtracking discards the cells from here up, so they need no trailing.
    boundary: Address,
}

/// A state of the heap to come back to.
#[derive(Clone, Copy, Debug, Default)]
pub struct HeapMark {
    top: Address,
    boxes: usize,
    boxed_bytes: usize,
    trail: usize,
}

impl Heap {
    pub fn top(&self) -> Address {
        Address(self.cells.len())
    }

    pub fn push(&mut self, cell: Cell) {
        self.cells.push(cell);
    }

    pub fn at(&self, address: Address) -> Cell {
        self.cells[address.0]
    }

    pub fn boxed(&mut self, number: Number) -> Cell {
        self.boxed_bytes += size_of::<Number>() + number.bits() as usize / 8;
        self.boxes.push(number);
        Cell::Boxed(BoxIndex(self.boxes.len() - 1))
    }

    pub fn unbox(&self, index: BoxIndex) -> &Number {
        &self.boxes[index.0]
    }

    /// Follows bound variables to the end.
    #[inline]
    pub fn resolve(&self, mut term: Cell) -> Cell {
        while let Cell::Variable(address) = term
            && self.at(address) != term
        {
            term = self.at(address);
        }
        term
    }

    pub fn bind(&mut self, variable: Address, value: Cell) {
        self.cells[variable.0] = value;
        if variable < self.boundary {
            self.trail.push(variable);
        }
    }

    pub fn functor_at(&self, structure: Address) -> Functor {
        match self.at(structure) {
            Cell::Functor(functor) => functor,
            other => unreachable!("a structure starts with its functor, not {other:?}"),
        }
    }

    /// The functor of an atom or a structure.
    pub fn functor(&self, term: Cell) -> Option<Functor> {
        match self.resolve(term) {
            Cell::Atom(functor) => Some(functor),
            Cell::Structure(address) => Some(self.functor_at(address)),
            _ => None,
        }
    }

    /// Empty for anything but a structure.
    pub fn arguments(&self, term: Cell) -> &[Cell] {
        let Cell::Structure(address) = self.resolve(term) else { return &[] };
        &self.cells[address.next().0..][..self.functor_at(address).arity()]
    }

    /// The name and arguments of an atom or a structure.
    pub fn parts(&self, term: Cell) -> Option<(&str, &[Cell])> {
        Some((self.symbols.name(self.functor(term)?), self.arguments(term)))
    }

    /// The term and all that is inside it, from left to right.
    pub fn subterms(&self, term: Cell) -> impl Iterator<Item = Cell> {
        let mut pending = vec![term];
        iter::from_fn(move || {
            let term = self.resolve(pending.pop()?);
            pending.extend(self.arguments(term).iter().rev());
            Some(term)
        })
    }

    /// Each occurrence of an unbound variable.
    pub fn variables(&self, term: Cell) -> impl Iterator<Item = Address> {
        self.subterms(term).filter_map(|subterm| match subterm {
            Cell::Variable(address) => Some(address),
            _ => None,
        })
    }

    pub fn mark(&self) -> HeapMark {
        let (boxes, trail) = (self.boxes.len(), self.trail.len());
        HeapMark { top: self.top(), boxes, boxed_bytes: self.boxed_bytes, trail }
    }

    /// From now on, trails the bindings of variables older than the mark.
    pub fn protect(&mut self, mark: HeapMark) {
        self.boundary = mark.top;
    }

    /// Undoes the bindings, and frees the cells and the numbers, that were made since the mark.
    pub fn restore(&mut self, mark: HeapMark) {
        for address in self.trail.drain(mark.trail..) {
            self.cells[address.0] = Cell::Variable(address);
        }
        self.cells.truncate(mark.top.0);
        self.boxes.truncate(mark.boxes);
        self.boxed_bytes = mark.boxed_bytes;
    }

    /// Discards a clause that has been compiled. Its numbers stay, since the code refers to them.
    pub fn discard_cells(&mut self) {
        self.cells.clear();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.cells) + size_of_val(&*self.trail) + self.boxed_bytes
    }
}
