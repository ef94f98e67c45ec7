//! A number as a tag and a machine word, for the interpreter's fast paths. Embedders do not see this.

use core::hint::cold_path;

use super::Number;
use super::repr::{Contents, Repr};
pub use super::tag::{Tag, Type};
use crate::exact::{Big, Int, Limbs};
use crate::float::Precision;
use crate::word::{SmallRatio, Word};
use crate::{BigInt, Fault, Flags, FloatZero, Rules, Sign};

/// A number whose digits fit a machine word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inline<W> {
    /// What the bits mean.
    pub tag: Tag,
    /// An integer, a decimal's coefficient, or a float as [`Word::holding_float`] holds it.
    pub bits: W,
}

impl<W: Word> Inline<W> {
    /// That of a number, if it has one.
    #[inline(always)]
    pub fn of(number: &Number) -> Option<Self> {
        match (number.0.plain(), number.0.contents()) {
            (Some((tag, bits)), _) => Some(Self { tag, bits: bits.into() }),
            (None, Contents::Big(digits))
                if W::BITS > 64 && number.0.tag().denominator().is_none() =>
            {
                Some(Self {
                    tag: number.0.tag(),
                    bits: Int::borrowing(&digits.numerator).to_word()?,
                })
            }
            _ => None,
        }
    }

    /// That of an integer.
    #[inline(always)]
    pub fn of_integer(bits: W) -> Self {
        Self { tag: Tag::INTEGER, bits }
    }

    /// That of a float of this precision, if it is finite.
    #[inline(always)]
    pub fn of_float(precision: Precision, x: f64) -> Option<Self> {
        x.is_finite()
            .then(|| Self { tag: Tag::of(Type::Float(precision)), bits: W::holding_float(x) })
    }

    /// That of a host's bigint, if it has one.
    pub fn of_bigint(x: &BigInt) -> Option<Self> {
        W::fitting(x.try_into().ok()?).map(Self::of_integer)
    }

    /// That of a host's limbs, if it has one.
    pub fn of_limbs(sign: Sign, limbs: &[u64]) -> Option<Self> {
        W::fitting(Limbs::new(sign, limbs).to_i128()?).map(Self::of_integer)
    }

    /// The number that it is. A float must be finite and of its precision.
    #[inline(always)]
    pub fn into_number(self, flags: &Flags) -> Number {
        let Self { tag, bits } = self;
        let Some(bits) = bits.to_i64() else {
            return Number::exact(tag, Int::Small(bits.into()));
        };
        // A branch, since adding 0.0 would lengthen a chain of dependent floats.
        if bits == i64::holding_float(-0.0) && tag.is_float() {
            cold_path();
            return if flags.float_zero == FloatZero::Signed {
                Number(Repr::small(tag.rare(), bits))
            } else {
                Number(Repr::small(tag, 0))
            };
        }
        Number(Repr::small(tag, bits))
    }
}

impl Inline<i64> {
    /// The one of a tag's [word](Tag::to_word) and these bits, if they make a number.
    #[inline]
    pub fn of_words(tag: i64, bits: i64) -> Option<Self> {
        let tag = Tag::of_word(tag);
        match tag.to_type() {
            Type::Float(precision) => Self::of_float(precision, precision.round(bits.held_float())),
            _ => Some(Self { tag, bits }),
        }
    }
}

/// A number's bits, if it has this tag and fits 64 bits.
#[inline(always)]
pub fn bits_if(number: &Number, tag: Tag) -> Option<i64> {
    number.0.bits_if(tag)
}

/// What holds a [`Type::HeapWord`] in a frame of numbers.
#[inline(always)]
pub const fn holding_heap_word(bits: i64) -> Number {
    Number(Repr::small(Tag::HEAP_WORD, bits))
}

/// The numerator and the denominator of an integer or a rational, if it is small.
#[inline(always)]
pub fn small_ratio(number: &Number) -> Option<SmallRatio> {
    let (tag, Contents::Small(numerator)) = (number.0.tag(), number.0.contents()) else {
        return None;
    };
    let denominator = if tag == Tag::INTEGER { 1 } else { tag.denominator()? as i64 };
    Some(SmallRatio { numerator, denominator })
}

/// The number of this value, if it is small.
#[inline(always)]
pub fn of_small_ratio(SmallRatio { numerator, denominator }: SmallRatio) -> Option<Number> {
    let tag = if denominator == 1 { Tag::INTEGER } else { Tag::of_rational(denominator as u64) };
    ((denominator as u64) < Tag::DENOMINATORS).then(|| Number(Repr::small(tag, numerator)))
}

/// Whether it has digits of its own, as any number has that does not fit the two words.
#[inline(always)]
pub fn is_on_the_heap(number: &Number) -> bool {
    matches!(number.0.contents(), Contents::Big(_))
}

/// The bytes of its digits, unless it is small.
#[inline(always)]
pub fn heap_bytes(number: &Number) -> u64 {
    let Contents::Big(digits) = number.0.contents() else { return 0 };
    (size_of_val(digits.numerator.limbs().magnitude())
        + size_of_val(digits.denominator.limbs().magnitude())) as u64
}

/// The bytes that dropping this number would free.
#[inline(always)]
pub fn owned_bytes(number: &Number) -> u64 {
    if number.0.owners() == 1 { allocated_bytes(number) } else { 0 }
}

/// Its part of the bytes that it shares. The parts of all the owners add up to the whole.
pub fn share_of_bytes(number: &Number) -> u64 {
    allocated_bytes(number).div_ceil(number.0.owners().max(1) as u64)
}

#[inline]
fn allocated_bytes(number: &Number) -> u64 {
    // The count, the vectors and what the allocator keeps for each.
    const OVERHEAD: u64 = 128;
    let Contents::Big(digits) = number.0.contents() else { return 0 };
    (digits.numerator.capacity() + digits.denominator.capacity()) as u64 * 8 + OVERHEAD
}

/// A copy of a host's bigint, made only if it is within the limits.
pub fn import_bigint(x: &BigInt, rules: &Rules) -> Result<Number, Fault> {
    rules.limits.allow_bits(x.bits()).map(|()| x.into())
}

/// A copy of a host's limbs, made only if they are within the limits.
pub fn import_limbs(x: Limbs<'_>, rules: &Rules) -> Result<Number, Fault> {
    rules.limits.allow_bits(x.bits()).map(|()| Int::from(x).into())
}

/// The integer that takes over these limbs.
pub fn adopt(x: Big) -> Number {
    Int::from(x).into()
}

/// The limbs of a number, if it is an integer. Those of a small one go into `room`.
#[inline]
pub fn limbs<'a>(number: &'a Number, room: &'a mut [u64; 2]) -> Option<Limbs<'a>> {
    (number.0.tag() == Tag::INTEGER).then(|| match number.0.contents() {
        Contents::Small(x) => Limbs::of_word(x.into(), room),
        Contents::Big(x) => x.numerator.limbs(),
    })
}
