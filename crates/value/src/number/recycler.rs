//! Only for speed: integers of a few thousand bits take less time to work out than to allocate, so
//! their results are written over the digits of numbers that nothing holds any more.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::mem;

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
    /// Replaces `x` by the integer that `work` leaves in the first buffer, and says so. `y` is then
    /// of no more use. `work` is given the limbs of both, a word's too, and the most bits that it
    /// may make. Nothing changes unless they are integers within that, and it answers.
    #[inline(always)]
    pub fn replace(
        &mut self,
        [x, y]: [&mut Number; 2],
        rules: &Rules,
        work: impl FnOnce([Limbs<'_>; 2], &mut [Big; 2], u64) -> Option<()>,
    ) -> bool {
        let ([left, right], max_bits) = (&mut [[0; 2]; 2], rules.limits.max_bits().min(MAX_BITS));
        let is_short = |limbs: &Limbs<'_>| limbs.magnitude().len() as u64 <= MAX_BITS / 64;
        let operands =
            inline::limbs(x, left).filter(is_short).zip(inline::limbs(y, right).filter(is_short));
        if operands.and_then(|(x, y)| work([x, y], &mut self.buffers, max_bits)).is_none() {
            return false;
        }
        self.keep(y);
        if let Some(small) = self.buffers[0].limbs().to_i128().and_then(|it| i64::try_from(it).ok())
        {
            self.keep(x);
            *x = small.into();
            return true;
        }
        if x.0.owners() != 1 {
            *x = self
                .unused
                .pop()
                .unwrap_or_else(|| Number(Repr::big(Tag::INTEGER, Arc::default())));
        }
        x.0.digits_mut()
            .map(|digits| mem::swap(&mut digits.numerator, &mut self.buffers[0]))
            .is_some()
    }

    /// Takes an operand's digits, if nothing else holds them and there is room.
    #[inline(always)]
    fn keep(&mut self, operand: &mut Number) {
        if operand.0.owners() == 1 && self.unused.len() < CAPACITY {
            self.unused.push(mem::take(operand));
        }
    }
}
