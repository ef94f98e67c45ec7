//! A table of facts that is looked up by any of its columns, with what makes an index hard to build.

use super::data::{compare, is};
use super::plan::{NAMES, Plan};
use crate::generate::{Dice, Palette};
use crate::model::{
    Binary, Body, Call, Clause, Comparison, Expression, Fold, Goal, Library, Precision, Subgoal,
    Term, Unary, Value, Variable, Wrapper,
};

const CALLER: &str = NAMES[0];
const TABLE: &str = NAMES[1];

/// Each mode is compiled once, so many goals share a few.
const GOALS_OF_A_MODE: usize = 6;

struct Column {
    /// Some occur in several rows, and some in none.
    keys: Vec<Value>,
    /// Whether each row has the key of its own index.
    is_unique: bool,
    /// One row in this many has a variable here.
    odds_of_variable: Option<usize>,
    /// One row in this many has its key in the body.
    odds_of_rule: Option<usize>,
}

struct Facts<'a, 'b> {
    dice: &'a mut Dice<'b>,
    plan: &'a Plan,
    columns: Vec<Column>,
    has_cuts: bool,
}

pub(super) fn table(dice: &mut Dice, costs: &mut Dice, plan: &Plan) -> (Vec<Clause>, Vec<Call>) {
    let most = costs.weighted(&[(40, 8), (48, 24), (30, 70), (8, 200), (1, 600)]);
    let rows = costs.between(most / 3, most) as usize;
    // Half of all tables are nothing but numbers.
    let is_ground = dice.one_in(2);
    let width = dice.pick(&[1, 2, 2, 3, 3, 3, 4, 5]);
    let columns = (0..width).map(|_| Column::new(dice, plan, rows, is_ground)).collect();
    let has_cuts = !is_ground && dice.one_in(3);
    let mut facts = Facts { dice: costs, plan, columns, has_cuts };
    let mut clauses: Vec<_> = (0..rows).map(|index| facts.row(index)).collect();
    let mut goals = Vec::new();
    if facts.dice.one_in(2) {
        clauses.push(facts.caller());
        goals.extend((0..2).map(|_| facts.goal_of_the_caller(rows)));
    }
    for _ in goals.len() / 2..facts.dice.pick(&[1, 1, 2]) {
        let inputs = facts.mode();
        let count = if inputs.contains(&true) { GOALS_OF_A_MODE } else { 1 };
        goals.extend((0..count).map(|_| facts.goal(&inputs, &clauses[..rows])));
    }
    (clauses, goals)
}

impl Column {
    fn new(dice: &mut Dice, plan: &Plan, rows: usize, is_ground: bool) -> Self {
        let is_unique = dice.one_in(3);
        let count = if is_unique { rows } else { dice.pick(&[1, 2, 4, rows / 4 + 1, rows]) };
        let (first, stride) = (dice.between(-3, 1), dice.pick(&[1, 1, 1, 1, -1, 2, 1000, 1 << 53]));
        let (usual, odds_of_odd_key) = (dice.below(12), dice.pick(&[1, 4, 20, 5000, 5000, 5000]));
        let mut sometimes = |odds| (!is_ground && dice.one_in(2)).then(|| dice.pick(odds));
        let (odds_of_variable, odds_of_rule) =
            (sometimes(&[2, 4, 4, 30]), sometimes(&[1, 1, 4, 30]));
        let dice = &mut dice.fork();
        let key = |index: i64| match usual {
            _ if dice.one_in(odds_of_odd_key) => odd_key(dice, plan, index),
            0 => Value::Float(Precision::Double, index as f64),
            1 => Value::Float(Precision::Double, index as f64 / 4.0),
            2 => Value::Decimal(index.into(), 2),
            // These lie on both sides of a word's end.
            3 => Value::integer(i128::from(i64::MAX) - 2 + i128::from(index)),
            _ => Value::integer(index * stride),
        };
        let keys = (first..first + count as i64).map(key).map(|it| plan.readable(it));
        let mut keys: Vec<_> = keys.collect();
        if dice.one_in(3) {
            dice.shuffle(&mut keys);
        }
        Self { keys, is_unique, odds_of_variable, odds_of_rule }
    }
}

fn odd_key(dice: &mut Dice, plan: &Plan, index: i64) -> Value {
    let float = |x| Value::Float(Precision::Double, x);
    match dice.below(10) {
        0..3 => float(index as f64),
        3 => Palette::AnyKind.value(dice),
        4 => float(dice.pick(&[0.0, -0.0])),
        5 => Palette::Specials.value(dice),
        6 => plan.below_a_border(dice),
        7 => plan.nearly_equal(dice, &Value::integer(index)),
        _ => plan.input(dice),
    }
}

impl Facts<'_, '_> {
    fn happens(&mut self, odds: Option<usize>) -> bool {
        odds.is_some_and(|it| self.dice.one_in(it))
    }

    fn key(&mut self, column: usize) -> Value {
        self.dice.pick(&self.columns[column].keys)
    }

    fn row(&mut self, index: usize) -> Clause {
        let (width, mut arguments, mut body) = (self.columns.len(), Vec::new(), Vec::new());
        for column in 0..width {
            let Column { is_unique, odds_of_variable, odds_of_rule, .. } = self.columns[column];
            let key =
                if is_unique { self.columns[column].keys[index].clone() } else { self.key(column) };
            let variable = Variable(column);
            arguments.push(if self.happens(odds_of_variable) {
                self.open_cell(variable, key, &mut body)
            } else if self.happens(odds_of_rule) {
                body.push(self.test_of_key(variable, key));
                variable.into()
            } else {
                Term::Number(key)
            });
        }
        if self.has_cuts && self.dice.one_in(12) {
            body.insert(self.dice.below(body.len() + 1), Subgoal::Cut);
            body.extend(self.dice.one_in(3).then_some(Subgoal::Fail));
        }
        Clause { head: Call { name: TABLE, arguments }, body, variable_count: width }
    }

    /// A variable, which at times is another column's or has a bound.
    fn open_cell(&mut self, variable: Variable, bound: Value, body: &mut Body) -> Term {
        match self.dice.below(12) {
            0 | 1 => return Variable(self.dice.below(variable.0 + 1)).into(),
            2 => {
                let comparison = self.dice.pick_from(Comparison::all());
                let (x, y) = (Expression::Variable(variable), Expression::Literal(bound));
                body.push(compare(comparison, x, y));
            }
            _ => {}
        }
        variable.into()
    }

    /// Mostly `K = 7`. An index must not take `K =:= 7` for that, since 7.0 passes it too.
    fn test_of_key(&mut self, variable: Variable, key: Value) -> Subgoal {
        let (variable, key) = (Term::Variable(variable), Term::Number(key));
        match self.dice.below(24) {
            0 => compare(Comparison::Equal, variable.into(), key.into()),
            1 => Subgoal::Arithmetic(Goal::Is(variable.into(), key.into())),
            2 => Subgoal::Library(Library::Identical, vec![variable, key]),
            3..7 => Subgoal::Unify(key, variable),
            _ => Subgoal::Unify(variable, key),
        }
    }

    /// Which columns are inputs. One with variables nearly always is, or the goal would be refused.
    fn mode(&mut self) -> Vec<bool> {
        let chosen = (!self.dice.one_in(8)).then(|| self.dice.below(self.columns.len()));
        let is_input = |(index, column): (usize, &Column)| match column.odds_of_variable {
            Some(_) => !self.dice.one_in(16),
            None => Some(index) == chosen || self.dice.one_in(5),
        };
        self.columns.iter().enumerate().map(is_input).collect()
    }

    /// Its inputs are mostly those of one row, so that it has an answer.
    fn goal(&mut self, inputs: &[bool], rows: &[Clause]) -> Call {
        let row = &rows[self.dice.below(rows.len())].head.arguments;
        let argument = |(column, &is_input): (usize, &bool)| {
            let key = match &row[column] {
                _ if !is_input => return Variable(column).into(),
                Term::Number(key) if !self.dice.one_in(8) => key.clone(),
                _ => self.key(column),
            };
            let is_near = self.dice.one_in(6);
            Term::Number(if is_near { self.plan.nearly_equal(self.dice, &key) } else { key })
        };
        Call { name: TABLE, arguments: inputs.iter().enumerate().map(argument).collect() }
    }

    /// It looks up keys that it has computed, in a loop, and at times looks up what it has found.
    fn caller(&mut self) -> Clause {
        let [last, result, index, key] = std::array::from_fn(Variable);
        let (width, low) = (self.columns.len(), Term::Number(Value::integer(-2)));
        let range = Subgoal::Library(Library::Between, vec![low, last.into(), index.into()]);
        let mut body = vec![range, is(key, self.computed_key(index))];
        let (mut found, mut variable_count) = (key, key.0 + 1);
        for _ in 0..self.dice.pick(&[1, 1, 2]) {
            let call;
            (call, found) = self.lookup(found, variable_count);
            variable_count += width;
            body.push(match self.dice.below(12) {
                0 | 1 => Subgoal::Wrapped(Wrapper::Once, vec![call]),
                2 => Subgoal::if_then_else(
                    vec![call],
                    Vec::new(),
                    vec![is(found, Expression::integer(-1))],
                ),
                _ => call,
            });
        }
        if self.dice.one_in(2) {
            let value = Expression::Variable(found);
            let fold = self.dice.pick(&[Fold::Count, Fold::Max(value.clone()), Fold::Sum(value)]);
            body = vec![Subgoal::Aggregate { fold, generator: body, result: result.into() }];
        } else {
            body.push(Subgoal::Unify(result.into(), found.into()));
        }
        let head = Call { name: CALLER, arguments: vec![last.into(), result.into()] };
        Clause { head, body, variable_count }
    }

    fn computed_key(&mut self, index: Variable) -> Expression {
        let index = Expression::Variable(index);
        let float = Expression::unary(Unary::Float, index.clone());
        let with =
            |function, y| Expression::binary(function, index.clone(), Expression::Literal(y));
        match self.dice.below(10) {
            0 => float,
            1 => Expression::unary(Unary::Negate, float),
            2 => with(Binary::Multiply, Value::integer(1000)),
            3 => with(Binary::Multiply, self.plan.readable(Value::Decimal(1.into(), 2))),
            4 => with(Binary::Add, self.plan.readable(Value::integer(i64::MAX - 2))),
            _ => index,
        }
    }

    /// A call of the table on new variables from this one on, and which of them to use. It mostly has
    /// the key in one column. A column with variables may be an output that nobody uses.
    fn lookup(&mut self, key: Variable, first: usize) -> (Subgoal, Variable) {
        let width = self.columns.len();
        let mut arguments: Vec<Term> =
            (first..first + width).map(|it| Variable(it).into()).collect();
        let mut order: Vec<_> = (0..width).collect();
        self.dice.shuffle(&mut order);
        order.sort_by_key(|&it| self.columns[it].odds_of_variable.is_some());
        let found = Variable(first + order[0]);
        for (rank, &column) in order.iter().enumerate().skip(1) {
            arguments[column] = match self.dice.below(12) {
                0..11 if rank == 1 => key.into(),
                0 => key.into(),
                1 => found.into(),
                2..4 => Term::Number(self.key(column)),
                _ => continue,
            };
        }
        (Subgoal::Call(Call { name: TABLE, arguments }), found)
    }

    /// Prolog tries every row for each key, so a long table is given few keys.
    fn goal_of_the_caller(&mut self, rows: usize) -> Call {
        let last = self.dice.below(rows.min(600 / rows) + 1);
        Call {
            name: CALLER,
            arguments: vec![Term::Number(Value::integer(last)), Variable(1).into()],
        }
    }
}
