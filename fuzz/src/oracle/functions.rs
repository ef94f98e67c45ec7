//! Which rule each function follows, and the limit on its result.

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{Gcd, Lcm};
use malachite_base::num::logic::traits::SignificantBits;

use super::exact::integer_only;
use super::{Stop, arithmetic, bits, division, elementary, rounding, widen};
use crate::model::{Binary, Direction, Kind, Precision, Settings, Unary, Value};

pub fn unary(function: Unary, x: &Value, settings: &Settings) -> Result<Value, Stop> {
    let value = match function {
        Unary::Negate => arithmetic::negate(x),
        Unary::Abs if x.is_negative() => arithmetic::negate(x),
        Unary::Abs | Unary::Plus => x.clone(),
        Unary::Sign => arithmetic::sign(x)?,
        Unary::Integer => rounding::to_integer(x, Direction::TowardZero, settings)?,
        Unary::Float => widen(x, Kind::Float(Precision::Double))?,
        Unary::Float32 => widen(x, Kind::Float(Precision::Single))?,
        Unary::Decimal => widen(x, Kind::Decimal)?,
        Unary::Round(direction) => rounding::round(x, direction, settings)?,
        Unary::IntegerPart => rounding::integer_part(x, settings)?,
        Unary::FractionalPart => rounding::fractional_part(x, settings)?,
        Unary::Not => Value::Integer(!integer_only(x)?.clone()),
        Unary::Msb => Value::integer(bits::most_significant(integer_only(x)?)?),
        Unary::Lsb => Value::integer(bits::least_significant(integer_only(x)?)?),
        Unary::Popcount => Value::integer(bits::ones(integer_only(x)?)?),
        Unary::Elementary(function) => elementary::apply(function, x)?,
    };
    within_limit(value, settings)
}

pub fn binary(function: Binary, x: &Value, y: &Value, settings: &Settings) -> Result<Value, Stop> {
    let magnitude = |it| integer_only(it).map(|it| it.unsigned_abs_ref());
    let value = match function {
        Binary::Add => arithmetic::add(x, y)?,
        Binary::Subtract => arithmetic::subtract(x, y)?,
        Binary::Multiply => arithmetic::multiply(x, y)?,
        Binary::Divide => division::divide(x, y)?,
        Binary::Division(division) => division::divide_whole(division, x, y, settings)?,
        Binary::Min => arithmetic::choose(x, y, Ordering::Greater)?,
        Binary::Max => arithmetic::choose(x, y, Ordering::Less)?,
        Binary::Power => arithmetic::power(x, y, settings)?,
        Binary::FloatPower => elementary::power(x, y)?,
        Binary::Log => elementary::logarithm(x, y)?,
        Binary::Atan2 | Binary::Atan => elementary::angle(x, y)?,
        Binary::And => Value::Integer(integer_only(x)? & integer_only(y)?),
        Binary::Or => Value::Integer(integer_only(x)? | integer_only(y)?),
        Binary::Xor => Value::Integer(integer_only(x)? ^ integer_only(y)?),
        Binary::ShiftLeft => {
            Value::Integer(bits::shift(integer_only(x)?, integer_only(y)?, settings)?)
        }
        Binary::ShiftRight => {
            Value::Integer(bits::shift(integer_only(x)?, &-integer_only(y)?.clone(), settings)?)
        }
        Binary::Gcd => Value::integer(magnitude(x)?.gcd(magnitude(y)?)),
        Binary::Lcm => Value::integer(magnitude(x)?.lcm(magnitude(y)?)),
    };
    within_limit(value, settings)
}

pub fn within_limit(value: Value, settings: &Settings) -> Result<Value, Stop> {
    match &value {
        Value::Integer(x) | Value::Decimal(x, _) if x.significant_bits() > settings.max_bits => {
            Err(Stop::memory())
        }
        _ => Ok(value),
    }
}
