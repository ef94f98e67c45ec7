//! The flags that choose what arithmetic answers.

mod dialects;
mod flag;
mod precision;
mod table;

pub use self::flag::{Flag, FlagError};
pub use self::precision::DecimalPrecision;
pub use self::table::*;
use crate::Rounding;

impl Default for Flags {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// What the flags come to, for the other crates of wamalu.
#[doc(hidden)]
impl Flags {
    #[inline]
    pub const fn names(&self) -> Names {
        self.names
    }

    /// The direction that `round` takes.
    #[inline]
    pub const fn nearest(&self) -> Rounding {
        match self.round_ties {
            RoundTies::AwayFromZero => Rounding::HalfAway,
            RoundTies::TowardPositive => Rounding::HalfUp,
            RoundTies::ToEven => Rounding::HalfEven,
        }
    }

    /// The direction that `integer` takes.
    #[inline]
    pub const fn integer_rounding(&self) -> Rounding {
        match self.integer_direction {
            IntegerDirection::TowardZero => Rounding::TowardZero,
            IntegerDirection::Nearest => self.nearest(),
        }
    }

    /// The direction in which a decimal is rounded to the precision.
    pub(crate) const fn decimal_rounding(&self) -> Rounding {
        match self.float_rounding {
            FloatRounding::ToNearest => Rounding::HalfEven,
            FloatRounding::ToPositive => Rounding::Up,
            FloatRounding::ToNegative => Rounding::Down,
            FloatRounding::ToZero => Rounding::TowardZero,
        }
    }

    /// Whether the last of a function's operands is evaluated first, and so lies deepest.
    #[inline]
    pub const fn reverses_operands(&self) -> bool {
        matches!(self.evaluation_order, EvaluationOrder::RightToLeft)
    }

    /// Whether floats round as the processor rounds them, which every fast path takes for granted.
    #[inline]
    pub const fn rounds_to_nearest(&self) -> bool {
        matches!(self.float_rounding, FloatRounding::ToNearest)
    }

    /// Whether an operand may be a NaN.
    pub fn admits_nan(&self) -> bool {
        self.float_undefined == FloatUndefined::Nan || self.only_passes_specials()
    }

    pub(crate) fn admits_infinity(&self) -> bool {
        self.float_overflow == FloatOverflow::Infinity
            || self.float_zero_div == FloatZeroDiv::Infinity
            || self.only_passes_specials()
    }

    pub(crate) fn only_passes_specials(&self) -> bool {
        self.float_specials == FloatSpecials::Passed
    }

    /// The float, without the sign of a zero unless that is kept.
    #[inline]
    pub(crate) fn signed(&self, x: f64) -> f64 {
        // Adding zero turns -0.0 into 0.0 and changes nothing else.
        if self.float_zero == FloatZero::Signed { x } else { x + 0.0 }
    }
}
