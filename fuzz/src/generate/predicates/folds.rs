//! A fold over a long range, in which a few odd values change the accumulator's kind or width.

use malachite_nz::integer::Integer;

use super::data::{compare, is, modulo};
use super::plan::{NAMES, Plan};
use crate::generate::{Dice, Palette, integers};
use crate::model::{
    Binary, Call, Clause, Comparison, Expression, Fold, Library, Subgoal, Term, Value, Variable,
};

const GOALS: usize = 4;

pub(super) fn program(dice: &mut Dice, plan: &Plan) -> (Vec<Clause>, Vec<Call>) {
    let [low, high, odd, result, index, value] = std::array::from_fn(Variable);
    let [index_value, odd_value] = [index, odd].map(Expression::Variable);
    // Sums of these outgrow one word or two, some at once and some after many rounds.
    let offset = dice.pick(&[0, 0, 0, 1 << 56, 1 << 61, -1 << 61, 1_i128 << 123]);
    let offset = Expression::Literal(plan.readable(Value::integer(offset)));
    let usual = dice.pick(&[modulo(index_value.clone(), 100), index_value.clone()]);
    let usual = Expression::binary(Binary::Add, usual, offset);
    let phase = modulo(index_value, dice.pick(&[3, 10, 100]));
    let mut generator = vec![
        Subgoal::Library(Library::Between, [low, high, index].map(Term::from).into()),
        Subgoal::if_then_else(
            vec![compare(Comparison::Equal, phase, Expression::integer(2))],
            vec![is(value, odd_value)],
            vec![is(value, usual)],
        ),
    ];
    if dice.one_in(4) {
        generator.insert(1 + dice.below(2), Subgoal::Or(Vec::new(), Vec::new()));
    }
    let fold = dice.pick::<fn(_) -> _>(&[Fold::Sum, Fold::Sum, Fold::Max, Fold::Min]);
    let fold = fold(Expression::Variable(value));
    let body = vec![Subgoal::Aggregate { fold, generator, result: result.into() }];
    let call = |arguments: [Term; 4]| Call { name: NAMES[0], arguments: arguments.into() };
    let head = call([low, high, odd, result].map(Term::from));
    let goal = |_| {
        let [low, high] = range(dice, plan).map(Term::Number);
        call([low, high, Term::Number(odd_number(dice, plan)), result.into()])
    };
    (vec![Clause { head, body, variable_count: value.0 + 1 }], (0..GOALS).map(goal).collect())
}

fn range(dice: &mut Dice, plan: &Plan) -> [Value; 2] {
    let length = dice.weighted(&[(1, 0), (6, 8), (6, 150), (1, 3000)]);
    let middle = match plan.below_a_border(dice) {
        Value::Integer(border) if dice.one_in(2) => border,
        _ => Integer::from(length / 2),
    };
    [-length / 2, length / 2 - 1]
        .map(|offset| plan.readable(Value::Integer(&middle + Integer::from(offset))))
}

fn odd_number(dice: &mut Dice, plan: &Plan) -> Value {
    plan.readable(match dice.below(6) {
        0 => Palette::SmallFloats.value(dice),
        1 => Palette::SmallDecimals.value(dice),
        2 => Palette::SmallRationals.value(dice),
        3 => Value::Integer(integers::word_edge(dice)),
        _ => plan.input(dice),
    })
}
