//! The constants, and the functions that work in floats.

use core::f64::consts;

use super::Answer;
use crate::float::{Elementary, Precision};
use crate::{
    Atan2Origin, Context, Fault, FloatPole, FloatUndefined, FloatZero, FloatZeroDiv, HugeOperands,
    Kind, Number, Sign,
};

/// A function of the floats nearest to its operands. One of a single operand has it as both.
pub(super) fn elementary_in(
    precision: Precision,
    function: Elementary,
    x: &Number,
    y: &Number,
    cx: &Context<'_>,
) -> Answer {
    let flags = &cx.flags;
    // However small, it has no root; but where zeros have signs it may round to one that has.
    if function == Elementary::Sqrt
        && x.kind() == Kind::Rational
        && x.sign() == Sign::Minus
        && flags.float_zero == FloatZero::Unsigned
    {
        return Number::float(precision, f64::NAN, flags);
    }
    if let Some(result) = beyond_floats(function, x, cx) {
        return Number::float(precision, result, flags);
    }
    let (x, y) = (x.to_f64(cx)?, y.to_f64(cx)?);
    let result = function.at(x, y);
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

/// The value for an exact operand that is too large or too small for a float, if there is a rule.
#[inline]
fn beyond_floats(function: Elementary, x: &Number, cx: &Context<'_>) -> Option<f64> {
    let has_rule = matches!(
        function,
        Elementary::Log | Elementary::Log2 | Elementary::Log10 | Elementary::Sqrt
    );
    let exact = x
        .exact_value()
        .ok()
        .filter(|_| has_rule && cx.flags.huge_operands == HugeOperands::Accepted)?;
    let nearest = exact.to_float(Precision::Double, cx);
    match x.sign() {
        _ if x.is_zero() || nearest.is_finite() && nearest != 0.0 => None,
        Sign::Plus => exact.into_fraction(cx).ok()?.beyond_floats(function, cx),
        // Too small a one has always had the answer of a zero.
        Sign::Minus => nearest.is_infinite().then_some(f64::NAN),
    }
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
    sqrt(x) = Sqrt; exp(x) = Exp; log(x) = Log; log2(x) = Log2; log10(x) = Log10;
    sin(x) = Sin; cos(x) = Cos; tan(x) = Tan; cot(x) = Cot;
    asin(x) = Asin; acos(x) = Acos; atan(x) = Atan;
    sinh(x) = Sinh; cosh(x) = Cosh; tanh(x) = Tanh;
    asinh(x) = Asinh; acosh(x) = Acosh; atanh(x) = Atanh;
    erf(x) = Erf; erfc(x) = Erfc; log_gamma(x) = LogGamma;
    log_base(x, y) = LogBase; atan2(x, y) = Atan2; next_toward(x, y) = NextToward;
}

/// `pi`.
pub fn pi(_: &Context<'_>) -> Answer {
    Ok(Number::from_f64(consts::PI))
}

/// `e`.
pub fn e(_: &Context<'_>) -> Answer {
    Ok(Number::from_f64(consts::E))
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
