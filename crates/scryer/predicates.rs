//! Scryer's predicates, as the hand-over knows them.
//!
//! Static code never changes: a file that is consulted again gets new code, and its callers' code
//! indices are pointed there. So a predicate's name for the unit is `Name@Address`, and what can
//! change is which address a call leads to.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use wamalu::hand_over::{Clauses, Definition, HandOver, Procedure, Settings};

use super::loader::{LoadState, Loader};
use super::machine_indices::{CodeIndex, IndexPtr, IndexPtrTag};
use super::source::{Call, Named, Source};
use super::streams::Stream;
use crate::offset_table::CodeIndexTable;
use crate::{
    atom_table::Atom,
    forms::PredicateKey,
    instructions::{ClauseType, Instruction},
};

/// Goes up whenever any code index is written.
pub(crate) static INDEX_WRITES: AtomicUsize = AtomicUsize::new(0);

/// Scryer's own that the unit has too, by module. They differ only in errors, which Scryer raises.
const LIBRARY: &[(&str, &str, usize)] = &[
    ("builtins", "true", 0),
    ("builtins", "fail", 0),
    ("builtins", "false", 0),
    ("builtins", "=", 2),
    ("builtins", "\\=", 2),
    ("between", "between", 3),
    ("iso_ext", "succ", 2),
];
const IN_LINE: &[&str] = &["==", "\\==", "var", "nonvar", "number", "integer", "float"];

/// A call in clauses that the unit has copied, and where it led then.
#[derive(Debug)]
struct Link {
    caller: (String, usize),
    index: CodeIndex,
    target: IndexPtr,
}

#[derive(Debug)]
pub(crate) struct Predicates {
    hand_over: HandOver,
    /// By the address of their code, as is the library.
    sources: HashMap<usize, Source>,
    library: HashMap<usize, &'static str>,
    /// Each with its arity. An `Offer` instruction has an index here.
    procedures: Vec<(Procedure, usize)>,
    links: Vec<Link>,
    index_writes: usize,
}

impl Default for Predicates {
    fn default() -> Self {
        let mut settings = Settings::default();
        settings.operation_time = Duration::from_nanos(30);
        let (sources, library, procedures, links, index_writes) = Default::default();
        Self {
            hand_over: HandOver::new(settings),
            sources,
            library,
            procedures,
            links,
            index_writes,
        }
    }
}

impl Drop for Predicates {
    fn drop(&mut self) {
        if std::env::var_os("WAMALU_REPORT").is_some() {
            let report = self.hand_over.report().into_iter();
            report.filter(|it| it.calls + it.declined > 0).for_each(|it| eprintln!("{it}"));
        }
    }
}

impl<'a, LS: LoadState<'a>> Loader<'a, LS> {
    /// Notes a predicate that has just been compiled, and gives the instruction to put before its
    /// code. It has no source if it is not on numbers, or can gain clauses.
    pub(super) fn note_predicate(
        &mut self,
        (module, (name, arity)): (Atom, PredicateKey),
        address: usize,
        source: Option<Source>,
    ) -> Option<Instruction> {
        let stream = self.wam_prelude.load_contexts.last().map(|it| it.stream);
        let is_scryers = matches!(stream, None | Some(Stream::StaticString(_)));
        let key = (&*module.as_str(), &*name.as_str(), arity);
        if let Some(known) = LIBRARY.iter().find(|&&it| is_scryers && it == key) {
            self.wam_prelude.indices.predicates.library.insert(address, known.1);
            return None;
        }
        let mut source = source?;
        for Call { module, name, arity, index } in &mut source.calls {
            // Scryer may put a module before the arguments of a meta-predicate.
            if self.get_meta_specs(*name, *arity).is_some() {
                return None;
            }
            let goal = match *module {
                Some(module) => self.get_qualified_clause_type(module, *name, *arity),
                None => self.get_clause_type(*name, *arity),
            };
            *index = if let ClauseType::Named(_, _, it) = goal { Some(it) } else { None };
        }
        let Predicates { hand_over, sources, procedures, .. } =
            &mut self.wam_prelude.indices.predicates;
        let is_offered = source.is_worth_offering();
        sources.insert(address, source);
        is_offered.then(|| {
            procedures
                .push((hand_over.procedure(&format!("{}@{address}", name.as_str()), arity), arity));
            Instruction::Offer(procedures.len() - 1)
        })
    }
}

impl Predicates {
    /// A procedure and its arity, if it wants to be offered a call.
    #[inline(always)]
    pub(super) fn wanting(
        &mut self,
        index: usize,
        table: &CodeIndexTable,
    ) -> Option<(Procedure, usize)> {
        if self.index_writes != INDEX_WRITES.load(Relaxed) {
            self.follow_changes(table);
        }
        Some(&self.procedures[index]).filter(|it| it.0.wants_offer()).cloned()
    }

    #[cold]
    fn follow_changes(&mut self, table: &CodeIndexTable) {
        self.index_writes = INDEX_WRITES.load(Relaxed);
        let has_moved = |link: &mut Link| table.get_entry(link.index.into()) != link.target;
        let stale: Vec<_> = self.links.extract_if(.., has_moved).map(|it| it.caller).collect();
        self.links.retain(|link| !stale.contains(&link.caller));
        stale.iter().for_each(|(name, arity)| self.hand_over.changed(name, *arity));
    }

    pub(super) fn define(
        &mut self,
        (head, arity): (&str, usize),
        table: &CodeIndexTable,
        clauses: &mut Clauses<'_>,
    ) -> Definition {
        let Some((_, address)) = head.rsplit_once('@') else { return Definition::Library };
        let source = address.parse().ok().and_then(|it| self.sources.get(&it));
        let Some(source) = source else { return Definition::Kept };
        let name_of = |call: &Call| {
            let name = call.name.as_str();
            let Some(index) = call.index else {
                return if IN_LINE.contains(&&*name) {
                    name.to_string()
                } else {
                    format!("{}@", &*name)
                };
            };
            let target = table.get_entry(index.into());
            self.links.push(Link { caller: (head.to_owned(), arity), index, target });
            match (target.tag(), self.library.get(&(target.p() as usize))) {
                (IndexPtrTag::Index, Some(&known)) => known.to_owned(),
                (IndexPtrTag::Index, None) => format!("{}@{}", &*name, target.p()),
                _ => format!("{}@", &*name),
            }
        };
        let named =
            &mut Named { source, head, callees: source.calls.iter().map(name_of).collect() };
        _ = (0..source.clauses).all(|clause| clauses.add(named, &clause, Named::variable_of));
        Definition::Clauses
    }
}
