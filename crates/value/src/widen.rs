//! Mixed operands move to the wider kind: integer < float32 < float < decimal. With a rational, a
//! float stays a float and an exact number becomes a rational.

use crate::exact::{Decimal, Fraction, Int, Ratio, Target};
use crate::float::Precision;
use crate::number::Value;
use crate::{Context, Fault, FloatOverflow, Kind, Number};

impl Kind {
    /// The kind that operands of these two move to.
    #[inline]
    pub(crate) fn wider(self, other: Self) -> Self {
        match (self.min(other), self.max(other)) {
            (float @ (Self::Float32 | Self::Float), Self::Rational) => float,
            (_, wider) => wider,
        }
    }

    #[inline]
    pub(crate) fn precision(self) -> Option<Precision> {
        match self {
            Self::Float32 => Some(Precision::Single),
            Self::Float => Some(Precision::Double),
            _ => None,
        }
    }
}

/// Two operands of one kind.
pub(crate) enum Pair<'a> {
    Integers(Int<'a>, Int<'a>),
    Floats(Precision, f64, f64),
    Decimals(Decimal<'a>, Decimal<'a>),
    /// Left as they are, since a decimal may be far too large to write out as a rational.
    Rationals(Value<'a>, Value<'a>),
}

impl<'a> Pair<'a> {
    #[inline(always)]
    pub(crate) fn widen(x: &'a Number, y: &'a Number, cx: &Context<'_>) -> Result<Self, Fault> {
        let wider = x.kind().wider(y.kind());
        Ok(match (x.value(), y.value(), wider.precision()) {
            (Value::Integer(x), Value::Integer(y), _) => Self::Integers(x, y),
            (x, y, Some(precision)) => {
                Self::Floats(precision, x.to_operand(precision, cx)?, y.to_operand(precision, cx)?)
            }
            (x, y, None) if wider == Kind::Decimal => {
                Self::Decimals(x.into_decimal(cx)?, y.into_decimal(cx)?)
            }
            (x, y, None) => Self::Rationals(x, y),
        })
    }
}

impl<'a> Value<'a> {
    /// Exact, but for a rational, which gives a decimal quotient.
    #[inline(always)]
    pub(crate) fn into_decimal(self, cx: &Context<'_>) -> Result<Decimal<'a>, Fault> {
        match self {
            Self::Integer(x) => Ok(Decimal::whole(x)),
            Self::Float(_, x) if x.is_finite() => Ok(Decimal::from_float(x)),
            Self::Float(..) => Err(Fault::Undefined),
            Self::Decimal(x) => Ok(x),
            Self::Rational(x) => {
                Decimal::whole(x.numerator).decimal_quotient(&Decimal::whole(x.denominator), cx)
            }
        }
    }

    #[inline]
    pub(crate) fn into_ratio(self, cx: &Context<'_>) -> Result<Ratio<'a>, Fault> {
        match self {
            Self::Integer(x) => Ok(Ratio::whole(x)),
            Self::Float(_, x) if x.is_finite() => Ok(Ratio::from_float(x)),
            Self::Float(..) => Err(Fault::Undefined),
            Self::Decimal(x) => Ratio::of_decimal(&x, &Int::ONE, cx),
            Self::Rational(x) => Ok(x),
        }
    }

    #[inline]
    pub(crate) fn into_fraction(self, cx: &Context<'_>) -> Result<Fraction<'a>, Fault> {
        match self {
            Self::Decimal(numerator) => Ok(Fraction { numerator, denominator: Int::ONE }),
            other => other.into_ratio(cx).map(|it| Fraction {
                numerator: Decimal::whole(it.numerator),
                denominator: it.denominator,
            }),
        }
    }

    /// The float that it rounds to in the direction of the flags, which may be an infinity.
    #[inline]
    pub(crate) fn to_float(&self, precision: Precision, cx: &Context<'_>) -> f64 {
        self.round_to(Target::of(precision, cx), cx)
    }

    #[inline]
    pub(crate) fn round_to(&self, target: Target, cx: &Context<'_>) -> f64 {
        match self {
            Self::Integer(x) => x.to_float(target),
            Self::Float(_, x) => target.narrow(*x),
            Self::Decimal(x) => x.ratio(&Decimal::whole(Int::ONE), target, cx),
            Self::Rational(x) => x.numerator.ratio(&x.denominator, target, cx),
        }
    }

    /// The same, where an exact number that rounds to an infinity is an overflow.
    #[inline]
    pub(crate) fn to_operand(&self, precision: Precision, cx: &Context<'_>) -> Result<f64, Fault> {
        match self.to_float(precision, cx) {
            x if x.is_finite() => Ok(cx.flags.signed(x)),
            x if matches!(self, Self::Float(..))
                || cx.flags.float_overflow == FloatOverflow::Infinity =>
            {
                Ok(x)
            }
            _ => Err(Fault::FloatOverflow),
        }
    }
}

impl Number {
    /// The operand of a function that works in floats.
    #[inline]
    pub(crate) fn to_f64(&self, cx: &Context<'_>) -> Result<f64, Fault> {
        let x = self.value().to_operand(Precision::Double, cx)?;
        // One that may only be passed along raises the error that computing it would have.
        if !x.is_finite() && cx.flags.only_passes_specials() {
            Self::float(Precision::Double, x, &cx.flags)?;
        }
        Ok(x)
    }
}
