//! Only for speed: integers of a few thousand bits, worked on in place so that their buffers can be
//! used again. No bignum library offers that for products and quotients.
//!
//! `None` means that the general path must answer: the result is too large, or an error.

mod division;
mod magnitude;

use std::cmp::Ordering;
use std::mem;

use crate::exact::big;
use crate::{BigInt, Division, Number, Rounding, Sign};

/// Past this, the libraries' faster algorithms repay their allocations.
const MAX_LIMBS: usize = 64;

/// An integer as a sign and limbs, least significant first.
#[derive(Debug, Default)]
pub struct Medium {
    /// Never for zero.
    is_negative: bool,
    /// Without leading zeros.
    limbs: Vec<u64>,
}

impl Medium {
    /// No value has more bits than this.
    pub const MAX_BITS: u32 = MAX_LIMBS as u32 * u64::BITS;

    /// Whether [`set`](Self::set) would take this number.
    pub fn can_hold(number: &Number) -> bool {
        number.integer().is_ok_and(|x| x.bits() <= Self::MAX_BITS.into())
    }

    /// Takes a number's value, if it is an integer.
    pub fn set(&mut self, number: &Number) -> Option<()> {
        match number.as_i64() {
            Some(x) => self.set_limbs(Sign::minus_if(x < 0), &[x.unsigned_abs()]),
            None => self.set_bigint(number.as_big_integer()?),
        }
    }

    /// Takes a host's bigint.
    pub fn set_bigint(&mut self, x: &BigInt) -> Option<()> {
        self.assign(big::sign(x), big::limbs(x))
    }

    /// Takes a host's limbs.
    pub fn set_limbs(&mut self, sign: Sign, limbs: &[u64]) -> Option<()> {
        self.assign(sign, limbs.iter().copied())
    }

    /// Takes another's value.
    pub fn copy(&mut self, other: &Self) {
        self.is_negative = other.is_negative;
        self.limbs.clone_from(&other.limbs);
    }

    /// Its value.
    pub fn to_number(&self) -> Number {
        Number::from_limbs(Sign::minus_if(self.is_negative), &self.limbs)
    }

    /// Compares values.
    pub fn compare(&self, other: &Self) -> Ordering {
        other.is_negative.cmp(&self.is_negative).then_with(|| {
            let by_size = magnitude::compare(&self.limbs, &other.limbs);
            if self.is_negative { by_size.reverse() } else { by_size }
        })
    }

    /// Unary `-`.
    pub fn negate(&mut self) {
        self.is_negative ^= !self.limbs.is_empty();
    }

    /// `abs`.
    pub fn abs(&mut self) {
        self.is_negative = false;
    }

    /// `+`. It spoils `other`.
    pub fn add(&mut self, other: &mut Self) -> Option<()> {
        if magnitude::compare(&self.limbs, &other.limbs).is_lt() {
            mem::swap(self, other);
        }
        if self.is_negative != other.is_negative {
            magnitude::subtract(&mut self.limbs, &other.limbs);
        } else if magnitude::add(&mut self.limbs, &other.limbs) {
            self.limbs.push(1);
        }
        self.settle()
    }

    /// `-`. It spoils `other`.
    pub fn subtract(&mut self, other: &mut Self) -> Option<()> {
        other.negate();
        self.add(other)
    }

    /// `*`.
    pub fn multiply(&mut self, other: &Self, spare: &mut Self) -> Option<()> {
        if self.limbs.len() + other.limbs.len() > MAX_LIMBS {
            return None;
        }
        if self.limbs == other.limbs {
            magnitude::square(&mut spare.limbs, &self.limbs);
        } else {
            magnitude::multiply(&mut spare.limbs, &self.limbs, &other.limbs);
        }
        mem::swap(&mut self.limbs, &mut spare.limbs);
        self.is_negative ^= other.is_negative;
        self.settle()
    }

    /// `//`, `div`, `rem` or `mod`. It spoils `divisor`.
    pub fn divide(
        &mut self,
        division: Division,
        divisor: &mut Self,
        quotient: &mut Self,
    ) -> Option<()> {
        division::divide(&mut self.limbs, &mut divisor.limbs, &mut quotient.limbs)?;
        quotient.is_negative = self.is_negative != divisor.is_negative;
        self.settle()?;
        // Truncation went up, not down, exactly when the remainder and the divisor differ in sign.
        let went_up = !self.limbs.is_empty() && self.is_negative != divisor.is_negative;
        if division.is_quotient() {
            mem::swap(self, quotient);
            self.settle()?;
            divisor.set_limbs(Sign::Minus, &[1])?;
        }
        if went_up && division.rounding() == Rounding::Down { self.add(divisor) } else { Some(()) }
    }

    /// `<<`, by a count that is not negative.
    pub fn shift_left(&mut self, count: &Self) -> Option<()> {
        let (limbs, bits) = count.as_shift()?;
        magnitude::shift_left(&mut self.limbs, bits);
        self.limbs.extend((0..limbs).map(|_| 0));
        self.limbs.rotate_right(limbs);
        self.settle()
    }

    /// `>>`, where neither operand is negative.
    pub fn shift_right(&mut self, count: &Self) -> Option<()> {
        let (limbs, bits) = count.as_shift().filter(|_| !self.is_negative)?;
        self.limbs.drain(..limbs.min(self.limbs.len()));
        magnitude::shift_right(&mut self.limbs, bits);
        self.settle()
    }

    /// `/\`, `\/` or `xor`, where neither operand is negative. It spoils `other`.
    pub fn bitwise(&mut self, other: &mut Self, combine: impl Fn(u64, u64) -> u64) -> Option<()> {
        if self.is_negative || other.is_negative {
            return None;
        }
        let length = self.limbs.len().max(other.limbs.len());
        self.limbs.resize(length, 0);
        other.limbs.resize(length, 0);
        self.limbs.iter_mut().zip(&other.limbs).for_each(|(x, &y)| *x = combine(*x, y));
        self.settle()
    }

    /// Its value as so many whole limbs and so many bits.
    fn as_shift(&self) -> Option<(usize, u32)> {
        match self.limbs[..] {
            [] => Some((0, 0)),
            [count] if !self.is_negative && count < Self::MAX_BITS.into() => {
                Some((count as usize / 64, count as u32 % 64))
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn assign(&mut self, sign: Sign, mut limbs: impl ExactSizeIterator<Item = u64>) -> Option<()> {
        if limbs.len() > MAX_LIMBS {
            return None;
        }
        self.is_negative = sign == Sign::Minus;
        self.limbs.clear();
        self.limbs.extend((0..limbs.len()).map(|_| limbs.next().unwrap_or(0)));
        self.settle()
    }

    /// Restores the one form of each value, if it is not too large.
    #[inline(always)]
    fn settle(&mut self) -> Option<()> {
        magnitude::trim(&mut self.limbs);
        self.is_negative &= !self.limbs.is_empty();
        (self.limbs.len() <= MAX_LIMBS).then_some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Rules, ops};

    /// Every integer of up to `length` limbs drawn from those on which carries and guesses turn.
    fn edges(length: u32) -> impl Iterator<Item = Number> + Clone {
        const LIMBS: [u64; 5] = [0, 1, (1 << 63) - 1, 1 << 63, u64::MAX];
        (0..5_usize.pow(length)).map(move |code| {
            let limbs: Vec<_> =
                (0..length).map(|place| LIMBS[code / 5_usize.pow(place) % 5]).collect();
            Number::from_limbs(Sign::minus_if(code % 3 == 1), &limbs)
        })
    }

    fn in_place(
        x: &Number,
        y: &Number,
        operation: impl Fn(&mut Medium, &mut Medium, &mut Medium) -> Option<()>,
    ) -> Option<Number> {
        let [left, right, spare] = &mut <[Medium; 3]>::default();
        left.set(x).and(right.set(y))?;
        operation(left, right, spare).map(|()| left.to_number())
    }

    #[test]
    fn it_answers_as_the_general_path_does() {
        use Division::*;
        let rules = &Rules::default();
        let pairs = edges(4).flat_map(|x| edges(3).map(move |y| (x.clone(), y)));
        let long_pairs = edges(6).zip(edges(5).cycle().step_by(7));
        for (x, y) in pairs.chain(long_pairs).chain(edges(5).zip(edges(5))) {
            let (x, y) = (&x, &y);
            assert_eq!(in_place(x, y, |x, y, _| x.add(y)), ops::add(x, y, rules).ok());
            assert_eq!(in_place(x, y, |x, y, _| x.subtract(y)), ops::subtract(x, y, rules).ok());
            assert_eq!(in_place(x, y, |x, y, z| x.multiply(y, z)), ops::multiply(x, y, rules).ok());
            for division in [Quotient, FlooredQuotient, Remainder, Modulo] {
                let answer = in_place(x, y, |x, y, z| x.divide(division, y, z));
                assert_eq!(answer, ops::divide(division, x, y, rules).ok(), "{x} {division:?} {y}");
            }
        }
    }
}
