//! A tree that was read, as a host.

use alloc::vec::Vec;

use super::{NodeId, Term, Tree};
use crate::{Evaluable, Host, Number, Numbers, Register, View};

/// A node with its functor looked up, as an engine would hold it.
#[derive(Clone, Debug)]
pub(super) enum Cell {
    Number(Number),
    Variable(usize),
    /// With its first two arguments, which spares a look at the tree.
    Evaluable(Evaluable, [NodeId; 2]),
    Unknown,
}

/// A cell for each node, at its index.
pub(super) fn cells(tree: &Tree, find: impl Fn(&str, usize) -> Option<Evaluable>) -> Vec<Cell> {
    let cell = |node| match tree.term(node) {
        Term::Number(number) => Cell::Number(number.clone()),
        Term::Variable(index) => Cell::Variable(index),
        Term::Compound(name, arguments) if let Some(it) = find(name, arguments.len()) => {
            Cell::Evaluable(it, [0, 1].map(|index| *arguments.get(index).unwrap_or(&node)))
        }
        _ => Cell::Unknown,
    };
    tree.nodes().map(cell).collect()
}

/// A tree with values for its variables. Those past the end of `bindings` stay unbound.
pub(super) struct TreeHost<'a> {
    pub(super) tree: &'a Tree,
    pub(super) cells: &'a [Cell],
    pub(super) bindings: &'a mut [Option<Number>],
}

impl Host for TreeHost<'_> {
    type Term = NodeId;

    #[inline(always)]
    fn view<'a>(&'a self, node: &'a NodeId) -> View<'a> {
        match &self.cells[node.index()] {
            Cell::Number(number) => View::Number(number),
            Cell::Variable(index) => {
                self.bindings.get(*index).map_or(View::Unbound, |value| Numbers.view(value))
            }
            Cell::Evaluable(evaluable, _) => View::Evaluable(*evaluable),
            Cell::Unknown => match self.tree.term(*node) {
                Term::Compound(name, arguments) => View::Unknown { name, arity: arguments.len() },
                _ => View::Other,
            },
        }
    }

    #[inline]
    fn argument(&self, node: &NodeId, index: usize) -> NodeId {
        match &self.cells[node.index()] {
            Cell::Evaluable(_, arguments) if index < 2 => arguments[index],
            _ if let Term::Compound(_, arguments) = self.tree.term(*node) => arguments[index],
            _ => *node,
        }
    }

    fn unify(&mut self, node: &mut NodeId, value: Number) -> bool {
        match &self.cells[node.index()] {
            Cell::Number(number) => *number == value,
            Cell::Variable(index) => {
                self.bindings.get_mut(*index).is_none_or(|binding| Numbers.unify(binding, value))
            }
            _ => false,
        }
    }
}

impl TreeHost<'_> {
    /// Each variable's register is its index in the tree.
    pub(super) fn register_of(&self, node: &NodeId) -> Register {
        match self.cells[node.index()] {
            Cell::Variable(index) => Register(index as u32),
            _ => Register(u32::MAX),
        }
    }
}
