//! Equality that also sees the sign of a zero.

use std::fmt::{self, Display};

use wamalu::Number;

/// The product's own `==` trusts that no −0.0 exists, which is one of the things under test.
#[derive(Clone, Debug)]
pub struct Identical(pub Number);

impl PartialEq for Identical {
    fn eq(&self, other: &Self) -> bool {
        let float_bits = |x: &Number| (x.as_f64().map(f64::to_bits), x.as_f32().map(f32::to_bits));
        self.0 == other.0 && float_bits(&self.0) == float_bits(&other.0)
    }
}

impl Display for Identical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
