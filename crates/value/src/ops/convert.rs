//! `float`, `float32` and `decimal`.

use super::{Answer, integer};
use crate::float::Precision;
use crate::{Kind, Number, Rules};

/// Converts to a kind: to a float by rounding once, to a decimal exactly.
pub fn convert(kind: Kind, x: &Number, rules: &Rules) -> Answer {
    let to_float = |precision| Number::float(precision, x.value().to_float(precision));
    match kind {
        _ if kind == x.kind() => Ok(x.clone()),
        Kind::Integer => integer(x, rules),
        Kind::Float32 => to_float(Precision::Single),
        Kind::Float => to_float(Precision::Double),
        Kind::Decimal => Number::from(x.value().into_decimal()).within(&rules.limits),
    }
}
