//! Only for speed: integers of a few thousand bits take less time to work out than to allocate, so
//! their results are written over the digits of numbers that nothing holds any more. And a goal that
//! asks for one result of a division often goes on to ask for the other.

use alloc::sync::Arc;
use core::mem;

use arrayvec::ArrayVec;

use super::repr::Repr;
use super::tag::Tag;
use super::{Number, inline};
use crate::exact::{Big, Limbs};
use crate::{Division, Sign};

/// Past this, allocating costs little beside the work, so larger buffers are not kept.
const MAX_LIMBS: usize = 256;

/// How many numbers it keeps.
const CAPACITY: usize = 4;

/// Digits that wait to be used again.
#[derive(Debug, Default)]
pub struct Recycler {
    /// Integers that nothing else holds.
    unused: ArrayVec<Number, CAPACITY>,
    /// The other result of the last division.
    other_result: Big,
    /// The last division and its operands, until that result is taken.
    last_division: Option<(Division, [Number; 2])>,
}

impl Recycler {
    /// The result of an operation on two integers, which it takes. `work` writes that over its first
    /// buffer, and the other result of a `division` over the second. With `None` the operands stay.
    #[inline(always)]
    pub fn apply(
        &mut self,
        division: Option<Division>,
        [x, y]: [&mut Number; 2],
        work: impl FnOnce(Limbs<'_>, Limbs<'_>, [&mut Big; 2]) -> Option<()>,
    ) -> Option<Number> {
        let [left, right] = &mut [[0; 2]; 2];
        let (m, n) = (inline::limbs(x, left)?, inline::limbs(y, right)?);
        let is_known =
            division.is_some_and(|it| self.take_division(it, [x, y], [m.sign(), n.sign()]));
        let mut result =
            self.unused.pop().unwrap_or_else(|| Number(Repr::big(Tag::INTEGER, Arc::default())));
        let digits = &mut result.0.digits_mut()?.numerator;
        if is_known {
            mem::swap(digits, &mut self.other_result);
        } else if work(m, n, [digits, &mut self.other_result]).is_none() {
            self.keep(result);
            return None;
        }
        let operands = [mem::take(x), mem::take(y)];
        match division.filter(|_| !is_known) {
            Some(division) => self.last_division = Some((division, operands)),
            None => self.keep_both(operands),
        }
        if let Some(small) = digits.limbs().to_i128().and_then(|it| i64::try_from(it).ok()) {
            self.keep(result);
            return Some(small.into());
        }
        if digits.capacity() > MAX_LIMBS {
            *digits = mem::take(digits).compact();
        }
        Some(result)
    }

    /// Lets go of whatever is large, or is the host's.
    #[inline(always)]
    pub fn end_goal(&mut self) {
        if let Some((_, operands)) = self.last_division.take() {
            self.keep_both(operands);
        }
        if self.other_result.capacity() > MAX_LIMBS {
            self.other_result = Big::default();
        }
    }

    /// Whether the other result is that of this division. It is on offer only once.
    #[inline(always)]
    fn take_division(
        &mut self,
        division: Division,
        [x, y]: [&Number; 2],
        signs: [Sign; 2],
    ) -> bool {
        let Some((last, kept)) = self.last_division.take() else { return false };
        // A quotient that is not negative is the same whether it is floored or truncated.
        let rounds_alike = last.rounding() == division.rounding() || signs[0] == signs[1];
        let is_same = last.is_quotient() != division.is_quotient()
            && rounds_alike
            && kept[0] == *x
            && kept[1] == *y;
        self.keep_both(kept);
        is_same
    }

    #[inline(always)]
    fn keep_both(&mut self, [x, y]: [Number; 2]) {
        self.keep(x);
        self.keep(y);
    }

    /// Keeps an integer's digits, if nothing else holds them and there is room.
    #[inline(always)]
    fn keep(&mut self, mut integer: Number) {
        if integer.0.digits_mut().is_some_and(|it| it.numerator.capacity() <= MAX_LIMBS) {
            _ = self.unused.try_push(integer);
        }
    }
}
