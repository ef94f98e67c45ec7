//! The one copy of each predicate that calls have reached, and who calls whom.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use wamalu_value::Rules;

use super::cause::Cause;
use super::engine::{Clauses, Definition, Stop};
use super::record::Record;
use crate::compile::{Database, Functor, Refusal};

pub(super) struct Copies {
    pub(super) database: Database,
    outlines: BTreeMap<Functor, Result<Outline, Arc<Cause>>>,
    /// The outlines' callees, the other way round.
    callers: BTreeMap<Functor, BTreeSet<Functor>>,
    pub(super) records: BTreeMap<Functor, Arc<Record>>,
    /// The predicates that the engine is being asked about, each with how many threads ask.
    asked: BTreeMap<Functor, usize>,
    /// Goes up when a predicate changes that has been copied, or is being.
    pub(super) changes: u64,
}

/// A predicate that the unit can run, if it can run the callees.
#[derive(Default)]
pub(super) struct Outline {
    pub(super) nodes: usize,
    pub(super) callees: BTreeSet<Functor>,
}

impl Default for Copies {
    fn default() -> Self {
        let (outlines, callers, records, asked) = Default::default();
        Self { database: Database::with_library(), outlines, callers, records, asked, changes: 0 }
    }
}

impl Copies {
    pub(super) fn outline(&self, predicate: &Functor) -> Option<&Result<Outline, Arc<Cause>>> {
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
        let Clauses { mut database, nodes, stop, .. } = clauses;
        let outline = match (definition, database.stored(predicate)) {
            (Definition::Library, _) => Ok(Outline::default()),
            (Definition::Declining, _) => {
                self.database.define_as_declining(predicate);
                Ok(Outline::default())
            }
            (Definition::Clauses, Some(Ok(copied))) if stop != Some(Stop::Stray) => {
                let callees = copied.iter().flat_map(|it| it.callees()).cloned().collect();
                self.database.take_from(&mut database, predicate);
                Ok(Outline { nodes, callees })
            }
            (Definition::Clauses, Some(Err(_)))
                if let Err(refusal) = database.clauses_of(predicate, &Rules::DEFAULT) =>
            {
                Err(refusal)
            }
            _ => Err(Refusal::withheld(predicate.clone())),
        };
        for callee in outline.iter().flat_map(|it| &it.callees) {
            self.callers.entry(callee.clone()).or_default().insert(predicate.clone());
        }
        self.outlines.insert(predicate.clone(), outline.map_err(|it| Cause::Refused(it).into()));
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
        for callee in outline.iter().flatten().flat_map(|it| &it.callees) {
            if let Some(callers) = self.callers.get_mut(callee) {
                callers.remove(predicate);
            }
        }
    }

    pub(super) fn forget_all(&mut self) {
        self.changes += 1;
        (self.outlines, self.callers) = Default::default();
        self.database = Database::with_library();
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
