//! Every route by which the product can answer a case.

use wamalu::text::{Answer, CompiledQuery};
use wamalu::{Error, Number, Unit, jit};
use wamalu_vm::inspect::Path;

use super::engine::{Engine, Term, Views};
use super::goal::Goal;
use super::stepwise::{Divisions, Stepwise};
use super::{Identical, native_unit, number, unit};
use crate::model::{Bindings, Case, Outcome, Transcript, Variable};

/// What one route made of one run.
#[derive(Debug)]
pub struct Reply {
    pub route: &'static str,
    /// `None` for the public entry, which chooses a path itself.
    pub path: Option<Path>,
    pub transcript: Transcript<Identical>,
}

/// Whether native code is among the routes. Generating it takes longer than all the others do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Native {
    Included,
    LeftOut,
}

/// For each run, the reply of every route that does not fall back. The term's is first.
pub fn replies(case: &Case, native: Native) -> impl Iterator<Item = Vec<Reply>> {
    let mut shared_unit = unit(&case.settings);
    let goal = Goal::read(&shared_unit, &case.query);
    // These last from run to run, and so gather variants.
    let mut kept = vec![Compiled::new("bytecode", unit(&case.settings), &goal)];
    if native == Native::Included {
        let unit = native_unit(&case.settings, jit::When::AtOnce);
        kept.push(Compiled::new("native code", unit, &goal));
    }
    // A single operation has no nodes to count.
    let stepwise = case.settings.max_nodes.map_or(Divisions::for_query(&case.query), |_| &[]);
    case.runs.iter().enumerate().map(move |(index, bindings)| {
        let mut replies = Vec::new();
        let (run, unit) = (Run::new(&goal, bindings), &mut shared_unit);
        replies.extend(run.by("term", None, |engine| Some(goal.evaluate(unit, engine))));
        for &divisions in stepwise {
            replies.extend(run.by(divisions.route(), None, |engine| {
                Some(Stepwise { divisions, unit, engine }.answer(&goal.term, &goal.goals))
            }));
        }
        kept.iter_mut().for_each(|compiled| compiled.reply(&run, &mut replies));
        // Reruns are for code that is kept. To read and compile again would take most of their time.
        if index == 0 {
            let literal = Goal::read(unit, &case.query.with_literals(bindings));
            Compiled::new("folded bytecode", unit.clone(), &literal)
                .reply(&Run::new(&literal, bindings), &mut replies);
        }
        replies
    })
}

struct Run<'a> {
    variables: &'a [Variable],
    inputs: Vec<Option<Number>>,
}

impl<'a> Run<'a> {
    fn new(goal: &'a Goal, bindings: &Bindings) -> Self {
        let inputs = goal.variables.iter().map(|it| bindings[it.0].as_ref().map(number)).collect();
        Self { variables: &goal.variables, inputs }
    }

    fn by(
        &self,
        route: &'static str,
        path: Option<Path>,
        answer: impl FnOnce(&mut Engine) -> Option<Result<Answer, Error<Term>>>,
    ) -> Option<Reply> {
        let mut engine = Engine::new(self.inputs.clone());
        let Some(answer) = answer(&mut engine) else {
            assert_eq!(engine.bindings, self.inputs, "{route} bound a variable and fell back");
            assert!(engine.calls.is_empty(), "{route} called the host and fell back");
            return None;
        };
        let outputs = engine.outputs(&self.inputs).map(|(index, it)| (self.variables[index], it));
        let outcome = answer.map(|answer| match answer {
            Answer::Value(value) => Outcome::Value(Identical(value)),
            Answer::True => Outcome::True(outputs.collect()),
            Answer::False => Outcome::False,
        });
        Some(Reply { route, path, transcript: engine.transcript(outcome) })
    }
}

/// Code with the unit that compiled it, which runs it through the public entry and on each path.
struct Compiled {
    route: &'static str,
    unit: Unit,
    code: CompiledQuery,
}

impl Compiled {
    fn new(route: &'static str, mut unit: Unit, goal: &Goal) -> Self {
        Self { route, code: goal.compile(&mut unit), unit }
    }

    fn reply(&mut self, run: &Run, replies: &mut Vec<Reply>) {
        let entries = [Views::Numbers, Views::Words].map(|views| (None, views));
        for (path, views) in
            entries.into_iter().chain(Path::ALL.map(|it| (Some(it), Views::Numbers)))
        {
            replies.extend(run.by(self.route, path, |engine| {
                engine.views = views;
                super::run(&mut self.unit, &self.code, path, engine)
            }));
        }
    }
}
