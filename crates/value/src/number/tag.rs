//! All that there is to a number besides its digits.

use core::num::NonZeroU64;

use crate::Kind;
use crate::float::Precision;

/// A number's kind, with a decimal's scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    /// An integer.
    Integer,
    /// A float, held as an `f64` in either precision.
    Float(Precision),
    /// A decimal of this scale, held as its coefficient.
    Decimal(i32),
    /// No number, but a word that stands for a list or an element of one. No rule of arithmetic is
    /// given it by compiled code, and any would take it for an integer.
    HeapWord,
}

impl Type {
    /// The kind of its numbers.
    #[inline]
    pub const fn kind(self) -> Kind {
        match self {
            Self::Integer | Self::HeapWord => Kind::Integer,
            Self::Float(Precision::Single) => Kind::Float32,
            Self::Float(Precision::Double) => Kind::Float,
            Self::Decimal(_) => Kind::Decimal,
        }
    }
}

/// A [`Type`] in one word: the kind in the lowest bits, and the scale in the upper half.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tag(NonZeroU64);

const INTEGER: u8 = 1;
const DECIMAL: u8 = 2;
const RATIONAL: u8 = 3;
const FLOAT: u8 = 4;
const FLOAT32: u8 = 5;
const HEAP_WORD: u8 = 8;

impl Tag {
    /// An integer's.
    pub const INTEGER: Self = Self::of(Type::Integer);
    /// A float's.
    pub const FLOAT: Self = Self::of(Type::Float(Precision::Double));
    /// A float32's.
    pub const FLOAT32: Self = Self::of(Type::Float(Precision::Single));
    /// A heap word's.
    pub const HEAP_WORD: Self = Self::of(Type::HeapWord);

    /// A bit that no tag has, which marks a header whose digits are on the heap.
    pub(super) const SPARE_BIT: u64 = 1 << 8;

    /// A bit that marks what typed code cannot hold, though it may be small: a rational, or a float that
    /// only some flags admit, which is an infinity, a NaN or a negative zero.
    pub(super) const RARE_BIT: u64 = 1 << 9;

    /// A small rational's denominator is below this. It takes the place of a scale, and more.
    pub(super) const DENOMINATORS: u64 = 1 << 48;

    /// A rational's, with a denominator of zero if its parts are on the heap.
    #[inline(always)]
    pub(super) const fn of_rational(denominator: u64) -> Self {
        Self::from_bits(denominator << 16 | Self::RARE_BIT | RATIONAL as u64)
    }

    /// What [`of_rational`](Self::of_rational) was given, if it is a rational's.
    #[inline(always)]
    pub(super) fn denominator(self) -> Option<u64> {
        (self.0.get() as u8 == RATIONAL).then_some(self.0.get() >> 16)
    }

    #[inline(always)]
    pub(super) const fn rare(self) -> Self {
        Self::from_bits(self.0.get() | Self::RARE_BIT)
    }

    /// Packs a type.
    #[inline(always)]
    pub const fn of(of_type: Type) -> Self {
        let (kind, scale) = match of_type {
            Type::Integer => (INTEGER, 0),
            Type::Float(Precision::Double) => (FLOAT, 0),
            Type::Float(Precision::Single) => (FLOAT32, 0),
            Type::Decimal(scale) => (DECIMAL, scale),
            Type::HeapWord => (HEAP_WORD, 0),
        };
        Self::from_bits((scale as u64) << 32 | kind as u64)
    }

    /// Unpacks one that is no rational's.
    #[inline(always)]
    pub const fn to_type(self) -> Type {
        match self.0.get() as u8 {
            INTEGER => Type::Integer,
            FLOAT => Type::Float(Precision::Double),
            FLOAT32 => Type::Float(Precision::Single),
            HEAP_WORD => Type::HeapWord,
            _ => Type::Decimal((self.0.get() >> 32) as i32),
        }
    }

    /// Its one word, which is never zero.
    #[inline(always)]
    pub const fn to_word(self) -> i64 {
        self.0.get() as i64
    }

    /// The tag of that word. Any other word gives some tag that a type has.
    #[inline(always)]
    pub(super) const fn of_word(word: i64) -> Self {
        Self::of(Self::from_bits(word as u64).to_type())
    }

    /// Whether it is a float's, of either precision.
    #[inline(always)]
    pub const fn is_float(self) -> bool {
        self.0.get() as u8 & FLOAT != 0
    }

    #[inline(always)]
    pub(super) const fn header(self) -> NonZeroU64 {
        self.0
    }

    #[inline(always)]
    pub(super) const fn in_header(header: NonZeroU64) -> Self {
        Self::from_bits(header.get() & !Self::SPARE_BIT)
    }

    #[inline(always)]
    const fn from_bits(bits: u64) -> Self {
        match NonZeroU64::new(bits) {
            Some(bits) => Self(bits),
            // No kind is zero.
            None => Self(NonZeroU64::MIN),
        }
    }
}
