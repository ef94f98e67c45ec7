//! The answer to an expression, or to a run of arithmetic goals.

use super::evaluator::Evaluator;
use super::order::holds;
use super::stop::Stop;
use crate::model::{
    Bindings, Expression, Goal, Outcome, Query, Settings, Transcript, Value, Variable,
};

/// What the query must answer, or `None` if that is [out of reach](Stop::OutOfReach) or the flags
/// are unknown.
pub fn answer(query: &Query, inputs: &Bindings, settings: &Settings) -> Option<Transcript<Value>> {
    if !settings.is_known_to_the_oracle() {
        return None;
    }
    let evaluator = &mut Evaluator::new(settings);
    let outcome = match query {
        Query::Expression(it) => evaluator.value(it, &looking_in(inputs)).map(Outcome::Value),
        Query::Goals(goals) => run_through(goals, inputs.clone(), evaluator),
    };
    evaluator.transcript(outcome)
}

fn looking_in(bindings: &Bindings) -> impl Fn(Variable) -> Result<Value, Stop> {
    |Variable(index)| bindings[index].clone().ok_or_else(Stop::instantiation)
}

fn run_through(
    goals: &[Goal],
    mut bindings: Bindings,
    evaluator: &mut Evaluator,
) -> Result<Outcome<Value>, Stop> {
    let (settings, mut bound) = (evaluator.settings, Vec::new());
    for goal in goals {
        let mut value_of = |expression| evaluator.value(expression, &looking_in(&bindings));
        let succeeded = match goal {
            Goal::Compare(test, x, y) => holds(*test, &value_of(x)?, &value_of(y)?, settings)?,
            Goal::Is(left, right) => match (left, value_of(right)?) {
                (Expression::Literal(literal), value) => *literal == value,
                (Expression::Variable(variable), value) => {
                    let binding = bindings[variable.0].get_or_insert_with(|| {
                        bound.push((*variable, value.clone()));
                        value.clone()
                    });
                    *binding == value
                }
                _ => false,
            },
        };
        if !succeeded {
            return Ok(Outcome::False);
        }
    }
    Ok(Outcome::True(bound))
}

pub fn evaluate(
    expression: &Expression,
    bindings: &Bindings,
    settings: &Settings,
) -> Result<Value, Stop> {
    Evaluator::new(settings).value(expression, &looking_in(bindings))
}
