//! Unification, without the occurs check.

use std::collections::HashSet;

use super::{Cell, Heap};

impl Heap {
    pub fn unify_terms(&mut self, left: Cell, right: Cell) -> bool {
        let (mut next, mut pending) = (Some((left, right)), Vec::new());
        let (mut structures_met, mut seen) = (0, None);
        while let Some((left, right)) = next {
            match (self.resolve(left), self.resolve(right)) {
                (left, right) if left == right => {}
                // The younger is bound, as it is the less likely to need trailing.
                (Cell::Variable(x), Cell::Variable(y)) => {
                    self.bind(x.max(y), Cell::Variable(x.min(y)));
                }
                (Cell::Variable(variable), value) | (value, Cell::Variable(variable)) => {
                    self.bind(variable, value);
                }
                (Cell::Boxed(x), Cell::Boxed(y)) if self.unbox(x) == self.unbox(y) => {}
                (Cell::Structure(x), Cell::Structure(y)) if self.at(x) == self.at(y) => {
                    // A walk longer than the heap is repeating itself, perhaps around a cycle.
                    structures_met += 1;
                    if structures_met <= self.cells.len()
                        || seen.get_or_insert_with(HashSet::new).insert((x, y))
                    {
                        let pairs = self.arguments(left).iter().zip(self.arguments(right));
                        pending.extend(pairs.rev().map(|(&left, &right)| (left, right)));
                    }
                }
                _ => return false,
            }
            next = pending.pop();
        }
        true
    }
}
