//! The command's host. To the library's, it adds variables that stand for terms, a trail, the
//! command's own functions and Ctrl-C.

use std::collections::HashSet;
use std::mem;

use wamalu::text::{NodeId, Term, Tree, TreeHost};
use wamalu::{Error, Evaluable, Host, List, ListItem, Number, Register, Unit, View};

use super::built::Built;
use super::functions::Functions;
use super::watch::Watch;
use crate::console::interrupt;

/// What a variable stands for, where that is not a number.
#[derive(Clone, Copy)]
pub enum Alias {
    Term(NodeId),
    /// A flag's name or value.
    Atom(&'static str),
}

pub struct Terms<'a> {
    pub tree: &'a Tree,
    /// It holds the variables that stand for numbers.
    pub host: TreeHost<'a>,
    aliases: Vec<Option<Alias>>,
    built: Built,
    /// The variables that have been bound, oldest first, each with how many nodes had been built
    /// before its value was.
    trail: Vec<(usize, usize)>,
    functions: Functions,
    pub watch: Option<Watch<'a>>,
    /// The first thing met that may surprise.
    pub warning: Option<String>,
    /// How many more interrupt checks the work may pass.
    pub checks_left: u64,
}

impl<'a> Terms<'a> {
    /// With every variable unbound.
    pub fn new(tree: &'a Tree, unit: &Unit, functions: Functions) -> Self {
        let (host, aliases) = (TreeHost::new(tree, unit), vec![None; tree.variables().len()]);
        let (trail, watch, warning) = Default::default();
        let built = Built::after(tree);
        Self { tree, host, aliases, built, trail, functions, watch, warning, checks_left: u64::MAX }
    }

    /// The node at the end of a chain of bound variables.
    pub fn resolve(&self, mut node: NodeId) -> NodeId {
        while let Term::Variable(index) = self.tree.term(node)
            && let Some(&Some(Alias::Term(next))) = self.aliases.get(index)
        {
            node = next;
        }
        node
    }

    /// What a node stands for now. Only an unbound variable is still a variable.
    pub fn term(&self, node: NodeId) -> Term<'_> {
        let node = self.resolve(node);
        let term = self.built.term(node).unwrap_or_else(|| self.tree.term(node));
        let Term::Variable(index) = term else { return term };
        match (self.host.bindings.get(index), self.aliases.get(index)) {
            (Some(Some(number)), _) => Term::Number(number),
            (_, Some(Some(Alias::Atom(name)))) => Term::Compound(name, &[]),
            _ => term,
        }
    }

    /// The index of the variable without a value that a node stands for.
    pub fn unbound(&self, node: NodeId) -> Option<usize> {
        if let Term::Variable(index) = self.term(node) { Some(index) } else { None }
    }

    /// Whether a node stands for a list of numbers and such lists, with no unbound part.
    pub fn is_a_list_value(&self, root: NodeId) -> bool {
        // Each node with whether it is a tail. Only a variable can lead to one node twice.
        let (mut pending, mut seen) = (vec![(root, true)], HashSet::new());
        while let Some((node, is_tail)) = pending.pop() {
            match self.term(node) {
                Term::Number(_) if !is_tail => {}
                Term::Compound("[]", []) => {}
                Term::Compound(".", _)
                    if self.resolve(node) != node && !seen.insert(self.resolve(node)) => {}
                Term::Compound(".", &[head, tail]) => pending.extend([(tail, true), (head, false)]),
                _ => return false,
            }
        }
        true
    }

    pub fn bind(&mut self, variable: usize, alias: Alias) {
        self.aliases[variable] = Some(alias);
        self.trail.push((variable, self.built.len()));
    }

    /// A point in time to [`undo`](Self::undo) to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (variable, built) in self.trail.drain(mark..) {
            self.built.truncate(built);
            (self.host.bindings[variable], self.aliases[variable]) = (None, None);
        }
    }

    pub fn register_of(&self, node: &NodeId) -> Register {
        self.host.register_of(node)
    }

    /// As [`Host::with_view`], but with no stand-ins for what is watched.
    pub fn with_unwatched_view<R>(&self, node: NodeId, look: impl FnOnce(View<'_>) -> R) -> R {
        let node = self.resolve(node);
        look(match (self.host.view(&node), self.term(node)) {
            (View::Unbound, Term::Compound(name, _)) => View::Unknown { name, arity: 0 },
            // `[X]` has the value of `+X`, and like it is no number to unify with.
            (_, Term::Compound(".", &[_, tail]))
                if self.term(tail) == Term::Compound("[]", &[]) =>
            {
                View::Evaluable(Evaluable::PLUS)
            }
            (_, Term::Compound(".", [_, _])) => View::Unknown { name: ".", arity: 2 },
            (_, Term::Number(number)) => View::Number(number),
            (view, _) => view,
        })
    }

    /// Does some work while every variable is unbound, as it must be to compile to an input.
    pub fn while_unbound<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let bound = (mem::take(&mut self.host.bindings), mem::take(&mut self.aliases));
        let result = work(self);
        (self.host.bindings, self.aliases) = bound;
        result
    }
}

impl Host for Terms<'_> {
    type Term = NodeId;

    fn with_view<R>(&self, node: &NodeId, look: impl FnOnce(View<'_>) -> R) -> R {
        self.with_unwatched_view(*node, |view| match (view, &self.watch) {
            (View::Evaluable(it), Some(watch)) => look(View::Evaluable(watch.stand_in_for(it))),
            (view, _) => look(view),
        })
    }

    fn argument(&self, node: &NodeId, index: usize) -> NodeId {
        let node = self.resolve(*node);
        match self.built.term(node) {
            Some(Term::Compound(_, parts)) => parts[index],
            _ => self.host.argument(&node, index),
        }
    }

    fn as_list(&self, node: &NodeId) -> Option<List<NodeId>> {
        match self.term(*node) {
            Term::Compound("[]", []) => Some(List::Empty),
            Term::Compound(".", &[head, tail]) => Some(List::Cell { head, tail }),
            _ => None,
        }
    }

    /// Only an unbound variable is ever given to the unit for an output.
    fn unify_list(&mut self, node: &mut NodeId, items: &[ListItem]) -> bool {
        let before = self.built.len();
        let Some((variable, list)) = self.unbound(*node).zip(self.built.list(items)) else {
            return false;
        };
        self.aliases[variable] = Some(Alias::Term(list));
        self.trail.push((variable, before));
        true
    }

    fn unify(&mut self, node: &mut NodeId, value: Number) -> bool {
        let Some(variable) = self.unbound(*node) else {
            return self.term(*node) == Term::Number(&value);
        };
        self.host.bindings[variable] = Some(value);
        self.trail.push((variable, self.built.len()));
        true
    }

    fn call(&mut self, evaluable: Evaluable, operands: &[Number]) -> Result<Number, Error<NodeId>> {
        if let Some(watch) = &mut self.watch
            && let Some(operation) = watch.operation_for(evaluable)
        {
            let result = watch.unit.apply(operation, operands).map_err(Error::for_host)?;
            self.warning =
                self.warning.take().or_else(|| watch.warning(operation, operands, &result));
            return Ok(result);
        }
        self.functions.call(evaluable, operands)
    }

    fn is_interrupted(&mut self) -> bool {
        self.checks_left = self.checks_left.saturating_sub(1);
        self.checks_left == 0 || interrupt::is_requested()
    }
}
