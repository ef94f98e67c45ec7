//! Only for speed: what the commonest operations answer for small integers and floats, without the
//! general path's widening. `None` leaves the answer to that path.

use std::cmp::Ordering;

use wamalu_opcode::Binary;
use wamalu_value::float::Precision;
use wamalu_value::inline::{Inline, Tag};
use wamalu_value::word::{self, Word};
use wamalu_value::{Division, Number, Rules, ops};

#[inline(always)]
pub(crate) fn binary(operation: Binary, x: &Number, y: &Number, rules: &Rules) -> Option<Number> {
    if !rules.admit_every_word(i64::BITS) {
        return None;
    }
    on_inline(operation, Inline::of(x)?, Inline::of(y)?).map(Inline::into_number)
}

/// The limits must admit every word.
#[inline(always)]
pub(crate) fn on_inline(operation: Binary, x: Inline<i64>, y: Inline<i64>) -> Option<Inline<i64>> {
    if (x.tag, y.tag) == (Tag::INTEGER, Tag::INTEGER) {
        return on_words(operation, x.bits, y.bits).map(Inline::of_integer);
    }
    Inline::of_float(Precision::Double, on_floats(operation, widen(x)?, widen(y)?)?)
}

#[inline(always)]
fn widen(x: Inline<i64>) -> Option<f64> {
    match x.tag {
        Tag::INTEGER => Some(x.bits as f64),
        Tag::FLOAT => Some(x.bits.held_float()),
        _ => None,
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

#[inline(always)]
fn on_floats(operation: Binary, x: f64, y: f64) -> Option<f64> {
    match operation {
        Binary::Add => Some(x + y),
        Binary::Subtract => Some(x - y),
        Binary::Multiply => Some(x * y),
        Binary::Divide => Some(x / y),
        _ => None,
    }
}
