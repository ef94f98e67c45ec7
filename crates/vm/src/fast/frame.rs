//! Untagged values, and their way from the host and back to numbers.

use std::ops::{Index, IndexMut};

use wamalu_value::Number;
use wamalu_value::float::Precision;
use wamalu_value::inline::Inline;
use wamalu_value::word::Word;

use super::{Slot, Type};
use crate::View;

/// One word for each [`Slot`], so that no index needs a check. A float is held as its bits.
#[derive(Debug)]
#[repr(transparent)]
pub struct Frame<W>([W; 256]);

impl<W: Word> Default for Frame<W> {
    fn default() -> Self {
        Self([W::zero(); 256])
    }
}

impl<W> Index<Slot> for Frame<W> {
    type Output = W;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &W {
        &self.0[usize::from(slot.0)]
    }
}

impl<W> IndexMut<Slot> for Frame<W> {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut W {
        &mut self.0[usize::from(slot.0)]
    }
}

#[inline(always)]
pub(super) fn float_to_bits<W: Word>(x: f64) -> W {
    (x.to_bits() as i64).into()
}

#[inline(always)]
pub(super) fn float_from_bits<W: Word>(bits: W) -> f64 {
    f64::from_bits(bits.low_half() as u64)
}

/// The type and bits of a host's term, if it is a number that fits a word.
#[inline(always)]
pub(super) fn untag<W: Word>(view: View<'_>) -> Option<(Type, W)> {
    let float = |precision, x: f64| x.is_finite().then_some(Inline::Float(precision, x));
    let inline = match view {
        View::Integer(x) => Inline::Integer(x.into()),
        View::Float(x) => float(Precision::Double, x)?,
        View::Float32(x) => float(Precision::Single, x.into())?,
        View::Number(x) => Inline::of(x)?,
        View::Owned(x) => Inline::of(&x)?,
        View::BigInt(x) => Inline::of_bigint(x)?,
        View::Limbs(sign, limbs) => Inline::of_limbs(sign, limbs)?,
        View::Evaluable(_) | View::Unknown { .. } | View::Unbound | View::Other => return None,
    };
    Some(match inline {
        Inline::Integer(x) => (Type::Integer, x),
        Inline::Float(precision, x) => (Type::Float(precision), float_to_bits(x)),
        Inline::Decimal(coefficient, scale) => (Type::Decimal(scale), coefficient),
    })
}

impl Type {
    /// The number of this type with these bits.
    #[inline(always)]
    pub(super) fn number<W: Word>(self, bits: W) -> Number {
        match self {
            Self::Integer => Inline::Integer(bits),
            Self::Float(precision) => Inline::Float(precision, float_from_bits(bits)),
            Self::Decimal(scale) => Inline::Decimal(bits, scale),
        }
        .into_number()
    }
}
