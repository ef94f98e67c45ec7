//! The directions that `roundtoward/2` can name.

/// A direction in which floats round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// To the nearest, and to the even one on a tie.
    ToNearest,
    /// Up.
    ToPositive,
    /// Down.
    ToNegative,
    /// Toward zero.
    ToZero,
}

impl Direction {
    /// All four, each at the index that it casts to.
    pub const ALL: [Self; 4] = [Self::ToNearest, Self::ToPositive, Self::ToNegative, Self::ToZero];

    /// Its atom.
    pub const fn name(self) -> &'static str {
        match self {
            Self::ToNearest => "to_nearest",
            Self::ToPositive => "to_positive",
            Self::ToNegative => "to_negative",
            Self::ToZero => "to_zero",
        }
    }

    /// The one with this atom.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.name() == name)
    }
}
