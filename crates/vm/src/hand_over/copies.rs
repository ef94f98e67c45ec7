//! The one copy of each predicate that calls have reached, and who calls whom.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::cause::Cause;
use super::engine::{Clauses, Definition, Stop};
use super::record::Record;
use crate::compile::{Database, Functor};

pub(super) struct Copies {
    pub(super) database: Database,
    outlines: BTreeMap<Functor, Outline>,
    /// The outlines' callees, the other way round.
    callers: BTreeMap<Functor, BTreeSet<Functor>>,
    pub(super) records: BTreeMap<Functor, Arc<Record>>,
    /// The predicates that the engine is being asked about, each with how many threads ask.
    asked: BTreeMap<Functor, usize>,
    /// Goes up when a predicate changes that has been copied, or is being.
    pub(super) changes: u64,
}

/// What is known of a copy without compiling it.
pub(super) struct Outline {
    pub(super) nodes: usize,
    pub(super) callees: BTreeSet<Functor>,
    /// Why it can be compiled in no mode, if so.
    pub(super) refusal: Option<Arc<Cause>>,
}

impl Copies {
    pub(super) fn of(database: Database) -> Self {
        let predicates: Vec<_> = database.predicates().cloned().collect();
        let (outlines, callers, records, asked) = Default::default();
        let mut copies = Self { database, outlines, callers, records, asked, changes: 0 };
        predicates.iter().for_each(|predicate| copies.add_outline(predicate));
        copies
    }

    pub(super) fn outline(&self, predicate: &Functor) -> Option<&Outline> {
        self.outlines.get(predicate)
    }

    pub(super) fn start_asking(&mut self, predicate: &Functor) {
        *self.asked.entry(predicate.clone()).or_default() += 1;
    }

    pub(super) fn stop_asking(&mut self, predicate: &Functor) {
        if let Some(others @ 1..) = self.asked.remove(predicate).map(|count| count - 1) {
            self.asked.insert(predicate.clone(), others);
        }
    }

    /// Keeps the engine's answer, unless another thread has been quicker.
    pub(super) fn keep(
        &mut self,
        predicate: &Functor,
        definition: Definition,
        clauses: Clauses<'_>,
    ) {
        if self.outlines.contains_key(predicate) {
            return;
        }
        let Clauses { mut database, stop, .. } = clauses;
        let has_clauses = database.defines(predicate) && stop != Some(Stop::Stray);
        if !(definition == Definition::Clauses && has_clauses) {
            database.remove(&predicate.name, predicate.arity);
        }
        match definition {
            Definition::Clauses if has_clauses => {}
            Definition::Library => {}
            Definition::Failing => database.declare(&predicate.name, predicate.arity),
            Definition::Declining => database.define_as_declining(predicate),
            _ => database.refuse(&predicate.name, predicate.arity),
        }
        self.database.take_from(database, predicate);
        self.add_outline(predicate);
    }

    fn add_outline(&mut self, predicate: &Functor) {
        let (nodes, callees) = (self.database.nodes(predicate), self.database.callees(predicate));
        for callee in &callees {
            self.callers.entry(callee.clone()).or_default().insert(predicate.clone());
        }
        let refusal = self.database.standing_refusal(predicate).map(|it| Cause::Refused(it).into());
        self.outlines.insert(predicate.clone(), Outline { nodes, callees, refusal });
    }

    /// Drops a predicate's copy, and all code and refusals that were made from it.
    pub(super) fn forget(&mut self, predicate: &Functor) {
        let outline = self.outlines.remove(predicate);
        if outline.is_none() && !self.asked.contains_key(predicate) {
            return;
        }
        self.changes += 1;
        self.database.remove(&predicate.name, predicate.arity);
        self.reaching(predicate).for_each(|record| record.forget_code());
        for callee in outline.iter().flat_map(|it| &it.callees) {
            if let Some(callers) = self.callers.get_mut(callee) {
                callers.remove(predicate);
            }
        }
    }

    pub(super) fn forget_all(&mut self) {
        self.changes += 1;
        (self.outlines, self.callers) = Default::default();
        self.database = self.database.emptied();
        self.records.values().for_each(|record| record.forget_code());
    }

    /// The records of a predicate and of all that call it, however indirectly.
    pub(super) fn reaching<'a>(
        &'a self,
        predicate: &'a Functor,
    ) -> impl Iterator<Item = &'a Arc<Record>> {
        let (mut found, mut agenda): (_, Vec<_>) = (BTreeSet::from([predicate]), vec![predicate]);
        while let Some(callee) = agenda.pop() {
            let callers = self.callers.get(callee).into_iter().flatten();
            agenda.extend(callers.filter(|&caller| found.insert(caller)));
        }
        found.into_iter().filter_map(|it| self.records.get(it))
    }
}
