//! A number's machine form, for the interpreter's fast paths. Embedders do not see this.

use std::sync::Arc;

use super::{Number, Repr};
use crate::exact::{Decimal, Int};
use crate::float::Precision;
use crate::word::Word;
use crate::{BigInt, Fault, Rules, Sign};

/// A number whose digits fit a machine word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Inline<W> {
    /// An integer.
    Integer(W),
    /// A float of either precision.
    Float(Precision, f64),
    /// A decimal's coefficient and scale.
    Decimal(W, i32),
}

impl<W: Word> Inline<W> {
    /// The machine form of a number, if it has one.
    #[inline(always)]
    pub fn of(number: &Number) -> Option<Self> {
        let word = |big| if W::BITS > 64 { Int::borrowing(big).to_word() } else { None };
        Some(match &number.0 {
            &Repr::Integer(x) => Self::Integer(x.into()),
            &Repr::Float(x) => Self::Float(Precision::Double, x),
            &Repr::Float32(x) => Self::Float(Precision::Single, x),
            &Repr::Decimal { coefficient, scale } => Self::Decimal(coefficient.into(), scale),
            Repr::BigInteger(x) => Self::Integer(word(x)?),
            Repr::BigDecimal { coefficient, scale } => Self::Decimal(word(coefficient)?, *scale),
        })
    }

    /// The machine form of a host's bigint, if it has one.
    pub fn of_bigint(x: &BigInt) -> Option<Self> {
        Int::borrowing(x).to_word().map(Self::Integer)
    }

    /// The machine form of a host's limbs, if it has one.
    pub fn of_limbs(sign: Sign, limbs: &[u64]) -> Option<Self> {
        Int::small_from_limbs(sign, limbs)?.to_word().map(Self::Integer)
    }

    /// The number of this form. A float must be finite and of its precision.
    #[inline(always)]
    pub fn into_number(self) -> Number {
        // A comparison of bits, since adding 0.0 would lengthen a chain of dependent floats.
        let unsigned_zero = |x: f64| if x.to_bits() == (-0.0_f64).to_bits() { 0.0 } else { x };
        match self {
            Self::Integer(x) => Int::Small(x.into()).into(),
            Self::Float(Precision::Double, x) => Number(Repr::Float(unsigned_zero(x))),
            Self::Float(Precision::Single, x) => Number(Repr::Float32(unsigned_zero(x))),
            Self::Decimal(x, scale) => Decimal { coefficient: Int::Small(x.into()), scale }.into(),
        }
    }
}

/// The integer inside a number, to be changed in place.
#[inline(always)]
pub fn integer_mut(number: &mut Number) -> Option<&mut i64> {
    if let Repr::Integer(x) = &mut number.0 { Some(x) } else { None }
}

/// The bytes that dropping this number would free.
#[inline]
pub fn owned_bytes(number: &Number) -> u64 {
    match &number.0 {
        Repr::BigInteger(big) | Repr::BigDecimal { coefficient: big, .. }
            if Arc::strong_count(big) == 1 =>
        {
            number.bits() / 8
        }
        _ => 0,
    }
}

/// A host's float as a number.
#[inline]
pub fn import_float(precision: Precision, x: f64) -> Result<Number, Fault> {
    Number::float(precision, x)
}

/// A copy of a host's bigint, made only if it is within the limits.
pub fn import_bigint(x: &BigInt, rules: &Rules) -> Result<Number, Fault> {
    let x = Int::borrowing(x);
    rules.limits.allow_bits(x.bits()).map(|()| x.into())
}

/// A copy of a host's limbs, made only if they are within the limits.
pub fn import_limbs(sign: Sign, limbs: &[u64], rules: &Rules) -> Result<Number, Fault> {
    let top = limbs.iter().rposition(|&limb| limb != 0);
    let bits = top.map_or(0, |top| top as u64 * 64 + u64::from(limbs[top].ilog2()) + 1);
    rules.limits.allow_bits(bits).map(|()| Number::from_limbs(sign, limbs))
}
