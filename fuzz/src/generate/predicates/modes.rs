//! One predicate of the library, called in every mode and on every kind of number.

use malachite_nz::integer::Integer;

use super::plan::{NAMES, Plan};
use crate::generate::{Dice, Palette};
use crate::model::{Call, Clause, Endless, Library, NumberType, Subgoal, Term, Value, Variable};

const GOALS: usize = 16;

pub(super) fn program(dice: &mut Dice, plan: &Plan) -> (Vec<Clause>, Vec<Call>) {
    use Library::{Between, DivMod, Plus, Succ};
    let base = if dice.one_in(2) { Value::integer(0) } else { plan.below_a_border(dice) };
    let binds = !dice.one_in(3);
    let predicate = match binds {
        true => dice.pick(&[Between, Between, Succ, Plus, DivMod]),
        false => dice.pick_from(Library::all()),
    };
    let arity = predicate.arity();
    let argument = |position| match dice.below(16) {
        0 | 1 => Term::Number(number(dice, plan, &base)),
        2 => Term::Variable(Variable(dice.below(arity))),
        // One of two that are not in the head, and so are free.
        3 => Term::Variable(Variable(arity + dice.below(2))),
        _ => Term::Variable(Variable(position)),
    };
    let mut arguments: Vec<_> = (0..arity).map(argument).collect();
    let is_endless = predicate == Between && dice.one_in(4);
    if is_endless {
        arguments.remove(1);
    }
    let is_used =
        |position| arguments.iter().any(|it| matches!(it, Term::Variable(it) if it.0 == position));
    let may_be_free: Vec<_> = (0..arity).map(|position| binds && is_used(position)).collect();
    let goal = match &arguments[..] {
        [low, counter] if is_endless => {
            let high = dice.pick_from(Endless::all());
            Subgoal::CountFrom { low: low.clone(), high, counter: counter.clone() }
        }
        [term] if dice.one_in(2) => {
            Subgoal::MustBe(dice.pick_from(NumberType::all()), term.clone())
        }
        _ => Subgoal::Library(predicate, arguments),
    };
    let call = |arguments| Call { name: NAMES[0], arguments };
    let head = call((0..arity).map(Variable).map(Term::Variable).collect());
    let goals = (0..GOALS).map(|_| {
        let argument = |position: usize| {
            let is_free = match predicate {
                Between | DivMod if position >= 2 => !dice.one_in(3),
                Succ | Plus => dice.one_in(arity),
                _ => dice.one_in(12),
            };
            if is_free && may_be_free[position] {
                Term::Variable(Variable(position))
            } else {
                Term::Number(number(dice, plan, &base))
            }
        };
        call((0..arity).map(argument).collect())
    });
    (vec![Clause { head, body: vec![goal], variable_count: arity + 2 }], goals.collect())
}

/// Mostly an integer near zero or the base, so that the relations hold at times.
fn number(dice: &mut Dice, plan: &Plan, base: &Value) -> Value {
    let step = Integer::from(dice.between(-1, 4));
    let integer = plan.readable(Value::Integer(match base {
        Value::Integer(base) if !dice.one_in(3) => base + step,
        _ => step,
    }));
    match dice.below(16) {
        13 => plan.nearly_equal(dice, &integer),
        14 => plan.readable(Palette::AnyKind.value(dice)),
        15 => plan.input(dice),
        _ => integer,
    }
}
