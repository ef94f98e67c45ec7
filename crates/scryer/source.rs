//! The clauses of a static predicate on numbers. Scryer keeps none, so they are noted as they load.

use std::collections::VecDeque;

use indexmap::IndexSet;
use wamalu::{Host, Register, View};

use super::machine_indices::CodeIndex;
use crate::atom_table::Atom;
use crate::forms::Number;
use crate::parser::ast::{Literal, Term, VarPtr};

#[derive(Debug)]
enum Node {
    Number(wamalu::Number),
    Variable(u32),
    /// Its arguments are the nodes from `first` on.
    Compound {
        name: Atom,
        arity: usize,
        first: usize,
        role: Role,
    },
}

#[derive(Clone, Copy, Debug)]
enum Role {
    /// A control construct, an arithmetic goal or a function, which goes by its name.
    Fixed,
    Head,
    /// The call of this index.
    Call(usize),
}

/// Where a term stands in its clause.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Clause,
    Head,
    Body,
    Condition,
    Argument,
    Expression,
}

#[derive(Debug)]
pub(super) struct Call {
    pub module: Option<Atom>,
    pub name: Atom,
    pub arity: usize,
    /// Where the callee's address is kept. `None` if Scryer compiles the goal in line.
    pub index: Option<CodeIndex>,
}

/// Its first nodes are the clauses.
#[derive(Debug, Default)]
pub(crate) struct Source {
    nodes: Vec<Node>,
    pub(super) clauses: usize,
    pub(super) calls: Vec<Call>,
    has_rules: bool,
}

impl Source {
    /// `None` at the first term that the unit would refuse, or would not run as Scryer does.
    pub(crate) fn of(clauses: &[Term]) -> Option<Self> {
        let mut source = Self { clauses: clauses.len(), ..Self::default() };
        let mut agenda: VecDeque<_> = clauses.iter().map(|it| (it, Place::Clause)).collect();
        // The same name may serve in two clauses, since the unit reads one at a time.
        let mut variables = IndexSet::<Result<&VarPtr, usize>>::new();
        while let Some((term, place)) = agenda.pop_front() {
            let is_leaf_due = matches!(place, Place::Argument | Place::Expression);
            let mut variable = |it| Node::Variable(variables.insert_full(it).0 as u32);
            let node = match term {
                Term::Var(_, name) if is_leaf_due => variable(Ok(name)),
                Term::AnonVar if is_leaf_due => variable(Err(source.nodes.len())),
                Term::Literal(_, it) if is_leaf_due && !matches!(it, Literal::Atom(_)) => {
                    Node::Number(number(it)?)
                }
                _ => {
                    let (module, name, arguments) = parts(term, place)?;
                    let arity = arguments.len();
                    let (role, [first_place, others]) =
                        source.classify(module, name, arity, place)?;
                    let first = source.nodes.len() + 1 + agenda.len();
                    let places = [first_place].into_iter().chain(std::iter::repeat(others));
                    agenda.extend(arguments.iter().zip(places));
                    Node::Compound { name, arity, first, role }
                }
            };
            source.nodes.push(node);
        }
        Some(source)
    }

    /// A term's role, with the places of its first argument and of the others.
    fn classify(
        &mut self,
        module: Option<Atom>,
        name: Atom,
        arity: usize,
        place: Place,
    ) -> Option<(Role, [Place; 2])> {
        use Place::*;
        let places = match (place, &*name.as_str(), arity) {
            (Clause, ":-", 2) => {
                self.has_rules = true;
                [Head, Body]
            }
            (Clause | Head, ..) => return Some((Role::Head, [Argument; 2])),
            // Scryer keeps a whole rational apart from an integer.
            (Argument, ..) | (Expression, "rdiv", 2) => return None,
            (Expression, ..) => [Expression; 2],
            // There Scryer's cut is not local.
            (Condition, "!", 0) => return None,
            (_, "!", 0) | (_, "," | ";", 2) if module.is_none() => [place; 2],
            (_, "->", 2) if module.is_none() => [Condition, place],
            (_, "\\+", 1) if module.is_none() => [Condition; 2],
            (_, "is", 2) => [Argument, Expression],
            (_, name, 2) if wamalu::Comparison::from_name(name).is_some() => [Expression; 2],
            _ => {
                self.calls.push(Call { module, name, arity, index: None });
                return Some((Role::Call(self.calls.len() - 1), [Argument; 2]));
            }
        };
        Some((Role::Fixed, places))
    }

    /// Facts alone leave the unit nothing to do, and rules without a number or any arithmetic are
    /// seldom on numbers. Both may still run within a caller.
    pub(super) fn is_worth_offering(&self) -> bool {
        let is_numeric = |node: &Node| match node {
            Node::Number(_) => true,
            Node::Compound { name, .. } => {
                wamalu::Goal::from_name(&name.as_str(), (), ()).is_some()
            }
            Node::Variable(_) => false,
        };
        self.has_rules && self.nodes.iter().any(is_numeric)
    }
}

fn number(literal: &Literal) -> Option<wamalu::Number> {
    let number = match *literal {
        Literal::Fixnum(x) => Number::Fixnum(x),
        Literal::Integer(x) => Number::Integer(x),
        Literal::F64(_, x) => Number::Float(x),
        _ => return None,
    };
    super::glue::view(&number).try_into().ok()
}

/// The module, name and arguments of an atom or a structure.
fn parts(term: &Term, place: Place) -> Option<(Option<Atom>, Atom, &[Term])> {
    let (module, term) = match term {
        Term::Clause(_, atom!(":"), sides) if matches!(place, Place::Body | Place::Condition) => {
            let [Term::Literal(_, Literal::Atom(module)), goal] = &sides[..] else { return None };
            (Some(*module), goal)
        }
        _ => (None, term),
    };
    match term {
        Term::Literal(_, Literal::Atom(name)) => Some((module, *name, &[])),
        // The loader may have put a goal's code index after its arguments.
        Term::Clause(_, name, arguments) => match &arguments[..] {
            [own @ .., Term::Literal(_, Literal::CodeIndexOffset(_))] | own => {
                Some((module, *name, own))
            }
        },
        _ => None,
    }
}

/// A source, with the names by which the hand-over knows its predicate and its callees.
pub(super) struct Named<'a> {
    pub source: &'a Source,
    pub head: &'a str,
    pub callees: Vec<String>,
}

impl Named<'_> {
    pub(super) fn variable_of(&self, &node: &usize) -> Register {
        let Node::Variable(index) = self.source.nodes[node] else { unreachable!("it is unbound") };
        Register(index)
    }
}

impl Host for Named<'_> {
    type Term = usize;

    fn with_view<R>(&self, &node: &usize, look: impl FnOnce(View<'_>) -> R) -> R {
        match self.source.nodes[node] {
            Node::Number(ref number) => look(View::Number(number)),
            Node::Variable(_) => look(View::Unbound),
            Node::Compound { name, arity, role, .. } => {
                let own = name.as_str();
                let name = match role {
                    Role::Fixed => &*own,
                    Role::Head => self.head,
                    Role::Call(index) => &self.callees[index],
                };
                look(View::Unknown { name, arity })
            }
        }
    }

    fn argument(&self, &node: &usize, index: usize) -> usize {
        let Node::Compound { first, .. } = self.source.nodes[node] else { return node };
        first + index
    }

    fn unify(&mut self, _: &mut usize, _: wamalu::Number) -> bool {
        unreachable!("clauses are only read")
    }
}
