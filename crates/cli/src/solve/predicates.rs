//! The predicates that goals can call: the unit's library, and those of the loaded files.

use std::collections::HashMap;
use std::ops::Range;

use wamalu::text::{Operators, ReadError, Tree, quote};
use wamalu::{Database, Flags, Generator, Mode, Reason, Refusal, Unit};

use crate::console::report::{Problem, indicator};
use crate::terms::host::Terms;

/// A name and an arity.
pub type Functor = (String, usize);

/// The library's predicates that bind their arguments, and those that bind nothing. The
/// [search](super::search) has the rest, since they work on any goal or term.
const RELATIONS: [(&str, usize); 5] =
    [("between", 3), ("succ", 2), ("plus", 3), ("divmod", 4), ("aggregate_all", 3)];
const TESTS: [(&str, usize); 8] = [
    ("forall", 2),
    ("must_be", 2),
    ("var", 1),
    ("nonvar", 1),
    ("number", 1),
    ("integer", 1),
    ("rational", 1),
    ("float", 1),
];

/// So that an endless stream of different goals takes no more and more memory.
const MAX_COMPILED: usize = 1024;

pub struct Predicates {
    pub has_files: bool,
    pub operators: Operators,
    database: Database,
    definitions: HashMap<Functor, Definition>,
    compiled: HashMap<(String, Vec<Mode>, Flags), Generator>,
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
        RELATIONS.contains(&(name, arity))
            || TESTS.contains(&(name, arity))
            || self.defines(name, arity)
    }

    /// Whether it is the library's, and no file has replaced it yet.
    pub fn is_built_in(&self, name: &str, arity: usize) -> bool {
        let is_in_the_search =
            matches!((name, arity), ("once" | "ignore" | "not", 1) | ("==" | "\\==" | "\\=", 2));
        (is_in_the_search || self.knows(name, arity)) && !self.defines(name, arity)
    }

    pub fn binds_nothing(&self, name: &str, arity: usize) -> bool {
        TESTS.contains(&(name, arity)) && !self.defines(name, arity)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let loaded = self.definitions.keys().map(|(name, _)| name.as_str());
        loaded.chain(RELATIONS.iter().chain(&TESTS).map(|it| it.0))
    }

    pub fn add_clause(&mut self, unit: &Unit, predicate: Functor, clause: &Tree, place: &str) {
        self.add(unit, clause);
        self.definitions.entry(predicate).or_default().places.push(place.to_owned());
    }

    /// Gives a predicate that has no clauses the answer `false`.
    pub fn declare(&mut self, unit: &Unit, predicate: Functor) {
        if !self.definitions.contains_key(&predicate) {
            self.add_rule(unit, &predicate, "fail");
            self.definitions.entry(predicate).or_default();
        }
    }

    /// From now on the predicate is refused, and so is any that calls it.
    pub fn refuse(&mut self, unit: &Unit, predicate: Functor, cause: String) {
        // The unit refuses a clause that has a number for a goal.
        self.add_rule(unit, &predicate, "0");
        self.definitions.entry(predicate).or_default().fault.get_or_insert(cause);
    }

    pub fn remove(&mut self, predicate: &Functor) {
        self.database.remove(&predicate.0, predicate.1);
        self.definitions.remove(predicate);
    }

    /// The code for a predicate. If it is given a body, it exists only for this, and its arguments
    /// there are `A0`, `A1` and so on.
    pub fn compile(
        &mut self,
        unit: &mut Unit,
        name: &str,
        modes: Vec<Mode>,
        body: Option<&str>,
    ) -> Result<Generator, Refusal> {
        let (arity, key) = (modes.len(), (name.to_owned(), modes, *unit.flags()));
        if let Some(known) = self.compiled.get(&key) {
            return Ok(known.clone());
        }
        if self.compiled.len() == MAX_COMPILED {
            self.compiled.clear();
        }
        body.inspect(|body| self.add_rule(unit, &(name.to_owned(), arity), body));
        let code = unit.compile_generator(&self.database, name, &key.1);
        body.inspect(|_| self.database.remove(name, arity));
        Ok(self.compiled.entry(key).or_insert(code?).clone())
    }

    fn add_rule(&mut self, unit: &Unit, (name, arity): &Functor, body: &str) {
        let arguments: Vec<_> = (0..*arity).map(|index| format!("A{index}")).collect();
        let head = match arity {
            0 => format!("({})", quote(name)),
            _ => format!("{}({})", quote(name), arguments.join(",")),
        };
        let rule = format!("{head} :- {body}");
        // One that is past the limits stays undefined, and is refused for that.
        if let Ok(rule) =
            Tree::parse_with_operators(&rule, &Operators::DEFAULT, unit.flags(), unit.limits())
        {
            self.add(unit, &rule);
        }
    }

    fn add(&mut self, unit: &Unit, clause: &Tree) {
        let terms = &mut Terms::new(clause, unit, Default::default());
        // This fails only when interrupted, and the unit then refuses the predicate.
        _ = unit.add_clause(&mut self.database, terms, &clause.root(), Terms::register_of);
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
        Problem::not_arithmetic(refusal.name(), refusal.arity(), explanation, at)
    }
}
