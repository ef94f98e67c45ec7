//! A host with terms, a function of its own, and an interrupt that ends long runs.

use std::collections::BTreeMap;
use std::rc::Rc;

use wamalu::text::{self, NodeId, Tree};
use wamalu::{
    Error, ErrorKind, Evaluable, Flags, Goal, Host, List, ListItem, Number, Numbers, Register,
    Unit, View,
};

use super::{Identical, number};
use crate::model::{self, Outcome, REFUSED_BY_RELAY, Transcript, Variable};

const EMPTY: &str = "[]";
const PAIR: &str = "[|]";

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Number(Number),
    Variable(usize),
    Apply(Evaluable, Rc<[Self]>),
    Unknown(Rc<str>, Rc<[Self]>),
}

impl Term {
    pub(super) fn new(unit: &Unit, tree: &Tree, node: NodeId) -> Self {
        match tree.term(node) {
            text::Term::Number(number) => Self::Number(number.clone()),
            text::Term::Variable(index) => Self::Variable(index),
            text::Term::Compound(name, arguments) => {
                let arguments: Rc<[_]> =
                    arguments.iter().map(|&it| Self::new(unit, tree, it)).collect();
                match unit.evaluable(name, arguments.len()) {
                    Some(evaluable) => Self::Apply(evaluable, arguments),
                    None => Self::Unknown(name.into(), arguments),
                }
            }
            term => unreachable!("the generators write no {term:?}"),
        }
    }

    /// For a number or a proper list.
    pub fn of_value(value: &model::Term) -> Self {
        match value {
            model::Term::Number(value) => Self::Number(number(value)),
            model::Term::List(elements, None) => {
                let pair =
                    |tail, head| Self::Unknown(PAIR.into(), [Self::of_value(head), tail].into());
                elements.iter().rfold(Self::Unknown(EMPTY.into(), [].into()), pair)
            }
            _ => unreachable!("{value} is no value"),
        }
    }

    /// The goals of a conjunction, or none if the node is an expression.
    pub(super) fn goals(unit: &Unit, tree: &Tree, node: NodeId) -> Vec<Goal<Self>> {
        let text::Term::Compound(name, &[left, right]) = tree.term(node) else { return Vec::new() };
        if name == "," {
            return [left, right].into_iter().flat_map(|it| Self::goals(unit, tree, it)).collect();
        }
        Vec::from_iter(Goal::from_name(
            name,
            Self::new(unit, tree, left),
            Self::new(unit, tree, right),
        ))
    }
}

/// How a host shows its numbers. The product's entries have code for each way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Views {
    #[default]
    Numbers,
    Words,
}

#[derive(Default)]
pub struct Engine {
    pub bindings: Vec<Option<Number>>,
    /// What the variables of these indices stand for, if they are bound to no number.
    pub lists: BTreeMap<usize, Term>,
    /// The text of each list that a variable has been given.
    pub built: BTreeMap<usize, String>,
    pub views: Views,
    /// How many more interrupt checks pass before it interrupts, if it ever does.
    pub checks_allowed: Option<usize>,
    /// Whether its `unify` refuses everything.
    pub rejects: bool,
    pub calls: Vec<Vec<Identical>>,
}

impl Engine {
    pub fn new(bindings: Vec<Option<Number>>) -> Self {
        Self { bindings, ..Self::default() }
    }

    /// One for each variable.
    pub fn registers(&self) -> Vec<Term> {
        (0..self.bindings.len()).map(Term::Variable).collect()
    }

    pub(super) fn register_of(&self, term: &Term) -> Register {
        let Term::Variable(index) = term else { unreachable!("{term:?} needs no register") };
        Register(*index as u32)
    }

    /// The variables that are bound, but were not among the inputs.
    pub fn outputs(&self, inputs: &[Option<Number>]) -> impl Iterator<Item = (usize, Identical)> {
        let changes = self.bindings.iter().zip(inputs).enumerate();
        let changes = changes.filter(|(_, (after, before))| after != before);
        changes.filter_map(|(index, (after, _))| Some((index, Identical(after.clone()?))))
    }

    /// What a run that has succeeded shows.
    pub fn success(&self, inputs: &[Option<Number>]) -> Outcome<Identical> {
        if self.built.is_empty() {
            return Outcome::True(
                self.outputs(inputs).map(|(at, it)| (Variable(at), it)).collect(),
            );
        }
        let mut bound = self.built.clone();
        bound.extend(self.outputs(inputs).map(|(at, it)| (at, it.to_string())));
        Outcome::with_lists(bound.into_iter().map(|(at, it)| (Variable(at), it)))
    }

    pub fn transcript<T>(
        self,
        outcome: Result<Outcome<Identical>, Error<T>>,
    ) -> Transcript<Identical> {
        // A list that is written in an expression is blamed by the reader's name for a cell.
        let text = |error: Error<T>| error.to_string().replace("'.'/2", "'[|]'/2");
        let outcome = outcome.unwrap_or_else(|error| Outcome::Error(text(error)));
        Transcript { outcome, calls: self.calls }
    }

    #[inline]
    fn show<'a>(&self, number: &'a Number) -> View<'a> {
        match self.views {
            Views::Words if let Some(integer) = number.as_i64() => View::Integer(integer),
            Views::Words if let Some(float) = number.as_f64() => View::Float(float),
            _ => View::Number(number),
        }
    }
}

impl Host for Engine {
    type Term = Term;

    #[inline]
    fn view<'a>(&'a self, term: &'a Term) -> View<'a> {
        match term {
            Term::Number(number) => self.show(number),
            Term::Variable(index) => {
                let binding = self.bindings.get(*index).and_then(Option::as_ref);
                let list = || self.lists.get(index).map_or(View::Unbound, |it| self.view(it));
                binding.map_or_else(list, |number| self.show(number))
            }
            Term::Apply(evaluable, _) => View::Evaluable(*evaluable),
            Term::Unknown(name, arguments) => View::Unknown { name, arity: arguments.len() },
        }
    }

    fn argument(&self, term: &Term, index: usize) -> Term {
        let (Term::Apply(_, arguments) | Term::Unknown(_, arguments)) = term else {
            unreachable!("{term:?} shows no arguments")
        };
        arguments[index].clone()
    }

    #[inline]
    fn unify(&mut self, term: &mut Term, value: Number) -> bool {
        match term {
            _ if self.rejects => false,
            Term::Number(number) => *number == value,
            Term::Variable(index) => Numbers.unify(&mut self.bindings[*index], value),
            Term::Apply(..) | Term::Unknown(..) => false,
        }
    }

    fn as_list(&self, term: &Term) -> Option<List<Term>> {
        match term {
            Term::Variable(index) => self.as_list(self.lists.get(index)?),
            Term::Unknown(name, parts) if **name == *PAIR => {
                Some(List::Cell { head: parts[0].clone(), tail: parts[1].clone() })
            }
            Term::Unknown(name, _) if **name == *EMPTY => Some(List::Empty),
            _ => None,
        }
    }

    fn unify_list(&mut self, term: &mut Term, items: &[ListItem]) -> bool {
        let (Term::Variable(index), false) = (term, self.rejects) else { return false };
        let text = ListItem::display(items, &Flags::DEFAULT).to_string();
        *self.built.entry(*index).or_insert_with(|| text.clone()) == text
    }

    /// `relay`, for any number of operands, since raw code may give it any.
    fn call(&mut self, _: Evaluable, operands: &[Number]) -> Result<Number, Error<Term>> {
        self.calls.push(operands.iter().cloned().map(Identical).collect());
        if operands.first() == Some(&REFUSED_BY_RELAY.into()) {
            return Err(Error::new(ErrorKind::Undefined));
        }
        Ok(operands.last().cloned().unwrap_or_default())
    }

    fn is_interrupted(&mut self) -> bool {
        let is_spent = self.checks_allowed == Some(0);
        self.checks_allowed = self.checks_allowed.map(|it| it.saturating_sub(1));
        is_spent
    }
}
