//! One test: a query, its settings and the inputs that it runs on.

use std::fmt::{self, Debug, Display};

use super::{Query, RELAY, Settings, Value, Variable};

/// The value of each [`Variable`], or `None` while it is unbound.
pub type Bindings = Vec<Option<Value>>;

#[derive(Clone)]
pub struct Case {
    pub settings: Settings,
    pub query: Query,
    /// The same code runs on each in turn.
    pub runs: Vec<Bindings>,
}

/// Prolog text, since this is what `cargo fuzz` shows of an input that panics or hangs.
impl Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n# compiled as: {}", self.settings, self.query)?;
        self.runs.iter().try_for_each(|run| writeln!(f, "{}", self.query.with_literals(run)))
    }
}

/// How a run came out, in the oracle's numbers or the product's.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome<N> {
    Value(N),
    /// With the variables that the run bound.
    True(Vec<(Variable, N)>),
    /// The same as text, where one of them is no number.
    TrueWithLists(String),
    False,
    /// The formal term.
    Error(String),
}

impl<N> Outcome<N> {
    pub fn with_lists(bound: impl Iterator<Item = (Variable, impl Display)>) -> Self {
        Self::TrueWithLists(equations(bound))
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Self::True(_) | Self::TrueWithLists(_))
    }
}

fn equations(bound: impl Iterator<Item = (Variable, impl Display)>) -> String {
    bound.map(|(variable, value)| format!("{variable} = {value}")).collect::<Vec<_>>().join(", ")
}

/// All that a host sees of a run.
#[derive(Clone, Debug, PartialEq)]
pub struct Transcript<N> {
    pub outcome: Outcome<N>,
    /// The operands of each call of the host's function.
    pub calls: Vec<Vec<N>>,
}

impl<N: Display> Display for Transcript<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.outcome.fmt(f)?;
        self.calls.iter().try_for_each(|operands| {
            let operands: Vec<_> = operands.iter().map(N::to_string).collect();
            write!(f, ", calling {RELAY}({})", operands.join(", "))
        })
    }
}

/// The expected column of a case file.
impl<N: Display> Display for Outcome<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => value.fmt(f),
            Self::True(bound) if bound.is_empty() => f.write_str("true"),
            Self::True(bound) => f.write_str(&equations(bound.iter().map(|(x, y)| (*x, y)))),
            Self::TrueWithLists(bound) => f.write_str(bound),
            Self::False => f.write_str("false"),
            Self::Error(term) => write!(f, "error: {term}"),
        }
    }
}
