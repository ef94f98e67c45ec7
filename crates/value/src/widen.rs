//! Mixed operands move to the wider kind: integer < float32 < float < decimal.

use crate::exact::{Decimal, Int};
use crate::float::Precision;
use crate::number::Value;
use crate::{Fault, Kind, Number};

/// Two operands of one kind.
pub(crate) enum Pair<'a> {
    Integers(Int<'a>, Int<'a>),
    /// An integer too large for the precision is an infinity here.
    Floats(Precision, f64, f64),
    Decimals(Decimal<'a>, Decimal<'a>),
}

impl<'a> Pair<'a> {
    /// Widens for arithmetic, where an operand that overflows is an error.
    #[inline(always)]
    pub(crate) fn widen(x: &'a Number, y: &'a Number) -> Result<Self, Fault> {
        match Self::widen_saturating(x, y) {
            Self::Floats(_, x, y) if x.is_infinite() || y.is_infinite() => {
                Err(Fault::FloatOverflow)
            }
            pair => Ok(pair),
        }
    }

    /// Widens for comparison, where an operand that overflows compares by its sign.
    #[inline(always)]
    pub(crate) fn widen_saturating(x: &'a Number, y: &'a Number) -> Self {
        let wider = x.kind().max(y.kind());
        match (x.value(), y.value()) {
            (Value::Integer(x), Value::Integer(y)) => Self::Integers(x, y),
            (x, y) if wider == Kind::Decimal => Self::Decimals(x.into_decimal(), y.into_decimal()),
            (x, y) => {
                let precision =
                    if wider == Kind::Float32 { Precision::Single } else { Precision::Double };
                Self::Floats(precision, x.to_float(precision), y.to_float(precision))
            }
        }
    }
}

impl<'a> Value<'a> {
    #[inline]
    pub(crate) fn into_decimal(self) -> Decimal<'a> {
        match self {
            Self::Integer(x) => Decimal::whole(x),
            Self::Float(_, x) => Decimal::from_float(x),
            Self::Decimal(x) => x,
        }
    }

    /// The nearest float, or an infinity.
    #[inline]
    pub(crate) fn to_float(&self, precision: Precision) -> f64 {
        match self {
            Self::Integer(x) => x.to_float(precision),
            Self::Float(_, x) => precision.round(*x),
            Self::Decimal(x) => x.to_float(precision),
        }
    }
}

impl Number {
    /// The operand of a function that works in floats.
    #[inline]
    pub(crate) fn to_f64(&self) -> Result<f64, Fault> {
        Some(self.value().to_float(Precision::Double))
            .filter(|x| x.is_finite())
            .ok_or(Fault::FloatOverflow)
    }
}
