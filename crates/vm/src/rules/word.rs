//! The rule on machine words: what each [`Op`] does.

use wamalu_opcode::BuiltIn;
use wamalu_value::Division::{FlooredQuotient, Modulo, Quotient, Remainder};
use wamalu_value::float::{self, Precision};
use wamalu_value::inline::{self, Inline, Tag};
use wamalu_value::word::{self, Reciprocal, Word};
use wamalu_value::{Flags, Number, Rules};

use super::Op;
use crate::heap::HeapWord;

/// Why a run ends early.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stop {
    /// A comparison did not hold.
    Failed,
    /// A slower evaluator must answer.
    FallBack,
}

/// A value as a word and as a float. An operation reads the half that it wants, and the optimiser
/// drops the other.
#[derive(Clone, Copy)]
pub(crate) struct Untagged<W> {
    pub(crate) word: W,
    pub(crate) float: f64,
}

impl<W: Word> Untagged<W> {
    #[inline(always)]
    pub(crate) fn from_float(float: f64) -> Self {
        Self { word: W::holding_float(float), float }
    }

    #[inline(always)]
    pub(crate) fn from_bits(bits: W) -> Self {
        Self { word: bits, float: bits.held_float() }
    }
}

/// An evaluable on two small numbers, if it is one [`Op`] for them, and that answers.
#[inline(always)]
pub(crate) fn apply(operation: BuiltIn, x: &Number, y: &Number, rules: &Rules) -> Option<Number> {
    if !rules.admit_every_word(i64::BITS) {
        return None;
    }
    match (Inline::of(x), Inline::of(y)) {
        (Some(m), Some(n)) if operation != BuiltIn::ExactRatio => {
            Some(apply_inline(operation, m, n, &rules.flags)?.into_number(&rules.flags))
        }
        _ if inline::is_on_the_heap(x) => None,
        _ => apply_to_ratios(operation, x, y),
    }
}

/// [`apply`], where the limits admit every word.
#[inline(always)]
pub(crate) fn apply_inline(
    operation: BuiltIn,
    x: Inline<i64>,
    y: Inline<i64>,
    flags: &Flags,
) -> Option<Inline<i64>> {
    if (x.tag, y.tag) == (Tag::INTEGER, Tag::INTEGER) {
        let [x, y] = [Untagged::from_bits(x.bits), Untagged::from_bits(y.bits)];
        let result = execute(Op::on_integers(operation)?, x, y, Reciprocal::default());
        return Some(Inline::of_integer(result.ok()?.word));
    }
    if !flags.rounds_to_nearest() {
        return None;
    }
    let widen = |x: Inline<i64>| match x.tag {
        Tag::INTEGER => Some(Untagged::from_bits(i64::holding_float(x.bits as f64))),
        tag => (tag == Tag::FLOAT).then_some(Untagged::from_bits(x.bits)),
    };
    let result = execute(Op::on_floats(operation)?, widen(x)?, widen(y)?, Reciprocal::default());
    Some(Inline { tag: Tag::FLOAT, bits: result.ok()?.word })
}

/// An evaluable on one small number, if it is one [`Op`] under any flags, and that answers.
#[inline(always)]
pub(crate) fn apply_to_one(operation: BuiltIn, x: Inline<i64>) -> Option<Inline<i64>> {
    let op = match (operation, x.tag) {
        (BuiltIn::Abs, Tag::INTEGER) => Op::Abs,
        (BuiltIn::Abs, Tag::FLOAT) => Op::FloatAbs,
        _ => return None,
    };
    let operand = Untagged::from_bits(x.bits);
    Some(Inline { bits: execute(op, operand, operand, Reciprocal::default()).ok()?.word, ..x })
}

/// An evaluable on two small rationals or integers, if it has a rule for them and that answers.
#[inline(never)]
fn apply_to_ratios(operation: BuiltIn, x: &Number, y: &Number) -> Option<Number> {
    let (x, y) = (inline::small_ratio(x)?, inline::small_ratio(y)?);
    inline::of_small_ratio(match operation {
        BuiltIn::Add => x.plus(1, y),
        BuiltIn::Subtract => x.plus(-1, y),
        BuiltIn::Multiply => x.times(y),
        BuiltIn::ExactRatio => x.over(y),
        _ => None,
    }?)
}

/// Carries out one operation. Where `op` is a constant, as in most handlers, this shrinks to one
/// arm. Unoptimised it must stay a call, or every handler would hold all of it.
#[cfg_attr(not(debug_build), inline(always))]
pub(crate) fn execute<W: Word>(
    op: Op,
    left: Untagged<W>,
    right: Untagged<W>,
    reciprocal: Reciprocal,
) -> Result<Untagged<W>, Stop> {
    let (m, n) = (left.word, right.word);
    let (x, y) = (left.float, right.float);
    match op {
        Op::Add => a_word(word::add(m, n)),
        Op::Subtract => a_word(word::subtract(m, n)),
        Op::Multiply => a_word(word::multiply(m, n)),
        // An arm each, or a caller that chooses `op` would have to choose again here.
        Op::Divide(Quotient) => a_word(word::divide(Quotient, m, n)),
        Op::Divide(FlooredQuotient) => a_word(word::divide(FlooredQuotient, m, n)),
        Op::Divide(Remainder) => a_word(word::divide(Remainder, m, n)),
        Op::Divide(Modulo) => a_word(word::divide(Modulo, m, n)),
        Op::DivideByConstant(division) => {
            a_word(Some(reciprocal.divide(division, m.low_half(), n.low_half()).into()))
        }
        Op::WholeQuotient => a_word(word::divide(Quotient, m, n).filter(|&it| it * n == m)),
        Op::And => a_word(Some(m & n)),
        Op::Or => a_word(Some(m | n)),
        Op::Xor => a_word(Some(m ^ n)),
        Op::ShiftLeft => a_word(word::shift_left(m, n)),
        Op::ShiftRight => a_word(word::shift_right(m, n)),
        Op::Min => a_word(Some(m.min(n))),
        Op::Max => a_word(Some(m.max(n))),
        Op::Abs => a_word(word::abs(m)),
        Op::Sign => a_word(Some(m.signum())),
        Op::Gcd => a_word(word::gcd(m, n)),
        Op::Power => a_word(word::power(m, n)),
        Op::Msb => a_count(m.is_positive().then(|| W::BITS - 1 - m.leading_zeros())),
        Op::Lsb => a_count(m.is_positive().then(|| m.trailing_zeros())),
        Op::Popcount => a_count((!m.is_negative()).then(|| m.count_ones())),
        Op::Halve => a_word((m.low_half() & 1 == 0).then(|| m >> 1)),
        Op::Difference => {
            let points = |it: W| HeapWord(it.low_half()).index().is_some();
            a_word((m == n || !(points(m) && points(n))).then(|| m ^ n))
        }
        Op::Test(comparison) => passing(comparison.holds(m, n), left),
        Op::ToFloat => m.to_i64().map_or(Err(Stop::FallBack), |m| a_finite_float(m as f64)),
        Op::ToFloatExactly => {
            m.to_i64().and_then(float::exactly).map_or(Err(Stop::FallBack), a_finite_float)
        }
        Op::ToWord(rounding) => a_word(float::round_to_word(rounding, x).map(Into::into)),
        Op::ToSingle => a_float(Precision::Single.round(x)),
        Op::FloatAdd => a_float(x + y),
        Op::FloatSubtract => a_float(x - y),
        Op::FloatMultiply => a_float(x * y),
        Op::FloatDivide => a_float(x / y),
        Op::FloatRemainder(division) => a_float(float::exact_remainder(division, x, y)),
        Op::FloatMin => a_finite_float(float::min(x, y)),
        Op::FloatMax => a_finite_float(float::max(x, y)),
        Op::FloatAbs => a_finite_float(x.abs()),
        Op::FloatSign => a_finite_float(float::sign(x)),
        Op::FloatCopySign => a_finite_float(x.copysign(y)),
        Op::FloatRound(rounding) => a_finite_float(float::round(rounding, x)),
        Op::FloatTest(comparison) => passing(comparison.holds(x, y), left),
        Op::FloatIdentical => passing(x.to_bits() == y.to_bits(), left),
        Op::Elementary(function) => a_float(function.under_any_flags(x, y)),
    }
}

#[inline(always)]
fn passing<W>(holds: bool, value: Untagged<W>) -> Result<Untagged<W>, Stop> {
    if holds { Ok(value) } else { Err(Stop::Failed) }
}

#[inline(always)]
fn a_word<W: Word>(result: Option<W>) -> Result<Untagged<W>, Stop> {
    result.map_or(Err(Stop::FallBack), |word| Ok(Untagged::from_bits(word)))
}

#[inline(always)]
fn a_count<W: Word>(result: Option<u32>) -> Result<Untagged<W>, Stop> {
    a_word(result.map(|count| i64::from(count).into()))
}

#[inline(always)]
fn a_float<W: Word>(result: f64) -> Result<Untagged<W>, Stop> {
    // This test stays in the float registers, where `is_finite` does not.
    if result.abs() <= f64::MAX { a_finite_float(result) } else { Err(Stop::FallBack) }
}

#[inline(always)]
fn a_finite_float<W: Word>(float: f64) -> Result<Untagged<W>, Stop> {
    Ok(Untagged::from_float(float))
}
