//! Numbers to and from the integers and rationals of dashu 0.4. Each conversion copies the limbs once.

// Only there are dashu's words the unit's limbs.
#![cfg(target_pointer_width = "64")]

pub use dashu_int_04::IBig;
use dashu_int_04::UBig;
pub use dashu_ratio_04::RBig;

use super::Value;
use crate::exact::{Int, Limbs, Ratio};
use crate::{ConversionError, Number, Sign};

/// An integer's own limbs.
#[inline]
pub fn lend(x: &IBig) -> Limbs<'_> {
    let (sign, words) = x.as_sign_words();
    Limbs::new(Sign::minus_if(sign == dashu_int_04::Sign::Negative), words)
}

fn magnitude(x: &Int<'_>) -> UBig {
    UBig::from_words(x.limbs(&mut [0; 2]).magnitude())
}

fn signed(x: &Int<'_>) -> IBig {
    IBig::from_parts(x.is_negative().into(), magnitude(x))
}

impl From<&IBig> for Number {
    fn from(x: &IBig) -> Self {
        Int::from(lend(x)).into()
    }
}

/// It is an integer if it is whole.
impl From<&RBig> for Number {
    fn from(x: &RBig) -> Self {
        // An `RBig` is in lowest terms already.
        let denominator = Limbs::new(Sign::Plus, x.denominator().as_words());
        Ratio { numerator: lend(x.numerator()).into(), denominator: denominator.into() }.into()
    }
}

impl TryFrom<&Number> for IBig {
    type Error = ConversionError;

    fn try_from(number: &Number) -> Result<Self, ConversionError> {
        number.integer().map(|x| signed(&x)).map_err(|_| ConversionError::WrongKind)
    }
}

/// Accepts a rational or an integer. dashu cannot be told that a fraction is in lowest terms, so it
/// takes a greatest common divisor, in quadratic time.
impl TryFrom<&Number> for RBig {
    type Error = ConversionError;

    fn try_from(number: &Number) -> Result<Self, ConversionError> {
        match number.value() {
            Value::Integer(x) => Ok(signed(&x).into()),
            Value::Rational(x) => {
                Ok(Self::from_parts(signed(&x.numerator), magnitude(&x.denominator)))
            }
            Value::Float(..) | Value::Decimal(_) => Err(ConversionError::WrongKind),
        }
    }
}
