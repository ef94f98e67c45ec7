//! The six arithmetic comparisons.

use core::cmp::Ordering;

/// An arithmetic comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `=:=`
    Equal,
    /// `=\=`
    NotEqual,
    /// `<`
    Less,
    /// `>`
    Greater,
    /// `=<`
    LessOrEqual,
    /// `>=`
    GreaterOrEqual,
}

impl Comparison {
    /// All six.
    pub const ALL: [Self; 6] = [
        Self::Equal,
        Self::NotEqual,
        Self::Less,
        Self::Greater,
        Self::LessOrEqual,
        Self::GreaterOrEqual,
    ];

    /// The comparison that a predicate of this name makes.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|comparison| comparison.name() == name)
    }

    /// The name of its predicate, such as `"=<"`.
    pub const fn name(self) -> &'static str {
        self.name_and_mnemonic().0
    }

    /// Its name in a bytecode listing, such as `"LE"`.
    pub const fn mnemonic(self) -> &'static str {
        self.name_and_mnemonic().1
    }

    /// Whether it holds of two operands that are ordered so.
    #[inline]
    pub const fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Self::Equal => ordering.is_eq(),
            Self::NotEqual => ordering.is_ne(),
            Self::Less => ordering.is_lt(),
            Self::Greater => ordering.is_gt(),
            Self::LessOrEqual => ordering.is_le(),
            Self::GreaterOrEqual => ordering.is_ge(),
        }
    }

    /// The one that holds with the operands the other way round.
    #[doc(hidden)]
    pub const fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::Greater => Self::Less,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::GreaterOrEqual => Self::LessOrEqual,
        }
    }

    /// Whether it holds of two machine numbers.
    #[doc(hidden)]
    #[inline(always)]
    pub fn holds<T: PartialOrd>(self, x: T, y: T) -> bool {
        match self {
            Self::Equal => x == y,
            Self::NotEqual => x != y,
            Self::Less => x < y,
            Self::Greater => x > y,
            Self::LessOrEqual => x <= y,
            Self::GreaterOrEqual => x >= y,
        }
    }

    const fn name_and_mnemonic(self) -> (&'static str, &'static str) {
        match self {
            Self::Equal => ("=:=", "EQ"),
            Self::NotEqual => ("=\\=", "NE"),
            Self::Less => ("<", "LT"),
            Self::Greater => (">", "GT"),
            Self::LessOrEqual => ("=<", "LE"),
            Self::GreaterOrEqual => (">=", "GE"),
        }
    }
}
