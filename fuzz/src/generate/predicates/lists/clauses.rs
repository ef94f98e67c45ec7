//! A predicate: a recursion on its first argument, a few plain rules, or a table of facts.

use super::super::data::{compare, is};
use super::super::plan::Plan;
use super::relations::{Parameter, Relation};
use super::{Depth, Writer};
use crate::generate::Dice;
use crate::model::{
    Binary, Body, Call, Clause, Comparison, Division, Expression, Subgoal, Term, Value,
};

/// What a clause asks of its first argument.
#[derive(Clone, Copy)]
enum Key {
    Any,
    /// `[]`, or 0.
    Nothing,
    /// A list of one element, or 1.
    One,
    /// This many elements and a tail, or a positive number. The clause may recur.
    AtLeast(usize),
}

/// Of the first of the predicates.
pub(super) fn definition(dice: &mut Dice, plan: &Plan, predicates: &[Relation]) -> Vec<Clause> {
    use Key::{Any, AtLeast, Nothing, One};
    if dice.one_in(10) {
        let (rows, is_ground) = (dice.pick(&[3, 6, 12, 30]), dice.one_in(2));
        return (0..rows).map(|_| Writer::new(dice, plan, predicates).fact(is_ground)).collect();
    }
    let keys: &[Key] = dice.weighted::<&[Key]>(&[
        (6, &[Any]),
        (1, &[Any, Any]),
        (5, &[Nothing, AtLeast(1)]),
        (2, &[AtLeast(1), Nothing]),
        (2, &[AtLeast(1), Any]),
        (2, &[Nothing, AtLeast(1), AtLeast(1)]),
        (1, &[One, AtLeast(2)]),
        (1, &[Nothing, One, AtLeast(2)]),
    ]);
    keys.iter().map(|&key| Writer::new(dice, plan, predicates).rule(key)).collect()
}

impl Writer<'_, '_> {
    fn fact(mut self, is_ground: bool) -> Clause {
        let predicates = self.predicates;
        let argument = |&Parameter { depth, is_input }| match depth {
            1.. if is_input && !is_ground => {
                Term::List(vec![self.literal(depth - 1, 1)], Some(Term::from(self.fresh()).into()))
            }
            0 if is_input && !is_ground && self.dice.one_in(3) => self.fresh().into(),
            _ => self.literal(depth, 2),
        };
        let arguments = predicates[0].parameters.iter().map(argument).collect();
        self.finish(arguments, Vec::new())
    }

    fn rule(mut self, key: Key) -> Clause {
        let parameters = &self.predicates[0].parameters;
        let (inputs, outputs) = parameters.split_at(parameters.partition_point(|it| it.is_input));
        let (mut body, mut owed) = (Vec::new(), Vec::new());
        let mut arguments = vec![self.key(key, inputs[0].depth, &mut body)];
        arguments.extend(inputs[1..].iter().map(|it| self.pattern(it.depth)));
        self.settle();
        if self.dice.one_in(6) {
            let variable = self.fresh().into();
            let position = self.dice.below(arguments.len());
            let pattern = std::mem::replace(&mut arguments[position], Term::clone(&variable));
            body.insert(0, Subgoal::Unify(variable, pattern));
        }
        let is_base = matches!(key, Key::Nothing | Key::One) && !self.dice.one_in(4);
        arguments.extend(outputs.iter().map(|it| match is_base {
            true => self.value(it.depth),
            false => self.promise(it.depth, &mut owed),
        }));
        if !is_base {
            body.extend(self.body(owed));
        } else if self.dice.one_in(3) {
            body.push(Subgoal::Cut);
        }
        self.finish(arguments, body)
    }

    fn key(&mut self, key: Key, depth: Depth, body: &mut Body) -> Term {
        match (key, depth) {
            (Key::Any, _) => self.receiver(depth).into(),
            (Key::Nothing, 0) => Term::Number(Value::integer(0)),
            (Key::Nothing, _) => Term::List(Vec::new(), None),
            (Key::One, 0) => Term::Number(Value::integer(1)),
            (Key::One, _) => Term::List(vec![self.pattern(depth - 1)], None),
            (Key::AtLeast(_), 0) => {
                let (counter, lower) = (self.receiver(0), self.fresh());
                let (count, zero) = (Expression::Variable(counter), Expression::integer(0));
                let (function, y) = self
                    .dice
                    .pick(&[(Binary::Subtract, 1), (Binary::Division(Division::Quotient), 3)]);
                body.push(compare(Comparison::Greater, count.clone(), zero));
                body.push(is(lower, Expression::binary(function, count, Expression::integer(y))));
                self.smaller = Some(lower);
                counter.into()
            }
            (Key::AtLeast(count), _) => {
                let elements = (0..count).map(|_| self.pattern(depth - 1)).collect();
                self.smaller = Some(self.receiver(depth));
                Term::List(elements, self.smaller.map(|it| Term::from(it).into()))
            }
        }
    }

    fn finish(self, arguments: Vec<Term>, body: Body) -> Clause {
        let head = Call { name: self.predicates[0].name, arguments };
        Clause { head, body, variable_count: self.variable_count.max(1) }
    }
}
