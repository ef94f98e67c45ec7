//! The directions in which numbers are rounded and divided.

use std::ops::Neg;

/// A way to choose an integer for a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// `truncate` and `integer`.
    TowardZero,
    /// `floor`.
    Down,
    /// `ceiling`.
    Up,
    /// `round`, where a tie goes away from zero.
    HalfAway,
    /// `round`, where a tie goes up.
    HalfUp,
}

impl Rounding {
    /// What to add to a number's truncation, given the signed `rest` that truncation cut off.
    #[inline(always)]
    pub(crate) fn correction<T>(self, rest: T, zero: T, half: T) -> i64
    where
        T: PartialOrd + Neg<Output = T>,
    {
        let (up, down) = match self {
            Self::TowardZero => (false, false),
            Self::Down => (false, rest < zero),
            Self::Up => (rest > zero, false),
            Self::HalfAway => (rest >= half, rest <= -half),
            Self::HalfUp => (rest >= half, rest < -half),
        };
        i64::from(up) - i64::from(down)
    }
}

/// One of the four division operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Division {
    /// `//`
    Quotient,
    /// `div`
    FlooredQuotient,
    /// `rem`
    Remainder,
    /// `mod`
    Modulo,
}

impl Division {
    /// How the quotient is rounded.
    #[inline]
    pub const fn rounding(self) -> Rounding {
        match self {
            Self::Quotient | Self::Remainder => Rounding::TowardZero,
            Self::FlooredQuotient | Self::Modulo => Rounding::Down,
        }
    }

    /// Whether it answers the quotient rather than what is left over.
    #[inline]
    pub const fn is_quotient(self) -> bool {
        matches!(self, Self::Quotient | Self::FlooredQuotient)
    }
}
