//! `float`, `float32` and `decimal`.

use super::Answer;
use super::round::integer;
use crate::float::Precision;
use crate::{Kind, Number, Rules};

/// `float(X)`.
pub fn float(x: &Number, rules: &Rules) -> Answer {
    convert(Kind::Float, x, rules)
}

/// `float32(X)`.
pub fn float32(x: &Number, rules: &Rules) -> Answer {
    convert(Kind::Float32, x, rules)
}

/// `decimal(X)`.
pub fn decimal(x: &Number, rules: &Rules) -> Answer {
    convert(Kind::Decimal, x, rules)
}

/// Converts to a kind: to a float by rounding once, to a decimal exactly.
pub(super) fn convert(kind: Kind, x: &Number, rules: &Rules) -> Answer {
    let to_float = |precision| Number::float(precision, x.value().to_float(precision));
    match kind {
        _ if kind == x.kind() => Ok(x.clone()),
        Kind::Integer => integer(x, rules),
        Kind::Float32 => to_float(Precision::Single),
        Kind::Float => to_float(Precision::Double),
        Kind::Decimal => Number::from(x.value().into_decimal()).within(&rules.limits),
    }
}
