//! The constants, and the functions that work in floats.

use std::f64::consts;

use super::Answer;
use crate::float::{Elementary, Precision};
use crate::{Number, Rules};

/// A function of the floats nearest to its operands. One of a single operand ignores `y`.
fn elementary(function: Elementary, x: &Number, y: &Number) -> Answer {
    Number::float(Precision::Double, function.at(x.to_f64()?, y.to_f64()?))
}

macro_rules! functions {
    ($($name:ident($x:ident $(, $y:ident)?) = $function:ident;)*) => {$(
        #[doc = concat!("[`Elementary::", stringify!($function), "`] on any numbers.")]
        pub fn $name($x: &Number, $($y: &Number,)? _: &Rules) -> Answer {
            elementary(Elementary::$function, $x, [$($y,)? $x][0])
        }
    )*};
}

functions! {
    sqrt(x) = Sqrt; exp(x) = Exp; log(x) = Log; log2(x) = Log2; log10(x) = Log10;
    sin(x) = Sin; cos(x) = Cos; tan(x) = Tan; asin(x) = Asin; acos(x) = Acos; atan(x) = Atan;
    sinh(x) = Sinh; cosh(x) = Cosh; tanh(x) = Tanh;
    asinh(x) = Asinh; acosh(x) = Acosh; atanh(x) = Atanh;
    float_power(x, y) = Power; log_base(x, y) = LogBase; atan2(x, y) = Atan2;
}

/// `pi`.
pub fn pi(_: &Rules) -> Answer {
    Number::float(Precision::Double, consts::PI)
}

/// `e`.
pub fn e(_: &Rules) -> Answer {
    Number::float(Precision::Double, consts::E)
}

/// `epsilon`.
pub fn epsilon(_: &Rules) -> Answer {
    Number::float(Precision::Double, f64::EPSILON)
}
