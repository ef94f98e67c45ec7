//! The clauses that a host has shown the unit, and what the names in them mean.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::ToString;
use alloc::sync::Arc;
use alloc::vec;

use wamalu_opcode::Register;
use wamalu_value::Rules;

use super::adapt::adapt;
use super::mapping::Loop;
use super::reader::read_clause;
use crate::compile::predicate::clause::{Clause, Functor, Leaf, Statement, Token};
use crate::compile::predicate::definition::Definition;
use crate::compile::predicate::library::{Extent, Meaning, MetaPredicate, Relation};
use crate::compile::predicate::refusal::{Reason, Refusal};
use crate::host::{Declarations, Error, ErrorKind, Host};

/// Clauses to compile predicates from: see [`Unit::add_clause`](crate::Unit::add_clause).
///
/// It holds none of the host's terms. Of a predicate that is not arithmetic it keeps only the reason.
#[derive(Clone, Debug, Default)]
pub struct Database {
    /// Each predicate's clauses, or why it can never be compiled.
    definitions: BTreeMap<Functor, Result<Definition<'static>, Refusal>>,
    /// Those of them that stand for a `maplist/2` or the like, with its goal.
    loops: BTreeSet<Functor>,
    library: Extent,
    /// The clauses of the list library, if it takes lists.
    list_library: Option<Arc<Self>>,
}

impl Database {
    /// One without clauses.
    pub fn new() -> Self {
        Self::default()
    }

    /// One without clauses that knows the library: `between/3`, `forall/2`, `aggregate_all/3`,
    /// `succ/2`, `==/2` and the like, as in SWI-Prolog. A predicate that is given clauses takes the
    /// place of the library's, for callers that were added earlier too.
    pub fn with_library() -> Self {
        Self { library: Extent::Numbers, ..Self::default() }
    }

    /// One that takes lists, and has the clauses of that database for its list library.
    pub(crate) fn with_lists(list_library: Option<Arc<Self>>) -> Self {
        Self { library: Extent::Lists, list_library, ..Self::default() }
    }

    /// One with the same library, and no clauses.
    pub(crate) fn emptied(&self) -> Self {
        Self { library: self.library, list_library: self.list_library.clone(), ..Self::default() }
    }

    pub(crate) fn takes_lists(&self) -> bool {
        self.library == Extent::Lists
    }

    /// Forgets a predicate's clauses. What has been compiled from them is not changed.
    pub fn remove(&mut self, name: &str, arity: usize) {
        self.definitions.remove(&Functor { name: name.into(), arity });
    }

    /// Makes a predicate known, as `dynamic/1` does: while it has no clauses, a call of it fails.
    pub fn declare(&mut self, name: &str, arity: usize) {
        self.definitions
            .entry(Functor { name: name.into(), arity })
            .or_insert_with(|| Ok(Definition::default()));
    }

    /// Has a predicate refused as [`Reason::Withheld`], and so all that call it, until it is
    /// [removed](Self::remove). That is for one whose clauses do not tell all that it does.
    pub fn refuse(&mut self, name: &str, arity: usize) {
        let predicate = Functor { name: name.into(), arity };
        self.definitions.insert(predicate.clone(), Err(Refusal::withheld(predicate)));
    }

    pub(crate) fn add<H: Host>(
        &mut self,
        setting: (&Rules, &Declarations),
        host: &mut H,
        term: &H::Term,
        register_of: impl FnMut(&H, &H::Term) -> Register,
    ) -> Result<(), Error<H::Term>> {
        let read = read_clause(setting, self.library, host, term, register_of);
        let Some((predicate, copied)) = read else { return Ok(()) };
        let is_interrupted = matches!(copied, Err(Reason::Interrupted));
        let definition =
            self.definitions.entry(predicate.clone()).or_insert_with(|| Ok(Definition::default()));
        match (&mut *definition, copied) {
            (Ok(clauses), Ok((clause, loops))) => {
                clauses.push(clause);
                loops.iter().for_each(|it| self.add_loop(it));
            }
            (Ok(clauses), Err(reason)) => {
                *definition = Err(Refusal::new(predicate, Some(clauses.len()), reason));
            }
            (Err(_), _) => {}
        }
        if is_interrupted { Err(Error::new(ErrorKind::Interrupted)) } else { Ok(()) }
    }

    fn add_loop(&mut self, own: &Loop) {
        self.loops.insert(own.predicate());
        self.definitions
            .entry(own.predicate())
            .or_insert_with(|| Ok(Definition::of(own.clauses())));
    }

    /// The list library, if that has the predicate and the program does not.
    fn library_with(&self, predicate: &Functor) -> Option<&Self> {
        self.list_library.as_deref().filter(|it| it.defines(predicate) && !self.defines(predicate))
    }

    /// Whether the program has written the predicate itself.
    pub(crate) fn is_written(&self, predicate: &Functor) -> bool {
        self.defines(predicate) && !self.loops.contains(predicate)
    }

    pub(crate) fn defines(&self, predicate: &Functor) -> bool {
        self.definitions.contains_key(predicate)
    }

    /// A predicate's clauses as they were added, or why it can never be compiled.
    pub(crate) fn stored(
        &self,
        predicate: &Functor,
    ) -> Option<Result<&Definition<'static>, &Refusal>> {
        self.definitions.get(predicate).map(Result::as_ref)
    }

    pub(crate) fn predicates(&self) -> impl Iterator<Item = &Functor> {
        self.definitions.keys()
    }

    /// A measure of the work in compiling a predicate. Like clauses share their code.
    pub(crate) fn nodes(&self, predicate: &Functor) -> usize {
        let Some(Ok(clauses)) = self.stored(predicate) else { return 0 };
        clauses.len() + clauses.shapes().iter().map(|it| it.clause.nodes()).sum::<usize>()
    }

    /// Why a predicate can be compiled in no mode, if that was clear from reading it.
    pub(crate) fn standing_refusal(&self, predicate: &Functor) -> Option<Refusal> {
        self.stored(predicate)?.err()?;
        self.definition_of(predicate, &Rules::DEFAULT).err()
    }

    /// Each predicate whose definition matters to this one, or to the words of its refusal.
    pub(crate) fn callees(&self, predicate: &Functor) -> BTreeSet<Functor> {
        match self.stored(predicate) {
            Some(Ok(clauses)) => {
                // A loop is a part of its caller, and the library's helpers never change.
                let own: BTreeSet<_> = callees_of(clauses).collect();
                let loops = own.iter().filter(|it| self.loops.contains(it));
                let goals = loops.filter_map(|it| self.stored(it)?.ok()).flat_map(callees_of);
                let is_helper =
                    |it: &Functor| it.name.starts_with('$') && self.library_with(it).is_some();
                let all = goals.chain(own.iter().copied());
                all.filter(|it| !self.loops.contains(it) && !is_helper(it)).cloned().collect()
            }
            Some(Err(Refusal { reason: Reason::Calls { name, arity }, .. })) => {
                [Functor { name: name.as_str().into(), arity: *arity }].into()
            }
            _ => BTreeSet::new(),
        }
    }

    pub(crate) fn take_from(&mut self, mut other: Self, predicate: &Functor) {
        let taken = other.loops.iter().chain([predicate]);
        self.definitions.extend(taken.filter_map(|it| other.definitions.remove_entry(it)));
        self.loops.append(&mut other.loops);
    }

    /// Makes each call of a predicate end the run with [`ErrorKind::Declined`].
    pub(crate) fn define_as_declining(&mut self, predicate: &Functor) {
        let mut clause = Clause::default();
        clause.head = (0..predicate.arity).map(|_| Leaf::Variable(clause.add_variable())).collect();
        let unused = Leaf::Variable(clause.add_variable());
        clause.push(Statement::Is(unused, vec![Token::Error(Error::new(ErrorKind::Declined))]));
        self.definitions.insert(predicate.clone(), Ok(Definition::of([clause])));
    }

    /// A predicate's clauses, in which each call is of a predicate that has clauses too.
    pub(crate) fn definition_of(
        &self,
        predicate: &Functor,
        rules: &Rules,
    ) -> Result<Definition<'_>, Refusal> {
        if let Some(library) = self.library_with(predicate) {
            return library.definition_of(predicate, rules);
        }
        let refusal = |clause, reason| Refusal::new(predicate.clone(), clause, reason);
        match self.definitions.get(predicate) {
            Some(Ok(stored)) => {
                if let Some(resolved) = stored.with_shapes(rules, |it| self.resolve(it, rules).ok())
                {
                    return Ok(resolved);
                }
                // Some clause is refused, or has a number that is an error under these rules.
                let mut resolved = Definition::default();
                for number in 0..stored.len() {
                    let clause = self.resolve(stored.clause(number), rules);
                    resolved.push(clause.map_err(|reason| refusal(Some(number), reason))?);
                }
                Ok(resolved)
            }
            Some(Err(Refusal { clause, reason: Reason::Calls { name, arity }, .. })) => {
                let callee = Functor { name: name.as_str().into(), arity: *arity };
                let refusal = refusal(*clause, self.fault_of_a_call(&callee));
                Err(Refusal { callee: Some(callee), ..refusal })
            }
            Some(Err(refusal)) => Err(refusal.clone()),
            None => {
                let relation =
                    self.relation(predicate).ok_or_else(|| refusal(None, Reason::Undefined))?;
                let mut clause = Clause::default();
                clause.head =
                    (0..predicate.arity).map(|_| Leaf::Variable(clause.add_variable())).collect();
                clause.push(Statement::Library(relation, clause.head.clone()));
                Ok(Definition::of([clause]))
            }
        }
    }

    /// The clause under these rules, with the library's predicates in place of those that the program
    /// leaves undefined.
    fn resolve(&self, mut clause: Clause, rules: &Rules) -> Result<Clause, Reason> {
        if let Some(own) = clause.needs.iter().find(|it| self.defines(it)) {
            return Err(self.fault_of_a_call(own));
        }
        for statement in &mut clause.body {
            let Statement::Call(callee, arguments) = statement else { continue };
            if self.defines(callee) || self.library_with(callee).is_some() {
                continue;
            }
            let relation = self.relation(callee).ok_or_else(|| self.fault_of_a_call(callee))?;
            *statement = Statement::Library(relation, arguments.clone());
        }
        adapt(&mut clause, rules).map(|()| clause)
    }

    fn meaning(&self, predicate: &Functor) -> Option<Meaning> {
        self.library.find(&predicate.name, predicate.arity).map(|it| it.meaning)
    }

    fn relation(&self, predicate: &Functor) -> Option<Relation> {
        if let Meaning::Relation(relation) = self.meaning(predicate)? {
            Some(relation)
        } else {
            None
        }
    }

    /// Why a call cannot be compiled, given that the callee is unknown or does not take its arguments.
    fn fault_of_a_call(&self, callee: &Functor) -> Reason {
        match (self.definitions.get(callee), self.meaning(callee)) {
            (Some(Err(Refusal { reason: Reason::Withheld, .. })), _) => Reason::calls(callee),
            (Some(_), _) | (None, Some(Meaning::Relation(_) | Meaning::Source)) => {
                Reason::NotANumber
            }
            (None, Some(Meaning::MustBe | Meaning::Meta(MetaPredicate::AggregateAll))) => {
                Reason::BeyondTheLibrary { name: callee.name.to_string(), arity: callee.arity }
            }
            (None, Some(Meaning::Meta(_) | Meaning::Mapping(_))) => Reason::NotAGoal,
            _ => Reason::calls(callee),
        }
    }
}

fn callees_of<'a>(clauses: &'a Definition<'static>) -> impl Iterator<Item = &'a Functor> {
    clauses.shapes().iter().flat_map(|it| it.clause.callees())
}
