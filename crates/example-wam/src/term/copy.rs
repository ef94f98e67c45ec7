//! Copies a term off the heap and back, so that a ball outlives the backtracking to its catcher.

use std::collections::HashMap;

use super::{Cell, Heap};

/// A term on a heap of its own.
#[derive(Debug)]
pub struct SavedTerm {
    heap: Heap,
    root: Cell,
}

impl SavedTerm {
    pub fn new(source: &Heap, term: Cell) -> Self {
        let mut heap = Heap::default();
        let root = copy(source, term, &mut heap);
        Self { heap, root }
    }

    pub fn copy_to(&self, target: &mut Heap) -> Cell {
        copy(&self.heap, self.root, target)
    }
}

/// Cheney's algorithm: the cells past `scan` are on the target but still refer to the source.
/// Remembering what has been copied keeps sharing, and ends cycles.
fn copy(source: &Heap, term: Cell, target: &mut Heap) -> Cell {
    let (mut variables, mut structures) = (HashMap::new(), HashMap::new());
    let root = target.top();
    target.push(term);
    let mut scan = root;
    while scan < target.top() {
        let cell = source.resolve(target.at(scan));
        target.cells[scan.0] = match cell {
            Cell::Variable(address) => *variables.entry(address).or_insert(Cell::Variable(scan)),
            Cell::Structure(address) => *structures.entry(address).or_insert_with(|| {
                target.apply(source.functor_at(address), source.arguments(cell))
            }),
            Cell::Boxed(index) => target.boxed(source.unbox(index).clone()),
            _ => cell,
        };
        scan = scan.next();
    }
    target.at(root)
}
