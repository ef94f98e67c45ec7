//! Arithmetic that the tool needs for itself.

use wamalu::{Evaluable, Flags, Limits, Number, Unit};

/// One operation under the default flags. `None` for an error, or a result too long to be of use.
pub fn apply<const N: usize>(function: Evaluable, operands: [&Number; N]) -> Option<Number> {
    let mut unit = Unit::new(Flags::DEFAULT);
    unit.set_limits(Limits::DEFAULT.with_max_bits(1 << 20));
    unit.apply(function, &operands.map(Number::clone)).ok()
}

/// Its value as an integer or a rational, which an infinity or a NaN has not.
pub fn exact(x: &Number) -> Option<Number> {
    apply(Evaluable::RATIONAL, [x])
}

/// Its value, if it is a float of either precision.
pub fn float_of(x: &Number) -> Option<f64> {
    x.try_into().ok()
}

/// The nearest float, or an infinity.
pub fn approximate(x: &Number) -> f64 {
    if let Some(word) = x.as_i64() {
        return word as f64;
    }
    let infinity = if x.sign() == wamalu::Sign::Minus { f64::NEG_INFINITY } else { f64::INFINITY };
    float_of(x).or_else(|| apply(Evaluable::FLOAT, [x])?.as_f64()).unwrap_or(infinity)
}

/// Whether it is an infinity or a NaN.
pub fn is_special(x: &Number) -> bool {
    float_of(x).is_some_and(|x| !x.is_finite())
}
