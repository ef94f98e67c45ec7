//! One query made ready on every route, to be run on many inputs without allocating.

use std::fmt::Write;

use wamalu::text::{Answer, CompiledQuery};
use wamalu::{Error, Number, Unit, jit};
use wamalu_vm::inspect::Path;

use super::engine::{Engine, Term, Views};
use super::goal::Goal;
use super::identical::are_identical;
use super::run::run_on;
use super::stepwise::{Divisions, Stepwise};
use super::{Identical, native_unit, unit};
use crate::model::{Outcome, Query, Settings, Variable};

type Reply = Result<Answer, Error<Term>>;

pub struct Harness {
    goal: Goal,
    divisions: &'static [Divisions],
    interpreted: (Unit, CompiledQuery),
    native: (Unit, CompiledQuery),
    registers: Vec<Term>,
    engine: Engine,
    /// The register that the query binds, if it does.
    result: Option<usize>,
    error_text: String,
}

impl Harness {
    pub fn new(settings: &Settings, query: &Query, result: Variable) -> Self {
        let goal = Goal::read(&unit(settings), query);
        let [interpreted, native] =
            [unit(settings), native_unit(settings, jit::When::AtOnce)].map(|mut unit| {
                let code = goal.compile(&mut unit);
                (unit, code)
            });
        let engine = Engine::new(vec![None; goal.variables.len()]);
        Self {
            divisions: Divisions::for_query(query),
            interpreted,
            native,
            registers: engine.registers(),
            engine,
            result: goal.variables.iter().position(|&it| it == result),
            goal,
            error_text: String::new(),
        }
    }

    pub fn bind(&mut self, variable: Variable, number: &Number) {
        if let Some(register) = self.goal.variables.iter().position(|&it| it == variable) {
            self.engine.bindings[register] = Some(number.clone());
        }
    }

    pub fn has_native_code(&self) -> bool {
        match &self.native.1 {
            CompiledQuery::Expression(code) => code.has_native_code(),
            CompiledQuery::Goals(code) => code.has_native_code(),
        }
    }

    /// Runs every route, and tells of the first that does not give `expected`, or without that the
    /// term's answer. The value that a query binds counts as its own.
    pub fn check(&mut self, expected: Option<&Outcome<Identical>>) -> Result<(), String> {
        let Self { goal, interpreted: (unit, code), registers, engine, result, .. } = self;
        let with_result = |reply: Reply, engine: &mut Engine| match (
            reply,
            result.and_then(|register| engine.bindings[register].take()),
        ) {
            (Ok(Answer::True), Some(value)) => Ok(Answer::Value(value)),
            (reply, _) => reply,
        };
        let first = with_result(goal.evaluate(unit, engine), engine);
        if expected.is_some_and(|it| !is_expected(&first, it, &mut self.error_text)) {
            return Err(format!("the term gives {}", shown(&first)));
        }
        let agree = |route: &str, path: Option<Path>, reply: Option<Reply>, engine: &mut Engine| {
            match reply.map(|reply| with_result(reply, engine)) {
                Some(reply) if !are_alike(&reply, &first) => {
                    Err(mismatch(route, path, &reply, &first))
                }
                _ => Ok(()),
            }
        };
        for &divisions in self.divisions {
            let reply = Stepwise { divisions, unit, engine }.answer(&goal.term, &goal.goals);
            agree(divisions.route(), None, Some(reply), engine)?;
        }
        for path in Path::ALL.map(Some) {
            agree("bytecode", path, run_on(unit, code, path, registers, engine), engine)?;
        }
        agree("bytecode", None, run_on(unit, code, None, registers, engine), engine)?;
        let (unit, code) = &mut self.native;
        agree("native code", None, run_on(unit, code, None, registers, engine), engine)?;
        // The public entry runs a lone operator inline, and so passes over its native code.
        let narrow = Some(Path::Narrow);
        agree("native code", narrow, run_on(unit, code, narrow, registers, engine), engine)?;
        engine.views = if engine.views == Views::Words { Views::Numbers } else { Views::Words };
        Ok(())
    }
}

fn is_expected(reply: &Reply, expected: &Outcome<Identical>, text: &mut String) -> bool {
    match (reply, expected) {
        (Ok(Answer::Value(x)), Outcome::Value(Identical(y))) => are_identical(x, y),
        (Ok(Answer::True), Outcome::True(_)) | (Ok(Answer::False), Outcome::False) => true,
        (Err(error), Outcome::Error(term)) => {
            text.clear();
            write!(text, "{error}").is_ok() && text == term
        }
        _ => false,
    }
}

#[inline]
fn are_alike(x: &Reply, y: &Reply) -> bool {
    match (x, y) {
        (Ok(Answer::Value(x)), Ok(Answer::Value(y))) => are_identical(x, y),
        (Ok(x), Ok(y)) => x == y,
        (Err(x), Err(y)) => x.kind() == y.kind() && x.culprit() == y.culprit(),
        _ => false,
    }
}

#[cold]
fn mismatch(route: &str, path: Option<Path>, reply: &Reply, first: &Reply) -> String {
    let path = path.map_or(String::new(), |path| format!(" on the {path:?} path"));
    format!("{route}{path} gives {}, and the term {}", shown(reply), shown(first))
}

fn shown(reply: &Reply) -> String {
    match reply {
        Ok(Answer::Value(value)) => value.to_string(),
        Ok(answer) => (*answer == Answer::True).to_string(),
        Err(error) => format!("error: {error}"),
    }
}
