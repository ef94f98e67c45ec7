//! `^`.

use malachite_base::num::arithmetic::traits::{Abs, Parity, Pow};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::exact::{scaled, widen, wider_kind};
use super::stop::Stop;
use super::{digits, elementary};
use crate::model::{Flag, Kind, Precision, Settings, Value};

/// The longest power that the oracle writes out only to divide by it: about 10^100000.
const REACH_IN_BITS: u64 = 333_000;

pub(super) fn power(base: &Value, exponent: &Value, settings: &Settings) -> Result<Value, Stop> {
    match (base, exponent) {
        (Value::Integer(x), Value::Integer(n)) => scaled_power(base, (x, 0), n, settings),
        (Value::Decimal(x, scale), Value::Integer(n)) => {
            scaled_power(base, (x, *scale), n, settings)
        }
        (Value::Rational(x), Value::Integer(n)) => {
            if Integer::from(base.bits() - 1) * n.abs() > settings.max_bits {
                return Err(Stop::memory());
            }
            Ok(Value::ratio((&**x).pow(i64::try_from(n).unwrap())))
        }
        _ => {
            let power = elementary::power(base, exponent, settings)?;
            match wider_kind(base, exponent) {
                Kind::Float(Precision::Single) => match power {
                    Value::Float(_, x) if x.is_infinite() => Ok(Value::Float(Precision::Single, x)),
                    _ => widen(&power, Kind::Float(Precision::Single), settings),
                },
                _ => Ok(power),
            }
        }
    }
}

fn scaled_power(
    base: &Value,
    (coefficient, scale): (&Integer, i32),
    n: &Integer,
    settings: &Settings,
) -> Result<Value, Stop> {
    if *n < 0 && base.is_zero() {
        return Err(Stop::undefined());
    }
    if *n < 0 && base.kind() == Kind::Decimal && settings.has(Flag::DecimalQuotient) {
        return reciprocal_power(coefficient, scale, n, settings);
    }
    if *n < 0 && *base != Value::integer(1) && *base != Value::integer(-1) {
        return Err(Stop::wrong_type("float", base));
    }
    let scale = i32::try_from(&(Integer::from(scale) * n)).map_err(|_| Stop::decimal_scale())?;
    let coefficient = match coefficient.significant_bits() {
        _ if *n == 0 => Integer::from(1),
        // The powers of 0, 1 and −1 repeat.
        0 | 1 => coefficient.pow(if n.odd() { 1 } else { 2 }),
        bits if Integer::from(bits - 1) * n > settings.max_bits => return Err(Stop::memory()),
        _ => coefficient.pow(u64::try_from(n).unwrap()),
    };
    Ok(scaled(base.kind(), coefficient, scale))
}

/// A decimal that is not zero to a negative power: 1 by the exact positive power, rounded once.
/// That power is no result, so neither the limit on bits nor that on scales holds for it.
fn reciprocal_power(
    coefficient: &Integer,
    scale: i32,
    n: &Integer,
    settings: &Settings,
) -> Result<Value, Stop> {
    if coefficient.significant_bits() > REACH_IN_BITS {
        return Err(Stop::OutOfReach);
    }
    // An exact reciprocal never ends in a zero, so the base's own zeros do not change the answer.
    // Without them, any power of `0d1.0` or `0d10` is within reach.
    let ten = Integer::from(10);
    let (mut coefficient, mut scale) = (coefficient.clone(), i64::from(scale));
    while &coefficient % &ten == 0 {
        (coefficient, scale) = (coefficient / &ten, scale - 1);
    }
    let count: u64 = match coefficient.significant_bits() {
        // The powers of 1 and −1 repeat.
        1 => u64::from(n.odd()),
        bits if Integer::from(bits) * n.abs() > REACH_IN_BITS => return Err(Stop::OutOfReach),
        _ => u64::try_from(&n.abs()).unwrap(),
    };
    let scale = i64::try_from(&(Integer::from(scale) * n)).map_err(|_| Stop::decimal_scale())?;
    let quotient = Rational::from_integers(Integer::from(1), coefficient.pow(count));
    digits::in_34_digits(&quotient, scale, settings)
}
