//! The specification, restated in exact arithmetic with no thought for speed. It shares no code and
//! no bignum library with the product.

mod arithmetic;
mod bits;
mod division;
mod elementary;
mod exact;
mod functions;
mod rounding;
mod stop;

pub use arithmetic::holds;
pub use exact::{nearest_float, rational, widen};
pub use functions::{binary, unary, within_limit};
pub use stop::Stop;

use crate::model::{Bindings, Expression, Goal, Outcome, Query, Settings, Value, Variable};

/// What the query must answer, or `None` if that is [out of reach](Stop::OutOfReach).
pub fn answer(query: &Query, inputs: &Bindings, settings: &Settings) -> Option<Outcome<Value>> {
    let outcome = match query {
        Query::Expression(expression) => evaluate(expression, inputs, settings).map(Outcome::Value),
        Query::Goals(goals) => solve(goals, inputs.clone(), settings),
    };
    match outcome {
        Ok(outcome) => Some(outcome),
        Err(Stop::Error(term)) => Some(Outcome::Error(term)),
        Err(Stop::OutOfReach) => None,
    }
}

fn solve(
    goals: &[Goal],
    mut bindings: Bindings,
    settings: &Settings,
) -> Result<Outcome<Value>, Stop> {
    let mut bound = Vec::new();
    for goal in goals {
        let value_of = |expression| evaluate(expression, &bindings, settings);
        let succeeded = match goal {
            Goal::Compare(test, x, y) => arithmetic::holds(*test, &value_of(x)?, &value_of(y)?)?,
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
    let value_of = |operand| evaluate(operand, bindings, settings);
    match expression {
        Expression::Literal(value) => within_limit(value.clone(), settings),
        Expression::Variable(Variable(index)) => {
            let value = bindings[*index].clone().ok_or_else(Stop::instantiation)?;
            within_limit(value, settings)
        }
        Expression::Constant(constant) => Ok(elementary::constant(*constant)),
        Expression::Unary(function, x) => unary(*function, &value_of(x)?, settings),
        Expression::Binary(function, x, y) => {
            binary(*function, &value_of(x)?, &value_of(y)?, settings)
        }
        Expression::Unknown(_) => Err(Stop::wrong_type("evaluable", "unknown/1")),
    }
}
