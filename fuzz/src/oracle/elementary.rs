//! The functions on floats. The C library gives the values; the domains are stated here.

use std::f64::consts;

use super::{Stop, nearest_float, rational};
use crate::model::{Constant, Elementary, Precision, Value};

// SAFETY: these are the signatures in <math.h>, and each function accepts every double.
unsafe extern "C" {
    safe fn sqrt(x: f64) -> f64;
    safe fn exp(x: f64) -> f64;
    safe fn log(x: f64) -> f64;
    safe fn log2(x: f64) -> f64;
    safe fn log10(x: f64) -> f64;
    safe fn sin(x: f64) -> f64;
    safe fn cos(x: f64) -> f64;
    safe fn tan(x: f64) -> f64;
    safe fn asin(x: f64) -> f64;
    safe fn acos(x: f64) -> f64;
    safe fn atan(x: f64) -> f64;
    safe fn sinh(x: f64) -> f64;
    safe fn cosh(x: f64) -> f64;
    safe fn tanh(x: f64) -> f64;
    safe fn asinh(x: f64) -> f64;
    safe fn acosh(x: f64) -> f64;
    safe fn atanh(x: f64) -> f64;
    safe fn atan2(y: f64, x: f64) -> f64;
    safe fn pow(x: f64, y: f64) -> f64;
}

pub(super) fn constant(constant: Constant) -> Value {
    let value = match constant {
        Constant::Pi => consts::PI,
        Constant::E => consts::E,
        Constant::Epsilon => f64::EPSILON,
    };
    Value::Float(Precision::Double, value)
}

pub(super) fn apply(function: Elementary, x: &Value) -> Result<Value, Stop> {
    let x = operand(x)?;
    let (value, in_domain) = match function {
        Elementary::Sqrt => (sqrt(x), x >= 0.0),
        Elementary::Exp => (exp(x), true),
        Elementary::Log => (log(x), x > 0.0),
        Elementary::Log2 => (log2(x), x > 0.0),
        Elementary::Log10 => (log10(x), x > 0.0),
        Elementary::Sin => (sin(x), true),
        Elementary::Cos => (cos(x), true),
        Elementary::Tan => (tan(x), true),
        Elementary::Asin => (asin(x), x.abs() <= 1.0),
        Elementary::Acos => (acos(x), x.abs() <= 1.0),
        Elementary::Atan => (atan(x), true),
        Elementary::Sinh => (sinh(x), true),
        Elementary::Cosh => (cosh(x), true),
        Elementary::Tanh => (tanh(x), true),
        Elementary::Asinh => (asinh(x), true),
        Elementary::Acosh => (acosh(x), x >= 1.0),
        Elementary::Atanh => (atanh(x), x.abs() < 1.0),
    };
    in_domain.then_some(value).ok_or_else(Stop::undefined).and_then(result)
}

pub(super) fn power(x: &Value, y: &Value) -> Result<Value, Stop> {
    let (x, y) = (operand(x)?, operand(y)?);
    if x == 0.0 && y < 0.0 || x < 0.0 && y.fract() != 0.0 {
        return Err(Stop::undefined());
    }
    result(pow(x, y))
}

pub(super) fn logarithm(base: &Value, x: &Value) -> Result<Value, Stop> {
    let (base, x) = (operand(base)?, operand(x)?);
    if base <= 0.0 || base == 1.0 || x <= 0.0 {
        return Err(Stop::undefined());
    }
    result(log(x) / log(base))
}

pub(super) fn angle(y: &Value, x: &Value) -> Result<Value, Stop> {
    let (y, x) = (operand(y)?, operand(x)?);
    if y == 0.0 && x == 0.0 {
        return Err(Stop::undefined());
    }
    result(atan2(y, x))
}

fn operand(x: &Value) -> Result<f64, Stop> {
    nearest_float(&rational(x)?, Precision::Double)
}

fn result(x: f64) -> Result<Value, Stop> {
    if x.is_infinite() {
        return Err(Stop::float_overflow());
    }
    Ok(Value::Float(Precision::Double, if x == 0.0 { 0.0 } else { x }))
}
