//! An operand chosen for its function and for the other operand, so that the result lands on an edge.

use wamalu::{BigInt, Evaluable as Op, Number};

use super::numbers::{self, Precision};
use super::{Dice, integers};
use crate::number::{apply, exact};

/// Draws any number of the sort that is wanted.
pub type Draw<'a> = &'a dyn Fn(&mut Dice) -> Number;

/// A hard operand for a function of one.
pub fn sole(dice: &mut Dice, function: Op) -> Number {
    let precision = dice.pick(&[Precision::Double, Precision::Single]);
    match function {
        Op::TRUNCATE
        | Op::FLOOR
        | Op::CEILING
        | Op::ROUND
        | Op::INTEGER
        | Op::INTEGER_PART
        | Op::FRACTIONAL_PART => {
            let scale = dice.pick(&[1, 1, 2, 3, 18, 19, 38, 39]);
            match dice.below(5) {
                0 | 1 => numbers::decimal_tie(dice, scale),
                2 | 3 => numbers::float_tie(dice, precision),
                _ => numbers::decimal(integers::word_limit(dice), scale),
            }
        }
        Op::FLOAT | Op::FLOAT32 if dice.one_in(2) => numbers::decimal_float_tie(dice),
        Op::FLOAT => integers::float_tie(dice, Precision::Double).into(),
        Op::FLOAT32 => integers::float_tie(dice, Precision::Single).into(),
        Op::ISQRT => (integers::any(dice).pow(2) + integers::nudge(dice)).into(),
        Op::NUMERATOR | Op::DENOMINATOR => numbers::any_decimal(dice),
        Op::NEG | Op::PLUS | Op::ABS | Op::SIGN | Op::NOT | Op::MSB | Op::LSB | Op::POPCOUNT => {
            integers::word_limit(dice).into()
        }
        _ => numbers::any_float(dice, precision),
    }
}

/// Nearly always a right operand that suits the left, if the function takes a count there.
pub fn count(dice: &mut Dice, function: Op, left: &Number) -> Option<Number> {
    let count = match function {
        Op::POWER | Op::SHL | Op::SHR if !dice.one_in(8) => exponent(dice, function, left),
        Op::TRUNCATE_TO | Op::FLOOR_TO | Op::CEILING_TO | Op::ROUND_TO | Op::DECIMAL_TO
            if !dice.one_in(16) =>
        {
            places(dice, left)
        }
        Op::GETBIT if !dice.one_in(4) => dice.between(0, left.bits() as i64 + 1),
        _ => return None,
    };
    Some(count.into())
}

/// An exponent or a shift: small, or such that the result just fits or just misses a word.
fn exponent(dice: &mut Dice, function: Op, left: &Number) -> i64 {
    let bits = left.bits().max(1) as i64;
    let word = dice.pick(&[64, 128]);
    dice.between(-1, 1)
        + match (dice.below(4), function) {
            (0, Op::POWER) => word / bits,
            (_, Op::POWER) => dice.between(-1, 4),
            (0, _) => dice.pick(&[word - bits, bits - word, word, -word, bits, -bits]),
            (1, _) => dice.between(-200, 200),
            _ => dice.between(0, 12),
        }
}

/// Mostly few, or just fewer than the number has, so that ties are common.
fn places(dice: &mut Dice, x: &Number) -> i64 {
    match (dice.below(8), x.to_decimal_parts()) {
        (0..3, Some((_, scale))) => i64::from(scale) - dice.pick(&[1, 1, 1, 0, 2, 18, 19, 20]),
        (3, _) => dice.between(-25, 40),
        (4, _) if Precision::of(x).is_some() => {
            dice.pick(&[-309, -308, -38, 22, 23, 45, 323, 324, 1073, 1074])
        }
        _ => dice.between(-2, 4),
    }
}

/// A right operand that takes the result to `edge`, to a tie or to zero.
pub fn right(
    dice: &mut Dice,
    function: Op,
    left: &Number,
    edge: BigInt,
    any: Draw,
) -> Option<Number> {
    let x = &exact(left).filter(|x| *x != Number::from(0))?;
    // A decimal overflows a word in its coefficient.
    let edge = &apply(Op::MUL, [&edge.into(), &last_place(left)?])?;
    let target = match function {
        Op::ADD => dice.pick(&[apply(Op::SUB, [edge, x]), apply(Op::NEG, [x])])?,
        Op::SUB => dice.pick(&[apply(Op::SUB, [x, edge]), Some(x.clone())])?,
        Op::MUL => apply(Op::RDIV, [&apply(Op::MUL, [edge, &last_place(left)?])?, x])?,
        Op::IDIV | Op::FDIV | Op::REM | Op::MOD if dice.one_in(4) => {
            dice.pick(&[-1, 1, 2, 0]).into()
        }
        Op::IDIV | Op::FDIV | Op::REM | Op::MOD | Op::GCD | Op::LCM => {
            apply(Op::RDIV, [x, &floor(&any(dice))?.into()])?
        }
        Op::DIVIDE => {
            let tie = integers::float_tie(dice, Precision::Double);
            apply(Op::RDIV, [x, &numbers::fraction(tie, integers::power_of_2(60))])?
        }
        _ => x.clone(),
    };
    near(dice, &target, left)
}

/// A multiple of `y` or a neighbour of one, where a division's rounding turns.
pub fn dividend(dice: &mut Dice, y: &Number, edge: BigInt, any: Draw) -> Option<Number> {
    let divisor = &exact(y).filter(|divisor| *divisor != Number::from(0))?;
    let factor = match dice.below(3) {
        // The last multiple in a word is the hardest for division by a reciprocal.
        0 => apply(Op::RDIV, [&apply(Op::MUL, [&edge.into(), &last_place(y)?])?, divisor])?,
        _ => any(dice),
    };
    near(dice, &apply(Op::MUL, [divisor, &floor(&factor)?.into()])?, y)
}

/// A number at or just beside `x`, of the kind and scale of `like`.
pub fn near(dice: &mut Dice, x: &Number, like: &Number) -> Option<Number> {
    let x = &exact(x)?;
    if let Some(precision) = Precision::of(like) {
        return Some(numbers::float_beside(dice, x, precision));
    }
    let nudge = integers::nudge(dice);
    if let Some((_, scale)) = like.to_decimal_parts() {
        let coefficient = floor(&apply(Op::RDIV, [x, &last_place(like)?])?)?;
        return Some(numbers::decimal(coefficient + nudge, scale));
    }
    match BigInt::try_from(apply(Op::DENOMINATOR, [like])?).ok()? {
        one if one == BigInt::from(1) => Some((floor(x)? + nudge).into()),
        denominator => apply(Op::ADD, [x, &numbers::fraction(nudge, denominator)]),
    }
}

fn floor(x: &Number) -> Option<BigInt> {
    apply(Op::FLOOR, [&exact(x)?])?.try_into().ok()
}

/// The value of the last place of a decimal, and 1 for any other number.
fn last_place(x: &Number) -> Option<Number> {
    exact(&Number::decimal(1, x.to_decimal_parts().map_or(0, |(_, scale)| scale)))
}
