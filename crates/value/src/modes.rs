//! The directions in which numbers are rounded and divided.

use core::ops::Neg;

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
    /// `round`, where a tie goes to the even neighbour.
    HalfEven,
}

impl Rounding {
    /// What to add to a number's truncation, given the signed `rest` that truncation cut off, and
    /// whether the truncation is odd.
    #[inline(always)]
    pub(crate) fn correction<T>(self, rest: T, zero: T, half: T, is_odd: bool) -> i64
    where
        T: PartialOrd + Neg<Output = T>,
    {
        let (up, down) = match self {
            Self::TowardZero => (false, false),
            Self::Down => (false, rest < zero),
            Self::Up => (rest > zero, false),
            Self::HalfAway => (rest >= half, rest <= -half),
            Self::HalfUp => (rest >= half, rest < -half),
            Self::HalfEven if is_odd => (rest >= half, rest <= -half),
            Self::HalfEven => (rest > half, rest < -half),
        };
        i64::from(up) - i64::from(down)
    }

    /// What a number of this sign rounds to, if it is nearer to zero than a half.
    pub(crate) fn of_less_than_half(self, sign: i64) -> i64 {
        self.correction(sign, 0, 2, false)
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

    /// The quotient and the remainder that round as it does.
    #[inline]
    pub const fn pair(self) -> [Self; 2] {
        match self {
            Self::Quotient | Self::Remainder => [Self::Quotient, Self::Remainder],
            Self::FlooredQuotient | Self::Modulo => [Self::FlooredQuotient, Self::Modulo],
        }
    }

    /// Whether it answers the quotient rather than what is left over.
    #[inline]
    pub const fn is_quotient(self) -> bool {
        matches!(self, Self::Quotient | Self::FlooredQuotient)
    }
}
