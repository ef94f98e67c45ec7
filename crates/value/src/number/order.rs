//! Numbers as terms: identity, hashing and a total order.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::{Number, Repr, Value};

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

/// Sound because a float is never NaN.
impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.kind().hash(state);
        match &self.0 {
            Repr::Integer(x) => x.hash(state),
            Repr::Float(x) | Repr::Float32(x) => x.to_bits().hash(state),
            Repr::Decimal { coefficient, scale } => (coefficient, scale).hash(state),
            Repr::BigInteger(x) => x.hash(state),
            Repr::BigDecimal { coefficient, scale } => (coefficient, scale).hash(state),
        }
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
