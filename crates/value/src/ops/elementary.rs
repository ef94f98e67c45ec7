//! The constants, and the functions that work in floats.

use core::f64::consts;

use super::Answer;
use crate::exact::{Decimal, Target};
use crate::float::{Elementary, Precision};
use crate::number::Value;
use crate::precise::{self, Base};
use crate::{
    Atan2Origin, Context, DecimalFunctions, Fault, FloatPole, FloatRounding, FloatUndefined,
    FloatZero, FloatZeroDiv, HugeOperands, Number, Sign,
};

/// A function of its operands as floats. One of a single operand has it as both.
pub(super) fn elementary_in(
    precision: Precision,
    function: Elementary,
    x: &Number,
    y: &Number,
    cx: &Context<'_>,
) -> Answer {
    let flags = &cx.flags;
    if let Some(result) = beyond_floats(function, x, cx)? {
        return Number::float(precision, result, flags);
    }
    let (numbers, x, y) = ([x, y], x.to_f64(cx)?, y.to_f64(cx)?);
    let result = if flags.rounds_to_nearest() || function == Elementary::NextToward {
        function.at(x, y)
    } else {
        precise::elementary(function, numbers, Target::of(precision, cx), cx)?
    };
    let follows_ieee =
        flags.float_undefined == FloatUndefined::Nan && flags.float_zero == FloatZero::Signed;
    match function {
        Elementary::Atan2
            if x == 0.0
                && y == 0.0
                && flags.atan2_origin == Atan2Origin::Undefined
                && !follows_ieee =>
        {
            Number::float(precision, f64::NAN, flags)
        }
        Elementary::LogGamma
            if x < 0.0
                && flags.float_pole == FloatPole::Overflow
                && flags.float_zero_div == FloatZeroDiv::Error =>
        {
            Err(Fault::FloatOverflow)
        }
        _ if !function.has_pole_at(x, y) => Number::float(precision, result, flags),
        _ if flags.float_zero_div == FloatZeroDiv::Infinity && !result.is_nan() => {
            Ok(Number::any_float(precision, flags.signed(result)))
        }
        _ if result.is_nan() => Number::float(precision, result, flags),
        _ if flags.float_pole == FloatPole::Overflow && function != Elementary::Power => {
            Err(Fault::FloatOverflow)
        }
        _ => Err(Fault::Undefined),
    }
}

/// A root or a logarithm of an exact operand that is no normal float, unless it is to be rounded
/// first all the same.
#[inline]
fn beyond_floats(function: Elementary, x: &Number, cx: &Context<'_>) -> Result<Option<f64>, Fault> {
    let base = match function {
        _ if x.kind().precision().is_some() || x.is_zero() => return Ok(None),
        Elementary::Sqrt => None,
        Elementary::Log => Some(Base::E),
        Elementary::Log2 => Some(Base::Two),
        Elementary::Log10 => Some(Base::Ten),
        _ => return Ok(None),
    };
    let nearest = x.value().round_to(Target::nearest(Precision::Double), cx);
    let is_negative = x.sign() == Sign::Minus;
    let is_rounded_first = match cx.flags.huge_operands {
        _ if nearest.is_normal() => true,
        HugeOperands::Accepted => false,
        HugeOperands::OverflowInFunctions => nearest == f64::INFINITY,
        // A negative number that rounds to zero has a root only as `-0.0`, as in SWI-Prolog.
        HugeOperands::Overflow => {
            let loses_its_sign =
                is_negative && nearest == 0.0 && cx.flags.float_zero == FloatZero::Unsigned;
            !(base.is_none() && loses_its_sign)
        }
    };
    if is_rounded_first {
        return Ok(None);
    }
    if is_negative {
        return Ok(Some(f64::NAN));
    }
    let (x, target) = (x.value().into_fraction(cx)?, Target::of(Precision::Double, cx));
    Ok(Some(match base {
        None => x.square_root(cx).round(target),
        Some(base) if target.is_directed() => {
            precise::logarithm_beyond_floats(base, &x, target, cx)?
        }
        Some(Base::E) => x.natural_logarithm(),
        Some(Base::Two) => x.binary_logarithm(),
        Some(Base::Ten) => x.common_logarithm(),
    }))
}

/// One of the functions that `decimal_functions` lets answer a decimal for a decimal.
#[inline]
fn in_decimals_or_floats(
    function: Elementary,
    in_decimals: impl FnOnce(&Decimal<'_>) -> Result<Decimal<'static>, Fault>,
    x: &Number,
    cx: &Context<'_>,
) -> Answer {
    if cx.flags.decimal_functions != DecimalFunctions::Float
        && let Value::Decimal(x) = x.value()
    {
        return Number::from(in_decimals(&x)?).within(&cx.limits);
    }
    elementary_in(Precision::Double, function, x, x, cx)
}

/// `sqrt(X)`.
pub fn sqrt(x: &Number, cx: &Context<'_>) -> Answer {
    in_decimals_or_floats(Elementary::Sqrt, |x| x.square_root(cx), x, cx)
}

/// `exp(X)`.
pub fn exp(x: &Number, cx: &Context<'_>) -> Answer {
    in_decimals_or_floats(Elementary::Exp, |x| precise::exp(x, cx), x, cx)
}

/// `log(X)`.
pub fn log(x: &Number, cx: &Context<'_>) -> Answer {
    in_decimals_or_floats(Elementary::Log, |x| precise::logarithm(Base::E, x, cx), x, cx)
}

/// `log10(X)`.
pub fn log10(x: &Number, cx: &Context<'_>) -> Answer {
    in_decimals_or_floats(Elementary::Log10, |x| precise::logarithm(Base::Ten, x, cx), x, cx)
}

macro_rules! functions {
    ($($name:ident($x:ident $(, $y:ident)?) = $function:ident;)*) => {$(
        #[doc = concat!("[`Elementary::", stringify!($function), "`] on any numbers.")]
        pub fn $name($x: &Number, $($y: &Number,)? cx: &Context<'_>) -> Answer {
            elementary_in(Precision::Double, Elementary::$function, $x, [$($y,)? $x][0], cx)
        }
    )*};
}

functions! {
    log2(x) = Log2; sin(x) = Sin; cos(x) = Cos; tan(x) = Tan; cot(x) = Cot;
    asin(x) = Asin; acos(x) = Acos; atan(x) = Atan;
    sinh(x) = Sinh; cosh(x) = Cosh; tanh(x) = Tanh;
    asinh(x) = Asinh; acosh(x) = Acosh; atanh(x) = Atanh;
    erf(x) = Erf; erfc(x) = Erfc; log_gamma(x) = LogGamma;
    log_base(x, y) = LogBase; atan2(x, y) = Atan2; next_toward(x, y) = NextToward;
}

/// `pi`.
pub fn pi(cx: &Context<'_>) -> Answer {
    Ok(just_above(consts::PI, cx))
}

/// `e`.
pub fn e(cx: &Context<'_>) -> Answer {
    Ok(just_above(consts::E, cx))
}

/// A constant that is a little more than the float nearest to it.
fn just_above(nearest: f64, cx: &Context<'_>) -> Number {
    let is_upward = cx.flags.float_rounding == FloatRounding::ToPositive;
    Number::from_f64(if is_upward { nearest.next_up() } else { nearest })
}

/// `epsilon`.
pub fn epsilon(_: &Context<'_>) -> Answer {
    Ok(Number::from_f64(f64::EPSILON))
}

/// `inf`.
pub fn infinity(cx: &Context<'_>) -> Answer {
    special(f64::INFINITY, cx)
}

/// `nan`.
pub fn not_a_number(cx: &Context<'_>) -> Answer {
    special(f64::NAN, cx)
}

fn special(x: f64, cx: &Context<'_>) -> Answer {
    if cx.flags.only_passes_specials() {
        Ok(Number::from_f64(x))
    } else {
        Number::float(Precision::Double, x, &cx.flags)
    }
}
