//! `^`.

use malachite_base::num::arithmetic::traits::{Abs, Parity, Pow};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use super::exact::{scaled, widen, wider_kind};
use super::stop::Stop;
use super::{division, elementary};
use crate::model::{Flag, Kind, Precision, Settings, Value};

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
        let positive = scaled_power(base, (coefficient, scale), &-n, settings)?;
        return match positive.bits().saturating_sub(settings.max_bits) {
            0 => division::divide(&Value::integer(1), &positive, settings),
            // It is no result, so the limit need only hold to within an estimate of its length.
            1 | 2 => Err(Stop::OutOfReach),
            _ => Err(Stop::memory()),
        };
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
