//! Clauses that a host has added as text, and an engine of numbers that has no others.

use std::collections::BTreeMap;
use std::ffi::c_int;
use std::sync::{PoisonError, RwLock};

use wamalu::hand_over::{Clauses, Definition, Engine, HandOver};
use wamalu::text::{self, ReadError, Term, Tree, TreeHost};
use wamalu::{Host, Number, Numbers, Unit, View};

use crate::kinds::Kinds;

type Functor = (String, usize);

#[derive(Default)]
pub(crate) struct Texts(RwLock<BTreeMap<Functor, Vec<Tree>>>);

impl Texts {
    /// Adds all of a text's clauses, or none.
    pub(crate) fn add(&self, to: &HandOver, unit: &Unit, text: &str) -> Result<(), ReadError> {
        let mut read = BTreeMap::<Functor, Vec<Tree>>::new();
        for tree in text::Clauses::new_with(text, unit.flags(), unit.limits()) {
            let tree = tree?;
            wamalu_syntax::foreign_clause(&tree).map_or(Ok(()), Err)?;
            if let Some(predicate) = predicate_of(&tree) {
                read.entry(predicate).or_default().push(tree);
            }
        }
        for (predicate, trees) in read {
            let mut all = self.0.write().unwrap_or_else(PoisonError::into_inner);
            all.entry(predicate.clone()).or_default().extend(trees);
            to.changed(&predicate.0, predicate.1);
        }
        Ok(())
    }

    pub(crate) fn remove(&self, from: &HandOver, name: &str, arity: usize) {
        self.0.write().unwrap_or_else(PoisonError::into_inner).remove(&(name.to_owned(), arity));
        from.changed(name, arity);
    }

    /// Shows a predicate's clauses, if it has text.
    pub(crate) fn define(&self, name: &str, arity: usize, to: &mut Clauses) -> Option<Definition> {
        let all = self.0.read().unwrap_or_else(PoisonError::into_inner);
        for tree in all.get(&(name.to_owned(), arity))? {
            if !to.add(&mut TreeHost::new(tree, to.unit()), &tree.root(), TreeHost::register_of) {
                break;
            }
        }
        Some(Definition::Clauses)
    }
}

fn predicate_of(clause: &Tree) -> Option<Functor> {
    let head = match clause.term(clause.root()) {
        Term::Compound(":-" | "?-", [_]) | Term::Compound("-->", [_, _]) => return None,
        Term::Compound(":-", &[head, _]) => clause.term(head),
        fact => fact,
    };
    let Term::Compound(name, arguments) = head else { return None };
    Some((name.to_owned(), arguments.len()))
}

/// Its term is a number, or `None` for an output.
pub(crate) struct TextEngine<'a> {
    pub(crate) texts: &'a Texts,
    pub(crate) kinds: Kinds,
    stop: *const c_int,
}

impl<'a> TextEngine<'a> {
    /// # Safety
    /// `stop` is null, or can be read for as long as this lives.
    pub(crate) unsafe fn new(texts: &'a Texts, kinds: Kinds, stop: *const c_int) -> Self {
        Self { texts, kinds, stop }
    }
}

impl Host for TextEngine<'_> {
    type Term = Option<Number>;

    #[inline]
    fn view<'a>(&'a self, term: &'a Option<Number>) -> View<'a> {
        Numbers.view(term)
    }

    fn argument(&self, _: &Option<Number>, _: usize) -> Option<Number> {
        None
    }

    fn unify(&mut self, output: &mut Option<Number>, value: Number) -> bool {
        *output = Some(value);
        true
    }

    fn is_interrupted(&mut self) -> bool {
        // SAFETY: promised to `new`.
        !self.stop.is_null() && unsafe { self.stop.read_volatile() } != 0
    }
}

impl Engine for TextEngine<'_> {
    fn define(&mut self, name: &str, arity: usize, clauses: &mut Clauses<'_>) -> Definition {
        self.texts.define(name, arity, clauses).unwrap_or(Definition::Library)
    }

    fn are_plain(&self, _: &[Option<Number>]) -> bool {
        true
    }

    fn can_hold(&self, number: &Number) -> bool {
        self.kinds.check(number).is_ok()
    }
}
