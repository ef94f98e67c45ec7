//! One goal that an engine and the unit answer differently.

use std::fmt::{self, Debug, Display};

use wamalu::{Kind, Number};

use super::symptom::Symptom;
use crate::engine::questions::{Question, Route};
use crate::goals::{Answer, FUNCTORS, Goal, Reference};
use crate::number::{approximate, is_special};

/// Stands for a function's name where a number is misread or misprinted.
const LITERALS: &str = "literals";

/// A goal that an engine and the unit answer differently.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The goal.
    pub goal: Goal,
    /// How the engine got it.
    pub route: Route,
    /// The unit's answer.
    pub expected: Answer,
    /// The engine's answer.
    pub actual: Answer,
    pub(crate) symptom: Symptom,
    pub(crate) operands: Operands,
}

/// The most unusual thing among a goal's operands. Where that survives shrinking, the fault needs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operands {
    SmallIntegers,
    Floats,
    Rationals,
    LargeIntegers,
    ExtremeFloats,
    PastTheFloats,
    Specials,
    OtherTerms,
    /// The result of another operation, for which no literal will do.
    Computed,
}

impl Operands {
    pub const NAMED: [(Self, &str); 9] = [
        (Self::SmallIntegers, "small_integers"),
        (Self::Floats, "floats"),
        (Self::Rationals, "rationals"),
        (Self::LargeIntegers, "large_integers"),
        (Self::ExtremeFloats, "extreme_floats"),
        (Self::PastTheFloats, "past_the_floats"),
        (Self::Specials, "inf_or_nan"),
        (Self::OtherTerms, "other_terms"),
        (Self::Computed, "computed"),
    ];

    fn of_goal(goal: &Goal, expected: &Answer, reference: &mut Reference) -> Self {
        // An engine that cannot name an infinity may still compute one.
        let of_operand = |it: &Goal| match Self::of(it) {
            Self::Computed
                if reference.answer(it).is_some_and(|it| it.value().is_some_and(is_special)) =>
            {
                Self::Specials
            }
            operands => operands,
        };
        let most = goal.operands().iter().map(of_operand).max();
        let is_large = *expected == Answer::int_overflow()
            || expected.value().is_some_and(|it| it.bits() > 30);
        match most.or(goal.number().map(Self::of_number)) {
            Some(Self::SmallIntegers) if is_large => Self::LargeIntegers,
            most => most.unwrap_or(Self::Floats),
        }
    }

    pub fn of(goal: &Goal) -> Self {
        match goal {
            Goal::Number(x) => Self::of_number(x),
            _ if !goal.operands().is_empty() || goal.is_a_constant() => Self::Computed,
            _ => Self::OtherTerms,
        }
    }

    fn of_number(x: &Number) -> Self {
        let size = approximate(x).abs();
        match x.kind() {
            _ if is_special(x) => Self::Specials,
            _ if size.is_infinite() => Self::PastTheFloats,
            // A shift by 31 is the least operand that is special to a machine.
            Kind::Integer if size < 31.0 => Self::SmallIntegers,
            Kind::Integer => Self::LargeIntegers,
            Kind::Rational => Self::Rationals,
            _ if size == 0.0 || (1e-6..1e6).contains(&size) => Self::Floats,
            _ => Self::ExtremeFloats,
        }
    }

    pub fn are_ordinary(self) -> bool {
        self <= Self::Rationals
    }
}

impl Difference {
    /// `None` if the answers agree, or the goal is not a fair one.
    pub(crate) fn of(
        question: &Question,
        actual: &Answer,
        reference: &mut Reference,
    ) -> Option<Self> {
        let Question { goal, route } = question;
        let expected = reference.answer(goal)?;
        let symptom = Symptom::of(goal, &expected, actual, reference)?;
        let operands = Operands::of_goal(goal, &expected, reference);
        Some(Self {
            goal: goal.clone(),
            route: *route,
            expected,
            actual: actual.clone(),
            symptom,
            operands,
        })
    }

    pub(crate) fn question(&self, goal: Goal) -> Question {
        Question { goal, route: self.route }
    }

    pub(crate) fn is_in_the_last_bit(&self) -> bool {
        self.symptom == Symptom::LastBit
    }

    /// Whether [`function`](Self::function) can give this name.
    pub(crate) fn may_blame(name: &str) -> bool {
        [LITERALS, Goal::unknown().name()].contains(&name)
            || FUNCTORS.iter().any(|it| it.name == name)
    }

    /// The name of the function that is to blame. Where a result prints rightly but is not taken for
    /// the number that it shows, that is the one which made it.
    pub(crate) fn function(&self) -> &str {
        let inner = self.goal.operands().iter().find(|it| Operands::of(it) == Operands::Computed);
        match inner.filter(|_| self.operands == Operands::Computed).unwrap_or(&self.goal) {
            Goal::Compound(name, _) => name,
            _ => LITERALS,
        }
    }
}

impl Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} gives {}, and should give {}", self.goal, self.actual, self.expected)
    }
}

/// As [`Display`], since this is what `unwrap` shows.
impl Debug for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Difference {}
