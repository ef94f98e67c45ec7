//! `//`, `div`, `rem`, `mod`, `/` and `rdiv`.

use super::Answer;
use super::round::to_integer;
use crate::exact::{Ratio, Target};
use crate::float::{self, Precision};
use crate::number::Value;
use crate::precise::Basic;
use crate::widen::Pair;
use crate::{
    Context, DecimalQuotient, Division, DivisionOperands, Fault, FloatRemainder, FloatUndefined,
    FloatZeroDiv, HugeOperands, IntegerQuotient, Kind, Number, RationalQuotient, RdivOperands,
    Sign, ZeroByZero,
};

/// `X // Y`.
pub fn quotient(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    divide(Division::Quotient, x, y, cx)
}

/// `X div Y`.
pub fn floored_quotient(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    divide(Division::FlooredQuotient, x, y, cx)
}

/// `X rem Y`.
pub fn remainder(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    divide(Division::Remainder, x, y, cx)
}

/// `X mod Y`.
pub fn modulo(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    divide(Division::Modulo, x, y, cx)
}

/// The quotient and the remainder that go with an operator. Integers are divided once.
pub fn divide_with_remainder(
    division: Division,
    x: &Number,
    y: &Number,
    cx: &Context<'_>,
) -> Result<[Number; 2], Fault> {
    let [quotient, remainder] = division.pair();
    match (x.value(), y.value()) {
        (Value::Integer(x), Value::Integer(y)) if !y.is_zero() => {
            Ok(x.divide_both(division, &y, cx).map(Number::from))
        }
        _ => Ok([divide(quotient, x, y, cx)?, divide(remainder, x, y, cx)?]),
    }
}

/// A quotient is an integer, and a remainder has the widened kind.
fn divide(division: Division, x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    let operands = match cx.flags.division_operands {
        DivisionOperands::Integer => Pair::Integers(x.integer()?, y.integer()?),
        DivisionOperands::Number => Pair::widen(x, y, cx)?,
    };
    match operands {
        _ if y.is_zero() => return Err(Fault::ZeroDivisor),
        Pair::Integers(x, y) => return Ok(x.divide(division, &y, cx).into()),
        Pair::Floats(precision, x, y) => return divide_floats(division, precision, x, y, cx),
        Pair::Decimals(x, y) if division.is_quotient() => {
            Number::from(x.quotient(division, &y, cx)?)
        }
        Pair::Decimals(x, y) => x.remainder(division, &y, cx)?.into(),
        Pair::Rationals(x, y) => {
            let (x, y) = (x.into_fraction(cx)?, y.into_fraction(cx)?);
            let (m, n) = x.cross(&y, cx);
            if division.is_quotient() {
                m.quotient(division, &n, cx)?.into()
            } else {
                Ratio::of_decimal(
                    &m.remainder(division, &n, cx)?,
                    &x.denominator.times(&y.denominator, cx),
                    cx,
                )?
                .into()
            }
        }
    }
    .within(&cx.limits)
}

fn divide_floats(
    division: Division,
    precision: Precision,
    x: f64,
    y: f64,
    cx: &Context<'_>,
) -> Answer {
    let number = |x| Number::float(precision, x, &cx.flags);
    let step = |operation: Basic, x, y| operation.of_floats(precision, x, y, cx);
    match division.is_quotient() {
        // A rational that is not zero has rounded to it.
        _ if y == 0.0 => Err(Fault::ZeroDivisor),
        false if cx.flags.float_remainder == FloatRemainder::Exact => {
            number(float::exact_remainder_by(division, x, y, |x, y| step(Basic::Add, x, y)))
        }
        true => to_integer(division.rounding(), &number(step(Basic::Divide, x, y))?, cx),
        false => {
            // It stands for an integer, which has no infinities and one zero.
            let whole = float::round(division.rounding(), step(Basic::Divide, x, y)) + 0.0;
            number(whole)?;
            let rest = step(Basic::Subtract, x, step(Basic::Multiply, whole, y));
            number(if whole.is_finite() { rest } else { f64::NAN })
        }
    }
}

/// `X / Y`. Where the wider operand is exact, so is the quotient that is rounded.
pub fn ratio(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    let (wider, flags) = (x.kind().wider(y.kind()), &cx.flags);
    match wider {
        Kind::Float
            if flags.integer_quotient == IntegerQuotient::IntegerIfWhole
                && x.kind().precision().is_none()
                && y.as_f64().is_some_and(f64::is_infinite) =>
        {
            return Ok(0.into());
        }
        Kind::Float32 | Kind::Float => return float_ratio(x, y, cx),
        Kind::Decimal if y.is_zero() => return Err(Fault::ZeroDivisor),
        _ if y.is_zero() => return over_zero(x, cx),
        Kind::Rational if flags.rational_quotient == RationalQuotient::Rational => {
            return exact_ratio(x, y, cx);
        }
        Kind::Decimal if flags.decimal_quotient == DecimalQuotient::Decimal => {
            let (x, y) = (x.value().into_decimal(cx)?, y.value().into_decimal(cx)?);
            return Number::from(x.decimal_quotient(&y, cx)?).within(&cx.limits);
        }
        Kind::Integer if flags.integer_quotient == IntegerQuotient::IntegerIfWhole => {
            let [quotient, remainder] =
                x.integer()?.divide_both(Division::Quotient, &y.integer()?, cx);
            if remainder.is_zero() {
                return Ok(quotient.into());
            }
        }
        _ => {}
    }
    if flags.huge_operands == HugeOperands::Overflow {
        x.to_f64(cx).and(y.to_f64(cx))?;
    }
    let (x, y) = match (x.value(), y.value()) {
        // An infinity is no decimal, but the quotient is a float in any case.
        (Value::Float(_, it), _) | (_, Value::Float(_, it)) if !it.is_finite() => {
            return float_ratio(x, y, cx);
        }
        (x, y) if wider == Kind::Rational => x.into_fraction(cx)?.cross(&y.into_fraction(cx)?, cx),
        (x, y) => (x.into_decimal(cx)?, y.into_decimal(cx)?),
    };
    Number::float(Precision::Double, x.ratio(&y, Target::of(Precision::Double, cx), cx), flags)
}

/// An integer or a rational over an exact zero. Where a quotient of integers is an integer or a float
/// by its value, the flags for floats reach this too.
pub(super) fn over_zero(x: &Number, cx: &Context<'_>) -> Answer {
    let special = match x.sign() {
        _ if cx.flags.integer_quotient != IntegerQuotient::IntegerIfWhole => None,
        _ if x.is_zero() => (cx.flags.float_undefined == FloatUndefined::Nan).then_some(f64::NAN),
        _ if cx.flags.float_zero_div == FloatZeroDiv::Error => None,
        Sign::Minus => Some(f64::NEG_INFINITY),
        _ => Some(f64::INFINITY),
    };
    special.map(Number::from_f64).ok_or(Fault::ZeroDivisor)
}

fn float_ratio(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    let operand = |it: &Number| it.value().to_operand(Precision::Double, cx);
    let (numbers, x, y, flags) = ([x, y], operand(x)?, operand(y)?, &cx.flags);
    let is_undefined =
        flags.zero_by_zero == ZeroByZero::Undefined || flags.float_undefined == FloatUndefined::Nan;
    // A bound is made from the numbers themselves, so there only a true zero counts as one.
    let [x_is_zero, y_is_zero] =
        if flags.rounds_to_nearest() { [x == 0.0, y == 0.0] } else { numbers.map(Number::is_zero) };
    // In a direction, the zero beside a tiny divisor is a pole too.
    let is_a_pole = || {
        let mut sides = Target::both_ways(Precision::Double).into_iter();
        y_is_zero
            || !flags.rounds_to_nearest()
                && sides.any(|it| numbers[1].value().round_to(it, cx) == 0.0)
    };
    match Basic::Divide.of_numbers(Precision::Double, numbers, [x, y], cx) {
        infinity
            if infinity.is_infinite()
                && x.is_finite()
                && flags.float_zero_div == FloatZeroDiv::Infinity
                && is_a_pole() =>
        {
            Ok(Number::any_float(Precision::Double, infinity))
        }
        quotient if !y_is_zero || !x.is_finite() || x_is_zero && is_undefined => {
            Number::float(Precision::Double, quotient, flags)
        }
        _ => Err(Fault::ZeroDivisor),
    }
}

/// `X rdiv Y`.
pub fn exact_ratio(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    // Two integers are looked for first, and there an infinity or a NaN may have its own error.
    if let Err(special @ (Fault::FloatOverflow | Fault::Undefined)) =
        cx.conclude(x.integer().and(y.integer()))
    {
        return Err(special);
    }
    let (x, divisor) = match cx.flags.rdiv_operands {
        RdivOperands::Rational => (x.exact_value()?, y.exact_value()?),
        RdivOperands::Number => (x.value(), y.value()),
    };
    match (x, divisor) {
        _ if y.is_zero() => return Err(Fault::ZeroDivisor),
        (x @ Value::Decimal(_), y) | (x, y @ Value::Decimal(_)) => {
            Number::from(x.into_fraction(cx)?.over(&y.into_fraction(cx)?, cx)?)
        }
        (Value::Integer(x), Value::Integer(y)) => Ratio::reduced(&x, &y, cx).into(),
        (x, y) => x.into_ratio(cx)?.times(&y.into_ratio(cx)?.reciprocal(), cx)?.into(),
    }
    .within(&cx.limits)
}
