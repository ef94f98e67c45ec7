//! What a host says of a term, and the number that this gives.

use wamalu_opcode::Evaluable;
use wamalu_value::float::Precision;
use wamalu_value::inline::{self, Inline};
use wamalu_value::word::Word;
use wamalu_value::{BigInt, ConversionError, Limbs, Number, Rules, Sign};

use super::error::{Culprit, Error, ErrorKind};

/// What a host's term is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum View<'a> {
    /// An integer.
    Integer(i64),
    /// A float. An infinity or a NaN is an evaluation error, unless the flags admit it.
    Float(f64),
    /// A float32, likewise.
    Float32(f32),
    /// A number that the host keeps in the unit's own type. Its digits are never copied.
    Number(&'a Number),
    /// A number that the host made for this answer, such as a [`Number::decimal`] or a rational.
    Owned(Number),
    /// An integer of any size, even a small one, as num-bigint holds it.
    BigInt(&'a BigInt),
    /// An integer of any size as GMP and dashu hold it: 64-bit limbs, least significant first.
    Limbs(Sign, &'a [u64]),
    /// An atom or compound term whose functor can be evaluated.
    Evaluable(Evaluable),
    /// An atom or compound term by its functor's name. If [the unit knows](crate::Unit::evaluable)
    /// no such function, it is `type_error(evaluable, Name/Arity)`.
    Unknown {
        /// The functor's name.
        name: &'a str,
        /// The functor's arity.
        arity: usize,
    },
    /// An unbound variable.
    Unbound,
    /// Anything else, such as a string: `type_error(evaluable, Term)`.
    Other,
}

/// Accepts any view of a number.
impl TryFrom<View<'_>> for Number {
    type Error = ConversionError;

    #[inline(always)]
    fn try_from(view: View<'_>) -> Result<Self, ConversionError> {
        Ok(match view {
            View::Integer(x) => x.into(),
            View::Float(x) => Self::from_f64(x),
            View::Float32(x) => Self::from_f32(x),
            View::Number(x) => x.clone(),
            View::Owned(x) => x,
            View::BigInt(x) => x.into(),
            View::Limbs(sign, limbs) => Self::from_limbs(sign, limbs),
            View::Evaluable(_) | View::Unknown { .. } | View::Unbound | View::Other => {
                return Err(ConversionError::WrongKind);
            }
        })
    }
}

impl View<'_> {
    /// Its type and bits, if it is a number that fits a word.
    #[inline(always)]
    pub(crate) fn untag<W: Word>(self) -> Option<Inline<W>> {
        match self {
            Self::Integer(x) => Some(Inline::of_integer(x.into())),
            Self::Float(x) => Inline::of_float(Precision::Double, x),
            Self::Float32(x) => Inline::of_float(Precision::Single, x.into()),
            Self::Number(x) => Inline::of(x),
            Self::Owned(x) => Inline::of(&x),
            Self::BigInt(x) => Inline::of_bigint(x),
            Self::Limbs(sign, limbs) => Inline::of_limbs(sign, limbs),
            Self::Evaluable(_) | Self::Unknown { .. } | Self::Unbound | Self::Other => None,
        }
    }

    /// Its limbs, if it is an integer that has them to lend. Those of a small one go into `room`.
    pub(crate) fn limbs<'a>(&'a self, room: &'a mut [u64; 2]) -> Option<Limbs<'a>> {
        match self {
            Self::Integer(x) => Some(Limbs::of_word((*x).into(), room)),
            Self::Number(x) => inline::limbs(x, room),
            Self::Limbs(sign, limbs) => Some(Limbs::new(*sign, limbs)),
            _ => None,
        }
    }

    /// The number that it is, if the rules admit that.
    #[inline(always)]
    pub(crate) fn admitted(self, rules: &Rules) -> Option<Number> {
        rules.admit(self.try_into().ok()?).ok()
    }

    /// The value of `term`, which viewed as this and is no evaluable.
    #[inline(always)]
    pub(crate) fn into_number<T: Clone>(self, term: &T, rules: &Rules) -> Result<Number, Error<T>> {
        let number = match self {
            Self::Integer(x) if rules.admit_every_word(i64::BITS) => Ok(x.into()),
            // These are measured before they are copied.
            Self::BigInt(x) => inline::import_bigint(x, rules),
            Self::Limbs(sign, limbs) => inline::import_limbs(Limbs::new(sign, limbs), rules),
            Self::Unbound => return Err(Error::new(ErrorKind::Instantiation)),
            Self::Unknown { name, arity } => return Err(Error::not_evaluable(name, arity)),
            other => rules.admit(other.try_into().map_err(|_| {
                Error::new(ErrorKind::NotEvaluable).with_culprit(Culprit::Term(term.clone()))
            })?),
        };
        number.map_err(Error::from_fault)
    }
}
