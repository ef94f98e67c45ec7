//! From the model's types to the product's, without going through text.

use wamalu::{Backend, Limits, Number, Sign, Unit, jit};

use super::Identical;
use crate::model::{Bindings, Outcome, Precision, RELAY, Settings, Transcript, Value};

pub fn number(value: &Value) -> Number {
    let sign = if value.is_negative() { Sign::Minus } else { Sign::Plus };
    match value {
        Value::Integer(x) => Number::from_limbs(sign, &x.unsigned_abs_ref().to_limbs_asc()),
        Value::Float(Precision::Single, x) => Number::try_from(*x as f32).unwrap(),
        Value::Float(Precision::Double, x) => Number::try_from(*x).unwrap(),
        Value::Decimal(coefficient, scale) => {
            let coefficient = number(&Value::Integer(coefficient.clone()));
            Number::from_decimal_parts(coefficient, *scale).unwrap()
        }
    }
}

pub fn registers(bindings: &Bindings) -> Vec<Option<Number>> {
    bindings.iter().map(|binding| binding.as_ref().map(number)).collect()
}

pub fn transcript(transcript: &Transcript<Value>) -> Transcript<Identical> {
    let operands = |call: &Vec<_>| call.iter().map(number).map(Identical).collect();
    let calls = transcript.calls.iter().map(operands).collect();
    Transcript { outcome: outcome(&transcript.outcome), calls }
}

fn outcome(outcome: &Outcome<Value>) -> Outcome<Identical> {
    let number = |value| Identical(number(value));
    match outcome {
        Outcome::Value(value) => Outcome::Value(number(value)),
        Outcome::True(bound) => {
            Outcome::True(bound.iter().map(|(variable, it)| (*variable, number(it))).collect())
        }
        Outcome::False => Outcome::False,
        Outcome::Error(term) => Outcome::Error(term.clone()),
    }
}

pub fn unit(settings: &Settings) -> Unit {
    let mut unit = Unit::default();
    for (name, value) in settings.flags.iter().map(|flag| flag.name_and_value()) {
        unit.flags_mut().set(name, value).unwrap();
    }
    let limits = Limits::DEFAULT.with_max_bits(settings.max_bits);
    let limits = settings.max_stack.map_or(limits, |bytes| limits.with_max_stack(bytes));
    unit.set_limits(settings.max_nodes.map_or(limits, |nodes| limits.with_max_nodes(nodes)));
    unit.declare(RELAY, 2).unwrap();
    unit
}

pub fn native_unit(settings: &Settings, when: jit::When) -> Unit {
    let mut unit = unit(settings);
    assert_eq!(jit::enable(&mut unit, when), Backend::Native);
    unit
}
