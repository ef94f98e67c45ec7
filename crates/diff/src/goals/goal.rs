//! A goal, and its Prolog text.

use std::fmt::{self, Debug, Display};

use wamalu::text::quote;
use wamalu::{Comparison, Evaluable, Number, Sign};

use crate::number::float_of;

/// An expression to evaluate, or a comparison of two.
///
/// It displays as ISO Prolog text: with operators, or by `{:#}` without any. A rational is written
/// as `rdiv(1, 3)`, and the special floats as `inf`, `-(inf)` and `nan`.
#[derive(Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Goal {
    /// A number.
    Number(Number),
    /// An unbound variable.
    Variable,
    /// A function or a comparison with its operands, of which an atom has none.
    Compound(String, Vec<Goal>),
}

impl Goal {
    /// A function or a comparison with its operands.
    pub fn compound(name: &str, operands: impl IntoIterator<Item = Self>) -> Self {
        Self::Compound(name.to_owned(), operands.into_iter().collect())
    }

    /// An atom that no engine can evaluate.
    pub(crate) fn unknown() -> Self {
        Self::compound("foo", [])
    }

    /// The name of its functor, which is empty for a number or a variable.
    pub fn name(&self) -> &str {
        if let Self::Compound(name, _) = self { name } else { "" }
    }

    /// Its operands, if it has any.
    pub fn operands(&self) -> &[Self] {
        if let Self::Compound(_, operands) = self { operands } else { &[] }
    }

    /// The comparison that it makes, unless it is an expression.
    pub fn comparison(&self) -> Option<Comparison> {
        Comparison::from_name(self.name()).filter(|_| self.operands().len() == 2)
    }

    /// Whether it is `pi` or the like.
    pub(crate) fn is_a_constant(&self) -> bool {
        Evaluable::built_in(self.name(), 0).is_some() && self.operands().is_empty()
    }

    /// Whether it is a function or a comparison whose operands need no evaluation.
    pub(crate) fn is_one_operation(&self) -> bool {
        let is_plain = |it: &Self| it.operands().is_empty() && !it.is_a_constant();
        !self.operands().is_empty() && self.operands().iter().all(is_plain)
    }

    pub(crate) fn number(&self) -> Option<&Number> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    /// Itself and every goal within it, from left to right, each before its operands.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.operands().iter().rev());
            Some(next)
        })
    }

    pub(crate) fn numbers(&self) -> impl Iterator<Item = &Number> {
        self.parts().filter_map(Self::number)
    }

    /// The same, but for the one of its [`parts`](Self::parts) at `position`.
    pub(crate) fn with_part(&self, position: usize, part: Self) -> Self {
        let mut goal = self.clone();
        let mut pending = vec![&mut goal];
        for _ in 0..position {
            if let Some(Self::Compound(_, operands)) = pending.pop() {
                pending.extend(operands.iter_mut().rev());
            }
        }
        if let Some(place) = pending.pop() {
            *place = part;
        }
        goal
    }

    /// Its text, where `leaf` may give other text for each part that has no operands.
    pub(crate) fn text(
        &self,
        style: Style,
        mut leaf: impl FnMut(&Self) -> Option<String>,
    ) -> String {
        let mut text = String::new();
        let mut pending = vec![Piece::Goal(self, Place::Argument)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(piece) => text += piece,
                Piece::Goal(goal, place) if goal.operands().is_empty() => {
                    text += &leaf(goal).unwrap_or_else(|| goal.leaf_text(place));
                }
                Piece::Goal(Self::Compound(name, operands), place)
                    if let [left, right] = &operands[..]
                        && style == Style::Operators
                        && is_infix(name) =>
                {
                    let (open, close) =
                        if place == Place::Argument { ("", "") } else { ("(", ")") };
                    text += open;
                    pending.extend([close.into(), Piece::Goal(right, Place::Right), " ".into()]);
                    pending.extend([Piece::Text(name), " ".into(), Piece::Goal(left, Place::Left)]);
                }
                Piece::Goal(goal, _) => {
                    text += &format!("{}(", quote(goal.name()));
                    for (index, operand) in goal.operands().iter().rev().enumerate() {
                        let after = if index == 0 { ")" } else { ", " };
                        pending.extend([after.into(), Piece::Goal(operand, Place::Argument)]);
                    }
                }
            }
        }
        text
    }

    fn leaf_text(&self, place: Place) -> String {
        let number = match self {
            Self::Number(number) => number,
            Self::Variable => return "_".to_owned(),
            Self::Compound(name, _) => return quote(name).to_string(),
        };
        match (float_of(number), number.to_rational_parts()) {
            (Some(x), _) if x.is_nan() => "nan".to_owned(),
            (Some(f64::INFINITY), _) => "inf".to_owned(),
            (Some(f64::NEG_INFINITY), _) => "-(inf)".to_owned(),
            (_, Some((above, below))) if below != Number::from(1) => {
                format!("rdiv({above}, {below})")
            }
            // Engines disagree about what `-2 ^ 2` means.
            _ if place == Place::Left && number.sign() == Sign::Minus => format!("({number})"),
            _ => number.to_string(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Operators,
    /// What any engine can read, whatever its table of operators.
    Canonical,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Argument,
    Left,
    Right,
}

enum Piece<'a> {
    Text(&'a str),
    Goal(&'a Goal, Place),
}

impl<'a> From<&'a str> for Piece<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

fn is_infix(name: &str) -> bool {
    matches!(name, "mod" | "rem" | "div") || !name.starts_with(char::is_alphabetic)
}

impl From<Number> for Goal {
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

impl Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let style = if f.alternate() { Style::Canonical } else { Style::Operators };
        f.pad(&self.text(style, |_| None))
    }
}

/// Prolog text, since this is what a fuzzer shows of an input that panics or hangs.
impl Debug for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
