//! A query as the product read it.

use wamalu::text::{Answer, CompiledQuery, Tree};
use wamalu::{Error, Limits, Unit};

use super::engine::{Engine, Term};
use crate::model::{Query, Variable};

pub(super) struct Goal {
    pub(super) term: Term,
    /// Empty for an expression.
    pub(super) goals: Vec<wamalu::Goal<Term>>,
    /// The variable in each register.
    pub(super) variables: Vec<Variable>,
}

impl Goal {
    pub(super) fn read(unit: &Unit, query: &Query) -> Self {
        let text = query.to_string();
        let tree = &Tree::parse_with(&text, unit.flags(), &Limits::DEFAULT)
            .unwrap_or_else(|error| panic!("{error} in reading {text}"));
        Self {
            term: Term::new(unit, tree, tree.root()),
            goals: Term::goals(unit, tree, tree.root()),
            variables: query.variables(),
        }
    }

    pub(super) fn evaluate(
        &self,
        unit: &mut Unit,
        engine: &mut Engine,
    ) -> Result<Answer, Error<Term>> {
        match &self.goals[..] {
            [] => unit.evaluate(engine, &self.term).map(Answer::Value),
            goals => unit.solve(engine, goals).map(Answer::from),
        }
    }

    pub(super) fn compile(&self, unit: &mut Unit) -> CompiledQuery {
        let (engine, register_of) = (&mut Engine::default(), Engine::register_of);
        match &self.goals[..] {
            [] => unit
                .compile_expression(engine, &self.term, register_of)
                .map(CompiledQuery::Expression),
            goals => unit.compile(engine, goals, register_of).map(CompiledQuery::Goals),
        }
        .expect("this engine never interrupts")
    }
}
