//! The rest of the embedding: how a hand-over gets this machine's clauses. The machine offers its
//! calls in `machine/offers.rs`.

use wamalu::hand_over::{Clauses, Definition, Engine};
use wamalu::text::TreeHost;

use crate::term::{Cell, Heap};

impl Engine for Heap {
    fn define(&mut self, name: &str, arity: usize, clauses: &mut Clauses<'_>) -> Definition {
        // A built-in predicate has no source, and so stays with the machine.
        let functor = self.symbols.intern(name, arity);
        for tree in self.symbols.source(functor) {
            let host = &mut TreeHost::new(tree, clauses.unit());
            if !clauses.add(host, &tree.root(), TreeHost::register_of) {
                break;
            }
        }
        Definition::Clauses
    }

    fn are_plain(&self, outputs: &[Cell]) -> bool {
        let differ = |i: usize, j: usize| self.resolve(outputs[i]) != self.resolve(outputs[j]);
        (0..outputs.len()).all(|i| (0..i).all(|j| differ(i, j)))
    }
}
