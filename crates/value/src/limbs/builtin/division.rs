//! Division at the cost of a few products: by halves (Burnikel and Ziegler), or for the longest
//! operands by a reciprocal (Barrett) that Newton's method finds.
//!
//! A *window* is as long as the quotient and the divisor together, and its quotient fits. Dividing
//! it leaves the remainder in its low limbs, and nothing of use above.

use alloc::borrow::Cow;
use alloc::borrow::ToOwned;
use alloc::vec;
use alloc::vec::Vec;

use super::meter::Meter;
use super::multiplication::{multiply, product};
use super::natural::{add_at, shifted_left};
use crate::limbs::interrupt::Interrupted;
use crate::limbs::linear::{add, compare, shift_right, subtract, trim};
use crate::limbs::short::division::{divide_in_place, set_shifted};

/// The length of divisor and quotient from which halving pays.
pub(super) const BY_HALVES: usize = 80;
/// The length of a reciprocal from which it pays.
const BY_RECIPROCAL: usize = 1800;
/// The length from which a reciprocal is refined from a shorter one, not found by division.
const BY_NEWTON: usize = 200;
/// The most products of limbs in one run of long division, unless a single row has more.
const RUN: usize = 1 << 16;

/// The divisor is not zero. The results have no leading zeros.
pub(super) fn divide(
    quotient: &mut Vec<u64>,
    remainder: &mut Vec<u64>,
    x: &[u64],
    y: &[u64],
    meter: &Meter<'_>,
) -> Result<(), Interrupted> {
    let divisor = Divisor::new(y, (x.len() + 1).saturating_sub(y.len()), meter)?;
    divisor.divide(quotient, remainder, x, meter)
}

/// A divisor made ready for use.
pub(super) struct Divisor<'a> {
    /// Shifted so that the top bit is set.
    limbs: Cow<'a, [u64]>,
    shift: u32,
    /// That of its top limbs, if it pays.
    reciprocal: Option<Vec<u64>>,
}

impl<'a> Divisor<'a> {
    /// Prepares `y`, which is not zero, to give about `work` limbs of quotient over all its uses.
    pub(super) fn new(y: &'a [u64], work: usize, meter: &Meter<'_>) -> Result<Self, Interrupted> {
        let shift = y[y.len() - 1].leading_zeros();
        let limbs = if shift == 0 { Cow::from(y) } else { shifted_left(y, shift.into()).into() };
        // A longer reciprocal costs more, but each block of the quotient costs a whole product.
        let blocks = if 3 * work <= y.len() { 1 } else { work.div_ceil(y.len()).max(2) };
        let length = work.div_ceil(blocks);
        let reciprocal =
            (length >= BY_RECIPROCAL).then(|| reciprocal(&limbs[y.len() - length..], meter));
        Ok(Self { reciprocal: reciprocal.transpose()?, limbs, shift })
    }

    /// The results have no leading zeros.
    pub(super) fn divide(
        &self,
        quotient: &mut Vec<u64>,
        remainder: &mut Vec<u64>,
        x: &[u64],
        meter: &Meter<'_>,
    ) -> Result<(), Interrupted> {
        let divisor = &*self.limbs;
        if x.len() < divisor.len() {
            quotient.clear();
            x.clone_into(remainder);
        } else {
            set_shifted(remainder, x, self.shift);
            quotient.resize(remainder.len() - divisor.len(), 0);
            match &self.reciprocal {
                Some(reciprocal) => by_reciprocal(quotient, remainder, divisor, reciprocal, meter)?,
                None => by_halves(quotient, remainder, divisor, meter)?,
            }
            remainder.truncate(divisor.len());
            shift_right(remainder, self.shift);
        }
        trim(quotient);
        trim(remainder);
        Ok(())
    }
}

/// Divides block by block, from the top of the quotient, with each block's own window.
fn in_blocks(
    quotient: &mut [u64],
    window: &mut [u64],
    block_length: usize,
    mut divide: impl FnMut(&mut [u64], &mut [u64]) -> Result<(), Interrupted>,
) -> Result<(), Interrupted> {
    let divisor_length = window.len() - quotient.len();
    quotient.chunks_mut(block_length).enumerate().rev().try_for_each(|(index, block)| {
        divide(block, &mut window[index * block_length..][..block.len() + divisor_length])
    })
}

fn by_halves(
    quotient: &mut [u64],
    window: &mut [u64],
    divisor: &[u64],
    meter: &Meter<'_>,
) -> Result<(), Interrupted> {
    let length = quotient.len();
    if length.min(divisor.len()) < BY_HALVES {
        return in_blocks(quotient, window, RUN.div_ceil(divisor.len()), |block, window| {
            divide_in_place(block, window, divisor);
            meter.spend(block.len() * (divisor.len() + 12))
        });
    } else if length >= divisor.len() {
        return in_blocks(quotient, window, length.div_ceil(2), |block, window| {
            by_halves(block, window, divisor, meter)
        });
    }
    // The top limbs alone give a quotient that is at most two too large.
    let (low, high) = divisor.split_at(divisor.len() - length);
    let upper = &mut window[low.len()..];
    if upper[length..] == *high {
        quotient.fill(u64::MAX);
        upper[length] = add(&mut upper[..length], high).into();
    } else {
        by_halves(quotient, upper, high, meter)?;
        upper[length] = 0;
    }
    settle(quotient, window, divisor, low, meter)
}

fn by_reciprocal(
    quotient: &mut [u64],
    window: &mut [u64],
    divisor: &[u64],
    reciprocal: &[u64],
    meter: &Meter<'_>,
) -> Result<(), Interrupted> {
    in_blocks(quotient, window, reciprocal.len() - 1, |block, window| {
        let length = block.len();
        let reciprocal = &reciprocal[reciprocal.len() - 1 - length..];
        let mut scaled = vec![0; 2 * length + 1];
        multiply(&mut scaled, &window[divisor.len()..], reciprocal, meter)?;
        block.copy_from_slice(&scaled[length..][..length]);
        settle(block, window, divisor, divisor, meter)
    })
}

/// Subtracts `quotient * owed` from the window, where `owed` is the low part of the divisor that is
/// not yet accounted for, and mends a quotient that is out by a few.
fn settle(
    quotient: &mut [u64],
    window: &mut [u64],
    divisor: &[u64],
    owed: &[u64],
    meter: &Meter<'_>,
) -> Result<(), Interrupted> {
    // What is left is within a few divisors of zero, so one more limb holds it and its sign.
    let (rest, top) = (&mut window[..=divisor.len()], divisor.len());
    let multiple = product(quotient, owed, meter)?;
    subtract(rest, &multiple[..multiple.len().min(rest.len())]);
    while rest[top].cast_signed() < 0 {
        add(rest, divisor);
        subtract(quotient, &[1]);
    }
    while rest[top] > 0 || compare(&rest[..top], divisor).is_ge() {
        subtract(rest, divisor);
        add(quotient, &[1]);
    }
    Ok(())
}

/// B^2n / x for an `x` of n limbs whose top bit is set: one limb longer, and too small by at most 2
/// (Brent and Zimmermann, "Modern Computer Arithmetic").
fn reciprocal(x: &[u64], meter: &Meter<'_>) -> Result<Vec<u64>, Interrupted> {
    let length = x.len();
    if length < BY_NEWTON {
        let (mut quotient, mut window) = (vec![0; length + 1], vec![u64::MAX; 2 * length + 1]);
        window[2 * length] = 0;
        return by_halves(&mut quotient, &mut window, x, meter).map(|()| quotient);
    }
    let low = (length - 1) / 2;
    let high = length - low;
    let mut estimate = reciprocal(&x[low..], meter)?;
    let mut error = vec![0; length + high + 1];
    multiply(&mut error, x, &estimate, meter)?;
    while error[length + high] > 0 {
        subtract(&mut estimate, &[1]);
        subtract(&mut error, x);
    }
    // What the product lacks of B^(length + high), which is under twice `x`.
    let error = &mut error[..=length];
    error.iter_mut().for_each(|limb| *limb = !*limb);
    add(error, &[1]);
    let correction = product(&error[low..], &estimate, meter)?;
    let mut refined = correction.get(2 * high - low..).unwrap_or_default().to_vec();
    add_at(&mut refined, &estimate, low);
    Ok(refined)
}
