//! Which rule each function follows, and the limit on its result.

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{FloorSqrt, Gcd, Lcm, ModPow};
use malachite_nz::integer::Integer;

use super::exact::{integer_only, rational, widen};
use super::stop::Stop;
use super::{arithmetic, bits, division, elementary, floats, fractions, order, powers, rounding};
use crate::model::{Binary, Direction, Kind, Precision, Settings, Unary, Value};

pub fn unary(function: Unary, x: &Value, settings: &Settings) -> Result<Value, Stop> {
    floats::specified_for(x, settings)?;
    let value = match function {
        Unary::Negate => arithmetic::negate(x, settings),
        Unary::Abs if x.is_negative() => arithmetic::negate(x, settings),
        Unary::Abs | Unary::Plus => x.clone(),
        Unary::Sign => arithmetic::sign(x, settings)?,
        Unary::Integer => rounding::to_integer(x, Direction::TowardZero, settings)?,
        Unary::Float => widen(x, Kind::Float(Precision::Double), settings)?,
        Unary::Float32 => widen(x, Kind::Float(Precision::Single), settings)?,
        Unary::Decimal => widen(x, Kind::Decimal, settings)?,
        Unary::Round(direction) => rounding::round(x, direction, settings)?,
        Unary::IntegerPart => rounding::integer_part(x, settings)?,
        Unary::FractionalPart => rounding::fractional_part(x, settings)?,
        Unary::Not => Value::Integer(!integer_only(x)?.clone()),
        Unary::Msb => Value::integer(bits::most_significant(integer_only(x)?)?),
        Unary::Lsb => Value::integer(bits::least_significant(integer_only(x)?)?),
        Unary::Popcount => Value::integer(bits::ones(integer_only(x)?)?),
        Unary::Elementary(function) => elementary::apply(function, x, settings)?,
        Unary::IntegerSqrt => Value::integer(bits::natural(integer_only(x)?)?.floor_sqrt()),
        Unary::Rational => Value::ratio(rational(x)?),
        Unary::Rationalize => Value::ratio(fractions::simplest(x)?),
        Unary::Numerator => Value::Integer(fractions::numerator(x)?),
        Unary::Denominator => Value::integer(fractions::fraction(x)?.into_denominator()),
    };
    within_limit(value, settings)
}

pub fn binary(function: Binary, x: &Value, y: &Value, settings: &Settings) -> Result<Value, Stop> {
    floats::specified_for(x, settings)?;
    floats::specified_for(y, settings)?;
    let magnitude = |it| integer_only(it).map(|it| it.unsigned_abs_ref());
    let value = match function {
        Binary::Add => arithmetic::add(x, y, settings)?,
        Binary::Subtract => arithmetic::subtract(x, y, settings)?,
        Binary::Multiply => arithmetic::multiply(x, y, settings)?,
        Binary::Divide => division::divide(x, y, settings)?,
        Binary::Division(division) => division::divide_whole(division, x, y, settings)?,
        Binary::Min => order::choose(x, y, Ordering::Greater, settings)?,
        Binary::Max => order::choose(x, y, Ordering::Less, settings)?,
        Binary::Power => powers::power(x, y, settings)?,
        Binary::FloatPower => elementary::power(x, y, settings)?,
        Binary::Log => elementary::logarithm(x, y, settings)?,
        Binary::Atan2 | Binary::Atan => elementary::angle(x, y, settings)?,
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
        Binary::ExactDivide => fractions::divide(x, y)?,
        Binary::Places(direction) => rounding::to_places(x, y, direction, settings)?,
        Binary::DecimalPlaces => rounding::to_decimal(x, y, Direction::Nearest, settings)?,
        Binary::ExactOrder => order::exact_sign(x, y)?,
        Binary::ExactMin => order::choose_exactly(x, y, Ordering::Greater)?,
        Binary::ExactMax => order::choose_exactly(x, y, Ordering::Less)?,
        Binary::GetBit => Value::integer(bits::bit(integer_only(x)?, integer_only(y)?)?),
        Binary::CopySign => arithmetic::copy_sign(x, y, settings),
        Binary::NextToward => elementary::next_toward(x, y, settings)?,
    };
    within_limit(value, settings)
}

pub fn power_modulo(
    base: &Value,
    exponent: &Value,
    modulus: &Value,
    settings: &Settings,
) -> Result<Value, Stop> {
    [base, exponent, modulus].iter().try_for_each(|it| floats::specified_for(it, settings))?;
    let (base, exponent) = (integer_only(base)?, integer_only(exponent)?);
    let modulus = integer_only(modulus)?;
    let (exponent, divisor) = (bits::natural(exponent)?, bits::positive(modulus)?);
    let residue: Integer = (base % modulus + modulus) % modulus;
    Ok(Value::integer(residue.unsigned_abs_ref().mod_pow(exponent, divisor)))
}

/// A literal or an input, as evaluation takes it.
#[inline]
pub fn admitted(value: Value, settings: &Settings) -> Result<Value, Stop> {
    match value {
        Value::Float(precision, x) => floats::admitted(precision, x, settings),
        _ => within_limit(value, settings),
    }
}

#[inline]
fn within_limit(value: Value, settings: &Settings) -> Result<Value, Stop> {
    if value.bits() > settings.max_bits { Err(Stop::memory()) } else { Ok(value) }
}
