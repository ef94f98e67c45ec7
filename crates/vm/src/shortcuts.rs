//! Only for speed: what the commonest operations answer for small integers and floats, without the
//! general path's widening. `None` leaves the answer to that path.

use std::cmp::Ordering;

use wamalu_opcode::Binary;
use wamalu_value::{Division, Number, Rules, ops, word};

#[inline(always)]
pub(crate) fn binary(operation: Binary, x: &Number, y: &Number, rules: &Rules) -> Option<Number> {
    if !rules.admit_every_word(i64::BITS) {
        return None;
    }
    match (x.as_i64(), y.as_i64()) {
        (Some(m), Some(n)) => on_words(operation, m, n).map(Number::from),
        (Some(m), None) => on_floats(operation, m as f64, y.as_f64()?),
        (None, Some(n)) => on_floats(operation, x.as_f64()?, n as f64),
        (None, None) => on_floats(operation, x.as_f64()?, y.as_f64()?),
    }
}

/// This one always answers.
#[inline(always)]
pub(crate) fn compare(x: &Number, y: &Number) -> Ordering {
    match (x.as_i64(), y.as_i64()) {
        (Some(m), Some(n)) => m.cmp(&n),
        _ => ops::compare(x, y),
    }
}

#[inline(always)]
fn on_words(operation: Binary, x: i64, y: i64) -> Option<i64> {
    match operation {
        Binary::Add => x.checked_add(y),
        Binary::Subtract => x.checked_sub(y),
        Binary::Multiply => x.checked_mul(y),
        Binary::Quotient => word::divide(Division::Quotient, x, y),
        Binary::FlooredQuotient => word::divide(Division::FlooredQuotient, x, y),
        Binary::Remainder => word::divide(Division::Remainder, x, y),
        Binary::Modulo => word::divide(Division::Modulo, x, y),
        Binary::Min => Some(x.min(y)),
        Binary::Max => Some(x.max(y)),
        Binary::And => Some(x & y),
        Binary::Or => Some(x | y),
        Binary::Xor => Some(x ^ y),
        Binary::ShiftLeft => word::shift_left(x, y),
        Binary::ShiftRight => word::shift_right(x, y),
        _ => None,
    }
}

#[inline]
fn on_floats(operation: Binary, x: f64, y: f64) -> Option<Number> {
    let result = match operation {
        Binary::Add => x + y,
        Binary::Subtract => x - y,
        Binary::Multiply => x * y,
        Binary::Divide => x / y,
        _ => return None,
    };
    Number::try_from(result).ok()
}
