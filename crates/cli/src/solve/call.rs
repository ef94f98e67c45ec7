//! Carries out a goal that calls a predicate, by the unit's code for it.

use std::collections::{HashMap, HashSet};

use wamalu::text::{NodeId, Operators, Term, quote};
use wamalu::{Flags, Generator, Mode, Outcome, Pending, Reason};

use super::solver::Solver;
use crate::console::report::Problem;
use crate::terms::host::Terms;
use crate::terms::write::{Place, Writer};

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
        let modes = |arguments: &[NodeId]| {
            arguments.iter().map(|&it| terms.unbound(it).map_or(Mode::In, |_| Mode::Out)).collect()
        };
        let (binds, mut outputs) = (!library.binds_nothing(name, arguments.len()), HashSet::new());
        let fits_a_mode = |&node: &NodeId| match terms.term(node) {
            Term::Variable(index) => outputs.insert(index),
            term => matches!(term, Term::Number(_)),
        };
        if binds && library.knows(name, arguments.len()) && arguments.iter().all(fits_a_mode) {
            let code = library.compile(unit, name, modes(arguments), None);
            return Ok((
                code.map_err(|refusal| library.refused(&refusal, at))?,
                arguments.to_vec(),
            ));
        }

        // Any other goal becomes the body of a predicate of its own, which is named after it.
        let own: Vec<_> =
            arguments.iter().copied().filter(|&it| binds || terms.unbound(it).is_none()).collect();
        let (body, parameters) = as_a_body(terms, goal, &own)?;
        let query = format!("?- {body}");
        let refusal = match library.compile(unit, &query, modes(&parameters), Some(&body)) {
            Ok(code) => return Ok((code, parameters)),
            Err(refusal) if refusal.name() == query => refusal,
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
            _ => {
                let subject = format!("clause 1 of {}/{}", quote(&query), parameters.len());
                refusal.to_string().replace(&subject, "this goal")
            }
        };
        Err(Problem::not_arithmetic(name, arguments.len(), cause, at))
    }
}

/// The goal's text, and what `A0`, `A1` and so on stand for in it: these arguments, and any variable
/// that holds a number. So a goal that is called again with other numbers has the same text.
fn as_a_body(
    terms: &Terms<'_>,
    goal: NodeId,
    arguments: &[NodeId],
) -> Result<(String, Vec<NodeId>), Problem> {
    // A variable has many nodes, and a literal only one.
    let identity = |node| match terms.tree.term(terms.resolve(node)) {
        Term::Variable(index) => Ok(index),
        _ => Err(terms.resolve(node)),
    };
    let own: HashSet<_> = arguments.iter().map(|&node| identity(node)).collect();
    let (mut parameters, mut positions) = (Vec::new(), HashMap::new());
    let rename = |leaf| match (identity(leaf), terms.unbound(leaf)) {
        (local, Some(index)) if !own.contains(&local) => Some(format!("L{index}")),
        (literal @ Err(_), _) if !own.contains(&literal) => None,
        (parameter, _) => {
            let position = positions.entry(parameter).or_insert_with(|| {
                parameters.push(leaf);
                parameters.len() - 1
            });
            Some(format!("A{position}"))
        }
    };
    let writer = Writer { terms, operators: &Operators::DEFAULT, flags: Flags::DEFAULT };
    Ok((writer.renaming(goal, Place::Argument, rename)?, parameters))
}
