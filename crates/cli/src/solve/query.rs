//! A goal as the body of a predicate of its own, so that the unit can compile it whole.

use std::collections::{HashMap, HashSet};
use std::convert::Infallible;

use wamalu::hand_over::{Clauses, Definition, Engine};
use wamalu::text::{NodeId, Term};
use wamalu::{ErrorKind, Host, List, Number, Register, View};

use crate::terms::host::Terms;

/// Shared variables let a short goal stand for a term of any size.
const MAX_NODES: usize = 1 << 22;

/// How the name of each such predicate starts.
pub const PREFIX: &str = "?- goal ";

/// A variable has many nodes, and any other term only one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity {
    Variable(usize),
    Literal(NodeId),
}

/// One node of a goal. Goals that have the same nodes in the same order have the same code.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Symbol {
    Functor(String, usize),
    Number(Number),
    Parameter(Register),
    Local(Register),
}

/// The host for the clause `Name(Parameters) :- Goal`.
pub struct Query<'a> {
    terms: &'a Terms<'a>,
    goal: NodeId,
    pub name: String,
    pub parameters: Vec<NodeId>,
    pub symbols: Vec<Symbol>,
    /// The clause's variables.
    variables: HashMap<Identity, Register>,
}

#[derive(Clone, Copy)]
pub enum Part {
    Clause,
    Head,
    Node(NodeId),
}

impl<'a> Query<'a> {
    /// The parameters are the values among these arguments, the unbound variables in these outputs,
    /// and any variable that holds a value. So the goal needs no new code for other values.
    pub fn new(
        terms: &'a Terms<'a>,
        goal: NodeId,
        [arguments, outputs]: [&[NodeId]; 2],
    ) -> Result<Self, ErrorKind> {
        let (name, parameters, symbols, variables) = Default::default();
        let mut query = Self { terms, goal, name, parameters, symbols, variables };
        let outputs = query.variables_in(outputs);
        let mut pending = vec![goal];
        while let Some(node) = pending.pop() {
            if query.symbols.len() == MAX_NODES {
                return Err(ErrorKind::TermSize);
            }
            let identity = query.identity(node);
            let is_given =
                matches!(terms.tree.term(node), Term::Variable(_)) || arguments.contains(&node);
            let is_parameter = match terms.term(node) {
                Term::Variable(index) => outputs.contains(&index),
                Term::Number(_) => is_given,
                _ => is_given && terms.is_a_list_value(node),
            };
            let symbol = match terms.term(node) {
                _ if is_parameter => {
                    query
                        .parameters
                        .extend((!query.variables.contains_key(&identity)).then_some(node));
                    Symbol::Parameter(query.variable(identity))
                }
                Term::Compound(name, parts) => {
                    pending.extend(parts.iter().rev());
                    Symbol::Functor(name.to_owned(), parts.len())
                }
                Term::Number(number) => Symbol::Number(number.clone()),
                _ => Symbol::Local(query.variable(identity)),
            };
            query.symbols.push(symbol);
        }
        Ok(query)
    }

    /// The unbound ones, but for each `_`, which nothing else can see.
    fn variables_in(&self, roots: &[NodeId]) -> HashSet<usize> {
        let (mut variables, mut pending, mut seen) =
            (HashSet::new(), roots.to_vec(), HashSet::new());
        while let Some(node) = pending.pop() {
            match self.terms.term(node) {
                Term::Variable(index)
                    if self.terms.resolve(node) == node
                        && self.terms.tree.variables()[index] == "_" => {}
                Term::Variable(index) => _ = variables.insert(index),
                Term::Compound(_, parts) if seen.insert(self.terms.resolve(node)) => {
                    pending.extend(parts)
                }
                _ => {}
            }
        }
        variables
    }

    fn identity(&self, node: NodeId) -> Identity {
        let node = self.terms.resolve(node);
        match self.terms.tree.term(node) {
            Term::Variable(index) => Identity::Variable(index),
            _ => Identity::Literal(node),
        }
    }

    fn variable(&mut self, identity: Identity) -> Register {
        let fresh = Register(self.variables.len() as u32);
        *self.variables.entry(identity).or_insert(fresh)
    }

    fn variable_at(&self, part: Part) -> Option<Register> {
        let Part::Node(node) = part else { return None };
        self.variables.get(&self.identity(node)).copied()
    }

    fn register_of(&self, part: &Part) -> Register {
        self.variable_at(*part).unwrap_or(Register(u32::MAX))
    }
}

impl Host for Query<'_> {
    type Term = Part;

    fn with_view<R>(&self, &part: &Part, look: impl FnOnce(View<'_>) -> R) -> R {
        match part {
            Part::Clause => look(View::Unknown { name: ":-", arity: 2 }),
            Part::Head => look(View::Unknown { name: &self.name, arity: self.parameters.len() }),
            _ if self.variable_at(part).is_some() => look(View::Unbound),
            Part::Node(node) => self.terms.with_unwatched_view(node, look),
        }
    }

    fn argument(&self, part: &Part, index: usize) -> Part {
        match part {
            Part::Clause => [Part::Head, Part::Node(self.goal)][index],
            Part::Head => Part::Node(self.parameters[index]),
            Part::Node(node) => Part::Node(self.terms.argument(node, index)),
        }
    }

    fn as_list(&self, &part: &Part) -> Option<List<Part>> {
        let Part::Node(node) = part else { return None };
        self.terms
            .as_list(&node)
            .filter(|_| self.variable_at(part).is_none())
            .map(|it| it.map(Part::Node))
    }

    /// A clause is only read.
    fn unify(&mut self, _: &mut Part, _: Number) -> bool {
        false
    }
}

/// What the hand-over may ask about besides the loaded files: a query, if one is being compiled, and
/// the library. It has no terms, since it offers no calls.
pub struct Source<'q, 'a>(pub Option<&'q mut Query<'a>>);

impl Engine for Source<'_, '_> {
    fn define(&mut self, name: &str, _: usize, clauses: &mut Clauses<'_>) -> Definition {
        let Some(query) = self.0.as_deref_mut().filter(|it| it.name == name) else {
            return Definition::Library;
        };
        clauses.add(query, &Part::Clause, Query::register_of);
        Definition::Clauses
    }

    fn are_plain(&self, _: &[Infallible]) -> bool {
        true
    }
}

impl Host for Source<'_, '_> {
    type Term = Infallible;

    fn argument(&self, &term: &Infallible, _: usize) -> Infallible {
        term
    }

    fn unify(&mut self, &mut term: &mut Infallible, _: Number) -> bool {
        match term {}
    }
}
