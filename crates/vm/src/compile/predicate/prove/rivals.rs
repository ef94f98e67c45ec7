//! What the later clauses of a predicate may still have to offer, once one has succeeded.

use alloc::vec::Vec;

use wamalu_value::Number;

use super::exclusion::{Prover, cuts_after_its_guards, heads_differ};
use crate::compile::predicate::clause::Position;
use crate::compile::predicate::definition::Definition;
use crate::compile::predicate::refusal::Reason;
use crate::compile::predicate::signature::{CallPattern, Input};

/// With more later clauses than this, a clause leaves a choice point without looking at their keys.
const MAX_KEYS_TESTED: usize = 64;

/// The later clauses that may match a call which an earlier one has answered.
#[derive(Clone)]
pub(crate) enum Rivals {
    /// None, once the earlier clause has got to this position.
    ShutOutFrom(Position),
    /// Some, whatever the inputs.
    Always(Reason),
    /// Some, if an input is one of these.
    IfKey(Input, Vec<Number>, Reason),
}

/// For the clause of this number, among these later ones. If the proof runs out of budget, the
/// clause just leaves a choice point.
pub(super) fn rivals_of(
    prover: &mut Prover<'_>,
    predicate: (&CallPattern, &Definition<'_>),
    number: usize,
    later: impl Iterator<Item = usize>,
) -> Rivals {
    let mut later = later.peekable();
    if later.peek().is_none() {
        return Rivals::ShutOutFrom(0);
    }
    prove(prover, predicate, number, later).unwrap_or_else(Rivals::Always)
}

fn prove(
    prover: &mut Prover<'_>,
    (pattern, definition): (&CallPattern, &Definition<'_>),
    number: usize,
    later: impl Iterator<Item = usize>,
) -> Result<Rivals, Reason> {
    let (clause, reason) =
        (&definition.clause(number), |later| Reason::MayHaveTwoAnswers { later });
    // The cut does as much as a proof.
    if cuts_after_its_guards(clause) {
        return Ok(Rivals::Always(reason(number + 1)));
    }
    let (mut shut_out_from, mut keys) = (0, Vec::new());
    // The first clause that is not shut out, and an input where its head has a number and this
    // clause's has a variable.
    let mut rival = None;
    for (count, later) in later.enumerate() {
        let other = &definition.clause(later);
        let size = other.body.iter().flat_map(|it| it.variables(&other.cells)).count()
            + other.cells.len()
            + definition.numbers_of(later).len();
        prover.budget.pay(usize::from(count % 16 == 15) + size / 64)?;
        if heads_differ(pattern, clause, other) {
            continue;
        }
        if let Some(position) = prover.clause_shuts_out(pattern, clause, other)? {
            shut_out_from = shut_out_from.max(position);
            continue;
        }
        let key_at = |argument: usize| {
            other.head[argument].number().filter(|_| clause.head[argument].number().is_none())
        };
        let (first, input) = *rival
            .get_or_insert_with(|| (later, pattern.inputs().find(|it| key_at(it.0).is_some())));
        match input.and_then(|it| key_at(it.0)) {
            Some(key) if keys.len() < MAX_KEYS_TESTED => keys.push(key.clone()),
            _ => return Ok(Rivals::Always(reason(first))),
        }
    }
    Ok(match rival {
        Some((first, Some((_, input)))) => Rivals::IfKey(input, keys, reason(first)),
        _ => Rivals::ShutOutFrom(shut_out_from),
    })
}
