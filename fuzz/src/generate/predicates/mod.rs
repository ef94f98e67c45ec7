//! Whole programs, and the goals that call them.

mod bodies;
mod calls;
mod clauses;
mod data;
mod guards;
mod plan;
mod tables;
mod writer;

use self::plan::{Plan, Role};
use super::Dice;
use crate::model::{Call, PredicateCase, Term, Value, Variable};

impl PredicateCase {
    pub fn new(dice: &mut Dice) -> Self {
        let plan = Plan::new(dice);
        let (clauses, goals) = if dice.one_in(4) {
            tables::table(dice, &plan)
        } else {
            let predicates = 0..plan.signatures.len();
            let clauses = predicates.flat_map(|it| clauses::definition(dice, &plan, it)).collect();
            (clauses, (0..=dice.below(3)).map(|_| goal(dice, &plan)).collect())
        };
        let runs_before_promotion = dice.pick(&[1, 1, 2, 3, 10, 100]);
        Self { settings: plan.settings, clauses, goals, runs_before_promotion }
    }
}

fn goal(dice: &mut Dice, plan: &Plan) -> Call {
    let predicate = if dice.one_in(6) { dice.below(plan.signatures.len()) } else { 0 };
    let argument = |(position, role): (usize, &Role)| match role {
        Role::Counter | Role::Input if dice.one_in(100) => Term::Variable(Variable(position)),
        Role::Counter => Term::Number(count(dice, plan)),
        Role::Input => Term::Number(plan.input(dice)),
        Role::Output if dice.one_in(24) => Term::Number(plan.constant(dice)),
        Role::Output => Term::Variable(Variable(position)),
    };
    Call {
        predicate,
        arguments: plan.signatures[predicate].iter().enumerate().map(argument).collect(),
    }
}

fn count(dice: &mut Dice, plan: &Plan) -> Value {
    // The longest outlast the fuel of typed code, which then has to stop and go on.
    let most = dice.weighted(&[(3, 4), (6, 30), (12, 120), (3, 500), (1, 4000)]);
    let count = Value::integer(dice.between(most / 4 - 1, most));
    if dice.one_in(30) { plan.nearly_equal(dice, &count) } else { count }
}
