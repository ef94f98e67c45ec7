//! Every way in which the product can run a predicate.

use std::collections::HashMap;

use wamalu::{
    Database, Error, Generator, Mode, Number, Pending, Predicate, Refusal, Unit, ValueMode, jit,
    lists, text,
};
use wamalu_vm::inspect::{Path, collect_often, program_of, specialise_at_once};

use super::{Engine, Identical, Views, engine, native_unit, number, unit};
use crate::model::{Call, Outcome, PredicateCase, Term, Transcript};

/// A predicate's name and modes.
type Key = (&'static str, Vec<ValueMode>);

/// A case's clauses, and their code for each mode. All routes share that code, which lasts from goal
/// to goal and so gathers variants.
pub struct Compiler {
    unit: Unit,
    database: Database,
    predicates: HashMap<Key, Option<Predicate>>,
    generators: HashMap<Key, Result<Generator, Refusal>>,
}

/// A unit that runs code by one route.
pub struct Runner {
    pub route: &'static str,
    /// `None` for the public entries.
    path: Option<Path>,
    unit: Unit,
}

/// How the host behaves while it waits for one answer.
#[derive(Clone, Copy)]
pub struct Request {
    /// It interrupts after this many interrupt checks.
    pub checks_allowed: usize,
    /// Whether its `unify` refuses every output.
    pub rejects: bool,
}

impl Compiler {
    pub fn new(case: &PredicateCase) -> Self {
        let unit = unit(&case.settings);
        let mut database = match case {
            PredicateCase { has_lists: true, .. } => lists::database(),
            PredicateCase { has_library: true, .. } => Database::with_library(),
            _ => Database::new(),
        };
        text::add_clauses(&unit, &mut database, &case.source())
            .unwrap_or_else(|error| panic!("{error} in reading\n{case:?}"));
        Self { unit, database, predicates: HashMap::new(), generators: HashMap::new() }
    }

    /// The goal's code for at most one answer, if the product takes it so.
    pub fn predicate(&mut self, goal: &Call) -> Option<Predicate> {
        let compile = |(name, modes): &Key| {
            self.unit.compile_predicate(&self.database, name, &without_lists(modes)?).ok()
        };
        self.predicates.entry(key(goal)).or_insert_with_key(compile).clone()
    }

    /// The goal's code for any number of answers.
    pub fn generator(&mut self, goal: &Call) -> Result<Generator, Refusal> {
        let compile = |(name, modes): &Key| match without_lists(modes) {
            Some(modes) => self.unit.compile_generator(&self.database, name, &modes),
            None => self.unit.compile_list_generator(&self.database, name, modes),
        };
        self.generators.entry(key(goal)).or_insert_with_key(compile).clone()
    }
}

impl Runner {
    /// The general loop is first, since it keeps to itself only on code that has run by no other route.
    pub fn all(case: &PredicateCase) -> Vec<Self> {
        let runner = |route, path, unit| Self { route, path, unit };
        let native = case.runs_before_promotion.map(|runs| match runs {
            0 => ("native code", jit::When::AtOnce),
            _ => ("promoted code", jit::When::AfterRuns(runs)),
        });
        let mut runners = vec![
            runner("the general loop", Some(Path::General), unit(&case.settings)),
            runner("bytecode", None, unit(&case.settings)),
        ];
        runners.extend(
            native.map(|(route, when)| runner(route, None, native_unit(&case.settings, when))),
        );
        // Large code would otherwise run too briefly to be specialised.
        runners.iter_mut().for_each(|it| specialise_at_once(&mut it.unit));
        runners.iter_mut().for_each(|it| collect_often(&mut it.unit));
        runners
    }

    pub fn call(
        &mut self,
        predicate: &Predicate,
        goal: &Call,
        request: Request,
    ) -> Transcript<Identical> {
        self.ask(goal, request, |unit, path, engine, arguments| match path {
            Some(path) => path
                .run(unit, program_of(predicate), engine, arguments)
                .expect("the general loop never falls back")
                .map(|it| if it { wamalu::Outcome::True } else { wamalu::Outcome::False }),
            None => unit.call(predicate, engine, arguments),
        })
    }

    pub fn next_answer(
        &mut self,
        pending: &mut Pending,
        goal: &Call,
        request: Request,
    ) -> Transcript<Identical> {
        self.ask(goal, request, |unit, path, engine, arguments| match path {
            Some(path) => path.next_answer(unit, pending, engine, arguments),
            None => unit.next_answer(pending, engine, arguments),
        })
    }

    fn ask(
        &mut self,
        goal: &Call,
        Request { checks_allowed, rejects }: Request,
        entry: impl FnOnce(
            &mut Unit,
            Option<Path>,
            &mut Engine,
            &mut [engine::Term],
        ) -> Result<wamalu::Outcome, Error<engine::Term>>,
    ) -> Transcript<Identical> {
        let inputs: Vec<_> = goal.arguments.iter().map(input).collect();
        let lists =
            goal.arguments.iter().enumerate().filter(|(_, it)| matches!(it, Term::List(..)));
        let mut engine = Engine {
            lists: lists.map(|(at, it)| (at, engine::Term::of_value(it))).collect(),
            views: if self.path.is_some() { Views::Numbers } else { Views::Words },
            checks_allowed: Some(checks_allowed),
            rejects,
            ..Engine::new(inputs.clone())
        };
        let arguments = &mut engine.registers();
        let outcome = entry(&mut self.unit, self.path, &mut engine, arguments);
        let success = engine.success(&inputs);
        engine.transcript(outcome.map(|outcome| match outcome {
            wamalu::Outcome::True => success,
            wamalu::Outcome::False => Outcome::False,
            wamalu::Outcome::Unfit => panic!("{goal} does not fit its own mode"),
        }))
    }
}

fn key(goal: &Call) -> Key {
    let mode = |term: &Term| match term {
        Term::Number(_) => ValueMode::Number,
        Term::List(..) => ValueMode::List,
        Term::Variable(_) => ValueMode::Out,
    };
    (goal.name, goal.arguments.iter().map(mode).collect())
}

fn without_lists(modes: &[ValueMode]) -> Option<Vec<Mode>> {
    let plain = |mode: &ValueMode| [Mode::In, Mode::Out].into_iter().find(|&it| *mode == it.into());
    modes.iter().map(plain).collect()
}

fn input(term: &Term) -> Option<Number> {
    if let Term::Number(value) = term { Some(number(value)) } else { None }
}
