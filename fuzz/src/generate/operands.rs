//! When to draw an operand from the palette, and when to let `wamalu-diff` steer it to an edge.

use wamalu::Evaluable;
use wamalu_diff::edges::integers::word_edge;
use wamalu_diff::edges::operands as shared;

use super::{Dice, Palette, integers, numbers};
use crate::model::{Binary, Unary, Value};
use crate::product::{number, value_of};

pub(super) fn sole_operand(dice: &mut Dice, palette: Palette, function: Unary) -> Value {
    if dice.one_in(2) || palette.is_small() || palette == Palette::Specials {
        return palette.value(dice);
    }
    value_of(&shared::sole(dice, Evaluable::built_in(function.name(), 1).unwrap()))
}

pub(super) fn right_operand(
    dice: &mut Dice,
    palette: Palette,
    function: Binary,
    left: &Value,
) -> Value {
    let (function, x) = (Evaluable::built_in(function.name(), 2).unwrap(), &number(left));
    let steered = match (palette, left) {
        _ if let Some(count) = shared::count(dice, function, x) => Some(value_of(&count)),
        (Palette::Huge, Value::Integer(x)) if dice.one_in(2) => {
            Some(Value::Integer(integers::in_proportion(dice, x)))
        }
        _ if dice.one_in(if palette.is_small() { 12 } else { 2 }) => {
            let (edge, any) = (word_edge(dice), |dice: &mut Dice| number(&palette.value(dice)));
            shared::right(dice, function, x, edge, &any).as_ref().map(value_of)
        }
        _ => None,
    };
    steered.unwrap_or_else(|| palette.value(dice))
}

/// The exponent and the modulus of `powm`. A long modulus has a short exponent, to bound the time.
pub(super) fn exponent_and_modulus(dice: &mut Dice, palette: Palette) -> [Value; 2] {
    let mut operand = || match palette.value(dice) {
        Value::Integer(x) if !dice.one_in(12) => Value::integer(x.unsigned_abs_ref()),
        other if dice.one_in(4) => other,
        _ => Value::integer(integers::near_words(dice).unsigned_abs_ref()),
    };
    let (exponent, modulus) = (operand(), operand());
    let is_slow = exponent.bits().max(modulus.bits()) > 1200;
    [if is_slow { Value::integer(dice.below(300)) } else { exponent }, modulus]
}

/// A number equal or nearly equal to `x`, of any kind and scale that the palette has.
pub(super) fn nearly_equal(dice: &mut Dice, palette: Palette, x: &Value) -> Option<Value> {
    let like = if dice.one_in(2) { x.clone() } else { palette.value(dice) };
    converted(dice, x, &like)
}

/// A number equal or nearly equal to `x`, of the kind and scale of `like`.
pub(super) fn converted(dice: &mut Dice, x: &Value, like: &Value) -> Option<Value> {
    shared::near(dice, &number(x), &number(like)).as_ref().map(value_of)
}

/// A multiple of `y` or a neighbour of one, where a division's rounding turns.
pub(super) fn dividend(dice: &mut Dice, palette: Palette, y: &Value) -> Option<Value> {
    let (edge, any) = (word_edge(dice), |dice: &mut Dice| number(&palette.value(dice)));
    shared::dividend(dice, &number(y), edge, &any).as_ref().map(value_of)
}

/// Another number of the same kind and scale, for which compiled code stays specialised.
pub(super) fn same_type(dice: &mut Dice, palette: Palette, like: &Value) -> Value {
    let integer = match palette {
        _ if palette.is_small() && !dice.one_in(10) => integers::small(dice),
        _ => integers::near_words(dice),
    };
    match like {
        Value::Integer(_) => Value::Integer(integer),
        Value::Decimal(_, scale) => Value::Decimal(integer, *scale),
        Value::Rational(like) => numbers::fraction(integer, like.to_denominator().into()),
        Value::Float(precision, _) if palette == Palette::Specials => {
            numbers::special(dice, *precision)
        }
        Value::Float(precision, _) if palette.is_small() && !dice.one_in(10) => {
            numbers::modest_float(dice, *precision)
        }
        Value::Float(precision, _) => numbers::any_float(dice, *precision),
    }
}
