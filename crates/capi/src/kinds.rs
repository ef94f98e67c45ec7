//! The numbers that a host can be handed.

use wamalu::{Kind, Number};

use crate::codes::{KIND_BIG_INTEGER, KIND_DECIMAL, KIND_FLOAT, KIND_FLOAT32, KIND_RATIONAL};
use crate::failure::{Rejection, Unwanted};

const ALL: i32 = KIND_BIG_INTEGER | KIND_FLOAT | KIND_FLOAT32 | KIND_DECIMAL | KIND_RATIONAL;

#[derive(Clone, Copy)]
pub(crate) struct Kinds {
    /// The header's bits.
    set: i32,
    min_integer: i64,
    max_integer: i64,
}

impl Default for Kinds {
    fn default() -> Self {
        Self { set: ALL & !KIND_RATIONAL, min_integer: i64::MIN, max_integer: i64::MAX }
    }
}

impl Kinds {
    pub(crate) fn new(set: i32, min_integer: i64, max_integer: i64) -> Result<Self, Rejection> {
        if set & !ALL != 0 {
            Err(Rejection::Invalid("no kind of number has this bit"))
        } else if set & KIND_BIG_INTEGER != 0 {
            Ok(Self { set, ..Self::default() })
        } else if min_integer > max_integer {
            Err(Rejection::Invalid("the least integer is above the greatest"))
        } else {
            Ok(Self { set, min_integer, max_integer })
        }
    }

    pub(crate) fn add_rationals(&mut self) {
        self.set |= KIND_RATIONAL;
    }

    #[inline(always)]
    pub(crate) fn check(&self, number: &Number) -> Result<(), Rejection> {
        let (kind, unwanted) = match number.as_i64() {
            Some(x) if (self.min_integer..=self.max_integer).contains(&x) => return Ok(()),
            Some(_) => return Err(Rejection::Unwanted(Unwanted::Integer)),
            None if number.as_f64().is_some() => (KIND_FLOAT, Unwanted::Other),
            None => match number.kind() {
                Kind::Integer => (KIND_BIG_INTEGER, Unwanted::Integer),
                Kind::Rational => (KIND_RATIONAL, Unwanted::Rational),
                Kind::Float32 => (KIND_FLOAT32, Unwanted::Other),
                _ => (KIND_DECIMAL, Unwanted::Other),
            },
        };
        if self.set & kind != 0 { Ok(()) } else { Err(Rejection::Unwanted(unwanted)) }
    }
}
