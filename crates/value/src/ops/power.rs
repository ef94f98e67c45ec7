//! `^`, `**` and `powm`.

use super::Answer;
use super::basic::negate;
use super::bits::{natural, positive};
use super::divide::over_zero;
use super::elementary::elementary_in;
use crate::exact::{Decimal, Int, Ratio};
use crate::float::{Elementary, Precision};
use crate::number::Value;
use crate::{
    Context, DecimalFunctions, DecimalQuotient, Fault, Kind, Number, PowerResult, PowmBase, Sign,
    precise,
};

/// `X ** Y`.
pub fn float_power(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    match cx.flags.power_result {
        PowerResult::ExactIfPossible => power(x, y, cx),
        _ if let Some(power) = in_decimals(x, y, cx) => power,
        _ => elementary_in(Precision::Double, Elementary::Power, x, y, cx),
    }
}

/// `X ^ Y`: exact for an exact base and an integer exponent, and as `**` otherwise.
pub fn power(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    match (x.value(), y.value()) {
        (_, exponent)
            if !matches!(&exponent, Value::Integer(n) if !n.is_negative())
                && let Some(power) = in_decimals(x, y, cx) =>
        {
            return power;
        }
        _ if cx.flags.power_result == PowerResult::ExactIfPossible => {
            return exact_if_possible(x, y, cx);
        }
        (Value::Integer(base), Value::Integer(n)) if !n.is_negative() || base.bits() == 1 => {
            Number::from(whole_power(&base, &n, cx)?)
        }
        (Value::Decimal(base), Value::Integer(n)) if !n.is_negative() => {
            decimal_power(&base, &n, cx)?.into()
        }
        (Value::Integer(_) | Value::Decimal(_), Value::Integer(_)) if x.is_zero() => {
            return Err(Fault::Undefined);
        }
        (Value::Decimal(base), Value::Integer(n))
            if cx.flags.decimal_quotient == DecimalQuotient::Decimal =>
        {
            precise::power_to_a_whole(&base, &Decimal::whole(n), cx)?.into()
        }
        (Value::Integer(_) | Value::Decimal(_), Value::Integer(_)) => {
            return Err(Fault::NotAFloat(x.clone()));
        }
        (Value::Rational(base), Value::Integer(n))
            if cx.flags.power_result != PowerResult::FloatForRationals =>
        {
            rational_power(&base, &n, cx)?.into()
        }
        _ => {
            let precision = x.kind().wider(y.kind()).precision().unwrap_or(Precision::Double);
            return elementary_in(precision, Elementary::Power, x, y, cx);
        }
    }
    .within(&cx.limits)
}

/// The decimal that [`DecimalFunctions`] asks for, if these operands are for that rule.
#[inline]
fn in_decimals(x: &Number, y: &Number, cx: &Context<'_>) -> Option<Answer> {
    if cx.flags.decimal_functions == DecimalFunctions::Float
        || x.kind().wider(y.kind()) != Kind::Decimal
    {
        return None;
    }
    let (x, y) = (x.value().into_decimal(cx).ok()?, y.value().into_decimal(cx).ok()?);
    let power = match cx.flags.decimal_functions {
        _ if !y.is_whole(cx) => precise::power(&x, &y, cx),
        DecimalFunctions::All => precise::power_to_a_whole(&x, &y, cx),
        _ => return None,
    };
    Some(power.and_then(|it| Number::from(it).within(&cx.limits)))
}

/// The rule of [`PowerResult::ExactIfPossible`].
fn exact_if_possible(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    let in_floats = |x: &Number| match elementary_in(Precision::Double, Elementary::Power, x, y, cx)
    {
        Err(_) if x.is_zero() && y.sign() == Sign::Minus && y.to_f64(cx).is_ok() => {
            Err(Fault::ZeroDivisor)
        }
        // The base is not zero, but has rounded to it.
        Err(Fault::Undefined)
            if x.to_f64(cx) == Ok(0.0) && y.sign() == Sign::Minus && !y.is_nan() =>
        {
            Err(if y.kind() == Kind::Rational { Fault::FloatOverflow } else { Fault::ZeroDivisor })
        }
        answer => answer,
    };
    match (x.value(), y.value()) {
        _ if y.is_zero() || x.as_i64() == Some(1) => Ok(1.into()),
        (Value::Integer(Int::Small(0)), _) if !y.is_nan() => {
            if y.sign() == Sign::Minus {
                over_zero(&1.into(), cx)
            } else {
                Ok(0.into())
            }
        }
        (Value::Integer(base), Value::Integer(n)) if !n.is_negative() || base.bits() == 1 => {
            Number::from(whole_power(&base, &n, cx)?).within(&cx.limits)
        }
        (Value::Decimal(base), Value::Integer(n)) if !n.is_negative() => {
            Number::from(decimal_power(&base, &n, cx)?).within(&cx.limits)
        }
        (Value::Rational(base), Value::Integer(n)) => {
            Number::from(rational_power(&base, &n, cx)?).within(&cx.limits)
        }
        // A root of odd degree has the sign of its radicand.
        (_, Value::Rational(n)) if x.sign() == Sign::Minus && !x.is_zero() => {
            match n.denominator.is_odd() {
                true if n.numerator.is_odd() => {
                    negate(&cx.mirrored(|cx| exact_if_possible(&negate(x, cx)?, y, cx))?, cx)
                }
                true => exact_if_possible(&negate(x, cx)?, y, cx),
                false => Number::float(Precision::Double, f64::NAN, &cx.flags),
            }
        }
        (Value::Float(_, f64::INFINITY), Value::Rational(n)) if n.numerator.is_negative() => {
            Ok(Number::from_f64(0.0))
        }
        (base, Value::Rational(n)) if matches!(x.kind(), Kind::Integer | Kind::Rational) => {
            let Ratio { numerator, denominator } = base.into_ratio(cx)?;
            match numerator
                .exact_root(&n.denominator, cx)
                .zip(denominator.exact_root(&n.denominator, cx))
            {
                Some((numerator, denominator)) => Number::from(rational_power(
                    &Ratio { numerator, denominator },
                    &n.numerator,
                    cx,
                )?)
                .within(&cx.limits),
                None => in_floats(x),
            }
        }
        _ => in_floats(x),
    }
}

/// `powm(B, E, M)`.
pub fn power_modulo(
    base: &Number,
    exponent: &Number,
    modulus: &Number,
    cx: &Context<'_>,
) -> Answer {
    base.integer().and(exponent.integer()).and(modulus.integer())?;
    let base =
        if cx.flags.powm_base == PowmBase::Natural { natural(base)? } else { base.integer()? };
    Ok(base.power_modulo(&natural(exponent)?, &positive(modulus)?, cx).into())
}

/// The exponent is not negative.
fn decimal_power(
    base: &Decimal<'_>,
    exponent: &Int<'_>,
    cx: &Context<'_>,
) -> Result<Decimal<'static>, Fault> {
    let scale = exponent.times(&i64::from(base.scale).into(), cx).to_i64();
    let scale = scale.and_then(|scale| scale.try_into().ok()).ok_or(Fault::ScaleOutOfRange)?;
    Ok(Decimal { coefficient: whole_power(&base.coefficient, exponent, cx)?, scale })
}

/// The base is not zero.
fn rational_power(
    base: &Ratio<'_>,
    exponent: &Int<'_>,
    cx: &Context<'_>,
) -> Result<Ratio<'static>, Fault> {
    // Neither part is worked out if the other is sure to pass the limit.
    fits(&base.denominator, exponent, cx)?;
    let numerator = whole_power(&base.numerator, exponent, cx)?;
    let power = Ratio { numerator, denominator: whole_power(&base.denominator, exponent, cx)? };
    Ok(if exponent.is_negative() { power.reciprocal() } else { power })
}

/// Raises to the exponent's magnitude, unless the result is sure to pass the limit.
fn whole_power(
    base: &Int<'_>,
    exponent: &Int<'_>,
    cx: &Context<'_>,
) -> Result<Int<'static>, Fault> {
    fits(base, exponent, cx).map(|exponent| base.power(exponent, cx))
}

/// A small exponent that gives the same power as this one's magnitude, if that may be within the limit.
fn fits(base: &Int<'_>, exponent: &Int<'_>, cx: &Context<'_>) -> Result<u32, Fault> {
    if base.bits() <= 1 && !exponent.is_zero() {
        // The powers of -1, 0 and 1 repeat, so only the exponent's parity counts.
        return Ok(if exponent.is_odd() { 1 } else { 2 });
    }
    let exponent =
        u32::try_from(exponent.saturating_magnitude()).map_err(|_| Fault::TooManyBits)?;
    let logarithm = base.log2() * f64::from(exponent);
    // The result has floor(logarithm) + 1 bits; the one left off covers rounding in the estimate.
    cx.limits.allow_bits(logarithm as u64).map(|()| exponent)
}
