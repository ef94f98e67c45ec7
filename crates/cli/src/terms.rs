//! A goal that was read, with its variables' values, as the unit's host.

use wamalu::text::{NodeId, Term, Tree};
use wamalu::{Evaluable, Host, Number, Numbers, Register, Unit, View};

/// A node with its functor looked up, as an engine would hold it.
enum Cell {
    Number(Number),
    Variable(usize),
    Evaluable(Evaluable, [NodeId; 2]),
    Unknown,
}

pub struct Terms<'a> {
    pub tree: &'a Tree,
    cells: Vec<Cell>,
    /// In the order of the tree's variables.
    pub bindings: Vec<Option<Number>>,
}

impl<'a> Terms<'a> {
    /// With every variable unbound.
    pub fn new(tree: &'a Tree, unit: &Unit) -> Self {
        let cell = |node| match tree.term(node) {
            Term::Number(number) => Cell::Number(number.clone()),
            Term::Variable(index) => Cell::Variable(index),
            Term::Compound(name, arguments)
                if let Some(it) = unit.evaluable(name, arguments.len()) =>
            {
                Cell::Evaluable(it, [0, 1].map(|index| *arguments.get(index).unwrap_or(&node)))
            }
            _ => Cell::Unknown,
        };
        Self {
            tree,
            cells: tree.nodes().map(cell).collect(),
            bindings: vec![None; tree.variables().len()],
        }
    }

    /// Each variable's register is its index in the tree.
    pub fn register_of(&self, node: &NodeId) -> Register {
        Register(self.variable(*node).map_or(u32::MAX, |index| index as u32))
    }

    /// A node for each variable, to run compiled code on.
    pub fn registers(&self) -> Vec<NodeId> {
        let mut registers = vec![self.tree.root(); self.bindings.len()];
        for node in self.tree.nodes() {
            self.variable(node).inspect(|&index| registers[index] = node);
        }
        registers
    }

    pub fn variable(&self, node: NodeId) -> Option<usize> {
        if let Cell::Variable(index) = self.cells[node.index()] { Some(index) } else { None }
    }

    /// The index of a variable that has no value.
    pub fn unbound(&self, node: NodeId) -> Option<usize> {
        self.variable(node).filter(|&index| self.bindings[index].is_none())
    }

    /// Does some work while every variable is unbound, as it must be to compile to an input.
    pub fn while_unbound<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let bindings = std::mem::take(&mut self.bindings);
        let result = work(self);
        self.bindings = bindings;
        result
    }
}

impl Host for Terms<'_> {
    type Term = NodeId;

    #[inline(always)]
    fn view<'a>(&'a self, node: &'a NodeId) -> View<'a> {
        match &self.cells[node.index()] {
            Cell::Number(number) => View::Number(number),
            Cell::Variable(index) => {
                self.bindings.get(*index).map_or(View::Unbound, |it| Numbers.view(it))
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
        match (&self.cells[node.index()], index) {
            (Cell::Evaluable(_, arguments), 0 | 1) => arguments[index],
            _ if let Term::Compound(_, arguments) = self.tree.term(*node) => arguments[index],
            _ => *node,
        }
    }

    fn unify(&mut self, node: &mut NodeId, value: Number) -> bool {
        match &self.cells[node.index()] {
            Cell::Number(number) => *number == value,
            Cell::Variable(index) => Numbers.unify(&mut self.bindings[*index], value),
            _ => false,
        }
    }
}
