//! A number of any kind, and how the specification prints it.

use std::fmt::{self, Display};

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

/// In the order of widening, except that a rational gives way to a float.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Integer,
    Float(Precision),
    Decimal,
    Rational,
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

    pub const fn largest(self) -> f64 {
        match self {
            Self::Single => f32::MAX as f64,
            Self::Double => f64::MAX,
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

#[derive(Clone, Debug)]
pub enum Value {
    Integer(Integer),
    /// Exact in its precision.
    Float(Precision, f64),
    /// A coefficient and a scale.
    Decimal(Integer, i32),
    /// Never whole.
    Rational(Box<Rational>),
}

/// As in unification: kind, scale and the sign of a zero all count, and a NaN equals a NaN.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Integer(x), Self::Integer(y)) => x == y,
            (Self::Float(p, x), Self::Float(q, y)) => {
                p == q && (x.to_bits() == y.to_bits() || x.is_nan() && y.is_nan())
            }
            (Self::Decimal(x, s), Self::Decimal(y, t)) => (x, s) == (y, t),
            (Self::Rational(x), Self::Rational(y)) => x == y,
            _ => false,
        }
    }
}

impl Value {
    pub fn integer(x: impl Into<Integer>) -> Self {
        Self::Integer(x.into())
    }

    /// An integer if it is whole.
    pub fn ratio(x: Rational) -> Self {
        Integer::try_from(&x).map_or_else(|_| Self::Rational(Box::new(x)), Self::Integer)
    }

    /// What counts against the limit on bits.
    #[inline]
    pub fn bits(&self) -> u64 {
        match self {
            Self::Integer(x) | Self::Decimal(x, _) => x.significant_bits(),
            Self::Float(..) => 0,
            Self::Rational(x) => x.numerator_ref().max(x.denominator_ref()).significant_bits(),
        }
    }

    pub fn is_nan(&self) -> bool {
        matches!(self, Self::Float(_, x) if x.is_nan())
    }

    #[inline]
    pub fn kind(&self) -> Kind {
        match self {
            Self::Integer(_) => Kind::Integer,
            Self::Float(precision, _) => Kind::Float(*precision),
            Self::Decimal(..) => Kind::Decimal,
            Self::Rational(_) => Kind::Rational,
        }
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Self::Integer(x) | Self::Decimal(x, _) => *x == 0,
            Self::Float(_, x) => *x == 0.0,
            Self::Rational(_) => false,
        }
    }

    /// True of −0.0 too.
    pub fn is_negative(&self) -> bool {
        match self {
            Self::Integer(x) | Self::Decimal(x, _) => *x < 0,
            Self::Float(_, x) => x.is_sign_negative() && !x.is_nan(),
            Self::Rational(x) => **x < 0,
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_negative() { "-" } else { "" };
        match self {
            Self::Integer(x) => write!(f, "{x}"),
            Self::Rational(x) => write!(f, "{sign}{}r{}", x.numerator_ref(), x.denominator_ref()),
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
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return if scientific == "inf" { "1.0Inf" } else { "1.5NaN" }.to_owned();
    };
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
