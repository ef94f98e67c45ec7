//! What became of a goal.

use std::fmt::{self, Display};

use wamalu::text::{Term, Tree};
use wamalu::{Culprit, Error, ErrorKind, Flags, Limits, Number};

/// What became of a goal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Answer {
    /// An expression's value.
    Value(Number),
    /// Whether a comparison holds. `false` too for an `is/2` that fails.
    Truth(bool),
    /// An error.
    Error(ErrorTerm),
    /// Text that is none of those.
    Other(String),
    /// The engine went on to later goals, as after a syntax error.
    Skipped,
    /// The engine's process ended, in this way.
    Crash(String),
    /// The same, but only after other goals: alone, this one does no harm.
    LateCrash(String),
    /// The engine gave no answer in time.
    Hang,
}

/// The formal term of an error.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ErrorTerm {
    /// The term without its culprit, such as `type_error(integer)`.
    pub(crate) class: String,
    /// A [`Value`](Answer::Value) or [`Other`](Answer::Other).
    pub(crate) culprit: Option<Box<Answer>>,
}

impl Answer {
    /// An error, from the text of its formal term, such as `evaluation_error(zero_divisor)`. A
    /// culprit that is left out, as in `type_error(integer)`, is not compared.
    pub fn error(formal: &str) -> Self {
        let formal = formal.trim();
        let (class, culprit) = match formal.strip_suffix(')').and_then(|it| it.split_once(',')) {
            Some((start, culprit)) if start.matches('(').count() == 1 => {
                (format!("{start})"), Some(Box::new(read_culprit(culprit.trim()))))
            }
            _ => (formal.to_owned(), None),
        };
        Self::Error(ErrorTerm { class: class.replace("( ", "(").replace(" )", ")"), culprit })
    }

    /// A number as any engine prints it, `true`, `false`, or else an [`error`](Self::error).
    pub fn read(text: &str) -> Self {
        match text.trim() {
            "true" => Self::Truth(true),
            "false" => Self::Truth(false),
            text => read_number(text).map_or_else(|| Self::error(text), Self::Value),
        }
    }

    pub(crate) fn int_overflow() -> Self {
        Self::error("evaluation_error(int_overflow)")
    }

    /// The number, if it is one.
    pub fn value(&self) -> Option<&Number> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    /// Whether the engine had to be started again.
    pub(crate) fn is_fatal(&self) -> bool {
        matches!(self, Self::Crash(_) | Self::Hang)
    }
}

fn read_culprit(text: &str) -> Answer {
    let plain = || text.replace([' ', '(', ')', '\''], "");
    read_number(text).map_or_else(|| Answer::Other(plain()), Answer::Value)
}

/// A float in the notation of Prolog, C or JavaScript.
pub fn read_float(text: &str) -> Option<f64> {
    let text = text.replace([' ', '(', ')', '\''], "").to_ascii_lowercase();
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    match text.trim_matches(|it: char| it.is_ascii_digit() || "+-.".contains(it)) {
        "nan" => Some(f64::NAN),
        "inf" | "infinity" | "infinite" => Some(sign * f64::INFINITY),
        _ => text.parse().ok(),
    }
}

pub fn read_number(text: &str) -> Option<Number> {
    let bare = text
        .replace([' ', '(', ')'], "")
        .replace("rdiv", "r")
        .replace("div", "r")
        .replace('/', "r");
    let tree = Tree::parse_with(&bare, &Flags::SWI, &Limits::DEFAULT).ok();
    match tree.as_ref().map(|tree| tree.term(tree.root())) {
        Some(Term::Number(number)) => Some(number.clone()),
        _ => read_float(text).map(Number::from_f64),
    }
}

impl From<Number> for Answer {
    fn from(value: Number) -> Self {
        Self::Value(value)
    }
}

impl From<i64> for Answer {
    fn from(value: i64) -> Self {
        Self::Value(value.into())
    }
}

impl From<f64> for Answer {
    fn from(value: f64) -> Self {
        Self::Value(Number::from_f64(value))
    }
}

impl From<bool> for Answer {
    fn from(holds: bool) -> Self {
        Self::Truth(holds)
    }
}

/// An error is displayed as its [formal term](Answer::error).
impl<T: Into<Self>, E: Display> From<Result<T, E>> for Answer {
    fn from(result: Result<T, E>) -> Self {
        result.map_or_else(|error| Self::error(&error.to_string()), T::into)
    }
}

impl ErrorTerm {
    /// `None` for a limit of the unit's, which no engine need share.
    pub(crate) fn of<T>(error: &Error<T>) -> Option<Self> {
        let kind = Some(error.kind()).filter(|&it| it != ErrorKind::Memory)?;
        let class = match kind.detail() {
            Some(detail) => format!("{}({detail})", kind.functor()),
            None => kind.functor().to_owned(),
        };
        let culprit = error.culprit().map(|culprit| match culprit {
            Culprit::Number(number) => Answer::Value(number.clone()),
            other => read_culprit(&other.to_string()),
        });
        Some(Self { class, culprit: culprit.map(Box::new) })
    }

    /// The shortest name that says which error it is: `zero_divisor`, or `type_error(integer)`.
    pub(crate) fn name(&self) -> &str {
        let detail = self.class.strip_prefix("evaluation_error(");
        detail.and_then(|it| it.strip_suffix(')')).unwrap_or(&self.class)
    }
}

impl Display for ErrorTerm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.class.strip_suffix(')'), &self.culprit) {
            (Some(start), Some(culprit)) => write!(f, "{start},{culprit})"),
            _ => f.write_str(&self.class),
        }
    }
}

impl Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => write!(f, "{value}"),
            Self::Truth(holds) => write!(f, "{holds}"),
            Self::Error(term) => write!(f, "{term}"),
            Self::Other(text) | Self::Crash(text) | Self::LateCrash(text) => f.write_str(text),
            Self::Skipped => f.write_str("nothing"),
            Self::Hang => f.write_str("no answer"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_is_read_in_any_engines_notation() {
        for (texts, expected) in [
            (&["1.0e22", "1e+22", "1.0E22", "10000000000000000000000.0"][..], "1.0e22"),
            (&["-inf", "-1.0Inf", "-Infinity"], "-1.0Inf"),
            (&["nan", "1.5NaN", "-nan", "NaN.0"], "1.5NaN"),
            (&["-0.0"], "-0.0"),
            (&["-1r3", "-1 rdiv 3", "-1/3", "(-1)rdiv 3"], "-1r3"),
            (&["type_error(integer, 2.50)"], "type_error(integer,2.5)"),
            (&["type_error(evaluable, (foo)/0)"], "type_error(evaluable,foo/0)"),
        ] {
            texts.iter().for_each(|text| assert_eq!(Answer::read(text).to_string(), expected));
        }
    }
}
