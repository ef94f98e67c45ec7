//! A tree that was read, as a host.

use alloc::borrow::Cow;
use alloc::vec;
use alloc::vec::Vec;
use core::hint;
use core::ops::DerefMut;

use super::{NodeId, Term, Tree};
use crate::{Evaluable, Host, List, Number, Numbers, Register, Unit, View};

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

/// A [`Tree`] as a [`Host`], so that a term which was read can take any way into a [`Unit`].
///
/// ```
/// use wamalu::text::{Tree, TreeHost};
/// use wamalu::{Limits, Unit};
///
/// let (mut unit, tree) = (Unit::default(), Tree::parse("X * X", &Limits::DEFAULT)?);
/// let mut host = TreeHost::new(&tree, &unit);
/// host.bindings[0] = Some(12.into());
/// assert_eq!(unit.evaluate(&mut host, &tree.root())?, 144.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct TreeHost<'a, B = Vec<Option<Number>>> {
    pub(super) tree: &'a Tree,
    pub(super) cells: Cow<'a, [Cell]>,
    /// The variables' values, in the order of [`Tree::variables`]. Any past its end stay unbound.
    pub bindings: B,
}

impl<'a> TreeHost<'a> {
    /// With the functions that `unit` knows, and every variable unbound.
    pub fn new(tree: &'a Tree, unit: &Unit) -> Self {
        let cells = cells(tree, |name, arity| unit.evaluable(name, arity)).into();
        Self { tree, cells, bindings: vec![None; tree.variables().len()] }
    }
}

impl<B> TreeHost<'_, B> {
    /// The register of a variable, which is its index in [`Tree::variables`].
    pub fn register_of(&self, node: &NodeId) -> Register {
        match *self.cell(*node) {
            Cell::Variable(index) => Register(index as u32),
            _ => Register(u32::MAX),
        }
    }

    #[inline(always)]
    fn cell(&self, node: NodeId) -> &Cell {
        self.cells.get(node.index()).unwrap_or_else(|| {
            // The node is from another tree.
            hint::cold_path();
            &Cell::Unknown
        })
    }
}

impl<B: DerefMut<Target = [Option<Number>]>> Host for TreeHost<'_, B> {
    type Term = NodeId;

    #[inline(always)]
    fn view<'a>(&'a self, node: &'a NodeId) -> View<'a> {
        match self.cell(*node) {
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

    #[inline(always)]
    fn argument(&self, node: &NodeId, index: usize) -> NodeId {
        match self.cell(*node) {
            Cell::Evaluable(_, arguments) if index < 2 => arguments[index],
            _ => argument_in(self.tree, *node, index),
        }
    }

    fn as_list(&self, node: &NodeId) -> Option<List<NodeId>> {
        match self.tree.term(*node) {
            Term::Compound("[]", []) => Some(List::Empty),
            Term::Compound(".", &[head, tail]) => Some(List::Cell { head, tail }),
            _ => None,
        }
    }

    fn unify(&mut self, node: &mut NodeId, value: Number) -> bool {
        match *self.cell(*node) {
            Cell::Number(ref number) => *number == value,
            Cell::Variable(index) => {
                self.bindings.get_mut(index).is_none_or(|binding| Numbers.unify(binding, value))
            }
            _ => false,
        }
    }
}

#[cold]
fn argument_in(tree: &Tree, node: NodeId, index: usize) -> NodeId {
    match tree.term(node) {
        Term::Compound(_, arguments) if index < arguments.len() => arguments[index],
        _ => node,
    }
}
