//! Carries out a goal that calls a predicate, by the unit's code for it.

use std::collections::HashSet;

use wamalu::text::{NodeId, Term};
use wamalu::{Generator, Outcome, Pending, Reason, ValueMode};

use super::query::Query;
use super::solver::Solver;
use crate::console::report::Problem;

/// A call of a predicate that may have more answers.
pub struct Call {
    goal: NodeId,
    arguments: Vec<NodeId>,
    pub pending: Pending,
}

impl Solver<'_> {
    pub fn start(&mut self, goal: NodeId) -> Result<Box<Call>, Problem> {
        let (code, arguments) = self.generator(goal)?;
        Ok(Box::new(Call { goal, arguments, pending: code.start() }))
    }

    /// Whether the call gives an answer now.
    pub fn next_answer(&mut self, call: &mut Call) -> Result<bool, Problem> {
        let outcome =
            self.unit.next_answer(&mut call.pending, &mut self.terms, &mut call.arguments);
        let outcome = outcome.map_err(|error| self.raised(&error, Some(call.goal)))?;
        match (outcome, self.terms.term(call.goal)) {
            (Outcome::Unfit, Term::Compound(name, arguments)) => {
                let (cause, at) =
                    ("the unit cannot take these arguments", self.terms.tree.span(call.goal));
                Err(Problem::not_arithmetic(name, arguments.len(), cause, at))
            }
            _ => Ok(outcome == Outcome::True),
        }
    }

    /// The code for a call, and the arguments to run it on.
    pub fn generator(&mut self, goal: NodeId) -> Result<(Generator, Vec<NodeId>), Problem> {
        let Self { unit, library, terms, .. } = self;
        let (Term::Compound(name, arguments), at) = (terms.term(goal), terms.tree.span(goal))
        else {
            unreachable!("the plan lets only compound terms and atoms be goals")
        };
        let mode = |&node: &NodeId| match terms.term(node) {
            Term::Variable(_) => ValueMode::Out,
            Term::Number(_) => ValueMode::Number,
            _ => ValueMode::List,
        };
        let modes = |arguments: &[NodeId]| arguments.iter().map(mode).collect::<Vec<_>>();
        // The arguments in which it may bind variables.
        let outputs = match library.built_in(name, arguments.len()) {
            Some(it) if it.is_test() => &[],
            Some(_) if matches!(name, "findall" | "aggregate_all") => &arguments[2..],
            _ => arguments,
        };
        let mut seen = HashSet::new();
        let fits_a_mode = |&node: &NodeId| match terms.term(node) {
            Term::Variable(index) => terms.tree.variables()[index] != "_" && seen.insert(index),
            Term::Number(_) => true,
            _ => terms.is_a_list_value(node),
        };
        if outputs.len() == arguments.len()
            && library.knows(name, arguments.len())
            && arguments.iter().all(fits_a_mode)
        {
            let code = library.compile(unit, name, &modes(arguments));
            return Ok((
                code.map_err(|refusal| library.refused(&refusal, at))?,
                arguments.to_vec(),
            ));
        }

        let mut query = Query::new(terms, goal, [arguments, outputs])
            .map_err(|it| Problem::of_kind(it, at.clone()))?;
        let modes = modes(&query.parameters);
        let refusal = match library.compile_query(unit, &mut query, &modes) {
            Ok(code) => return Ok((code, query.parameters)),
            Err(refusal) if refusal.name() == query.name => refusal,
            Err(refusal) => return Err(library.refused(&refusal, at)),
        };
        let cause = match refusal.reason() {
            Reason::Calls { name, arity } if !library.knows(name, *arity) => {
                return Err(library.unknown(name, *arity, at));
            }
            Reason::Calls { .. } | Reason::NotANumber => {
                "each argument must be a number or a variable; an expression needs `is` first"
                    .to_owned()
            }
            reason => format!("this goal {reason}"),
        };
        Err(Problem::not_arithmetic(name, arguments.len(), cause, at))
    }
}
