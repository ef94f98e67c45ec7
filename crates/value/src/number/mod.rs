//! The tagged number.

mod convert;
pub mod inline;
mod order;
mod repr;
mod tag;

use std::sync::Arc;

pub use convert::ConversionError;

use self::inline::Inline;
use self::repr::{Contents, Repr};
use self::tag::{Tag, Type};
use crate::exact::{Decimal, Int, Limbs};
use crate::float::Precision;
use crate::word::Word;
use crate::{Fault, Limits};

/// An unbounded integer, a float32, a float or an exact decimal, in 16 bytes.
///
/// Floats, and integers and decimal coefficients that fit 64 bits, never allocate. Larger numbers
/// share their digits, so cloning is always cheap. Floats are finite, and zero has no sign.
///
/// `==` and [`Hash`] ask whether two numbers are the same term: `1`, `1.0`, `0d1` and `0d1.0` all
/// differ. [`Ord`] sorts by exact value, then kind, then scale. That is neither Prolog's `<`, which
/// widens first and is `Unit::compare`, nor its standard order of terms.
///
/// `From` and `TryFrom` convert both ways, without rounding, between a number and Rust's integers and
/// floats, num-bigint 0.5's `BigInt` and dashu-float 0.6's `DBig`.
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
pub struct Number(Repr);

const _: () = assert!(size_of::<Number>() <= 16);

/// The kinds of number, in the order in which mixed operands widen. The discriminants leave room
/// for more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// An unbounded integer: `42`.
    Integer = 10,
    /// IEEE binary32: `0f1.5`.
    Float32 = 20,
    /// IEEE binary64: `1.5`.
    Float = 30,
    /// An unbounded coefficient times 10<sup>−scale</sup>: `0d1.50`.
    Decimal = 40,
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
        Self(Repr::small(Tag::of(Type::Decimal(scale)), coefficient))
    }

    /// The decimal `coefficient` × 10<sup>−`scale`</sup>, if the coefficient is an integer.
    pub fn from_decimal_parts(coefficient: Self, scale: i32) -> Option<Self> {
        let tag = Tag::of(Type::Decimal(scale));
        (coefficient.kind() == Kind::Integer).then(|| Self(coefficient.0.with_tag(tag)))
    }

    /// The integer whose magnitude has these 64-bit limbs, least significant first.
    pub fn from_limbs(sign: Sign, limbs: &[u64]) -> Self {
        Int::from(Limbs::new(sign, limbs)).into()
    }

    /// Its kind.
    #[inline]
    pub fn kind(&self) -> Kind {
        match self.0.tag().to_type() {
            Type::Integer => Kind::Integer,
            Type::Float(Precision::Single) => Kind::Float32,
            Type::Float(Precision::Double) => Kind::Float,
            Type::Decimal(_) => Kind::Decimal,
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
        self.0.bits_if(Tag::INTEGER)
    }

    /// Its value, if its kind is [`Kind::Float`].
    #[inline]
    pub fn as_f64(&self) -> Option<f64> {
        self.0.bits_if(Tag::FLOAT).map(Word::held_float)
    }

    /// Its value, if its kind is [`Kind::Float32`].
    #[inline]
    pub fn as_f32(&self) -> Option<f32> {
        self.0.bits_if(Tag::FLOAT32).map(|bits| bits.held_float() as f32)
    }

    /// Its coefficient, an integer, and its scale, if it is a decimal.
    pub fn to_decimal_parts(&self) -> Option<(Self, i32)> {
        let Type::Decimal(scale) = self.0.tag().to_type() else { return None };
        Some((Self(self.0.clone().with_tag(Tag::INTEGER)), scale))
    }

    /// The 64-bit limbs of its magnitude, least significant first and without leading zeros, if it
    /// is an integer. Zero has none.
    pub fn to_limbs(&self) -> Option<Vec<u64>> {
        self.integer().ok().map(|x| x.limbs(&mut [0; 2]).magnitude().to_vec())
    }

    #[inline]
    pub(crate) fn value(&self) -> Value<'_> {
        match (self.0.tag().to_type(), self.0.contents()) {
            (Type::Float(precision), Contents::Small(bits)) => {
                Value::Float(precision, bits.held_float())
            }
            (Type::Decimal(scale), digits) => {
                Value::Decimal(Decimal { coefficient: digits.into(), scale })
            }
            (_, digits) => Value::Integer(digits.into()),
        }
    }

    /// The one way in which digits become a number, so that what fits a word is always small.
    #[inline(always)]
    fn exact(tag: Tag, digits: Int<'_>) -> Self {
        Self(match digits.to_i64() {
            Some(small) => Repr::small(tag, small),
            None => Repr::big(tag, Arc::new(digits.into_big())),
        })
    }

    #[inline]
    pub(crate) fn integer(&self) -> Result<Int<'_>, Fault> {
        match self.value() {
            Value::Integer(x) => Ok(x),
            _ => Err(Fault::NotAnInteger(self.clone())),
        }
    }

    /// The length of an integer's magnitude or a decimal's coefficient, which is what counts against
    /// [`Limits::max_bits`]. A float has none.
    #[inline]
    pub fn bits(&self) -> u64 {
        if self.0.tag().is_float() { 0 } else { Int::from(self.0.contents()).bits() }
    }

    /// The one way in which a float becomes a number.
    #[inline]
    pub(crate) fn float(precision: Precision, x: f64) -> Result<Self, Fault> {
        // Adding zero turns -0.0 into 0.0 and changes nothing else.
        let x = precision.round(x) + 0.0;
        match Inline::<i64>::of_float(precision, x) {
            Some(Inline { tag, bits }) => Ok(Self(Repr::small(tag, bits))),
            None if x.is_nan() => Err(Fault::Undefined),
            None => Err(Fault::FloatOverflow),
        }
    }

    /// Passes an exact result if it is within the limits.
    #[inline]
    pub(crate) fn within(self, limits: &Limits) -> Result<Self, Fault> {
        limits.allow_bits(self.bits()).map(|()| self)
    }
}

impl<'a> From<Contents<'a>> for Int<'a> {
    #[inline(always)]
    fn from(digits: Contents<'a>) -> Self {
        match digits {
            Contents::Small(x) => x.into(),
            Contents::Big(x) => Self::borrowing(x),
        }
    }
}

#[doc(hidden)]
impl From<Int<'_>> for Number {
    #[inline]
    fn from(x: Int<'_>) -> Self {
        Self::exact(Tag::INTEGER, x)
    }
}

#[doc(hidden)]
impl From<Decimal<'_>> for Number {
    #[inline]
    fn from(Decimal { coefficient, scale }: Decimal<'_>) -> Self {
        Self::exact(Tag::of(Type::Decimal(scale)), coefficient)
    }
}

impl Default for Number {
    /// The integer 0.
    #[inline]
    fn default() -> Self {
        Self(Repr::small(Tag::INTEGER, 0))
    }
}
