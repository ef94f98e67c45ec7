//! The tagged number.

#[cfg(feature = "num-rational")]
mod big_rational;
mod convert;
#[cfg(feature = "dashu-04")]
pub mod dashu_04;
pub mod in_place;
pub mod inline;
mod order;
mod recycler;
mod repr;
mod tag;

use alloc::sync::Arc;
use alloc::vec::Vec;

pub use convert::ConversionError;
pub use recycler::Recycler;

use self::repr::{Contents, Digits, Repr};
use self::tag::{Tag, Type};
use crate::exact::{Big, Decimal, Int, Limbs, Ratio};
use crate::float::Precision;
use crate::word::Word;
use crate::{Context, Fault, Flags, FloatOverflow, FloatUndefined, Limits};

/// An unbounded integer, a float32, a float, an exact decimal or a rational, in 16 bytes.
///
/// Floats, and integers and decimal coefficients that fit 64 bits, never allocate; nor does a
/// rational of 64 bits over 48. Larger numbers share their digits, so cloning is always cheap. Floats
/// are finite and zero has no sign, unless a unit's flags say otherwise.
///
/// `==` and [`Hash`] ask whether two numbers are the same term: `1`, `1.0`, `0d1` and `0d1.0` all
/// differ. [`Ord`] sorts by exact value, then kind, then scale. That is neither Prolog's `<`, which
/// widens first and is `Unit::compare`, nor its standard order of terms.
///
/// `From` and `TryFrom` convert both ways, without rounding, between a number and Rust's integers and
/// floats, num-bigint 0.5's `BigInt` and dashu-float 0.6's `DBig`; and, with the feature
/// `num-rational`, that crate's `BigRational`.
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

/// The kinds of number, in the order in which mixed operands widen, but that a float stays one beside
/// a rational. The discriminants leave room for more.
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
    /// A fraction in lowest terms that is not whole: `1r3`.
    Rational = 50,
}

/// The sign that goes with a magnitude.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    /// Zero or more.
    Plus,
    /// Less than zero, or a negative zero.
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
    Rational(Ratio<'a>),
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

    /// The quotient in lowest terms, if both are integers and the denominator is not zero. It is an
    /// integer if it is whole.
    pub fn from_rational_parts(numerator: &Self, denominator: &Self) -> Option<Self> {
        let denominator = denominator.integer().ok().filter(|it| !it.is_zero())?;
        Some(Ratio::reduced(&numerator.integer().ok()?, &denominator, &Context::plain()).into())
    }

    /// The float, even an infinity, a NaN or a negative zero, which `TryFrom` would not keep. A
    /// unit's flags say what becomes of those.
    #[inline]
    pub fn from_f64(x: f64) -> Self {
        Self::any_float(Precision::Double, x)
    }

    /// [`from_f64`](Self::from_f64) for a float32.
    #[inline]
    pub fn from_f32(x: f32) -> Self {
        Self::any_float(Precision::Single, x.into())
    }

    /// The integer whose magnitude has these 64-bit limbs, least significant first.
    pub fn from_limbs(sign: Sign, limbs: &[u64]) -> Self {
        Int::from(Limbs::new(sign, limbs)).into()
    }

    /// Its kind.
    #[inline]
    pub fn kind(&self) -> Kind {
        let tag = self.0.tag();
        if tag.denominator().is_some() { Kind::Rational } else { tag.to_type().kind() }
    }

    /// Its sign.
    pub fn sign(&self) -> Sign {
        match self.value() {
            Value::Integer(x) => x.sign(),
            Value::Float(_, x) => Sign::minus_if(x.is_sign_negative()),
            Value::Decimal(x) => x.coefficient.sign(),
            Value::Rational(x) => x.numerator.sign(),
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
        self.0
            .bits_if(Tag::FLOAT)
            .or_else(|| self.0.bits_if(Tag::FLOAT.rare()))
            .map(Word::held_float)
    }

    /// Its value, if its kind is [`Kind::Float32`].
    #[inline]
    pub fn as_f32(&self) -> Option<f32> {
        self.0
            .bits_if(Tag::FLOAT32)
            .or_else(|| self.0.bits_if(Tag::FLOAT32.rare()))
            .map(|bits| bits.held_float() as f32)
    }

    /// Its coefficient, an integer, and its scale, if it is a decimal.
    pub fn to_decimal_parts(&self) -> Option<(Self, i32)> {
        let Value::Decimal(Decimal { scale, .. }) = self.value() else { return None };
        Some((Self(self.0.clone().with_tag(Tag::INTEGER)), scale))
    }

    /// Its numerator and its positive denominator, if it is a rational or an integer.
    pub fn to_rational_parts(&self) -> Option<(Self, Self)> {
        match self.value() {
            Value::Integer(_) => Some((self.clone(), 1.into())),
            Value::Rational(x) => Some((x.numerator.into(), x.denominator.into())),
            _ => None,
        }
    }

    /// Shows `look` what [`to_limbs`](Self::to_limbs) would copy, with the sign.
    pub fn with_limbs<R>(&self, look: impl FnOnce(Sign, &[u64]) -> R) -> Option<R> {
        inline::limbs(self, &mut [0; 2]).map(|x| look(x.sign(), x.magnitude()))
    }

    /// The 64-bit limbs of its magnitude, least significant first and without leading zeros, if it
    /// is an integer. Zero has none.
    pub fn to_limbs(&self) -> Option<Vec<u64>> {
        self.integer().ok().map(|x| x.limbs(&mut [0; 2]).magnitude().to_vec())
    }

    #[inline(always)]
    pub(crate) fn value(&self) -> Value<'_> {
        match (self.0.tag().to_type(), self.0.contents()) {
            (Type::Float(precision), Contents::Small(bits)) => {
                Value::Float(precision, bits.held_float())
            }
            (Type::Decimal(_), digits) if let Some(small) = self.0.tag().denominator() => {
                let denominator = if let Contents::Big(big) = digits {
                    Int::borrowing(&big.denominator)
                } else {
                    Int::Small(small.into())
                };
                Value::Rational(Ratio { numerator: digits.into(), denominator })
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
            None => Repr::big(
                tag,
                Arc::new(Digits { numerator: digits.into_big(), denominator: Big::default() }),
            ),
        })
    }

    #[inline]
    pub(crate) fn integer(&self) -> Result<Int<'_>, Fault> {
        match self.value() {
            Value::Integer(x) => Ok(x),
            _ => Err(Fault::NotAnInteger(self.clone())),
        }
    }

    /// Its value, unless it is a float.
    #[inline]
    pub(crate) fn exact_value(&self) -> Result<Value<'_>, Fault> {
        if self.0.tag().is_float() {
            Err(Fault::NotARational(self.clone()))
        } else {
            Ok(self.value())
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.0.contents() == Contents::Small(0) || self.is_negative_zero()
    }

    #[inline]
    pub(crate) fn is_negative_zero(&self) -> bool {
        self.0.tag().is_float() && self.0.contents() == Contents::Small(i64::holding_float(-0.0))
    }

    pub(crate) fn is_nan(&self) -> bool {
        matches!(self.value(), Value::Float(_, x) if x.is_nan())
    }

    /// The length of an integer's magnitude, a decimal's coefficient or a rational's longer part,
    /// which is what counts against [`Limits::max_bits`]. A float has none.
    #[inline]
    pub fn bits(&self) -> u64 {
        match self.value() {
            Value::Integer(x) | Value::Decimal(Decimal { coefficient: x, .. }) => x.bits(),
            Value::Float(..) => 0,
            Value::Rational(x) => x.numerator.bits().max(x.denominator.bits()),
        }
    }

    /// The one way in which a float that has been computed becomes a number.
    #[inline]
    pub(crate) fn float(precision: Precision, x: f64, flags: &Flags) -> Result<Self, Fault> {
        match flags.signed(precision.round(x)) {
            x if x.is_nan() && flags.float_undefined == FloatUndefined::Error => {
                Err(Fault::Undefined)
            }
            x if x.is_infinite() && flags.float_overflow == FloatOverflow::Error => {
                Err(Fault::FloatOverflow)
            }
            x => Ok(Self::any_float(precision, x)),
        }
    }

    /// The nearest float of this precision, whatever the flags. There is one NaN of each.
    #[inline]
    pub(crate) fn any_float(precision: Precision, x: f64) -> Self {
        let (tag, x) = (Tag::of(Type::Float(precision)), precision.round(x));
        let bits = i64::holding_float(if x.is_nan() { f64::NAN } else { x });
        let is_plain = x.is_finite() && bits != i64::holding_float(-0.0);
        Self(Repr::small(if is_plain { tag } else { tag.rare() }, bits))
    }

    /// Passes an exact result if it is within the limits.
    #[inline(always)]
    pub(crate) fn within(self, limits: &Limits) -> Result<Self, Fault> {
        // Only for speed: a small number needs no closer look.
        if matches!(self.0.contents(), Contents::Small(_)) && limits.max_bits() >= i64::BITS.into()
        {
            return Ok(self);
        }
        limits.allow_bits(self.bits()).map(|()| self)
    }
}

impl<'a> From<Contents<'a>> for Int<'a> {
    #[inline(always)]
    fn from(digits: Contents<'a>) -> Self {
        match digits {
            Contents::Small(x) => x.into(),
            Contents::Big(x) => Self::borrowing(&x.numerator),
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

#[doc(hidden)]
impl From<Ratio<'_>> for Number {
    #[inline]
    fn from(Ratio { numerator, denominator }: Ratio<'_>) -> Self {
        let small = denominator.to_i64().map(|it| it as u64).filter(|&it| it < Tag::DENOMINATORS);
        match (numerator.to_i64(), small) {
            (Some(0), _) | (_, Some(0 | 1)) => numerator.into(),
            (Some(numerator), Some(denominator)) => {
                Self(Repr::small(Tag::of_rational(denominator), numerator))
            }
            _ => {
                let digits =
                    Digits { numerator: numerator.into_big(), denominator: denominator.into_big() };
                Self(Repr::big(Tag::of_rational(0), Arc::new(digits)))
            }
        }
    }
}

impl Default for Number {
    /// The integer 0.
    #[inline]
    fn default() -> Self {
        Self(Repr::small(Tag::INTEGER, 0))
    }
}
