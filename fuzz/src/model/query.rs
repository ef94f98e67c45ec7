//! Expressions and goals, and their Prolog text.

use std::fmt::{self, Display};

use malachite_nz::integer::Integer;

use super::{Binary, Bindings, Comparison, Constant, Direction, Unary, Value};

/// The host's function. `relay(X, Y)` is Y, but is undefined if X is [`REFUSED_BY_RELAY`].
pub const RELAY: &str = "relay";
pub const REFUSED_BY_RELAY: i64 = -3;

pub const NO_DIRECTION: &str = "sideways";

/// An index into [`Bindings`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable(pub usize);

#[derive(Clone, Debug)]
pub enum Expression {
    Literal(Value),
    Variable(Variable),
    Constant(Constant),
    Unary(Unary, Box<Self>),
    Binary(Binary, Box<Self>, Box<Self>),
    /// `powm(Base, Exponent, Modulus)`.
    PowerModulo(Box<[Self; 3]>),
    /// `roundtoward(X, Mode)`, where `None` is the atom [`NO_DIRECTION`].
    RoundToward(Box<Self>, Option<Direction>),
    /// A call of [`RELAY`].
    Relay(Box<Self>, Box<Self>),
    /// `unknown(X)`, which cannot be evaluated.
    Unknown(Box<Self>),
}

#[derive(Clone, Debug)]
pub enum Goal {
    Is(Expression, Expression),
    Compare(Comparison, Expression, Expression),
}

#[derive(Clone, Debug)]
pub enum Query {
    Expression(Expression),
    /// One or more.
    Goals(Vec<Goal>),
}

impl Expression {
    pub fn integer(x: impl Into<Integer>) -> Self {
        Self::Literal(Value::integer(x))
    }

    pub fn unary(function: Unary, x: Self) -> Self {
        Self::Unary(function, Box::new(x))
    }

    pub fn binary(function: Binary, x: Self, y: Self) -> Self {
        Self::Binary(function, Box::new(x), Box::new(y))
    }

    pub fn operands_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Literal(_) | Self::Variable(_) | Self::Constant(_) => Vec::new(),
            Self::Unary(_, x) | Self::RoundToward(x, _) | Self::Unknown(x) => vec![x],
            Self::Binary(_, x, y) | Self::Relay(x, y) => vec![x, y],
            Self::PowerModulo(operands) => operands.iter_mut().collect(),
        }
    }

    fn visit(&mut self, visitor: &mut impl FnMut(&mut Self)) {
        visitor(self);
        self.operands_mut().into_iter().for_each(|operand| operand.visit(visitor));
    }
}

impl Query {
    /// Visits every node from left to right, each before its operands.
    pub fn visit(&mut self, mut visitor: impl FnMut(&mut Expression)) {
        match self {
            Self::Expression(expression) => expression.visit(&mut visitor),
            Self::Goals(goals) => {
                for Goal::Is(left, right) | Goal::Compare(_, left, right) in goals {
                    left.visit(&mut visitor);
                    right.visit(&mut visitor);
                }
            }
        }
    }

    /// In order of first appearance.
    pub fn variables(&self) -> Vec<Variable> {
        let mut variables = Vec::new();
        self.clone().visit(|node| match node {
            Expression::Variable(it) if !variables.contains(it) => variables.push(*it),
            _ => {}
        });
        variables
    }

    /// With a literal in place of each bound variable.
    pub fn with_literals(&self, bindings: &Bindings) -> Self {
        let mut query = self.clone();
        query.visit(|node| {
            if let Expression::Variable(Variable(index)) = node
                && let Some(value) = &bindings[*index]
            {
                *node = Expression::Literal(value.clone());
            }
        });
        query
    }
}

impl Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "V{}", self.0)
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(value) => value.fmt(f),
            Self::Variable(variable) => variable.fmt(f),
            Self::Constant(constant) => f.write_str(constant.name()),
            Self::Unary(function, x) => write!(f, "{}({x})", function.name()),
            Self::Binary(function, x, y) if is_infix(*function) => {
                write!(f, "({x} {} {y})", function.name())
            }
            Self::Binary(function, x, y) => write!(f, "{}({x}, {y})", function.name()),
            Self::PowerModulo(it) => write!(f, "powm({}, {}, {})", it[0], it[1], it[2]),
            Self::RoundToward(x, direction) => {
                write!(f, "roundtoward({x}, {})", direction.map_or(NO_DIRECTION, Direction::mode))
            }
            Self::Relay(x, y) => write!(f, "{RELAY}({x}, {y})"),
            Self::Unknown(x) => write!(f, "unknown({x})"),
        }
    }
}

fn is_infix(function: Binary) -> bool {
    matches!(function, Binary::Division(_) | Binary::ExactDivide)
        || !function.name().starts_with(char::is_alphabetic)
}

impl Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Is(left, right) => write!(f, "{left} is {right}"),
            Self::Compare(test, left, right) => write!(f, "{left} {} {right}", test.name()),
        }
    }
}

impl Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Expression(expression) => expression.fmt(f),
            Self::Goals(goals) => {
                f.write_str(&goals.iter().map(Goal::to_string).collect::<Vec<_>>().join(", "))
            }
        }
    }
}
