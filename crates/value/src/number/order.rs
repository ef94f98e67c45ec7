//! Numbers as terms: identity, hashing and a total order.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use super::{Number, Value};
use crate::Context;
use crate::ops::compare_exactly;

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.tag() == other.0.tag() && self.0.contents() == other.0.contents()
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0.tag(), self.0.contents()).hash(state);
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        let scale = |it: &Self| if let Value::Decimal(x) = it.value() { x.scale } else { 0 };
        // A NaN comes last, and a negative zero before the other of its kind.
        let by_value = compare_exactly(self, other, &Context::plain())
            .unwrap_or_else(|| self.is_nan().cmp(&other.is_nan()));
        by_value.then(self.kind().cmp(&other.kind())).then_with(|| {
            scale(self)
                .cmp(&scale(other))
                .then(other.is_negative_zero().cmp(&self.is_negative_zero()))
        })
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
