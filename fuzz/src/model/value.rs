//! A number of any kind, and how the specification prints it.

use std::fmt::{self, Display};

use malachite_nz::integer::Integer;

/// In the order of widening.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Integer,
    Float(Precision),
    Decimal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Single,
    Double,
}

impl Precision {
    pub const fn digits(self) -> i64 {
        match self {
            Self::Single => 24,
            Self::Double => 53,
        }
    }

    /// The power of two that is the smallest subnormal.
    pub const fn least_exponent(self) -> i64 {
        match self {
            Self::Single => -149,
            Self::Double => -1074,
        }
    }

    /// The first power of two that overflows.
    pub const fn overflow_exponent(self) -> i64 {
        match self {
            Self::Single => 128,
            Self::Double => 1024,
        }
    }
}

/// Equal values have the same kind and scale too.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Integer(Integer),
    /// Finite, never −0.0, and exact in its precision.
    Float(Precision, f64),
    /// A coefficient and a scale.
    Decimal(Integer, i32),
}

impl Value {
    pub fn integer(x: impl Into<Integer>) -> Self {
        Self::Integer(x.into())
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Integer(_) => Kind::Integer,
            Self::Float(precision, _) => Kind::Float(*precision),
            Self::Decimal(..) => Kind::Decimal,
        }
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Self::Integer(x) | Self::Decimal(x, _) => *x == 0,
            Self::Float(_, x) => *x == 0.0,
        }
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Self::Integer(x) | Self::Decimal(x, _) => *x < 0,
            Self::Float(_, x) => *x < 0.0,
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_negative() { "-" } else { "" };
        match self {
            Self::Integer(x) => write!(f, "{x}"),
            Self::Float(Precision::Single, x) => {
                write!(f, "{sign}0f{}", float_text(&format!("{:e}", x.abs() as f32)))
            }
            Self::Float(Precision::Double, x) => {
                write!(f, "{sign}{}", float_text(&format!("{:e}", x.abs())))
            }
            Self::Decimal(coefficient, scale) => {
                let digits = coefficient.unsigned_abs_ref().to_string();
                write!(f, "{sign}0d{}", decimal_text(&digits, i64::from(*scale)))
            }
        }
    }
}

fn float_text(scientific: &str) -> String {
    let (mantissa, exponent) = scientific.split_once('e').unwrap();
    let exponent: i64 = exponent.parse().unwrap();
    let digits = mantissa.replace('.', "");
    let with_fraction = |text: String| if text.contains('.') { text } else { text + ".0" };
    if (-4..15).contains(&exponent) {
        with_fraction(with_point(&digits, exponent + 1))
    } else {
        format!("{}e{exponent}", with_fraction(with_point(&digits, 1)))
    }
}

/// The scientific form of General Decimal Arithmetic.
fn decimal_text(digits: &str, scale: i64) -> String {
    let exponent = digits.len() as i64 - 1 - scale;
    if scale >= 0 && exponent >= -6 {
        with_point(digits, exponent + 1)
    } else {
        format!("{}E{exponent:+}", with_point(digits, 1))
    }
}

/// Puts a point after `whole` digits, padding with zeros, unless nothing would follow it.
fn with_point(digits: &str, whole: i64) -> String {
    match usize::try_from(whole) {
        Ok(0) | Err(_) => format!("0.{}{digits}", "0".repeat(whole.unsigned_abs() as usize)),
        Ok(whole) if whole >= digits.len() => digits.to_owned() + &"0".repeat(whole - digits.len()),
        Ok(whole) => format!("{}.{}", &digits[..whole], &digits[whole..]),
    }
}
