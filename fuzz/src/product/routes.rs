//! Every route by which the product can answer a case.

use wamalu::text::{self, Answer, CompiledQuery};
use wamalu::{Backend, Error, Number, Numbers, Unit, jit};
use wamalu_vm::inspect::Path;

use super::stepwise::Stepwise;
use super::{Identical, registers, unit};
use crate::model::{Bindings, Case, Outcome, Query, Variable};

/// What one route made of one run.
#[derive(Debug)]
pub struct Reply {
    pub route: &'static str,
    /// `None` for the public entry, which chooses a path itself.
    pub path: Option<Path>,
    pub outcome: Outcome<Identical>,
}

/// Whether native code is among the routes. Generating it takes longer than all the others do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Native {
    Included,
    LeftOut,
}

/// For each run, the reply of every route that does not step aside. The term's is first.
pub fn replies(case: &Case, native: Native) -> impl Iterator<Item = Vec<Reply>> {
    let goal = Goal::read(&case.query);
    let mut shared_unit = unit(&case.settings);
    // These last from run to run, and so gather variants.
    let mut kept = vec![Compiled::new("bytecode", unit(&case.settings), &goal)];
    if native == Native::Included {
        let mut unit = unit(&case.settings);
        assert_eq!(jit::enable(&mut unit, jit::When::AtOnce), Backend::Native);
        kept.push(Compiled::new("native code", unit, &goal));
    }
    case.runs.iter().map(move |bindings| {
        let mut replies = Vec::new();
        let run = goal.on(bindings);
        replies.extend(
            run.by("term", None, |registers| {
                Some(goal.query.evaluate(&mut shared_unit, registers))
            }),
        );
        // A single operation has no nodes to count.
        if case.settings.max_nodes.is_none() {
            replies.extend(run.by("one operation at a time", None, |registers| {
                let (unit, tree) = (&mut shared_unit, goal.query.tree());
                Some(Stepwise { unit, tree, registers }.answer(tree.root()))
            }));
        }
        kept.iter_mut().for_each(|compiled| compiled.reply(&run, &mut replies));
        let literal = Goal::read(&case.query.with_literals(bindings));
        Compiled::new("folded bytecode", unit(&case.settings), &literal)
            .reply(&literal.on(bindings), &mut replies);
        replies
    })
}

/// A query as the product read it.
struct Goal {
    query: text::Query,
    /// The variable in each register.
    variables: Vec<Variable>,
}

impl Goal {
    fn read(query: &Query) -> Self {
        let text = query.to_string();
        let read = text.parse().unwrap_or_else(|error| panic!("{error} in reading {text}"));
        Self { query: read, variables: query.variables() }
    }

    fn on(&self, bindings: &Bindings) -> Run<'_> {
        let in_order = self.variables.iter().map(|it| bindings[it.0].clone()).collect();
        Run { variables: &self.variables, inputs: registers(&in_order) }
    }
}

struct Run<'a> {
    variables: &'a [Variable],
    inputs: Vec<Option<Number>>,
}

impl Run<'_> {
    fn by<T>(
        &self,
        route: &'static str,
        path: Option<Path>,
        answer: impl FnOnce(&mut [Option<Number>]) -> Option<Result<Answer, Error<T>>>,
    ) -> Option<Reply> {
        let mut registers = self.inputs.clone();
        let outcome = match answer(&mut registers) {
            None => {
                assert_eq!(registers, self.inputs, "{route} bound a variable and stepped aside");
                return None;
            }
            Some(Ok(Answer::Value(value))) => Outcome::Value(Identical(value)),
            Some(Ok(Answer::True)) => {
                let changes = self.variables.iter().zip(registers).zip(&self.inputs);
                let changes = changes.filter(|((_, after), before)| after != *before);
                Outcome::True(
                    changes.filter_map(|((&it, after), _)| Some((it, Identical(after?)))).collect(),
                )
            }
            Some(Ok(Answer::False)) => Outcome::False,
            Some(Err(error)) => Outcome::Error(error.to_string()),
        };
        Some(Reply { route, path, outcome })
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
        Self { route, code: goal.query.compile(&mut unit), unit }
    }

    fn reply(&mut self, run: &Run, replies: &mut Vec<Reply>) {
        let Self { route, unit, code } = self;
        replies.extend(run.by(route, None, |registers| Some(code.run(unit, registers))));
        for path in Path::ALL {
            replies.extend(run.by(route, Some(path), |registers| match code {
                CompiledQuery::Expression(code) => Some(
                    path.run_expression(unit, code, &mut Numbers, registers)?.map(Answer::Value),
                ),
                CompiledQuery::Goals(code) => {
                    Some(path.run(unit, code, &mut Numbers, registers)?.map(Answer::from))
                }
            }));
        }
    }
}
