//! The functions on floats. The C library gives the values; the domains are stated here.

use std::f64::consts;
use std::ffi::c_int;

use malachite_base::num::arithmetic::traits::{Floor, FloorSqrt};
use malachite_base::num::basic::traits::OneHalf;
use malachite_base::num::conversion::traits::ExactFrom;
use malachite_q::Rational;

use super::exact::{as_float, rational, to_float};
use super::floats;
use super::ieee::rounded_float;
use super::stop::Stop;
use crate::model::{Constant, Direction, Elementary, Flag, Precision, Settings, Value};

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
    safe fn erf(x: f64) -> f64;
    safe fn erfc(x: f64) -> f64;
    safe fn lgamma_r(x: f64, sign: &mut c_int) -> f64;
    safe fn atan2(y: f64, x: f64) -> f64;
    safe fn pow(x: f64, y: f64) -> f64;
    safe fn nextafter(x: f64, y: f64) -> f64;
}

pub(super) fn constant(constant: Constant, settings: &Settings) -> Result<Value, Stop> {
    let value = match constant {
        // The nearest float to each is below it.
        Constant::Pi if settings.float_rounding == Direction::Up => consts::PI.next_up(),
        Constant::E if settings.float_rounding == Direction::Up => consts::E.next_up(),
        Constant::Pi => consts::PI,
        Constant::E => consts::E,
        Constant::Epsilon => f64::EPSILON,
        Constant::Infinity => f64::INFINITY,
        Constant::Nan => f64::NAN,
    };
    floats::computed(Precision::Double, value, settings)
}

/// Outside a domain the C library gives a NaN.
pub(super) fn apply(function: Elementary, x: &Value, settings: &Settings) -> Result<Value, Stop> {
    use Elementary::*;
    let x = match function {
        Sqrt | Log | Log2 | Log10 if is_beyond_the_floats(x)? => match function {
            _ if x.is_negative() => f64::NAN,
            _ if settings.has(Flag::HugeOperandsOverflow) && rational(x)? > 1 => {
                operand(x, settings)?
            }
            Sqrt => return result(exact_root(rational(x)?, settings), false, settings),
            // No rule fixes the last bit of such a logarithm.
            _ => return Err(Stop::OutOfReach),
        },
        _ => operand(x, settings)?,
    };
    if function != Sqrt {
        only_to_nearest(settings)?;
    }
    let value = match function {
        Sqrt if x > 0.0 && x.is_finite() && settings.float_rounding != Direction::Nearest => {
            exact_root(Rational::exact_from(x), settings)
        }
        Sqrt => sqrt(x),
        Exp => exp(x),
        Log => log(x),
        Log2 => log2(x),
        Log10 => log10(x),
        Sin => sin(x),
        Cos => cos(x),
        Tan => tan(x),
        Asin => asin(x),
        Acos => acos(x),
        Atan => atan(x),
        Sinh => sinh(x),
        Cosh => cosh(x),
        Tanh => tanh(x),
        Asinh => asinh(x),
        Acosh => acosh(x),
        Atanh => atanh(x),
        Cot => 1.0 / tan(x),
        Erf => erf(x),
        Erfc => erfc(x),
        LogGamma => lgamma_r(x, &mut 0),
    };
    let is_pole = match function {
        Log | Log2 | Log10 | Cot => x == 0.0,
        Atanh => x.abs() == 1.0,
        LogGamma => x <= 0.0 && x.fract() == 0.0,
        _ => false,
    };
    result(value, is_pole, settings)
}

pub(super) fn power(x: &Value, y: &Value, settings: &Settings) -> Result<Value, Stop> {
    only_to_nearest(settings)?;
    let (x, y) = (operand(x, settings)?, operand(y, settings)?);
    result(pow(x, y), x == 0.0 && y < 0.0, settings)
}

pub(super) fn logarithm(base: &Value, x: &Value, settings: &Settings) -> Result<Value, Stop> {
    only_to_nearest(settings)?;
    let (base, x) = (operand(base, settings)?, operand(x, settings)?);
    result(log(x) / log(base), base == 0.0 || base == 1.0 || x == 0.0, settings)
}

pub(super) fn angle(y: &Value, x: &Value, settings: &Settings) -> Result<Value, Stop> {
    only_to_nearest(settings)?;
    let (y, x) = (operand(y, settings)?, operand(x, settings)?);
    let follows_ieee = settings.has(Flag::UndefinedGivesNan) && settings.has(Flag::SignedZero);
    result(
        if y == 0.0 && x == 0.0 && !follows_ieee { f64::NAN } else { atan2(y, x) },
        false,
        settings,
    )
}

pub(super) fn next_toward(x: &Value, y: &Value, settings: &Settings) -> Result<Value, Stop> {
    result(nextafter(operand(x, settings)?, operand(y, settings)?), false, settings)
}

/// The C library does not say on which side of its value the true one lies.
fn only_to_nearest(settings: &Settings) -> Result<(), Stop> {
    if settings.float_rounding == Direction::Nearest { Ok(()) } else { Err(Stop::OutOfReach) }
}

fn operand(x: &Value, settings: &Settings) -> Result<f64, Stop> {
    to_float(x, Precision::Double, settings)
}

fn is_beyond_the_floats(x: &Value) -> Result<bool, Stop> {
    let float = as_float(x, Precision::Double, Direction::Nearest)?;
    Ok(!matches!(x, Value::Float(..)) && !x.is_zero() && !float.is_normal())
}

/// Rounded once. A half added to an inexact root of over 60 bits stands for what it lacks.
fn exact_root(x: Rational, settings: &Settings) -> f64 {
    let places = 64 - x.floor_log_base_2_abs() / 2;
    let square = x << (2 * places);
    let root = Rational::from((&square).floor().floor_sqrt());
    let root = if &root * &root == square { root } else { root + Rational::ONE_HALF };
    rounded_float(&(root >> places), Precision::Double, settings.float_rounding)
}

fn result(x: f64, is_pole: bool, settings: &Settings) -> Result<Value, Stop> {
    if is_pole && !x.is_nan() {
        return floats::at_a_pole(x, Stop::undefined, settings);
    }
    floats::computed(Precision::Double, x, settings)
}
