//! A tree that was read, as a host.

use super::{NodeId, Term, Tree};
use crate::{Evaluable, Host, Number, Numbers, Register, View};

/// A tree with values for its variables. Those past the end of `bindings` stay unbound.
pub(super) struct TreeHost<'a> {
    pub(super) tree: &'a Tree,
    pub(super) bindings: &'a mut [Option<Number>],
}

impl Host for TreeHost<'_> {
    type Term = NodeId;

    #[inline]
    fn view<'a>(&'a self, node: &'a NodeId) -> View<'a> {
        match self.tree.term(*node) {
            Term::Number(number) => View::Number(number),
            Term::Variable(index) => {
                self.bindings.get(index).map_or(View::Unbound, |value| Numbers.view(value))
            }
            Term::Compound(name, arguments) => {
                let arity = arguments.len();
                Evaluable::built_in(name, arity)
                    .map_or(View::Unknown { name, arity }, View::Evaluable)
            }
            _ => View::Other,
        }
    }

    fn argument(&self, node: &NodeId, index: usize) -> NodeId {
        match self.tree.term(*node) {
            Term::Compound(_, arguments) => arguments[index],
            _ => *node,
        }
    }

    fn unify(&mut self, node: &mut NodeId, value: Number) -> bool {
        match self.tree.term(*node) {
            Term::Number(number) => *number == value,
            Term::Variable(index) => {
                self.bindings.get_mut(index).is_none_or(|binding| Numbers.unify(binding, value))
            }
            _ => false,
        }
    }
}

/// Each variable's register is its index in the tree.
pub(super) fn register_of(tree: &Tree, node: NodeId) -> Register {
    match tree.term(node) {
        Term::Variable(index) => Register(index as u32),
        _ => Register(u32::MAX),
    }
}
