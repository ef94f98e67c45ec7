//! Carries out a goal that calls a predicate, by the unit's code for it.

use std::collections::HashSet;

use wamalu::text::{NodeId, Term};
use wamalu::{Generator, Mode, Outcome, Pending, Reason};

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
        let modes = |arguments: &[NodeId]| -> Vec<_> {
            arguments.iter().map(|&it| terms.unbound(it).map_or(Mode::In, |_| Mode::Out)).collect()
        };
        let (binds, mut outputs) = (!library.binds_nothing(name, arguments.len()), HashSet::new());
        let fits_a_mode = |&node: &NodeId| match terms.term(node) {
            Term::Variable(index) => outputs.insert(index),
            term => matches!(term, Term::Number(_)),
        };
        if binds && library.knows(name, arguments.len()) && arguments.iter().all(fits_a_mode) {
            let code = library.compile(unit, name, &modes(arguments));
            return Ok((
                code.map_err(|refusal| library.refused(&refusal, at))?,
                arguments.to_vec(),
            ));
        }

        let own: Vec<_> =
            arguments.iter().copied().filter(|&it| binds || terms.unbound(it).is_none()).collect();
        let mut query =
            Query::new(terms, goal, &own).map_err(|it| Problem::of_kind(it, at.clone()))?;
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
