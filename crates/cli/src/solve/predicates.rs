//! The predicates that goals can call: the unit's library, and those of the loaded files.

use std::collections::HashMap;
use std::ops::Range;

use wamalu::text::{Operators, ReadError, Tree};
use wamalu::{
    Database, ErrorKind, Flags, Generator, LibraryPredicate, Limits, Mode, Reason, Refusal, Unit,
};

use super::query::{self, Part, Query, Symbol};
use crate::console::report::{Problem, indicator};
use crate::terms::host::Terms;

/// A name and an arity.
pub type Functor = (String, usize);

/// So that an endless stream of different goals takes no more and more memory.
const MAX_COMPILED: usize = 1024;
const MAX_SYMBOLS: usize = 1 << 16;

/// All that decides the code for a goal. A predicate's own has only its functor.
type Key = (Vec<Symbol>, Vec<Mode>, Flags, Limits);

pub struct Predicates {
    pub has_files: bool,
    pub operators: Operators,
    database: Database,
    definitions: HashMap<Functor, Definition>,
    compiled: HashMap<Key, Generator>,
    /// In all their keys.
    symbols_compiled: usize,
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
        let (definitions, compiled) = Default::default();
        Self {
            has_files,
            operators: Operators::of(flags),
            database: Database::with_library(),
            definitions,
            compiled,
            symbols_compiled: 0,
        }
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
        LibraryPredicate::find(name, arity).is_some() || self.defines(name, arity)
    }

    /// The library's, unless a file has replaced it.
    fn built_in(&self, name: &str, arity: usize) -> Option<LibraryPredicate> {
        LibraryPredicate::find(name, arity).filter(|_| !self.defines(name, arity))
    }

    pub fn is_built_in(&self, name: &str, arity: usize) -> bool {
        self.built_in(name, arity).is_some()
    }

    pub fn binds_nothing(&self, name: &str, arity: usize) -> bool {
        self.built_in(name, arity).is_some_and(LibraryPredicate::is_test)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let loaded = self.definitions.keys().map(|(name, _)| name.as_str());
        loaded.chain(LibraryPredicate::ALL.iter().map(|it| it.name() as &str))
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
        &mut self,
        unit: &mut Unit,
        name: &str,
        modes: Vec<Mode>,
    ) -> Result<Generator, Refusal> {
        let goal = vec![Symbol::Functor(name.to_owned(), modes.len())];
        self.cached((goal, modes, *unit.flags(), *unit.limits()), |database, modes| {
            unit.compile_generator(database, name, modes)
        })
    }

    pub fn compile_query(
        &mut self,
        unit: &mut Unit,
        query: &mut Query<'_>,
        modes: Vec<Mode>,
    ) -> Result<Generator, Refusal> {
        self.cached(
            (query.symbols.clone(), modes, *unit.flags(), *unit.limits()),
            |database, modes| {
                // A query never interrupts.
                _ = unit.add_clause(database, query, &Part::Clause, Query::register_of);
                let code = unit.compile_generator(database, query::NAME, modes);
                database.remove(query::NAME, modes.len());
                code
            },
        )
    }

    fn cached(
        &mut self,
        key: Key,
        compile: impl FnOnce(&mut Database, &[Mode]) -> Result<Generator, Refusal>,
    ) -> Result<Generator, Refusal> {
        if let Some(known) = self.compiled.get(&key) {
            return Ok(known.clone());
        }
        let code = compile(&mut self.database, &key.1)?;
        self.symbols_compiled += key.0.len();
        if self.compiled.len() == MAX_COMPILED || self.symbols_compiled > MAX_SYMBOLS {
            self.compiled.clear();
            self.symbols_compiled = key.0.len();
        }
        Ok(self.compiled.entry(key).or_insert(code).clone())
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
        let explanation = match (definition, refusal.clause()) {
            (Some(Definition { fault: Some(fault), .. }), _) => fault.clone(),
            (Some(Definition { places, .. }), Some(index))
                if let Some(place) = places.get(index) =>
            {
                format!("{refusal} ({place})")
            }
            _ => refusal.to_string(),
        };
        let kind = (*refusal.reason() == Reason::TooLarge).then_some(ErrorKind::TermSize);
        Problem {
            kind,
            ..Problem::not_arithmetic(refusal.name(), refusal.arity(), explanation, at)
        }
    }
}
