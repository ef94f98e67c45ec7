//! Conversions to and from num-rational's type.

use alloc::vec::Vec;

use num_rational::BigRational;

use super::{ConversionError, Number, Sign};

/// It need not be in lowest terms.
impl TryFrom<&BigRational> for Number {
    type Error = ConversionError;

    fn try_from(x: &BigRational) -> Result<Self, ConversionError> {
        let [numerator, denominator] = [x.numer(), x.denom()].map(|part| {
            let limbs: Vec<_> = part.iter_u64_digits().collect();
            Self::from_limbs(Sign::minus_if(num_traits::Signed::is_negative(part)), &limbs)
        });
        Self::from_rational_parts(&numerator, &denominator).ok_or(ConversionError::NotFinite)
    }
}

/// Accepts a rational or an integer.
impl TryFrom<&Number> for BigRational {
    type Error = ConversionError;

    fn try_from(number: &Number) -> Result<Self, ConversionError> {
        let (numerator, denominator) =
            number.to_rational_parts().ok_or(ConversionError::WrongKind)?;
        // Its integers are those of an older num-bigint than ours, so they go by way of bytes.
        let part = |part: Number| {
            let bytes: Vec<_> =
                part.to_limbs().iter().flatten().flat_map(|limb| limb.to_le_bytes()).collect();
            num_traits::FromBytes::from_le_bytes(&[&bytes[..], &[0]].concat()[..])
        };
        let magnitude = Self::new_raw(part(numerator), part(denominator));
        Ok(if number.sign() == Sign::Minus { -magnitude } else { magnitude })
    }
}
