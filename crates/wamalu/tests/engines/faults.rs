//! Where an engine is wrong, and its dialect is not. The manual lists the same.

use std::fmt;

use wamalu::text::{self, Answer, Query, Tree};
use wamalu::{Flags, Kind, Limits, Number, Unit};

use crate::engine::CRASH;

/// A reason, and the disputes that it explains.
pub type Fault = (&'static str, fn(&Dispute) -> bool);

const OVERFLOW: &str = "evaluation_error(float_overflow)";

const SHIFTS_THE_SIGN_OUT: Fault = ("a long shift of a negative integer gives 0, not -1", |it| {
    it.is("<< >>") && (it.ours, it.theirs) == ("-1", "0")
});

const KEEPS_WHOLE_RATIONALS: Fault =
    ("a whole rational prints as an integer, but is not taken for one", |it| {
        let is_of_rationals = |text: &str| text.contains("rdiv") || text.contains("rational");
        it.kinds()
            .zip(&it.texts)
            .any(|(kind, text)| kind == Some(Kind::Integer) && is_of_rationals(text))
    });

pub const OF_SWI: &[Fault] = &[
    SHIFTS_THE_SIGN_OUT,
    ("a shift by -2^63 does not shift", |it| {
        it.is("<< >>") && it.operands[1] == i64::MIN.to_string()
    }),
    ("`/` rounds large integers before it divides them", |it| {
        it.is("/") && it.comes_of_rounding_operands()
    }),
    ("a rational halfway between two floats is not rounded to even", |it| {
        it.kinds().any(|kind| kind == Some(Kind::Rational)) && it.comes_of_rounding_operands()
    }),
    ("`erfc` is worked out as 1 - erf, and loses digits", |it| {
        it.is("erfc") && it.value(&format!("1 - erf({})", it.operands[0])) == it.theirs
    }),
    ("the float 2^63 rounds to 2^63 - 1", |it| {
        it.is("round integer")
            && (it.ours, it.theirs) == ("9223372036854775808", "9223372036854775807")
    }),
    ("`powm` does not check that its operands are integers", |it| {
        it.is("powm") && it.kinds().any(|kind| kind != Some(Kind::Integer))
    }),
    ("it crashes or never answers, as such a `powm` can make it", |it| it.theirs == CRASH),
    (
        "an exponent or a shift count past 64 bits is a resource error, though the answer is small",
        |it| it.is("^ ** << >>") && it.theirs == "resource_error(stack)",
    ),
    ("a rational exponent with a part past 32 bits is taken for a float", |it| {
        let is_long =
            |(above, below): (&str, &str)| above.parse::<i32>().and(below.parse::<i32>()).is_err();
        it.is("^ **") && it.operands[1].split_once('r').is_some_and(is_long)
    }),
    ("`getbit` takes a negative integer where the place is past 64 bits", |it| {
        it.is("getbit") && it.theirs == "0" && it.operands[1].parse::<i64>().is_err()
    }),
    ("an exact number too large for a float is equal to infinity", |it| {
        it.is("=:= =\\= < > =< >= min max")
            && it.operands.iter().any(|it| it.ends_with("Inf"))
            && it.has_huge_operand()
    }),
    (
        "`min(inf, inf)`, `max(inf, inf)` and `inf / nan` overflow, and `-0.0 / inf` loses its sign",
        |it| match it.operands[..] {
            [x, y] if it.is("min max") => x == y && x.ends_with("Inf") && it.theirs == OVERFLOW,
            [x, "1.5NaN"] => it.is("/") && x.ends_with("Inf") && it.theirs == OVERFLOW,
            [_, y] => it.is("/") && y.ends_with("Inf") && (it.ours, it.theirs) == ("-0.0", "0.0"),
            _ => false,
        },
    ),
    KEEPS_WHOLE_RATIONALS,
];

pub const OF_SCRYER: &[Fault] = &[
    SHIFTS_THE_SIGN_OUT,
    ("a large integer or a rational is misrounded to a float", |it| {
        it.comes_of_rounding_operands()
    }),
    ("a long float literal is misread", |it| {
        let bits = |line: &str| line.parse().ok().map(f64::to_bits);
        it.name.is_empty()
            && bits(it.ours).zip(bits(it.theirs)).is_some_and(|(x, y)| x.abs_diff(y) == 1)
    }),
    KEEPS_WHOLE_RATIONALS,
    ("`<<` blames its right operand for its left", |it| {
        it.is("<<") && it.theirs == format!("type_error(integer,{})", it.operands[1])
    }),
    ("the float 2^55 rounds to an integer of the other sign", |it| {
        it.is("truncate floor ceiling round")
            && it.ours != it.theirs
            && [it.ours, it.theirs]
                .iter()
                .all(|line| line.trim_start_matches('-') == "36028797018963968")
    }),
    ("a zero that prints as 0.0 has a sign in `atan2`", |it| {
        it.is("atan2") && it.operands[0] == "0.0" && it.theirs.strip_prefix('-') == Some(it.ours)
    }),
    ("of two errors that both apply, it raises the other", |it| {
        let both_are = |kind| it.ours.starts_with(kind) && it.theirs.starts_with(kind);
        let has_rational = it.kinds().any(|kind| kind == Some(Kind::Rational));
        it.is("gcd")
            && both_are("type_error")
            && it.theirs.ends_with(&format!(",{})", it.operands[1]))
            || it.is("sqrt / ^ **")
                && both_are("evaluation_error")
                && (it.has_huge_operand() || has_rational)
    }),
];

/// One operation on which the two sides disagree.
pub struct Dispute<'a> {
    pub flags: Flags,
    pub name: &'a str,
    /// Each operand as it was written, and its line.
    pub texts: Vec<&'a str>,
    pub operands: Vec<&'a str>,
    pub ours: &'a str,
    pub theirs: &'a str,
}

impl Dispute<'_> {
    fn is(&self, names: &str) -> bool {
        names.split(' ').any(|name| name == self.name)
    }

    fn answer(&self, goal: &str) -> Option<Answer> {
        let tree = Tree::parse_with(goal, &self.flags, &Limits::DEFAULT).ok()?;
        Query::new(tree).ok()?.evaluate(&mut Unit::new(self.flags), &mut []).ok()
    }

    fn number(&self, goal: &str) -> Option<Number> {
        if let Answer::Value(value) = self.answer(goal)? { Some(value) } else { None }
    }

    fn value(&self, goal: &str) -> String {
        match self.answer(goal) {
            Some(Answer::Value(value)) => value.display(&self.flags).to_string(),
            answer => answer.map(|it| (it == Answer::True).to_string()).unwrap_or_default(),
        }
    }

    fn kinds(&self) -> impl Iterator<Item = Option<Kind>> {
        self.operands.iter().map(|it| Some(self.number(it)?.kind()))
    }

    fn has_huge_operand(&self) -> bool {
        self.operands.iter().any(|it| {
            !it.contains('.')
                && self.number(it).is_some()
                && self.number(&format!("float({it})")).is_none()
        })
    }

    /// Whether the engine's answer is ours for floats next to the operands that may have to be rounded.
    fn comes_of_rounding_operands(&self) -> bool {
        let mut choices = vec![Vec::new()];
        for &operand in &self.operands {
            let mut stand_ins = vec![operand.to_owned()];
            if !operand.contains('.')
                && let Some(x) =
                    self.number(&format!("float({operand})")).and_then(|it| it.as_f64())
                && operand.parse::<i64>().ok().is_none_or(|it| it.unsigned_abs() > 1 << 53)
            {
                stand_ins.extend(
                    [x.next_down(), x, x.next_up()].map(|it| Number::from_f64(it).to_string()),
                );
            }
            let extended = |before: &Vec<String>| {
                stand_ins
                    .iter()
                    .map(|it| [&before[..], std::slice::from_ref(it)].concat())
                    .collect::<Vec<_>>()
            };
            choices = choices.iter().flat_map(extended).collect();
        }
        choices.iter().any(|it| {
            self.value(&format!("{}({})", text::quote(self.name), it.join(", "))) == self.theirs
        })
    }
}

impl fmt::Display for Dispute<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, operands, ours, theirs, texts, .. } = self;
        write!(f, "{name}({})\tours {ours}\ttheirs {theirs}, from {texts:?}", operands.join(", "))
    }
}
