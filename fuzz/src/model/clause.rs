//! Clauses, and their Prolog text.

use std::fmt::{self, Display};

use super::{Endless, Expression, Goal, Library, Mapper, NumberType, Value, Variable, Wrapper};

/// An argument of a head, a call or `=/2`.
#[derive(Clone, Debug)]
pub enum Term {
    Number(Value),
    Variable(Variable),
    /// Its elements, and its tail unless that is `[]`.
    List(Vec<Self>, Option<Box<Self>>),
}

/// A head, a call or a closure. Only programs on lists call the library in this way.
#[derive(Clone, Debug)]
pub struct Call {
    /// No two predicates of a program share one.
    pub name: &'static str,
    /// One or more, except in a closure.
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
    Or(Body, Body),
    If {
        condition: Body,
        arrow: Arrow,
        then: Body,
        otherwise: Option<Body>,
    },
    Wrapped(Wrapper, Body),
    ForAll {
        generator: Body,
        test: Body,
    },
    Aggregate {
        fold: Fold,
        generator: Body,
        result: Term,
    },
    FindAll {
        template: Term,
        generator: Body,
        result: Term,
    },
    Mapping {
        mapper: Mapper,
        closure: Call,
        arguments: Vec<Term>,
    },
    Library(Library, Vec<Term>),
    /// `between/3` with no upper bound.
    CountFrom {
        low: Term,
        high: Endless,
        counter: Term,
    },
    MustBe(NumberType, Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrow {
    /// `->`, which takes the condition's first answer.
    Hard,
    /// `*->`, which takes them all.
    Soft,
}

/// The first argument of `aggregate_all/3`.
#[derive(Clone, Debug)]
pub enum Fold {
    Count,
    Sum(Expression),
    Max(Expression),
    Min(Expression),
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

impl Subgoal {
    pub fn if_then_else(condition: Body, then: Body, otherwise: Body) -> Self {
        Self::If { condition, arrow: Arrow::Hard, then, otherwise: Some(otherwise) }
    }

    /// The conjunctions directly inside it.
    pub fn bodies_mut(&mut self) -> Vec<&mut Body> {
        match self {
            Self::Or(left, right) => vec![left, right],
            Self::If { condition, then, otherwise, .. } => {
                [condition, then].into_iter().chain(otherwise).collect()
            }
            Self::ForAll { generator, test } => vec![generator, test],
            Self::Wrapped(_, body)
            | Self::FindAll { generator: body, .. }
            | Self::Aggregate { generator: body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    /// Visits it, and then each goal inside it.
    pub fn visit(&mut self, visitor: &mut impl FnMut(&mut Self)) {
        visitor(self);
        self.bodies_mut().into_iter().flatten().for_each(|goal| goal.visit(visitor));
    }
}

impl Term {
    /// Whether it is such a term, or holds one.
    pub fn has(&self, is_wanted: fn(&Self) -> bool) -> bool {
        let Self::List(elements, tail) = self else { return is_wanted(self) };
        is_wanted(self) || elements.iter().chain(tail.as_deref()).any(|it| it.has(is_wanted))
    }

    pub fn is_improper(&self) -> bool {
        matches!(self, Self::List(_, Some(tail)) if matches!(**tail, Self::Number(_)))
    }
}

impl Expression {
    pub fn as_term(&self) -> Option<Term> {
        match self {
            Self::Literal(value) => Some(Term::Number(value.clone())),
            Self::Variable(variable) => Some(Term::Variable(*variable)),
            _ => None,
        }
    }
}

impl From<Term> for Expression {
    fn from(term: Term) -> Self {
        match term {
            Term::Number(value) => Self::Literal(value),
            Term::Variable(variable) => Self::Variable(variable),
            Term::List(..) => unreachable!("no list is written in an expression"),
        }
    }
}

impl From<Variable> for Term {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

fn joined(items: &[impl Display]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

fn conjunction(body: &Body) -> String {
    if body.is_empty() { Subgoal::True.to_string() } else { joined(body) }
}

fn write_goal(f: &mut fmt::Formatter<'_>, name: &str, arguments: &[Term]) -> fmt::Result {
    match arguments {
        [] => f.write_str(name),
        [left, right] if !name.starts_with(char::is_alphabetic) => {
            write!(f, "{left} {name} {right}")
        }
        _ => write!(f, "{name}({})", joined(arguments)),
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(value) => value.fmt(f),
            Self::Variable(variable) => variable.fmt(f),
            Self::List(elements, tail) => {
                let elements: Vec<_> = elements.iter().map(Self::to_string).collect();
                let tail = tail.as_ref().map_or(String::new(), |it| format!("|{it}"));
                write!(f, "[{}{tail}]", elements.join(","))
            }
        }
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_goal(f, self.name, &self.arguments)
    }
}

impl Display for Fold {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count => f.write_str("count"),
            Self::Sum(it) => write!(f, "sum({it})"),
            Self::Max(it) => write!(f, "max({it})"),
            Self::Min(it) => write!(f, "min({it})"),
        }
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
            Self::Or(left, right) => {
                // Alone on the left, a `->` would take the right side for its else branch.
                let is_bare_if = matches!(left[..], [Self::If { otherwise: None, .. }]);
                let padding = if is_bare_if { ", true" } else { "" };
                write!(f, "( {}{padding} ; {} )", conjunction(left), conjunction(right))
            }
            Self::If { condition, arrow, then, otherwise } => {
                let arrow = if *arrow == Arrow::Soft { "*->" } else { "->" };
                write!(f, "( {} {arrow} {}", conjunction(condition), conjunction(then))?;
                otherwise.iter().try_for_each(|it| write!(f, " ; {}", conjunction(it)))?;
                f.write_str(" )")
            }
            Self::Wrapped(wrapper, body) => {
                write!(f, "{}(( {} ))", wrapper.name(), conjunction(body))
            }
            Self::ForAll { generator, test } => {
                write!(f, "forall(( {} ), ( {} ))", conjunction(generator), conjunction(test))
            }
            Self::Aggregate { fold, generator, result } => {
                write!(f, "aggregate_all({fold}, ( {} ), {result})", conjunction(generator))
            }
            Self::FindAll { template, generator, result } => {
                write!(f, "findall({template}, ( {} ), {result})", conjunction(generator))
            }
            Self::Mapping { mapper, closure, arguments } => {
                write!(f, "{}({closure}, {})", mapper.name(), joined(arguments))
            }
            Self::Library(predicate, arguments) => write_goal(f, predicate.name(), arguments),
            Self::CountFrom { low, high, counter } => {
                write!(f, "between({low}, {}, {counter})", high.name())
            }
            Self::MustBe(wanted, term) => write!(f, "must_be({}, {term})", wanted.name()),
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
