//! What an engine has, and so what it can fairly be asked.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use wamalu::{Comparison, Evaluable, Flags, Kind, Number, Unit};

use super::Goal;
use crate::number::is_special;

/// The names of the functions that ISO Prolog requires.
const STANDARD: &str = "+ - * / // div rem mod min max ** ^ << >> /\\ \\/ \\ xor abs sign float \
    truncate floor ceiling round float_integer_part float_fractional_part \
    sqrt exp log sin cos tan asin acos atan atan2 pi";

/// A function or a comparison.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Functor {
    pub name: String,
    pub arity: usize,
    /// `None` for a comparison.
    pub function: Option<Evaluable>,
}

/// All that the unit knows under any name, but `roundtoward/2`, which takes an atom.
pub static FUNCTORS: LazyLock<Vec<Functor>> = LazyLock::new(|| {
    let mut all = Vec::new();
    for unit in Flags::DIALECTS.iter().filter_map(|it| Flags::dialect(it)).map(Unit::new) {
        for (name, function) in unit.evaluables().filter(|it| it.1 != Evaluable::ROUNDTOWARD) {
            let (name, arity) = (name.to_owned(), function.arity());
            let functor = Functor { name, arity, function: Some(function) };
            if !all.contains(&functor) {
                all.push(functor);
            }
        }
    }
    let comparison = |it: Comparison| Functor { name: it.name().into(), arity: 2, function: None };
    all.extend(Comparison::ALL.map(comparison));
    all
});

impl Functor {
    /// The function at the top of a goal.
    pub fn function_of(goal: &Goal) -> Option<Evaluable> {
        let (name, arity) = (goal.name(), goal.operands().len());
        Evaluable::built_in(name, arity)
            .or_else(|| FUNCTORS.iter().find(|it| it.name == name && it.arity == arity)?.function)
    }

    /// Whether ISO Prolog requires it.
    pub fn is_standard(&self) -> bool {
        self.function.is_none() || STANDARD.split(' ').any(|it| it == self.name) && self.is_usual()
    }

    /// Whether its name alone stands for it: `log` for `log/1`, and `-` for both `-/1` and `-/2`.
    fn is_usual(&self) -> bool {
        let has_fewer = |it: &Self| it.name == self.name && it.arity < self.arity;
        !self.name.starts_with(char::is_alphabetic) || !FUNCTORS.iter().any(has_fewer)
    }
}

/// What an engine has: its functions, its kinds of number and the flags that it follows.
///
/// Its numbers are integers, floats unless [it has none](Self::without_floats), and whatever else
/// its functions can make: rationals with `rdiv`, say, or infinities with `inf`.
#[derive(Clone, Debug)]
pub struct Profile {
    pub(crate) flags: Flags,
    pub(crate) functors: Vec<&'static Functor>,
    pub(crate) integers: Option<RangeInclusive<i128>>,
    pub(crate) has_floats: bool,
    pub(crate) has_terms: bool,
    /// The significant digits that it prints of a float, if those are too few to tell all apart.
    pub(crate) float_digits: Option<usize>,
}

impl Profile {
    /// An engine that follows these flags, with ISO Prolog's functions and comparisons, floats, and
    /// unbounded integers.
    pub fn new(flags: Flags) -> Self {
        static FUNCTORS_OF_ISO: LazyLock<Vec<&Functor>> =
            LazyLock::new(|| FUNCTORS.iter().filter(|it| it.is_standard()).collect());
        let functors = FUNCTORS_OF_ISO.clone();
        Self {
            flags,
            functors,
            integers: None,
            has_floats: true,
            has_terms: true,
            float_digits: None,
        }
    }

    /// With only these functions and comparisons, such as `"+ -/2 mod log/2 =<"`. A name alone means
    /// its least arity, but `+` and `-` mean both. A name that the unit lacks is left out.
    #[must_use]
    pub fn with_functions(mut self, names: &str) -> Self {
        let is_named = |functor: &Functor, word: &str| match word.strip_prefix(&*functor.name) {
            Some("") => functor.is_usual(),
            Some(rest) => {
                rest.strip_prefix('/').and_then(|it| it.parse().ok()) == Some(functor.arity)
            }
            None => false,
        };
        let words: Vec<_> = names.split_whitespace().collect();
        self.functors =
            FUNCTORS.iter().filter(|it| words.iter().any(|word| is_named(it, word))).collect();
        self
    }

    /// With bounded integers. Past this range, `evaluation_error(int_overflow)` is the right answer.
    #[must_use]
    pub fn with_integers<T: Into<i128>>(mut self, range: RangeInclusive<T>) -> Self {
        let (least, greatest) = range.into_inner();
        self.integers = Some(least.into()..=greatest.into());
        self
    }

    /// With no float among the operands.
    #[must_use]
    pub fn without_floats(mut self) -> Self {
        self.has_floats = false;
        self
    }

    /// With no unbound variable and no unknown atom among the operands.
    #[must_use]
    pub fn without_other_terms(mut self) -> Self {
        self.has_terms = false;
        self
    }

    /// The flags that it follows.
    pub fn flags(&self) -> &Flags {
        &self.flags
    }

    /// The name and the arity of each of its functions.
    pub fn functions(&self) -> impl Iterator<Item = (&str, usize)> {
        self.functors.iter().filter(|it| it.function.is_some()).map(|it| (&*it.name, it.arity))
    }

    pub(crate) fn has(&self, function: Evaluable) -> bool {
        self.functors.iter().any(|it| it.function == Some(function))
    }

    pub(crate) fn has_kind(&self, kind: Kind) -> bool {
        match kind {
            Kind::Integer => true,
            Kind::Float => self.has_floats,
            Kind::Float32 => self.has(Evaluable::FLOAT32),
            Kind::Decimal => self.has(Evaluable::DECIMAL),
            Kind::Rational => self.has(Evaluable::RDIV),
            _ => false,
        }
    }

    /// Whether it is an integer past the bounds, or a rational with such a part.
    pub(crate) fn overflows(&self, x: &Number) -> bool {
        let Some(range) = &self.integers else { return false };
        let is_outside = |x: &Number| !i128::try_from(x).is_ok_and(|x| range.contains(&x));
        match x.kind() {
            Kind::Integer => is_outside(x),
            _ => x.to_rational_parts().is_some_and(|it| is_outside(&it.0) || is_outside(&it.1)),
        }
    }

    /// Whether the number can be written as an operand.
    pub(crate) fn admits(&self, x: &Number) -> bool {
        let is_nameable = match x.as_f64() {
            Some(x) if x.is_nan() => self.has(Evaluable::NAN),
            Some(x) if x.is_infinite() => self.has(Evaluable::INF),
            _ => !is_special(x),
        };
        is_nameable && self.has_kind(x.kind()) && !self.overflows(x)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn functions_are_named_with_or_without_an_arity() {
        let profile = Profile::new(Flags::ISO).with_functions("- +/2 / log round/2 < no_such");
        let mut functions: Vec<_> = profile.functions().collect();
        functions.sort_unstable();
        assert_eq!(functions, [("+", 2), ("-", 1), ("-", 2), ("/", 2), ("log", 1), ("round", 2)]);
        assert_eq!(profile.functors.len(), functions.len() + 1);
    }
}
