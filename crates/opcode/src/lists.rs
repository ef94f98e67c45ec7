//! The instructions on lists.
//!
//! A value of a frame is a number or a *heap word*, which stands for a list or for a number in one.
//! The compiler knows which it is.

/// An operation that gives one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListOperation {
    /// `[]`.
    Empty,
    /// The list of a tail and, on top of that, a head.
    Cons,
    /// The heap word for a number.
    Wrap,
    /// The number that a heap word stands for. A list is a type error.
    Unwrap,
    /// −1, 0 or 1, by the standard order of two heap words.
    Order,
}

/// A test of heap words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListTest {
    /// Whether one is a list cell. If so, it pushes the tail and then the head.
    Split,
    /// Whether one is a number.
    IsNumber,
    /// Whether two are the same term.
    Identical,
}

impl ListOperation {
    /// All of them.
    pub const ALL: [Self; 5] = [Self::Empty, Self::Cons, Self::Wrap, Self::Unwrap, Self::Order];

    /// How many values it pops.
    pub const fn arity(self) -> usize {
        match self {
            Self::Empty => 0,
            Self::Wrap | Self::Unwrap => 1,
            Self::Cons | Self::Order => 2,
        }
    }

    pub(crate) const fn mnemonic(self) -> &'static str {
        match self {
            Self::Empty => "NIL",
            Self::Cons => "CONS",
            Self::Wrap => "WRAP",
            Self::Unwrap => "UNWRAP",
            Self::Order => "ORDER",
        }
    }
}

impl ListTest {
    /// All of them.
    pub const ALL: [Self; 3] = [Self::Split, Self::IsNumber, Self::Identical];

    /// How many values it pops, and how many it pushes if it holds.
    pub const fn stack_effect(self) -> (usize, usize) {
        match self {
            Self::Split => (1, 2),
            Self::IsNumber => (1, 0),
            Self::Identical => (2, 0),
        }
    }

    pub(crate) const fn mnemonic(self) -> &'static str {
        match self {
            Self::Split => "SPLIT",
            Self::IsNumber => "NUMBER",
            Self::Identical => "SAME",
        }
    }
}
