//! A clause in the unit's own terms: its control constructs are flattened to a line of steps.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use wamalu_opcode::{Comparison, Operation};
use wamalu_value::{Number, text};

use crate::host::Error;

/// A predicate's name and arity.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Functor {
    pub(super) name: Arc<str>,
    pub(super) arity: usize,
}

impl fmt::Display for Functor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", text::quote(&self.name), self.arity)
    }
}

/// A clause's variables are numbered from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Variable(pub(super) usize);

/// All that an argument can be.
#[derive(Clone, Debug)]
pub(super) enum Leaf {
    Number(Number),
    Variable(Variable),
}

/// A node of an expression, which is held in postfix order.
#[derive(Clone, Debug)]
pub(super) enum Token {
    Leaf(Leaf),
    Apply(Operation),
    /// Ends an expression that cannot be evaluated.
    Error(Error),
}

/// The place of a step in its clause. The one past the last is the clause's exit.
pub(super) type StepIndex = usize;

#[derive(Clone, Debug)]
pub(super) enum Step {
    Is(Leaf, Vec<Token>),
    /// The tokens give both sides.
    Compare(Comparison, Vec<Token>),
    Unify(Leaf, Leaf),
    Call(Functor, Vec<Leaf>),
    Cut,
    Fail,
    /// Starts a condition, whose failure goes to that step.
    If(StepIndex),
    /// Ends the innermost condition.
    Then,
    Goto(StepIndex),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Clause {
    pub(super) head: Vec<Leaf>,
    pub(super) steps: Vec<Step>,
    /// For each variable, the first step from which it is not used any more.
    pub(super) lifetimes: Vec<StepIndex>,
}

impl Clause {
    /// Whether nothing is left to do from this step on.
    pub(super) fn is_done_at(&self, mut index: StepIndex) -> bool {
        while let Some(&Step::Goto(target)) = self.steps.get(index) {
            index = target;
        }
        index == self.steps.len()
    }
}
