//! What the flags make of a result of IEEE 754.

use super::stop::Stop;
use crate::model::{Flag, Precision, Settings, Value};

/// Without the sign of a zero, unless the flags keep it.
pub(super) fn signed(x: f64, settings: &Settings) -> f64 {
    if x == 0.0 && !settings.has(Flag::SignedZero) { 0.0 } else { x }
}

pub(super) fn checked(x: f64, settings: &Settings) -> Result<f64, Stop> {
    if x.is_nan() && !settings.has(Flag::UndefinedGivesNan) {
        Err(Stop::undefined())
    } else if x.is_infinite() && !settings.has(Flag::OverflowGivesInfinity) {
        Err(Stop::float_overflow())
    } else {
        Ok(signed(x, settings))
    }
}

pub(super) fn computed(precision: Precision, x: f64, settings: &Settings) -> Result<Value, Stop> {
    Ok(Value::Float(precision, checked(x, settings)?))
}

/// An infinity may be handed in if either flag can give one.
pub(super) fn admitted(precision: Precision, x: f64, settings: &Settings) -> Result<Value, Stop> {
    if x.is_infinite() && settings.has(Flag::PoleGivesInfinity) {
        return Ok(Value::Float(precision, x));
    }
    computed(precision, x, settings)
}

/// The specification does not say what functions make of the infinity from a pole, while overflow
/// is an error.
#[inline]
pub(super) fn specified_for(x: &Value, settings: &Settings) -> Result<(), Stop> {
    match x {
        Value::Float(_, x) if x.is_infinite() && !settings.has(Flag::OverflowGivesInfinity) => {
            Err(Stop::OutOfReach)
        }
        _ => Ok(()),
    }
}

pub(super) fn at_a_pole(x: f64, error: fn() -> Stop, settings: &Settings) -> Result<Value, Stop> {
    if !settings.has(Flag::PoleGivesInfinity) {
        return Err(error());
    }
    Ok(Value::Float(Precision::Double, signed(x, settings)))
}
