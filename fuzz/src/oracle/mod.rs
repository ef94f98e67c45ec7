//! The specification, restated in exact arithmetic and that of IEEE 754. It shares no code and no
//! bignum library with the product.

mod arithmetic;
mod bits;
mod division;
mod elementary;
mod evaluator;
mod exact;
mod floats;
mod fractions;
mod functions;
mod order;
mod powers;
mod profile;
mod prolog;
mod rounding;
mod stop;
mod store;

pub use exact::{nearest_float, rational, widen};
pub use functions::{admitted, binary, power_modulo, unary};
pub use order::holds;
pub use profile::{Overflow, Profile};
pub use prolog::{Solution, solve};
pub use stop::Stop;

use self::evaluator::Evaluator;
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
    transcript(outcome, evaluator)
}

fn transcript(
    outcome: Result<Outcome<Value>, Stop>,
    evaluator: &mut Evaluator,
) -> Option<Transcript<Value>> {
    let outcome = match outcome {
        Ok(outcome) => outcome,
        Err(Stop::Error(term)) => Outcome::Error(term),
        Err(Stop::OutOfReach) => return None,
    };
    Some(Transcript { outcome, calls: std::mem::take(&mut evaluator.calls) })
}

fn looking_in(bindings: &Bindings) -> impl Fn(Variable) -> Option<Value> {
    |Variable(index)| bindings[index].clone()
}

fn run_through(
    goals: &[Goal],
    mut bindings: Bindings,
    evaluator: &mut Evaluator,
) -> Result<Outcome<Value>, Stop> {
    let mut bound = Vec::new();
    for goal in goals {
        let mut value_of = |expression| evaluator.value(expression, &looking_in(&bindings));
        let succeeded = match goal {
            Goal::Compare(test, x, y) => holds(*test, &value_of(x)?, &value_of(y)?)?,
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
