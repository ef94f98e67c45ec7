//! The value of an expression, from left to right.

use super::elementary;
use super::functions::{admitted, binary, power_modulo, unary};
use super::stop::Stop;
use crate::model::{
    Expression, NO_DIRECTION, Outcome, REFUSED_BY_RELAY, Settings, Transcript, Value, Variable,
};

pub(super) struct Evaluator<'a> {
    pub(super) settings: &'a Settings,
    /// The operands of each call of the host's function so far.
    calls: Vec<Vec<Value>>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(settings: &'a Settings) -> Self {
        Self { settings, calls: Vec::new() }
    }

    /// The outcome with the calls since the last transcript, unless it is out of reach.
    pub(super) fn transcript(
        &mut self,
        outcome: Result<Outcome<Value>, Stop>,
    ) -> Option<Transcript<Value>> {
        let outcome = match outcome {
            Ok(outcome) => outcome,
            Err(Stop::Error(term)) => Outcome::Error(term),
            Err(Stop::OutOfReach) => return None,
        };
        Some(Transcript { outcome, calls: std::mem::take(&mut self.calls) })
    }

    pub(super) fn value(
        &mut self,
        expression: &Expression,
        binding: &impl Fn(Variable) -> Result<Value, Stop>,
    ) -> Result<Value, Stop> {
        let settings = self.settings;
        let mut value_of = |operand| self.value(operand, binding);
        match expression {
            Expression::Literal(value) => admitted(value.clone(), settings),
            Expression::Variable(variable) => admitted(binding(*variable)?, settings),
            Expression::Constant(constant) => elementary::constant(*constant, settings),
            Expression::Unary(function, x) => unary(*function, &value_of(x)?, settings),
            Expression::Binary(function, x, y) => {
                binary(*function, &value_of(x)?, &value_of(y)?, settings)
            }
            Expression::PowerModulo(operands) => {
                let [base, exponent, modulus] = &**operands;
                power_modulo(&value_of(base)?, &value_of(exponent)?, &value_of(modulus)?, settings)
            }
            Expression::RoundToward(x, direction) => {
                let float_rounding =
                    direction.ok_or_else(|| Stop::outside("round", NO_DIRECTION))?;
                let settings = &Settings { float_rounding, ..settings.clone() };
                let mut inner = Evaluator::new(settings);
                let value = inner.value(x, binding);
                self.calls.append(&mut inner.calls);
                value
            }
            Expression::Relay(x, y) => {
                let (x, y) = (value_of(x)?, value_of(y)?);
                self.calls.push(vec![x.clone(), y.clone()]);
                if x == Value::integer(REFUSED_BY_RELAY) { Err(Stop::undefined()) } else { Ok(y) }
            }
            Expression::Unknown(_) => Err(Stop::wrong_type("evaluable", "unknown/1")),
        }
    }
}
