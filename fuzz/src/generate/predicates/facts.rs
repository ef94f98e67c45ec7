//! A table of facts that is looked up by its keys, with what makes an index hard to build.

use super::data::{compare, is};
use super::plan::{NAMES, Plan};
use crate::generate::{Dice, Palette};
use crate::model::{
    Binary, Call, Clause, Comparison, Expression, Fold, Library, Precision, Subgoal, Term, Unary,
    Value, Variable,
};

const CALLER: &str = NAMES[0];
/// Its arguments are two keys and a value.
const TABLE: &str = NAMES[1];

const GOALS: usize = 12;

struct Facts<'a, 'b> {
    dice: &'a mut Dice<'b>,
    plan: &'a Plan,
    /// Some occur in several rows, and some in none.
    keys: Vec<Value>,
    /// Whether some heads have a variable for their first key.
    has_open_rows: bool,
}

pub(super) fn table(dice: &mut Dice, plan: &Plan) -> (Vec<Clause>, Vec<Call>) {
    let most = dice.weighted(&[(5, 6), (8, 20), (3, 70), (1, 300)]);
    let rows = dice.between(most / 3, most);
    let (first, stride) = (dice.between(-3, 1), dice.pick(&[1, 1, 1, 2, 1000, 1 << 54]));
    let odds_of_odd_key = dice.pick(&[1, 3, 10, 1000]);
    let keys = (first..first + rows).map(|index| {
        let key = Value::integer(index * stride);
        if dice.one_in(odds_of_odd_key) { odd_key(dice, plan, index) } else { key }
    });
    let (keys, has_open_rows) = (keys.collect(), dice.one_in(3));
    let mut facts = Facts { dice, plan, keys, has_open_rows };
    let is_unique = facts.dice.one_in(3);
    let mut clauses: Vec<_> = (0..rows as usize).map(|it| facts.row(it, is_unique)).collect();
    clauses.push(facts.caller());
    (clauses, (0..GOALS).map(|_| facts.goal(rows)).collect())
}

fn odd_key(dice: &mut Dice, plan: &Plan, index: i64) -> Value {
    let float = |x| Value::Float(Precision::Double, x);
    plan.readable(match dice.below(10) {
        0..4 => float(index as f64),
        4 => float(dice.pick(&[0.0, -0.0])),
        5 => Palette::Specials.value(dice),
        6 => plan.below_a_border(dice),
        7 => plan.nearly_equal(dice, &Value::integer(index)),
        _ => plan.input(dice),
    })
}

fn variables<const N: usize>() -> [Variable; N] {
    std::array::from_fn(Variable)
}

fn lookup(arguments: [Term; 3]) -> Call {
    Call { name: TABLE, arguments: arguments.into() }
}

impl Facts<'_, '_> {
    fn row(&mut self, index: usize, is_unique: bool) -> Clause {
        let key = Variable(0);
        let first = if is_unique { self.keys[index].clone() } else { self.dice.pick(&self.keys) };
        let mut arguments =
            [first.clone(), self.second_key(), Value::integer(index)].map(Term::Number);
        let mut body = Vec::new();
        if self.has_open_rows && self.dice.one_in(6) {
            arguments[0] = key.into();
            match self.dice.below(4) {
                0 => arguments[self.dice.pick(&[1, 2])] = key.into(),
                1 => {
                    let comparison = self.dice.pick_from(Comparison::all());
                    let [key, bound] = [Expression::Variable(key), Expression::Literal(first)];
                    body.push(compare(comparison, key, bound));
                }
                _ => {}
            }
        } else if self.dice.one_in(8) {
            arguments[2] = Term::Number(self.plan.input(self.dice));
        }
        if self.dice.one_in(16) {
            body.extend(self.dice.pick(&[vec![Subgoal::Cut], vec![Subgoal::Cut, Subgoal::Fail]]));
        }
        Clause { head: lookup(arguments), body, variable_count: 1 }
    }

    fn second_key(&mut self) -> Value {
        if self.dice.one_in(8) { self.dice.pick(&self.keys) } else { self.plan.constant(self.dice) }
    }

    /// It looks up keys that it has computed, in a loop.
    fn caller(&mut self) -> Clause {
        let [last, result, index, key, second, value, other, found] = variables();
        let number = Expression::Variable(index);
        let float = Expression::unary(Unary::Float, number.clone());
        let negated = Expression::unary(Unary::Negate, float.clone());
        let scaled =
            Expression::binary(Binary::Multiply, number.clone(), Expression::integer(1000));
        let low = Term::Number(Value::integer(-2));
        let mut body = vec![
            Subgoal::Library(Library::Between, vec![low, last.into(), index.into()]),
            is(key, self.dice.pick(&[number.clone(), number, float, negated, scaled])),
            Subgoal::Call(lookup([key, second, value].map(Term::from))),
        ];
        let found = if self.dice.one_in(3) {
            body.push(Subgoal::Call(lookup([value, other, found].map(Term::from))));
            found
        } else {
            value
        };
        if self.dice.one_in(2) {
            let fold = Fold::Sum(Expression::Variable(found));
            body = vec![Subgoal::Aggregate { fold, generator: body, result: result.into() }];
        } else {
            body.push(Subgoal::Unify(result.into(), found.into()));
        }
        let head = Call { name: CALLER, arguments: vec![last.into(), result.into()] };
        Clause { head, body, variable_count: 8 }
    }

    fn goal(&mut self, rows: i64) -> Call {
        let mut arguments = variables().map(Term::from);
        let key = self.dice.pick(&self.keys);
        let key = if self.dice.one_in(4) { self.plan.nearly_equal(self.dice, &key) } else { key };
        match self.dice.below(12) {
            0 | 1 => {
                let last = Term::Number(Value::integer(self.dice.between(0, rows.min(40))));
                return Call { name: CALLER, arguments: vec![last, Variable(1).into()] };
            }
            2 if !self.has_open_rows => {}
            3 if !self.has_open_rows => arguments[1] = Term::Number(self.second_key()),
            4 => arguments = [key, self.second_key(), self.second_key()].map(Term::Number),
            5 | 6 => {
                arguments = [Term::Number(key), Term::Number(self.second_key()), Variable(2).into()]
            }
            _ => arguments[0] = Term::Number(key),
        }
        lookup(arguments)
    }
}
