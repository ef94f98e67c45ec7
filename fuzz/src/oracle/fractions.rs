//! The functions that make and take apart rationals.

use malachite_base::num::arithmetic::traits::Abs;
use malachite_nz::integer::Integer;
use malachite_q::Rational;
use malachite_q::arithmetic::traits::SimplestRationalInInterval;

use super::exact::rational;
use super::stop::Stop;
use crate::model::{Precision, Value};

pub(super) fn fraction(x: &Value) -> Result<Rational, Stop> {
    refuse_float(x).and_then(rational)
}

fn refuse_float(x: &Value) -> Result<&Value, Stop> {
    if let Value::Float(..) = x { Err(Stop::wrong_type("rational", x)) } else { Ok(x) }
}

pub(super) fn numerator(x: &Value) -> Result<Integer, Stop> {
    Ok(Integer::from_sign_and_abs(!x.is_negative(), fraction(x)?.into_numerator()))
}

/// `rdiv`.
pub(super) fn divide(x: &Value, y: &Value) -> Result<Value, Stop> {
    let (x, y) = (refuse_float(x)?, refuse_float(y)?);
    if y.is_zero() {
        return Err(Stop::zero_divisor());
    }
    Ok(Value::ratio(rational(x)? / rational(y)?))
}

/// `rationalize`. Of the whole numbers that round to a large float, it takes the float's own value.
pub(super) fn simplest(x: &Value) -> Result<Rational, Stop> {
    let exact = rational(x)?;
    let &Value::Float(precision, float) = x else { return Ok(exact) };
    if float.fract() == 0.0 {
        return Ok(exact);
    }
    let (float, magnitude) = (float.abs(), exact.abs());
    let neighbours = match precision {
        Precision::Single => [(float as f32).next_down(), (float as f32).next_up()].map(f64::from),
        Precision::Double => [float.next_down(), float.next_up()],
    };
    // The float itself is simpler than either end, so it does not matter which way those round.
    let [low, high] = neighbours.map(|it| (Rational::try_from(it).unwrap() + &magnitude) >> 1_u8);
    let simplest = Rational::simplest_rational_in_open_interval(&low, &high);
    Ok(if x.is_negative() { -simplest } else { simplest })
}
