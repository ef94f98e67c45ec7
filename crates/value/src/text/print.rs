//! Printing.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use core::fmt;

use crate::exact::Decimal;
use crate::float::Precision;
use crate::number::Value;
use crate::{Flags, FloatFormat, Number, RationalFormat, Sign};

impl Number {
    /// It as a dialect writes it. Its own [`Display`](fmt::Display) is that of the default flags.
    pub fn display(&self, flags: &Flags) -> impl fmt::Display {
        let (floats, rationals) = (flags.float_format, flags.rational_format);
        fmt::from_fn(move |f| {
            let magnitude = match self.value() {
                Value::Integer(x) => x.magnitude_digits(),
                Value::Float(Precision::Double, x) => float(&shortest(x.abs(), floats), floats),
                Value::Float(Precision::Single, x) => {
                    format!("0f{}", float(&format!("{:e}", x.abs() as f32), floats))
                }
                Value::Decimal(x) => format!("0d{}", decimal(&x)),
                Value::Rational(x) => {
                    let bar = if rationals == RationalFormat::R { "r" } else { " rdiv " };
                    x.numerator.magnitude_digits() + bar + &x.denominator.magnitude_digits()
                }
            };
            f.pad_integral(self.sign() == Sign::Plus, "", &magnitude)
        })
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(&Flags::DEFAULT).fmt(f)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The shortest digits that read back. Of two that are equally near, Rust takes the greater, and the
/// other formats the even one.
fn shortest(x: f64, format: FloatFormat) -> String {
    let text = format!("{x:e}");
    let Some(places) = text.find('e').filter(|_| format != FloatFormat::Short) else { return text };
    Some(format!("{x:.*e}", places.saturating_sub(2)))
        .filter(|even| even.parse() == Ok(x))
        .unwrap_or(text)
}

/// Lays out the shortest digits, which Rust has written as `d.ddde±x`.
fn float(scientific: &str, format: FloatFormat) -> String {
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return if scientific == "inf" { "1.0Inf" } else { "1.5NaN" }.to_owned();
    };
    let (digits, exponent) = (mantissa.replace('.', ""), exponent.parse::<i64>().unwrap_or(0));
    let (point, suffix) = match (exponent, format) {
        (-4..15, _) | (-5 | 15, FloatFormat::Long) => (exponent + 1, String::new()),
        (15, FloatFormat::SignedExponent) if digits.len() > 16 => (16, String::new()),
        (_, FloatFormat::SignedExponent) => (1, format!("e{exponent:+}")),
        _ => (1, format!("e{exponent}")),
    };
    // Trailing zeros fill up to the point, and one place past it.
    let width = usize::try_from(point + 1).unwrap_or(0);
    with_point(&format!("{digits:0<width$}"), point) + &suffix
}

/// The General Decimal Arithmetic scientific form.
fn decimal(x: &Decimal<'_>) -> String {
    let digits = x.coefficient.magnitude_digits();
    let point = digits.len() as i64 - i64::from(x.scale);
    if x.scale >= 0 && point > -6 {
        with_point(&digits, point)
    } else {
        format!("{}E{:+}", with_point(&digits, 1), point - 1)
    }
}

/// Puts a point after the first `point` digits, unless that is all of them.
fn with_point(digits: &str, point: i64) -> String {
    match usize::try_from(point) {
        Ok(0) | Err(_) => format!("0.{}{digits}", "0".repeat(point.unsigned_abs() as usize)),
        Ok(point) if point >= digits.len() => digits.to_owned(),
        Ok(point) => format!("{}.{}", &digits[..point], &digits[point..]),
    }
}
