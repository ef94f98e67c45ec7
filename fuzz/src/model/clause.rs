//! Clauses, and their Prolog text.

use std::fmt::{self, Display};

use super::{Expression, Goal, Value, Variable};

/// An argument of a head, a call or `=/2`.
#[derive(Clone, Debug)]
pub enum Term {
    Number(Value),
    Variable(Variable),
}

/// A head or a call.
#[derive(Clone, Debug)]
pub struct Call {
    pub predicate: usize,
    /// One or more.
    pub arguments: Vec<Term>,
}

#[derive(Clone, Debug)]
pub enum Subgoal {
    Arithmetic(Goal),
    Unify(Term, Term),
    True,
    Fail,
    Cut,
    Call(Call),
    If { condition: Body, then: Body, otherwise: Option<Body> },
    Not(Body),
}

/// A conjunction.
pub type Body = Vec<Subgoal>;

#[derive(Clone, Debug)]
pub struct Clause {
    pub head: Call,
    pub body: Body,
    /// More than the index of any of its variables.
    pub variable_count: usize,
}

impl Call {
    pub fn name(&self) -> String {
        format!("p{}", self.predicate)
    }
}

impl From<Term> for Expression {
    fn from(term: Term) -> Self {
        match term {
            Term::Number(value) => Self::Literal(value),
            Term::Variable(variable) => Self::Variable(variable),
        }
    }
}

fn joined(items: &[impl Display]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

fn conjunction(body: &Body) -> String {
    if body.is_empty() { Subgoal::True.to_string() } else { joined(body) }
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(value) => value.fmt(f),
            Self::Variable(variable) => variable.fmt(f),
        }
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.name(), joined(&self.arguments))
    }
}

impl Display for Subgoal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Arithmetic(goal) => goal.fmt(f),
            Self::Unify(left, right) => write!(f, "{left} = {right}"),
            Self::True => f.write_str("true"),
            Self::Fail => f.write_str("fail"),
            Self::Cut => f.write_str("!"),
            Self::Call(call) => call.fmt(f),
            Self::If { condition, then, otherwise } => {
                write!(f, "( {} -> {}", conjunction(condition), conjunction(then))?;
                otherwise.iter().try_for_each(|it| write!(f, " ; {}", conjunction(it)))?;
                f.write_str(" )")
            }
            Self::Not(body) => write!(f, "\\+ ( {} )", conjunction(body)),
        }
    }
}

impl Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.body[..] {
            [] => write!(f, "{}.", self.head),
            body => write!(f, "{} :- {}.", self.head, joined(body)),
        }
    }
}
