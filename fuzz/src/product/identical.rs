//! Equality that also sees the sign of a zero.

use std::fmt::{self, Display};

use wamalu::Number;

#[derive(Clone, Debug)]
pub struct Identical(pub Number);

/// It does not trust the product's own `==` with the bits of a float.
#[inline]
pub(super) fn are_identical(x: &Number, y: &Number) -> bool {
    let float = |x: &Number| x.as_f64().or(x.as_f32().map(f64::from));
    let bits = |x: &Number| float(x).filter(|x| !x.is_nan()).map(f64::to_bits);
    x == y && bits(x) == bits(y)
}

impl PartialEq for Identical {
    fn eq(&self, other: &Self) -> bool {
        are_identical(&self.0, &other.0)
    }
}

impl Display for Identical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
