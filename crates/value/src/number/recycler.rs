//! Only for speed: integers of a few thousand bits take less time to work out than to allocate, so
//! their results are written over the digits of numbers that nothing holds any more.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::repr::Repr;
use super::tag::Tag;
use super::{Number, inline};
use crate::Rules;
use crate::exact::{Big, Limbs};

/// Past this, allocating costs little beside the work. It also bounds what a recycler keeps.
const MAX_BITS: u64 = 8192;

/// How many numbers it keeps.
const CAPACITY: usize = 4;

/// Digits that wait to be used again.
#[derive(Debug, Default)]
pub struct Recycler {
    /// Integers that nothing else holds.
    unused: Vec<Number>,
    /// For a result, and for the other result of a division.
    buffers: [Big; 2],
}

impl Recycler {
    /// Drops a number, but keeps its digits if they are worth keeping.
    #[inline(always)]
    pub fn take_back(&mut self, number: Number) {
        if number.0.owners() == 1
            && number.0.tag() == Tag::INTEGER
            && inline::heap_bytes(&number) <= MAX_BITS / 8
            && self.unused.len() < CAPACITY
        {
            self.unused.push(number);
        }
    }

    /// The integer that `work` leaves in the first buffer. It is given the operands' limbs, a word's
    /// too, and the most bits that it may make. `None` unless they are integers within that.
    #[inline(always)]
    pub fn integer(
        &mut self,
        [x, y]: [&Number; 2],
        rules: &Rules,
        work: impl FnOnce([Limbs<'_>; 2], &mut [Big; 2], u64) -> Option<()>,
    ) -> Option<Number> {
        let ([left, right], max_bits) = (&mut [[0; 2]; 2], rules.limits.max_bits().min(MAX_BITS));
        let (x, y) = (inline::limbs(x, left)?, inline::limbs(y, right)?);
        if x.magnitude().len().max(y.magnitude().len()) as u64 > MAX_BITS / 64 {
            return None;
        }
        work([x, y], &mut self.buffers, max_bits)?;
        let result = self.buffers[0].limbs();
        if let Some(small) = result.to_i128().and_then(|it| i64::try_from(it).ok()) {
            return Some(small.into());
        }
        let fresh = || Number(Repr::big(Tag::INTEGER, Arc::default()));
        let mut number = self.unused.pop().unwrap_or_else(fresh);
        number.0.digits_mut()?.numerator.set(result);
        Some(number)
    }
}
