//! What is true of a goal's operands, so as to say what the goals that go wrong have in common.

use std::array;
use std::ops::BitAnd;

use wamalu::{Kind, Number};

use crate::goals::Goal;
use crate::number::{approximate, is_special};

/// A number, with the float nearest to it.
type Test = fn(&Number, f64) -> bool;

type PairTest = fn([&Number; 2], [f64; 2]) -> bool;

/// Each with its text, where `#` stands for the number. Of two that fit as well, the first is shown.
const OF_A_NUMBER: [(&str, Test); 19] = [
    ("# = 0", |_, x| x == 0.0),
    ("# < 0", |_, x| x < 0.0),
    ("# > 0", |_, x| x > 0.0),
    ("# is nan", |_, x| x.is_nan()),
    ("# is infinite", |it, x| is_special(it) && x.is_infinite()),
    ("# is inf or nan", |it, _| is_special(it)),
    ("# is an integer", |it, _| it.kind() == Kind::Integer),
    ("# is a float", |it, _| it.kind() == Kind::Float),
    ("# is a rational", |it, _| it.kind() == Kind::Rational),
    ("# is no integer", |it, _| it.kind() != Kind::Integer),
    ("# ends in .5", |_, x| x.abs().fract() == 0.5),
    ("# is subnormal", |_, x| x.is_subnormal()),
    ("# is past the floats", |it, x| !is_special(it) && x.is_infinite()),
    ("|#| >= 2^63", |it, x| {
        // The float nearest to 2^63 - 1 is 2^63.
        x.abs() >= 2_f64.powi(63) && it.as_i64().is_none_or(|it| it == i64::MIN)
    }),
    ("|#| >= 2^53", |_, x| x.abs() >= 2_f64.powi(53)),
    ("|#| >= 2^31", |_, x| x.abs() >= 2_f64.powi(31)),
    ("|#| >= 64", |_, x| x.abs() >= 64.0),
    ("|#| = 1", |_, x| x.abs() == 1.0),
    ("|#| < 64", |_, x| x.abs() < 64.0),
];

const OF_A_PAIR: [(&str, PairTest); 5] = [
    ("both are integers", |it, _| it.iter().all(|it| it.kind() == Kind::Integer)),
    ("X = Y", |[x, y], _| x == y),
    ("X and Y round to one float", |_, [x, y]| x == y),
    ("the signs differ", |_, [x, y]| x.min(y) < 0.0 && x.max(y) > 0.0),
    ("the kinds differ", |[x, y], _| x.kind() != y.kind()),
];

/// What each word of [`Features`] is about. The one after these is about the pair.
const SUBJECTS: [&str; 4] = ["X", "Y", "an operand", "the result"];

/// A statement that rules out fewer goals may do so by chance.
const ENOUGH_TO_RULE_OUT: usize = 10;

/// A set of statements about one operation, a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Features([u32; SUBJECTS.len() + 1]);

impl Features {
    pub fn of(goal: &Goal, result: Option<&Number>) -> Self {
        let operand = |index: usize| goal.operands().get(index)?.number();
        let of = |it: Option<&Number>| {
            it.map(|it| (it, approximate(it)))
                .map_or(0, |(it, x)| bits(OF_A_NUMBER.map(|(_, test)| test(it, x))))
        };
        let [x, y, z] = [0, 1, 2].map(|it| of(operand(it)));
        let pair = operand(0).zip(operand(1)).filter(|_| operand(2).is_none()).map(<[_; 2]>::from);
        let pair =
            pair.map_or(0, |it| bits(OF_A_PAIR.map(|(_, test)| test(it, it.map(approximate)))));
        Self([x, y, x | y | z, of(result), pair])
    }

    pub fn includes(self, other: Self) -> bool {
        self & other == other
    }

    /// Each statement by itself, with its text.
    fn statements(self) -> impl Iterator<Item = (Self, String)> {
        let of_numbers = SUBJECTS.into_iter().enumerate().flat_map(|(word, subject)| {
            let texts = OF_A_NUMBER.into_iter().map(move |(text, _)| text.replace('#', subject));
            texts.enumerate().map(move |(bit, text)| (word, bit, text))
        });
        let texts = OF_A_PAIR.into_iter().enumerate();
        let of_the_pair = texts.map(|(bit, (text, _))| (SUBJECTS.len(), bit, text.to_owned()));
        let only = |word, bit| Self(array::from_fn(|it| u32::from(it == word) << bit));
        let all =
            of_the_pair.chain(of_numbers).map(move |(word, bit, text)| (only(word, bit), text));
        all.filter(move |it| self.includes(it.0))
    }

    /// Up to two statements that hold of every `wrong` goal, and that each rule out most of the
    /// `right` ones that are left.
    pub fn condition(wrong: impl Iterator<Item = Self>, mut right: Vec<Self>) -> Vec<String> {
        let Some(common) = wrong.reduce(BitAnd::bitand) else { return Vec::new() };
        let mut condition = Vec::new();
        while condition.len() < 2 && right.len() >= ENOUGH_TO_RULE_OUT {
            let left_by = |it: Self| right.iter().filter(|goal| goal.includes(it)).count();
            match common.statements().min_by_key(|it| left_by(it.0)) {
                Some((best, text)) if 2 * left_by(best) < right.len() => {
                    right.retain(|it| it.includes(best));
                    condition.push(text);
                }
                _ => break,
            }
        }
        condition
    }
}

fn bits<const N: usize>(truths: [bool; N]) -> u32 {
    truths.into_iter().rev().fold(0, |bits, it| bits << 1 | u32::from(it))
}

impl BitAnd for Features {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(array::from_fn(|it| self.0[it] & other.0[it]))
    }
}
