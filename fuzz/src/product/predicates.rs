//! Every way in which the product can run a predicate.

use std::collections::HashMap;

use wamalu::{Database, Mode, Predicate, Refusal, Unit, jit, text};
use wamalu_vm::inspect::{Path, program_of};

use super::{Engine, Identical, Native, Views, native_unit, number, unit};
use crate::model::{Call, Outcome, PredicateCase, Term, Transcript, Variable};

/// A unit with a case's clauses. Its code lasts from goal to goal, and so gathers variants.
pub struct Runner {
    pub route: &'static str,
    /// `None` for the public entry.
    path: Option<Path>,
    unit: Unit,
    database: Database,
    compiled: HashMap<(String, Vec<Mode>), Predicate>,
}

impl Runner {
    pub fn all(case: &PredicateCase, native: Native) -> Vec<Self> {
        let mut runners = vec![
            Self::new(case, "the general loop", Some(Path::General), unit(&case.settings)),
            Self::bytecode(case),
        ];
        if native == Native::Included {
            let later = jit::When::AfterRuns(case.runs_before_promotion);
            for (route, when) in [("native code", jit::When::AtOnce), ("promoted code", later)] {
                runners.push(Self::new(case, route, None, native_unit(&case.settings, when)));
            }
        }
        runners
    }

    pub fn bytecode(case: &PredicateCase) -> Self {
        Self::new(case, "bytecode", None, unit(&case.settings))
    }

    fn new(case: &PredicateCase, route: &'static str, path: Option<Path>, unit: Unit) -> Self {
        let mut database = Database::new();
        text::add_clauses(&unit, &mut database, &case.source())
            .unwrap_or_else(|error| panic!("{error} in reading\n{case:?}"));
        Self { route, path, unit, database, compiled: HashMap::new() }
    }

    pub fn compile(&mut self, goal: &Call) -> Result<Predicate, Refusal> {
        let mode = |term: &Term| if let Term::Number(_) = term { Mode::In } else { Mode::Out };
        let key = (goal.name(), goal.arguments.iter().map(mode).collect());
        if let Some(predicate) = self.compiled.get(&key) {
            return Ok(predicate.clone());
        }
        let predicate = self.unit.compile_predicate(&self.database, &key.0, &key.1)?;
        self.compiled.insert(key, predicate.clone());
        Ok(predicate)
    }

    /// The host interrupts after this many interrupt checks.
    pub fn call(
        &mut self,
        goal: &Call,
        checks_allowed: usize,
    ) -> Result<Transcript<Identical>, Refusal> {
        let predicate = self.compile(goal)?;
        let input = |term: &Term| if let Term::Number(it) = term { Some(number(it)) } else { None };
        let inputs: Vec<_> = goal.arguments.iter().map(input).collect();
        let views = if self.path.is_some() { Views::Numbers } else { Views::Words };
        let mut engine =
            Engine { views, checks_allowed: Some(checks_allowed), ..Engine::new(inputs.clone()) };
        let arguments = &mut engine.registers();
        let succeeded = match self.path {
            Some(path) => path
                .run(&mut self.unit, program_of(&predicate), &mut engine, arguments)
                .expect("the general loop never falls back"),
            None => self.unit.call(&predicate, &mut engine, arguments).map(|outcome| {
                assert_ne!(outcome, wamalu::Outcome::Unfit, "{goal} fits its own mode");
                outcome == wamalu::Outcome::True
            }),
        };
        let outputs = engine.outputs(&inputs).map(|(index, it)| (Variable(index), it)).collect();
        let outcome = succeeded.map(|it| if it { Outcome::True(outputs) } else { Outcome::False });
        Ok(engine.transcript(outcome))
    }
}
