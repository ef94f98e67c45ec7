//! An operand chosen for its function and for the other operand, so that the result lands on an edge.

use malachite_base::num::arithmetic::traits::Floor;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::{Dice, Palette, integers, numbers};
use crate::model::{Binary, Precision, Unary, Value};
use crate::oracle::rational;

pub(super) fn sole_operand(dice: &mut Dice, palette: Palette, function: Unary) -> Value {
    if dice.one_in(2) || palette.is_small() || palette == Palette::Specials {
        return palette.value(dice);
    }
    let precision = dice.pick(&[Precision::Double, Precision::Single]);
    match function {
        Unary::Round(_) | Unary::Integer | Unary::IntegerPart | Unary::FractionalPart => {
            let scale = dice.pick(&[1, 1, 2, 3, 18, 19, 38, 39]);
            match dice.below(5) {
                0 | 1 => numbers::decimal_tie(dice, scale),
                2 | 3 => numbers::float_tie(dice, precision),
                _ => Value::Decimal(integers::word_limit(dice), scale),
            }
        }
        Unary::Float | Unary::Float32 if dice.one_in(2) => numbers::decimal_float_tie(dice),
        Unary::Float => Value::Integer(integers::float_tie(dice, Precision::Double)),
        Unary::Float32 => Value::Integer(integers::float_tie(dice, Precision::Single)),
        Unary::IntegerSqrt => {
            let root = integers::any(dice);
            Value::Integer(&root * &root + integers::nudge(dice))
        }
        Unary::Numerator | Unary::Denominator => numbers::any_decimal(dice),
        Unary::Decimal | Unary::Elementary(_) | Unary::Rational | Unary::Rationalize => {
            numbers::any_float(dice, precision)
        }
        _ => Value::Integer(integers::word_limit(dice)),
    }
}

pub(super) fn right_operand(
    dice: &mut Dice,
    palette: Palette,
    function: Binary,
    left: &Value,
) -> Value {
    let steered = match function {
        Binary::Power | Binary::ShiftLeft | Binary::ShiftRight if !dice.one_in(8) => {
            Some(Value::integer(count(dice, function, left)))
        }
        Binary::Places(_) | Binary::DecimalPlaces if !dice.one_in(16) => {
            Some(Value::integer(places(dice, left)))
        }
        Binary::GetBit if !dice.one_in(4) => {
            Some(Value::integer(dice.between(0, left.bits() as i64 + 1)))
        }
        _ if let (Palette::Huge, Value::Integer(x)) = (palette, left)
            && dice.one_in(2) =>
        {
            Some(Value::Integer(integers::in_proportion(dice, x)))
        }
        _ if dice.one_in(if palette.is_small() { 12 } else { 2 }) => {
            for_an_edge(dice, palette, function, left)
        }
        _ => None,
    };
    steered.unwrap_or_else(|| palette.value(dice))
}

/// An exponent or a shift: small, or such that the result just fits or just misses a word.
fn count(dice: &mut Dice, function: Binary, left: &Value) -> i64 {
    let bits = left.bits().max(1) as i64;
    let word = dice.pick(&[64, 128]);
    dice.between(-1, 1)
        + match (dice.below(4), function) {
            (0, Binary::Power) => word / bits,
            (_, Binary::Power) => dice.between(-1, 4),
            (0, _) => dice.pick(&[word - bits, bits - word, word, -word, bits, -bits]),
            (1, _) => dice.between(-200, 200),
            _ => dice.between(0, 12),
        }
}

/// Mostly few, or just fewer than the number has, so that ties are common.
fn places(dice: &mut Dice, x: &Value) -> i64 {
    match (dice.below(8), x) {
        (0..3, Value::Decimal(_, scale)) => {
            i64::from(*scale) - dice.pick(&[1, 1, 1, 0, 2, 18, 19, 20])
        }
        (3, _) => dice.between(-25, 40),
        (4, Value::Float(..)) => dice.pick(&[-309, -308, -38, 22, 23, 45, 323, 324, 1073, 1074]),
        _ => dice.between(-2, 4),
    }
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

fn for_an_edge(dice: &mut Dice, palette: Palette, function: Binary, left: &Value) -> Option<Value> {
    let x = rational(left).ok()?;
    // A decimal overflows a word in its coefficient.
    let edge = Rational::from(integers::word_edge(dice)) * units(left);
    let exact = match function {
        _ if x == 0 => return None,
        Binary::Add => dice.pick(&[edge - &x, -x]),
        Binary::Subtract => dice.pick(&[&x - edge, x]),
        Binary::Multiply => edge * units(left) / x,
        Binary::Division(_) if dice.one_in(4) => Rational::from(dice.pick(&[-1, 1, 2, 0])),
        Binary::Division(_) | Binary::Gcd | Binary::Lcm => {
            quotient(x, rational(&palette.value(dice)).ok()?.floor())?
        }
        Binary::Divide => quotient(x << 60_u8, integers::float_tie(dice, Precision::Double))?,
        _ => x,
    };
    Some(near(dice, &exact, left))
}

fn quotient(x: Rational, y: Integer) -> Option<Rational> {
    (y != 0).then(|| x / Rational::from(y))
}

/// The value of the last place of a decimal, and 1 for any other number.
fn units(x: &Value) -> Rational {
    match x {
        Value::Decimal(_, scale) => rational(&Value::Decimal(1.into(), *scale)).ok(),
        _ => None,
    }
    .unwrap_or(Rational::from(1))
}

/// A number at or just beside `x`, of the kind and scale of `like`.
fn near(dice: &mut Dice, x: &Rational, like: &Value) -> Value {
    match like {
        Value::Integer(_) => Value::Integer(x.floor() + integers::nudge(dice)),
        Value::Decimal(_, scale) => {
            Value::Decimal((x / units(like)).floor() + integers::nudge(dice), *scale)
        }
        Value::Float(precision, _) => numbers::float_beside(dice, x, *precision),
        Value::Rational(like) => Value::ratio(
            x + Rational::from_integers(integers::nudge(dice), like.to_denominator().into()),
        ),
    }
}

/// A number equal or nearly equal to `x`, of any kind and scale that the palette has.
pub(super) fn nearly_equal(dice: &mut Dice, palette: Palette, x: &Value) -> Option<Value> {
    let like = if dice.one_in(2) { x.clone() } else { palette.value(dice) };
    converted(dice, x, &like)
}

/// A number equal or nearly equal to `x`, of the kind and scale of `like`.
pub(super) fn converted(dice: &mut Dice, x: &Value, like: &Value) -> Option<Value> {
    Some(near(dice, &rational(x).ok()?, like))
}

/// A multiple of `y` or a neighbour of one, where a division's rounding turns.
pub(super) fn dividend(dice: &mut Dice, palette: Palette, y: &Value) -> Option<Value> {
    let divisor = rational(y).ok().filter(|divisor| *divisor != 0)?;
    let factor = match dice.below(3) {
        // The last multiple in a word is the hardest for division by a reciprocal.
        0 => (Rational::from(integers::word_edge(dice)) * units(y) / &divisor).floor(),
        _ => rational(&palette.value(dice)).ok()?.floor(),
    };
    Some(near(dice, &(divisor * Rational::from(factor)), y))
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
