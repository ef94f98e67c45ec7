//! Conversions between numbers and Rust's own types. None of them rounds.

use core::{error, fmt};

use super::{Number, Value};
use crate::exact::{Decimal, Int, foreign};
use crate::float::Precision;
use crate::{BigInt, DBig, Flags};

/// Why a conversion to or from a [`Number`] has no exact result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConversionError {
    /// The number is of another kind than the target type holds.
    WrongKind,
    /// The value, or a decimal's scale, does not fit the target type.
    OutOfRange,
    /// The value is an infinity or a NaN.
    NotFinite,
}

impl fmt::Display for ConversionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::WrongKind => "the number is of another kind",
            Self::OutOfRange => "the number is out of range",
            Self::NotFinite => "the value is not finite",
        })
    }
}

impl error::Error for ConversionError {}

/// Lets an owned number convert wherever a borrowed one does.
macro_rules! also_by_value {
    ($($target:ty)*) => {$(
        impl TryFrom<Number> for $target {
            type Error = ConversionError;

            fn try_from(number: Number) -> Result<Self, ConversionError> {
                Self::try_from(&number)
            }
        }
    )*};
}

macro_rules! primitive_integers {
    ($($primitive:ty)*) => {$(
        impl From<$primitive> for Number {
            #[inline]
            fn from(x: $primitive) -> Self {
                match num_traits::cast(x) {
                    Some(small) => Int::Small(small).into(),
                    None => BigInt::from(x).into(),
                }
            }
        }

        impl TryFrom<&Number> for $primitive {
            type Error = ConversionError;

            fn try_from(number: &Number) -> Result<Self, ConversionError> {
                match number.integer().map_err(|_| ConversionError::WrongKind)? {
                    Int::Small(x) => num_traits::cast(x),
                    x if x.is_negative() || x.bits() > 128 => None,
                    x => num_traits::cast(x.leading_bits().0),
                }
                .ok_or(ConversionError::OutOfRange)
            }
        }

        also_by_value!($primitive);
    )*};
}

primitive_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
also_by_value!(f32 f64 BigInt DBig);

impl TryFrom<f64> for Number {
    type Error = ConversionError;

    #[inline]
    fn try_from(x: f64) -> Result<Self, ConversionError> {
        Self::float(Precision::Double, x, &Flags::DEFAULT).map_err(|_| ConversionError::NotFinite)
    }
}

impl TryFrom<f32> for Number {
    type Error = ConversionError;

    #[inline]
    fn try_from(x: f32) -> Result<Self, ConversionError> {
        Self::float(Precision::Single, x.into(), &Flags::DEFAULT)
            .map_err(|_| ConversionError::NotFinite)
    }
}

/// Accepts a float or a float32.
impl TryFrom<&Number> for f64 {
    type Error = ConversionError;

    fn try_from(number: &Number) -> Result<Self, ConversionError> {
        match number.value() {
            Value::Float(_, x) => Ok(x),
            _ => Err(ConversionError::WrongKind),
        }
    }
}

impl TryFrom<&Number> for f32 {
    type Error = ConversionError;

    fn try_from(number: &Number) -> Result<Self, ConversionError> {
        number.as_f32().ok_or(ConversionError::WrongKind)
    }
}

impl From<BigInt> for Number {
    fn from(x: BigInt) -> Self {
        Self::from(&x)
    }
}

impl From<&BigInt> for Number {
    fn from(x: &BigInt) -> Self {
        foreign::from_bigint(x).into()
    }
}

impl TryFrom<&Number> for BigInt {
    type Error = ConversionError;

    fn try_from(number: &Number) -> Result<Self, ConversionError> {
        number.integer().map(|x| foreign::to_bigint(&x)).map_err(|_| ConversionError::WrongKind)
    }
}

/// A `DBig` keeps no trailing zeros, so the decimal has the smallest scale that holds its value.
impl TryFrom<&DBig> for Number {
    type Error = ConversionError;

    fn try_from(x: &DBig) -> Result<Self, ConversionError> {
        let (coefficient, exponent) = foreign::from_dbig(x).ok_or(ConversionError::NotFinite)?;
        let scale = exponent.checked_neg().and_then(|scale| i32::try_from(scale).ok());
        let scale = scale.ok_or(ConversionError::OutOfRange)?;
        Ok(Decimal { coefficient, scale }.into())
    }
}

impl TryFrom<DBig> for Number {
    type Error = ConversionError;

    fn try_from(x: DBig) -> Result<Self, ConversionError> {
        Self::try_from(&x)
    }
}

/// Accepts a decimal or an integer. The value is kept but not the scale.
impl TryFrom<&Number> for DBig {
    type Error = ConversionError;

    fn try_from(number: &Number) -> Result<Self, ConversionError> {
        let Decimal { coefficient, scale } = match number.value() {
            Value::Integer(x) => Decimal::whole(x),
            Value::Decimal(x) => x,
            Value::Float(..) | Value::Rational(_) => return Err(ConversionError::WrongKind),
        };
        let exponent = (scale as isize).checked_neg().ok_or(ConversionError::OutOfRange)?;
        Ok(foreign::to_dbig(&coefficient, exponent))
    }
}
