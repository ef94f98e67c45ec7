//! `^`.

use super::Answer;
use super::divide::is_zero;
use crate::exact::{Decimal, Int};
use crate::float::{Elementary, Precision};
use crate::number::Value;
use crate::{Fault, Kind, Limits, Number, Rules};

/// `X ^ Y`: exact for an integer or decimal base and an integer exponent, and as `**` otherwise.
pub fn power(x: &Number, y: &Number, rules: &Rules) -> Answer {
    let limits = &rules.limits;
    match (x.value(), y.value()) {
        (Value::Integer(base), Value::Integer(n)) if !n.is_negative() || base.bits() == 1 => {
            Number::from(exact_power(&base, &n, limits)?).within(limits)
        }
        (Value::Decimal(base), Value::Integer(n)) if !n.is_negative() => {
            let scale = n.times(&i64::from(base.scale).into()).to_i64();
            let scale =
                scale.and_then(|scale| scale.try_into().ok()).ok_or(Fault::ScaleOutOfRange)?;
            let coefficient = exact_power(&base.coefficient, &n, limits)?;
            Number::from(Decimal { coefficient, scale }).within(limits)
        }
        (Value::Integer(_) | Value::Decimal(_), Value::Integer(_)) => {
            Err(if is_zero(x) { Fault::Undefined } else { Fault::NotAFloat(x.clone()) })
        }
        _ => {
            let single = x.kind().max(y.kind()) == Kind::Float32;
            let precision = if single { Precision::Single } else { Precision::Double };
            Number::float(precision, Elementary::Power.at(x.to_f64()?, y.to_f64()?))
        }
    }
}

/// Raises to the exponent's magnitude, unless the result is sure to pass the limit.
fn exact_power(base: &Int<'_>, exponent: &Int<'_>, limits: &Limits) -> Result<Int<'static>, Fault> {
    if exponent.is_zero() {
        return Ok(Int::ONE);
    }
    if base.bits() <= 1 {
        // The powers of -1, 0 and 1 repeat, so only the exponent's parity counts.
        return Ok(base.power(if exponent.trailing_zeros() == 0 { 1 } else { 2 }));
    }
    let exponent =
        u32::try_from(exponent.saturating_magnitude()).map_err(|_| Fault::TooManyBits)?;
    let (leading, below) = base.leading_bits();
    let logarithm = ((leading as f64).log2() + below as f64) * f64::from(exponent);
    // The result has floor(logarithm) + 1 bits; the one left off covers rounding in the estimate.
    limits.allow_bits(logarithm as u64)?;
    Ok(base.power(exponent))
}
