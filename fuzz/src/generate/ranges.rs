//! Integer expressions for the shortcuts of native code. It drops the checks that the range of a
//! value makes needless, has a copy for inputs in 0..2^32, and divides by multiplying.

use malachite_base::num::arithmetic::traits::PowerOf2;
use malachite_nz::integer::Integer;

use super::{Dice, integers};
use crate::model::{
    Binary, Case, Comparison, Division, Expression, Goal, Query, Settings, Unary, Value, Variable,
};

const INPUTS: usize = 3;
const RUNS: usize = 12;

pub(super) fn case(dice: &mut Dice, settings: Settings) -> Case {
    let (query, runs) = if dice.one_in(3) { constant_division(dice) } else { ranged(dice) };
    let bindings =
        |run: Vec<_>| run.into_iter().map(Value::Integer).map(Some).chain([None]).collect();
    Case { settings, query, runs: runs.into_iter().map(bindings).collect() }
}

fn ranged(dice: &mut Dice) -> (Query, Vec<Vec<Integer>>) {
    let depth = 1 + dice.below(4);
    let value = expression(dice, depth);
    let query = match dice.below(4) {
        0 => Query::Expression(value),
        1 => Query::Goals(vec![Goal::Is(Expression::Variable(Variable(INPUTS)), value)]),
        _ => {
            let bound = Expression::integer(constant(dice));
            let guard = Goal::Compare(
                dice.pick_from(Comparison::all()),
                expression(dice, depth / 2),
                bound,
            );
            Query::Goals(vec![guard, Goal::Is(Expression::Variable(Variable(INPUTS)), value)])
        }
    };
    let run = |_| {
        let input = dice.pick(&[short, short, any_word]);
        (0..INPUTS).map(|_| input(dice)).collect()
    };
    (query, (0..RUNS).map(run).collect())
}

fn expression(dice: &mut Dice, depth: usize) -> Expression {
    use Binary::{Add, And, Max, Min, Multiply, Or, ShiftLeft, ShiftRight, Subtract, Xor};
    let Some(below) = depth.checked_sub(1) else {
        return Expression::Variable(Variable(dice.below(INPUTS)));
    };
    let x = expression(dice, below);
    let division = Binary::Division(dice.pick_from(Division::all()));
    let any = dice.pick(&[
        Add, Add, Subtract, Subtract, Multiply, Multiply, And, Or, Xor, Min, Max, division,
    ]);
    match dice.below(12) {
        0..3 => {
            let depth = dice.below(depth);
            Expression::binary(any, x, expression(dice, depth))
        }
        3..6 => Expression::binary(any, x, Expression::integer(constant(dice))),
        6 => Expression::binary(any, Expression::integer(constant(dice)), x),
        7 | 8 => Expression::binary(division, x, Expression::integer(integers::divisor(dice))),
        9 | 10 => {
            let count =
                Expression::integer(dice.pick(&[0, 1, 2, 16, 30, 31, 32, 33, 62, 63, 64, -1, -31]));
            Expression::binary(dice.pick(&[ShiftLeft, ShiftRight]), x, count)
        }
        _ => Expression::unary(dice.pick(&[Unary::Negate, Unary::Abs, Unary::Not, Unary::Sign]), x),
    }
}

/// One that takes a short input to the end of a word, or just past it.
fn constant(dice: &mut Dice) -> Integer {
    let magnitude = match dice.below(6) {
        0 => integers::small(dice),
        1 => Integer::from(i64::MAX - i64::from(u32::MAX)),
        _ => Integer::power_of_2(dice.pick(&[0, 16, 30, 31, 31, 32, 32, 33, 62, 63])),
    };
    integers::signed(dice, magnitude) + integers::nudge(dice)
}

/// In 0..2^32, and mostly at an end.
fn short(dice: &mut Dice) -> Integer {
    let any = dice.word() as u32;
    dice.pick(&[0, 0, 1, 2, 1 << 31, u32::MAX >> 1, u32::MAX - 1, u32::MAX, u32::MAX, any, any])
        .into()
}

fn any_word(dice: &mut Dice) -> Integer {
    match dice.below(4) {
        0 => short(dice),
        1 => integers::up_to(dice, 63),
        _ => dice
            .pick(&[-1, 1 << 32, (1 << 33) - 1, -1 << 32, i64::MAX, i64::MIN, i64::MIN + 1])
            .into(),
    }
}

/// Divides an input, or a product and a sum of them, that is beside a multiple of the divisor.
fn constant_division(dice: &mut Dice) -> (Query, Vec<Vec<Integer>>) {
    let divisor = integers::divisor(dice);
    let [x, y, z] = [0, 1, 2].map(|index| Expression::Variable(Variable(index)));
    let is_product = dice.one_in(2);
    let product = Expression::binary(Binary::Multiply, y, z);
    let dividend = if is_product { Expression::binary(Binary::Add, product, x) } else { x };
    let division = Binary::Division(dice.pick_from(Division::all()));
    let query = Query::Expression(Expression::binary(
        division,
        dividend,
        Expression::integer(divisor.clone()),
    ));
    let run = |_| {
        let quotient = match dice.below(4) {
            0 => Integer::power_of_2(dice.pick(&[32, 63, 64, 127])) / &divisor,
            1 => Integer::power_of_2(dice.pick(&[32, 63, 64])),
            _ => integers::of_length(dice, 64) >> dice.pick(&[0_u8, 0, 1, 32]),
        } + integers::nudge(dice);
        let quotient = if dice.one_in(5) { -quotient } else { quotient };
        let rest = if dice.one_in(3) {
            Integer::from(dice.word()) % &divisor
        } else {
            integers::nudge(dice)
        };
        let first = if is_product { rest } else { &quotient * &divisor + rest };
        vec![first, quotient, divisor.clone()]
    };
    (query, (0..RUNS).map(run).collect())
}
