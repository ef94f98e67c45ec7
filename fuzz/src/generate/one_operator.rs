//! Goals of one operator on integers and floats, which the public entry runs inline.

use super::{Dice, Palette, integers, numbers, operands};
use crate::model::{
    Binary, Case, Comparison, Expression, Goal, Precision, Query, Settings, Value, Variable,
};

const RUNS: usize = 6;

pub(super) fn case(dice: &mut Dice, settings: Settings) -> Case {
    let palette = dice.pick(&[Palette::SmallIntegers, Palette::SmallFloats]);
    let function = palette.binary(dice);
    let is_comparison = dice.one_in(3);
    // `min` steers its operands to be nearly equal.
    let steering = if is_comparison { Binary::Min } else { function };
    let [x, y] = pair(dice, steering);
    let [first, second, result] = [0, 1, 2].map(|index| Expression::Variable(Variable(index)));
    let (left, right) = dice.weighted(&[
        (3, (first.clone(), second.clone())),
        (3, (first.clone(), Expression::Literal(y.clone()))),
        (3, (Expression::Literal(x.clone()), second)),
        (1, (first.clone(), first.clone())),
    ]);
    let query = if is_comparison {
        Query::Goals(vec![Goal::Compare(dice.pick_from(Comparison::all()), left, right)])
    } else {
        let value = if dice.one_in(5) {
            Expression::unary(palette.unary(dice), first.clone())
        } else {
            Expression::binary(function, left, right)
        };
        match dice.below(12) {
            0..3 => Query::Expression(value),
            3 => Query::Goals(vec![Goal::Is(first, value)]),
            _ => Query::Goals(vec![Goal::Is(result, value)]),
        }
    };
    let run = |_| {
        let [x, y] =
            if dice.one_in(3) { pair(dice, steering) } else { [&x, &y].map(|it| beside(dice, it)) };
        vec![Some(x), Some(y), dice.one_in(10).then(|| word(dice))]
    };
    Case { settings, query, runs: (0..RUNS).map(run).collect() }
}

fn word(dice: &mut Dice) -> Value {
    match dice.below(6) {
        5 if dice.one_in(3) => numbers::special(dice, Precision::Double),
        0 | 1 => Value::Integer(integers::small(dice)),
        2 => Value::Integer(integers::word_edge(dice)),
        3 => Value::Integer(integers::up_to(dice, 63)),
        4 => numbers::modest_float(dice, Precision::Double),
        _ => numbers::any_float(dice, Precision::Double),
    }
}

fn pair(dice: &mut Dice, function: Binary) -> [Value; 2] {
    let x = word(dice);
    let y = if dice.one_in(2) {
        word(dice)
    } else {
        operands::right_operand(dice, Palette::WordEdges, function, &x)
    };
    [x, y]
}

/// The number, or one close to it as an integer or a float.
fn beside(dice: &mut Dice, x: &Value) -> Value {
    let like = dice.pick(&[Value::integer(0), Value::Float(Precision::Double, 0.0)]);
    let near = dice.one_in(2).then(|| operands::converted(dice, x, &like));
    near.flatten().unwrap_or_else(|| x.clone())
}
