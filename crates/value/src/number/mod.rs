//! The tagged number.

mod convert;
pub mod inline;
mod order;

use std::sync::Arc;

pub use convert::ConversionError;

use crate::exact::{Big, Decimal, Int};
use crate::float::Precision;
use crate::{Fault, Limits};

/// An unbounded integer, a float32, a float or an exact decimal, in 16 bytes.
///
/// Floats, and integers and decimal coefficients that fit 64 bits, never allocate. Larger numbers
/// share their digits, so cloning is always cheap. Floats are finite, and zero has no sign.
///
/// `==` and [`Hash`] ask whether two numbers are the same term: `1`, `1.0`, `0d1` and `0d1.0` all
/// differ. [`Ord`] sorts by exact value, then kind, then scale.
///
/// ```
/// # use wamalu_value::{Kind, Number};
/// let price: Number = "0d1.50".parse()?;
/// assert_eq!(price, Number::decimal(150, 2));
/// assert_eq!(price.kind(), Kind::Decimal);
/// assert_eq!(Number::from(u64::MAX).to_string(), "18446744073709551615");
/// assert_eq!(Number::try_from(0.5)?.as_f64(), Some(0.5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Number(pub(crate) Repr);

/// Each number has one form: a big variant never holds what the small one could.
#[derive(Clone, PartialEq)]
pub(crate) enum Repr {
    Integer(i64),
    Float(f64),
    /// Held exactly in an `f64`, as [`Precision`] explains.
    Float32(f64),
    Decimal {
        coefficient: i64,
        scale: i32,
    },
    BigInteger(Arc<Big>),
    BigDecimal {
        coefficient: Arc<Big>,
        scale: i32,
    },
}

const _: () = assert!(size_of::<Number>() <= 16);

/// The kinds of number, in the order in which mixed operands widen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// An unbounded integer: `42`.
    Integer,
    /// IEEE binary32: `0f1.5`.
    Float32,
    /// IEEE binary64: `1.5`.
    Float,
    /// An unbounded coefficient times 10<sup>−scale</sup>: `0d1.50`.
    Decimal,
}

/// The sign that goes with a magnitude.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    /// Zero or more.
    Plus,
    /// Less than zero.
    Minus,
}

impl Sign {
    pub(crate) fn minus_if(negative: bool) -> Self {
        if negative { Self::Minus } else { Self::Plus }
    }
}

/// A number as the operations see it, whatever its size.
pub(crate) enum Value<'a> {
    Integer(Int<'a>),
    Float(Precision, f64),
    Decimal(Decimal<'a>),
}

impl Number {
    /// The decimal `coefficient` × 10<sup>−`scale`</sup>.
    #[inline]
    pub const fn decimal(coefficient: i64, scale: i32) -> Self {
        Self(Repr::Decimal { coefficient, scale })
    }

    /// The decimal `coefficient` × 10<sup>−`scale`</sup>, if the coefficient is an integer.
    pub fn from_decimal_parts(coefficient: Self, scale: i32) -> Option<Self> {
        match coefficient.0 {
            Repr::Integer(coefficient) => Some(Self::decimal(coefficient, scale)),
            Repr::BigInteger(coefficient) => Some(Self(Repr::BigDecimal { coefficient, scale })),
            _ => None,
        }
    }

    /// The integer whose magnitude has these 64-bit limbs, least significant first.
    pub fn from_limbs(sign: Sign, limbs: &[u64]) -> Self {
        Int::from_limbs(sign, limbs).into()
    }

    /// Its kind.
    #[inline]
    pub fn kind(&self) -> Kind {
        match self.0 {
            Repr::Integer(_) | Repr::BigInteger(_) => Kind::Integer,
            Repr::Float32(_) => Kind::Float32,
            Repr::Float(_) => Kind::Float,
            Repr::Decimal { .. } | Repr::BigDecimal { .. } => Kind::Decimal,
        }
    }

    /// Its sign.
    pub fn sign(&self) -> Sign {
        match self.value() {
            Value::Integer(x) => x.sign(),
            Value::Float(_, x) => Sign::minus_if(x < 0.0),
            Value::Decimal(x) => x.coefficient.sign(),
        }
    }

    /// Its value, if it is an integer that fits.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        if let Repr::Integer(x) = self.0 { Some(x) } else { None }
    }

    /// Its value, if its kind is [`Kind::Float`].
    #[inline]
    pub fn as_f64(&self) -> Option<f64> {
        if let Repr::Float(x) = self.0 { Some(x) } else { None }
    }

    /// Its value, if its kind is [`Kind::Float32`].
    #[inline]
    pub fn as_f32(&self) -> Option<f32> {
        if let Repr::Float32(x) = self.0 { Some(x as f32) } else { None }
    }

    /// Its coefficient, an integer, and its scale, if it is a decimal.
    pub fn to_decimal_parts(&self) -> Option<(Self, i32)> {
        match &self.0 {
            &Repr::Decimal { coefficient, scale } => Some((coefficient.into(), scale)),
            Repr::BigDecimal { coefficient, scale } => {
                Some((Self(Repr::BigInteger(coefficient.clone())), *scale))
            }
            _ => None,
        }
    }

    /// The 64-bit limbs of its magnitude, least significant first and without leading zeros, if it
    /// is an integer. Zero has none.
    pub fn to_limbs(&self) -> Option<Vec<u64>> {
        self.integer().ok().map(|x| x.to_limbs())
    }

    #[inline]
    pub(crate) fn value(&self) -> Value<'_> {
        let decimal = |coefficient, &scale| Value::Decimal(Decimal { coefficient, scale });
        match &self.0 {
            Repr::Integer(x) => Value::Integer((*x).into()),
            Repr::BigInteger(x) => Value::Integer(Int::borrowing(x)),
            Repr::Float32(x) => Value::Float(Precision::Single, *x),
            Repr::Float(x) => Value::Float(Precision::Double, *x),
            Repr::Decimal { coefficient, scale } => decimal((*coefficient).into(), scale),
            Repr::BigDecimal { coefficient, scale } => decimal(Int::borrowing(coefficient), scale),
        }
    }

    #[inline]
    pub(crate) fn integer(&self) -> Result<Int<'_>, Fault> {
        match self.value() {
            Value::Integer(x) => Ok(x),
            _ => Err(Fault::NotAnInteger(self.clone())),
        }
    }

    /// The bits that count against [`Limits::max_bits`].
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        match self.value() {
            Value::Integer(x) => x.bits(),
            Value::Float(..) => 0,
            Value::Decimal(x) => x.coefficient.bits(),
        }
    }

    /// The one way in which a float becomes a number.
    #[inline]
    pub(crate) fn float(precision: Precision, x: f64) -> Result<Self, Fault> {
        // Adding zero turns -0.0 into 0.0 and changes nothing else.
        let x = precision.round(x) + 0.0;
        match precision {
            _ if x.is_nan() => Err(Fault::Undefined),
            _ if x.is_infinite() => Err(Fault::FloatOverflow),
            Precision::Single => Ok(Self(Repr::Float32(x))),
            Precision::Double => Ok(Self(Repr::Float(x))),
        }
    }

    /// Passes an exact result if it is within the limits.
    #[inline]
    pub(crate) fn within(self, limits: &Limits) -> Result<Self, Fault> {
        limits.allow_bits(self.bits()).map(|()| self)
    }
}

impl From<Int<'_>> for Number {
    #[inline]
    fn from(x: Int<'_>) -> Self {
        Self(match x.to_i64() {
            Some(small) => Repr::Integer(small),
            None => Repr::BigInteger(Arc::new(x.into_big())),
        })
    }
}

impl From<Decimal<'_>> for Number {
    #[inline]
    fn from(Decimal { coefficient, scale }: Decimal<'_>) -> Self {
        Self(match coefficient.to_i64() {
            Some(coefficient) => Repr::Decimal { coefficient, scale },
            None => Repr::BigDecimal { coefficient: Arc::new(coefficient.into_big()), scale },
        })
    }
}

impl Default for Number {
    /// The integer 0.
    #[inline]
    fn default() -> Self {
        Self(Repr::Integer(0))
    }
}
