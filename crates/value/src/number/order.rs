//! Numbers as terms: identity, hashing and a total order.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::{Number, Value};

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
        if let (Value::Integer(x), Value::Integer(y)) = (self.value(), other.value()) {
            return x.cmp(&y);
        }
        // Every kind converts to a decimal exactly.
        let (x, y) = (self.value().into_decimal(), other.value().into_decimal());
        x.compare(&y).then(self.kind().cmp(&other.kind())).then(x.scale.cmp(&y.scale))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
