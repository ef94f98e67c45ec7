//! Goals over a host's terms.

use wamalu_opcode::Comparison;

/// An arithmetic goal over a host's terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal<T> {
    /// `Left is Expression`.
    Is(T, T),
    /// `Left < Right`, or another comparison.
    Compare(Comparison, T, T),
}

impl<T> Goal<T> {
    /// The goal `name(left, right)`, if that is `is/2` or a comparison.
    pub fn from_name(name: &str, left: T, right: T) -> Option<Self> {
        match name {
            "is" => Some(Self::Is(left, right)),
            _ => {
                Comparison::from_name(name).map(|comparison| Self::Compare(comparison, left, right))
            }
        }
    }
}
