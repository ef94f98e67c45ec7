//! Between the model's types and the product's, without going through text.

use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;
use wamalu::{Backend, Flags, Kind, Limits, Number, Sign, Unit, jit};

use super::Identical;
use crate::model::{Bindings, Outcome, Precision, RELAY, Settings, Transcript, Value};

pub fn number(value: &Value) -> Number {
    match value {
        Value::Integer(x) => integer(x),
        Value::Float(Precision::Single, x) => Number::from_f32(*x as f32),
        Value::Float(Precision::Double, x) => Number::from_f64(*x),
        Value::Decimal(coefficient, scale) => {
            Number::from_decimal_parts(integer(coefficient), *scale).unwrap()
        }
        Value::Rational(x) => {
            let numerator = Integer::from_sign_and_abs_ref(**x > 0, x.numerator_ref());
            let denominator = integer(&x.denominator_ref().into());
            Number::from_rational_parts(&integer(&numerator), &denominator).unwrap()
        }
    }
}

fn integer(x: &Integer) -> Number {
    i64::try_from(x).map(Number::from).unwrap_or_else(|_| {
        let sign = if *x < 0 { Sign::Minus } else { Sign::Plus };
        Number::from_limbs(sign, x.unsigned_abs_ref().as_limbs_asc())
    })
}

/// The reverse of [`number`], for operands. No answer of the product's is judged by way of this.
pub fn value_of(x: &Number) -> Value {
    match (x.as_f64(), x.as_f32(), x.to_decimal_parts(), x.kind()) {
        (.., Kind::Integer) => Value::Integer(integer_of(x)),
        (_, Some(x), ..) => Value::Float(Precision::Single, x.into()),
        (Some(x), ..) => Value::Float(Precision::Double, x),
        (.., Some((coefficient, scale)), _) => Value::Decimal(integer_of(&coefficient), scale),
        _ => {
            let (above, below) = x.to_rational_parts().unwrap();
            Value::ratio(Rational::from_integers(integer_of(&above), integer_of(&below)))
        }
    }
}

pub fn integer_of(x: &Number) -> Integer {
    let signed = |sign, limbs: &[u64]| {
        Integer::from_sign_and_abs(sign == Sign::Plus, Natural::from_limbs_asc(limbs))
    };
    x.with_limbs(signed).unwrap()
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
        Outcome::TrueWithLists(bound) => Outcome::TrueWithLists(bound.clone()),
        Outcome::False => Outcome::False,
        Outcome::Error(term) => Outcome::Error(term.clone()),
    }
}

pub fn unit(settings: &Settings) -> Unit {
    let mut unit = Unit::new(Flags::dialect(settings.dialect.unwrap_or("default")).unwrap());
    for (name, value) in settings.names_and_values() {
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
