//! The predicates that goals can call: the unit's library, and those of the loaded files.

use std::collections::HashMap;
use std::mem;
use std::ops::Range;

use wamalu::hand_over::{Cause, HandOver, Settings};
use wamalu::text::{Operators, ReadError, Tree, quote};
use wamalu::{
    Database, ErrorKind, Flags, Generator, LibraryPredicate, Reason, Refusal, Unit, ValueMode,
    lists,
};

use super::query::{self, Query, Source, Symbol};
use crate::console::report::{Problem, indicator};
use crate::terms::host::Terms;

/// A name and an arity.
pub type Functor = (String, usize);

/// So that an endless stream of different goals takes no more and more memory.
const MAX_QUERIES: usize = 1024;
const MAX_SYMBOLS: usize = 1 << 16;

pub struct Predicates {
    pub has_files: bool,
    pub operators: Operators,
    definitions: HashMap<Functor, Definition>,
    /// The clauses while files are loading. Then the hand-over has them, and keeps the code.
    database: Database,
    hand_over: HandOver,
    /// The predicate that stands for each goal that has been compiled whole.
    queries: HashMap<Vec<Symbol>, Functor>,
    /// In all those goals.
    symbols: usize,
}

#[derive(Default)]
struct Definition {
    /// The file and line of each clause.
    places: Vec<String>,
    /// Why the clauses that were read may not be the whole predicate.
    fault: Option<String>,
}

impl Predicates {
    pub fn new(flags: &Flags, has_files: bool) -> Self {
        let (definitions, hand_over, queries) = Default::default();
        let (operators, database) = (Operators::of(flags), lists::database());
        Self { has_files, operators, definitions, database, hand_over, queries, symbols: 0 }
    }

    /// With no engine to fall back on, the unit takes every call, and none is run twice.
    pub fn finish_loading(&mut self) {
        let mut settings = Settings::default();
        (settings.is_eager, settings.has_pure_functions) = (true, true);
        self.hand_over = HandOver::with_database(settings, mem::take(&mut self.database));
    }

    pub fn read(&self, unit: &Unit, text: &str) -> Result<Tree, ReadError> {
        Tree::parse_with_operators(text, &self.operators, unit.flags(), unit.limits())
    }

    /// Whether a loaded file defines it.
    pub fn defines(&self, name: &str, arity: usize) -> bool {
        self.definitions.contains_key(&(name.to_owned(), arity))
    }

    /// Whether a goal can call it.
    pub fn knows(&self, name: &str, arity: usize) -> bool {
        self.built_in(name, arity).is_some() || self.defines(name, arity)
    }

    /// The library's, unless a file has replaced it.
    pub fn built_in(&self, name: &str, arity: usize) -> Option<LibraryPredicate> {
        let found = whole_library().find(|it| it.name() == name && it.arity() == arity);
        found.filter(|_| !self.defines(name, arity))
    }

    pub fn is_built_in(&self, name: &str, arity: usize) -> bool {
        self.built_in(name, arity).is_some()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let loaded = self.definitions.keys().map(|(name, _)| name.as_str());
        loaded.chain(whole_library().map(|it| it.name() as &str))
    }

    pub fn add_clause(&mut self, unit: &Unit, predicate: Functor, clause: &Tree, place: &str) {
        let terms = &mut Terms::new(clause, unit, Default::default());
        // This fails only when interrupted, and the unit then refuses the predicate.
        _ = unit.add_clause(&mut self.database, terms, &clause.root(), Terms::register_of);
        self.definitions.entry(predicate).or_default().places.push(place.to_owned());
    }

    /// Gives a predicate that has no clauses the answer `false`.
    pub fn declare(&mut self, predicate: Functor) {
        self.database.declare(&predicate.0, predicate.1);
        self.definitions.entry(predicate).or_default();
    }

    /// From now on the predicate is refused, and so is any that calls it.
    pub fn refuse(&mut self, predicate: Functor, cause: String) {
        self.database.refuse(&predicate.0, predicate.1);
        self.definitions.entry(predicate).or_default().fault.get_or_insert(cause);
    }

    pub fn remove(&mut self, predicate: &Functor) {
        self.database.remove(&predicate.0, predicate.1);
        self.definitions.remove(predicate);
    }

    pub fn compile(
        &self,
        unit: &Unit,
        name: &str,
        modes: &[ValueMode],
    ) -> Result<Generator, Refusal> {
        self.compile_from(Source(None), unit, name, modes)
    }

    pub fn compile_query(
        &mut self,
        unit: &Unit,
        query: &mut Query<'_>,
        modes: &[ValueMode],
    ) -> Result<Generator, Refusal> {
        if !self.queries.contains_key(&query.symbols) {
            if self.queries.len() == MAX_QUERIES || self.symbols > MAX_SYMBOLS {
                self.queries.drain().for_each(|(_, it)| self.hand_over.changed(&it.0, it.1));
                self.symbols = 0;
            }
            self.symbols += query.symbols.len();
            let name = format!("{}{}", query::PREFIX, self.queries.len());
            self.queries.insert(query.symbols.clone(), (name, modes.len()));
        }
        let name = &self.queries[&query.symbols].0;
        query.name.clone_from(name);
        self.compile_from(Source(Some(query)), unit, name, modes)
    }

    fn compile_from(
        &self,
        mut source: Source<'_, '_>,
        unit: &Unit,
        name: &str,
        modes: &[ValueMode],
    ) -> Result<Generator, Refusal> {
        match self.hand_over.procedure(name, modes.len()).compile(unit, &mut source, modes) {
            Ok(code) => Ok(code),
            Err(Cause::Refused(refusal)) => Err(refusal),
            Err(other) => unreachable!("nothing else stops an eager hand-over here: {other}"),
        }
    }

    pub fn unknown(&self, name: &str, arity: usize, at: Range<usize>) -> Problem {
        let other = self.definitions.keys().filter(|it| it.0 == name).map(|it| it.1).min();
        let other = other.map(|it| format!(", though one defines {}", indicator(name, it)));
        let functor = indicator(name, arity);
        let explanation = format!("no loaded file defines {functor}{}", other.unwrap_or_default());
        Problem::new(format!("existence_error(procedure,{functor})"), explanation, at)
    }

    pub fn refused(&self, refusal: &Refusal, at: Range<usize>) -> Problem {
        if *refusal.reason() == Reason::Undefined {
            return self.unknown(refusal.name(), refusal.arity(), at);
        }
        let definition = self.definitions.get(&(refusal.name().to_owned(), refusal.arity()));
        let cause = match refusal.reason() {
            Reason::Calls { name, arity } if !self.knows(name, *arity) => format!(
                "{} calls {}/{arity}, which is in no loaded file, nor in the unit's library",
                indicator(refusal.name(), refusal.arity()),
                quote(name)
            ),
            _ => refusal.to_string(),
        };
        let explanation = match (definition, refusal.clause()) {
            (Some(Definition { fault: Some(fault), .. }), _) => fault.clone(),
            (Some(Definition { places, .. }), Some(index))
                if let Some(place) = places.get(index) =>
            {
                format!("{cause} ({place})")
            }
            _ => cause,
        };
        let kind = (*refusal.reason() == Reason::TooLarge).then_some(ErrorKind::TermSize);
        Problem {
            kind,
            ..Problem::not_arithmetic(refusal.name(), refusal.arity(), explanation, at)
        }
    }
}

fn whole_library() -> impl Iterator<Item = LibraryPredicate> {
    LibraryPredicate::ALL.iter().chain(LibraryPredicate::LISTS).copied()
}
