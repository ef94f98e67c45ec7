//! A goal that was read, with its variables' values, as the unit's host.

use wamalu::text::{NodeId, Term, Tree};
use wamalu::{Error, Evaluable, Host, Number, Register, Unit, View};

use crate::functions::Functions;
use crate::interrupt;

/// A node with its functor looked up, as an engine would hold it.
enum Cell {
    Number(Number),
    Variable(usize),
    Evaluable(Evaluable, [NodeId; 2]),
    Unknown,
}

/// What a variable stands for.
#[derive(Clone)]
pub enum Binding {
    Free,
    Number(Number),
    /// A flag's name or value.
    Atom(&'static str),
    Term(NodeId),
}

impl Binding {
    pub fn number(&self) -> Option<&Number> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }
}

impl From<Number> for Binding {
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

pub struct Terms<'a> {
    pub tree: &'a Tree,
    cells: Vec<Cell>,
    functions: Functions,
    /// In the order of the tree's variables.
    pub bindings: Vec<Binding>,
    /// How many more times long work may ask whether to stop, and be told to go on.
    pub patience: u64,
}

impl<'a> Terms<'a> {
    /// With every variable unbound.
    pub fn new(tree: &'a Tree, unit: &Unit, functions: Functions) -> Self {
        let cell = |node| match tree.term(node) {
            Term::Number(number) => Cell::Number(number.clone()),
            Term::Variable(index) => Cell::Variable(index),
            // `[X]` has the value of `+X`, and like it is no number to unify with.
            Term::Compound(".", &[element, tail])
                if tree.term(tail) == Term::Compound("[]", &[])
                    && let Some(plus) = unit.evaluable("+", 1) =>
            {
                Cell::Evaluable(plus, [element, tail])
            }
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
            functions,
            bindings: vec![Binding::Free; tree.variables().len()],
            patience: u64::MAX,
        }
    }

    /// The node at the end of a chain of bound variables.
    pub fn resolve(&self, mut node: NodeId) -> NodeId {
        while let Some(Binding::Term(next)) = self.binding(node) {
            node = *next;
        }
        node
    }

    /// What a node stands for now. Only an unbound variable is still a variable.
    pub fn term(&self, node: NodeId) -> Term<'_> {
        let node = self.resolve(node);
        match self.binding(node) {
            Some(Binding::Number(number)) => Term::Number(number),
            Some(Binding::Atom(name)) => Term::Compound(name, &[]),
            _ => self.tree.term(node),
        }
    }

    /// The index of the variable without a value that a node stands for.
    pub fn unbound(&self, node: NodeId) -> Option<usize> {
        if let Term::Variable(index) = self.term(node) { Some(index) } else { None }
    }

    /// Whether some variable stands for another, or for a term that may hold one.
    pub fn has_shared_variables(&self) -> bool {
        self.bindings.iter().any(|it| matches!(it, Binding::Term(_)))
    }

    pub fn evaluable(&self, node: NodeId) -> Option<Evaluable> {
        if let Cell::Evaluable(it, _) = self.cells[node.index()] { Some(it) } else { None }
    }

    /// Whether it uses any of the command's own functions.
    pub fn calls_the_host(&self) -> bool {
        self.tree.nodes().filter_map(|node| self.evaluable(node)).any(|it| it.name().is_none())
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

    /// Does some work while every variable is unbound, as it must be to compile to an input.
    pub fn while_unbound<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let bindings = std::mem::take(&mut self.bindings);
        let result = work(self);
        self.bindings = bindings;
        result
    }

    fn variable(&self, node: NodeId) -> Option<usize> {
        if let Cell::Variable(index) = self.cells[node.index()] { Some(index) } else { None }
    }

    fn binding(&self, node: NodeId) -> Option<&Binding> {
        self.bindings.get(self.variable(node)?)
    }

    #[cold]
    fn view_resolved(&self, node: NodeId) -> View<'_> {
        match (self.evaluable(self.resolve(node)), self.term(node)) {
            (Some(evaluable), _) => View::Evaluable(evaluable),
            (_, Term::Number(number)) => View::Number(number),
            (_, Term::Compound(name, arguments)) => View::Unknown { name, arity: arguments.len() },
            _ => View::Unbound,
        }
    }
}

impl Host for Terms<'_> {
    type Term = NodeId;

    #[inline(always)]
    fn with_view<R>(&self, node: &NodeId, look: impl FnOnce(View<'_>) -> R) -> R {
        // The first arms are only for speed: their views never reach memory.
        match &self.cells[node.index()] {
            Cell::Number(number) => look(View::Number(number)),
            Cell::Evaluable(evaluable, _) => look(View::Evaluable(*evaluable)),
            Cell::Variable(index) if let Some(Binding::Number(it)) = self.bindings.get(*index) => {
                look(View::Number(it))
            }
            _ => look(self.view_resolved(*node)),
        }
    }

    #[inline]
    fn argument(&self, node: &NodeId, index: usize) -> NodeId {
        match (&self.cells[node.index()], index) {
            (Cell::Evaluable(_, arguments), 0 | 1) => arguments[index],
            _ if let Term::Compound(_, arguments) = self.term(*node) => arguments[index],
            _ => *node,
        }
    }

    fn unify(&mut self, node: &mut NodeId, value: Number) -> bool {
        let Some(index) = self.unbound(*node) else {
            return self.term(*node) == Term::Number(&value);
        };
        self.bindings[index] = value.into();
        true
    }

    fn call(
        &mut self,
        evaluable: Evaluable,
        arguments: &[Number],
    ) -> Result<Number, Error<NodeId>> {
        self.functions.call(evaluable, arguments)
    }

    fn is_interrupted(&mut self) -> bool {
        self.patience = self.patience.saturating_sub(1);
        self.patience == 0 || interrupt::is_requested()
    }
}
