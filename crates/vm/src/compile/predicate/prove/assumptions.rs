//! What is known of numbers that are only symbols, and whether it can all be true.

use alloc::vec::Vec;
use core::cmp::Ordering::{Equal, Greater, Less};

use wamalu_opcode::{BuiltIn, Class, Comparison, Local};
use wamalu_value::{Context, Kind, Number, Rules, ops};

use crate::compile::emitter::fold;
use crate::compile::predicate::signature::Sort;
use crate::rules::general;

/// A proof is given up after this many values or assumptions, which keeps its cost bounded.
const MAX_ASSUMPTIONS: usize = 256;

/// A value. The same computation on the same inputs has the same symbol.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Symbol {
    /// What a local held at the start of the proof.
    Local(Local, Sort),
    /// A place among the derivations.
    Derived(usize),
}

#[derive(Clone, PartialEq)]
enum Derivation {
    Constant(Number),
    Result(BuiltIn, Vec<Symbol>),
    Empty,
    Head(Symbol),
    Tail(Symbol),
}

/// Why a run on symbols goes no further.
#[derive(PartialEq)]
pub(super) enum DeadEnd {
    Fails,
    Unknown,
}

#[derive(Clone, Copy)]
enum Assumption {
    Order(Order),
    /// Of a value that might have been a list.
    Number(Symbol),
    Identity {
        left: Symbol,
        right: Symbol,
        holds: bool,
    },
    Membership {
        value: Symbol,
        class: Class,
        holds: bool,
    },
}

/// The comparison holds of two values, or else `unordered` is set and one is a NaN.
#[derive(Clone, Copy)]
struct Order {
    left: Symbol,
    comparison: Comparison,
    right: Symbol,
    /// As a NaN is.
    unordered: bool,
}

impl Order {
    fn mirrored(self) -> Self {
        Self { left: self.right, comparison: self.comparison.mirrored(), right: self.left, ..self }
    }
}

fn opposite(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Equal => Comparison::NotEqual,
        Comparison::NotEqual => Comparison::Equal,
        Comparison::Less => Comparison::GreaterOrEqual,
        Comparison::GreaterOrEqual => Comparison::Less,
        Comparison::Greater => Comparison::LessOrEqual,
        Comparison::LessOrEqual => Comparison::Greater,
    }
}

pub(super) struct Assumptions {
    rules: Rules,
    derivations: Vec<Derivation>,
    assumed: Vec<Assumption>,
    /// Once this is set, a result that has not been computed before is unknown: it might be an error.
    pub(super) is_sealed: bool,
}

impl Assumptions {
    pub(super) fn new(rules: Rules) -> Self {
        Self { rules, derivations: Vec::new(), assumed: Vec::new(), is_sealed: false }
    }

    pub(super) fn count(&self) -> usize {
        self.assumed.len()
    }

    /// Takes back all but the first so many assumptions.
    pub(super) fn truncate(&mut self, count: usize) {
        self.assumed.truncate(count);
    }

    pub(super) fn constant(&mut self, number: &Number) -> Result<Symbol, DeadEnd> {
        self.symbol(Derivation::Constant(number.clone()))
    }

    pub(super) fn empty(&mut self) -> Result<Symbol, DeadEnd> {
        self.symbol(Derivation::Empty)
    }

    /// Assumes that a value is a list cell, and gives its head and its tail.
    pub(super) fn split(&mut self, list: Symbol) -> Result<[Symbol; 2], DeadEnd> {
        require(self.may_be_a_list(list))?;
        let empty = self.empty()?;
        self.identify([list, empty], false)?;
        Ok([self.symbol(Derivation::Head(list))?, self.symbol(Derivation::Tail(list))?])
    }

    fn may_be_a_list(&self, value: Symbol) -> bool {
        let is_word = match value {
            Symbol::Local(_, sort) => sort == Sort::Word,
            Symbol::Derived(it) => {
                !matches!(self.derivations[it], Derivation::Constant(_) | Derivation::Result(..))
            }
        };
        is_word
            && !self
                .assumed
                .iter()
                .any(|it| matches!(*it, Assumption::Number(known) if known == value))
    }

    /// Assumes that a value has been an operand of arithmetic, which for a list is an error.
    pub(super) fn evaluate(&mut self, value: Symbol) -> Result<Symbol, DeadEnd> {
        match self.may_be_a_list(value) {
            true if self.is_sealed => Err(DeadEnd::Unknown),
            true => self.add(Assumption::Number(value)).map(|()| value),
            false => Ok(value),
        }
    }

    /// The operands are in the order of their evaluation.
    pub(super) fn result(
        &mut self,
        operation: BuiltIn,
        operands: Vec<Symbol>,
    ) -> Result<Symbol, DeadEnd> {
        let numbers: Option<Vec<_>> = operands.iter().map(|&it| self.known(it)).collect();
        let folded = numbers.and_then(|numbers| fold(operation, numbers, &self.rules));
        self.symbol(folded.map_or(Derivation::Result(operation, operands), Derivation::Constant))
    }

    fn symbol(&mut self, derivation: Derivation) -> Result<Symbol, DeadEnd> {
        if let Some(index) = self.derivations.iter().position(|it| *it == derivation) {
            return Ok(Symbol::Derived(index));
        }
        if self.derivations.len() == MAX_ASSUMPTIONS
            || self.is_sealed && matches!(derivation, Derivation::Result(..))
        {
            return Err(DeadEnd::Unknown);
        }
        self.derivations.push(derivation);
        Ok(Symbol::Derived(self.derivations.len() - 1))
    }

    fn known(&self, symbol: Symbol) -> Option<&Number> {
        let Symbol::Derived(index) = symbol else { return None };
        if let Derivation::Constant(number) = &self.derivations[index] {
            Some(number)
        } else {
            None
        }
    }

    /// Assumes that a comparison holds, or that it does not.
    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        [left, right]: [Symbol; 2],
        holds: bool,
    ) -> Result<(), DeadEnd> {
        let order = |comparison, unordered| Order { left, comparison, right, unordered };
        match self.known(left).zip(self.known(right)) {
            Some((x, y)) => {
                require(general::compare(comparison, x, y, &Context::of(&self.rules)) == holds)
            }
            None if holds => {
                self.assume_order(order(comparison, comparison == Comparison::NotEqual))
            }
            // A NaN fails a comparison and its opposite too.
            None if self.rules.flags.admits_nan() => Ok(()),
            None => self.assume_order(order(opposite(comparison), false)),
        }
    }

    /// Assumes that two numbers are identical, or that they are not.
    pub(super) fn identify(
        &mut self,
        [left, right]: [Symbol; 2],
        holds: bool,
    ) -> Result<(), DeadEnd> {
        if left == right || self.known(left).and(self.known(right)).is_some() {
            return require((left == right) == holds);
        }
        require(!self.assumed.iter().any(|assumption| {
            matches!(*assumption, Assumption::Identity { left: x, right: y, holds: held }
                if held != holds && ([x, y] == [left, right] || [y, x] == [left, right]))
        }))?;
        self.add(Assumption::Identity { left, right, holds })?;
        // A NaN is identical to a NaN.
        let unordered = self.rules.flags.admits_nan();
        let equal = Order { left, comparison: Comparison::Equal, right, unordered };
        if holds { self.assume_order(equal) } else { Ok(()) }
    }

    /// Assumes that a number is of a class, or that it is not.
    pub(super) fn classify(
        &mut self,
        value: Symbol,
        class: Class,
        holds: bool,
    ) -> Result<(), DeadEnd> {
        self.add(Assumption::Membership { value, class, holds })?;
        let allows = |kind, assumption: &Assumption| match *assumption {
            Assumption::Membership { value: it, class, holds } if it == value => {
                general::is_of(class, kind) == holds
            }
            _ => true,
        };
        let is_possible = |kind| {
            self.known(value).is_none_or(|it| it.kind() == kind)
                && self.assumed.iter().all(|it| allows(kind, it))
        };
        require(
            [Kind::Integer, Kind::Rational, Kind::Decimal, Kind::Float32, Kind::Float]
                .into_iter()
                .any(is_possible),
        )
    }

    fn assume_order(&mut self, new: Order) -> Result<(), DeadEnd> {
        let refutes = |old: Order| {
            [old, old.mirrored()]
                .into_iter()
                .any(|it| self.contradict(it, new) || self.contradict(it, new.mirrored()))
        };
        require(
            !self
                .assumed
                .iter()
                .any(|assumption| matches!(*assumption, Assumption::Order(old) if refutes(old))),
        )?;
        self.add(Assumption::Order(new))
    }

    fn add(&mut self, assumption: Assumption) -> Result<(), DeadEnd> {
        if self.assumed.len() == MAX_ASSUMPTIONS {
            return Err(DeadEnd::Unknown);
        }
        self.assumed.push(assumption);
        Ok(())
    }

    fn contradict(&self, one: Order, other: Order) -> bool {
        let both_accept = |it| one.comparison.accepts(it) && other.comparison.accepts(it);
        let overlap =
            [Less, Equal, Greater].into_iter().any(both_accept) || one.unordered && other.unordered;
        let is_below = |below: Order, above: Order| {
            let bounds = self.known(below.right).zip(self.known(above.right));
            !below.comparison.accepts(Greater)
                && !above.comparison.accepts(Less)
                && bounds.is_some_and(|(low, high)| self.are_apart(low, high, both_accept(Equal)))
        };
        one.left == other.left
            && if one.right == other.right {
                !overlap
            } else {
                is_below(one, other) || is_below(other, one)
            }
    }

    /// Whether nothing is at most `low` and at least `high`. A comparison widens, and may round the
    /// two to one float, or round a number differently against each.
    fn are_apart(&self, low: &Number, high: &Number, may_touch: bool) -> bool {
        let cx = &Context::of(&self.rules);
        let stay_apart = |convert: fn(&Number, &Context<'_>) -> ops::Answer| {
            convert(low, cx)
                .ok()
                .zip(convert(high, cx).ok())
                .is_some_and(|(x, y)| general::compare(Comparison::Less, &x, &y, cx))
        };
        if low.kind() == high.kind() {
            return general::compare(Comparison::Less, low, high, cx)
                && (!may_touch || stay_apart(ops::float32) && stay_apart(ops::float));
        }
        let [low, high] = [low, high].map(|it| ops::float32(it, cx).ok()?.as_f32());
        low.zip(high).is_some_and(|(low, high)| low.next_up() < high)
    }
}

fn require(is_possible: bool) -> Result<(), DeadEnd> {
    if is_possible { Ok(()) } else { Err(DeadEnd::Fails) }
}
