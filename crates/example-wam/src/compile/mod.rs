//! Clauses to instructions: `flatten` leaves a straight line of steps, and `emit` encodes them.

mod emit;
mod flatten;

use crate::arithmetic::{ArithmeticGoal, Unit};
use crate::code::Code;
use crate::term::{Address, Cell, Functor, Heap};

/// A clause of the source, or one that stands for a branch of a control construct.
struct Rule {
    predicate: Functor,
    head: Cell,
    /// The left of a `->`. When it succeeds, the predicate's other rules are cut.
    condition: Option<Cell>,
    body: Cell,
    /// In a branch, the argument with the level that the source clause's `!` cuts back to.
    outer_level: Option<Address>,
}

enum Step {
    Call(Functor, Cell),
    Arithmetic { goals: Vec<ArithmeticGoal>, variables: Vec<Address> },
    GetLevel(Address),
    Cut(Address),
}

/// A number stands where a goal is due.
pub struct NotCallable;

/// Adds `head :- body` to `predicate`.
pub fn clause(
    unit: &mut Unit,
    heap: &mut Heap,
    code: &mut Code,
    predicate: Functor,
    (head, body): (Cell, Cell),
) -> Result<(), NotCallable> {
    let mut rules = vec![Rule { predicate, head, condition: None, body, outer_level: None }];
    let mut flattened = Vec::new();
    while let Some(rule) = rules.pop() {
        let (steps, branches) = flatten::rule(heap, &rule)?;
        rules.extend(branches.into_iter().rev());
        flattened.push((rule, steps));
    }
    // Only now, so that a clause with a fault in some branch adds nothing.
    for (rule, steps) in flattened {
        emit::rule(unit, heap, code, &rule, &steps);
    }
    Ok(())
}
