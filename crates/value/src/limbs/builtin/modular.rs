//! Powers modulo a number.

use core::{mem, ptr};

use super::Meter;
use super::division::{Divisor, divide};
use super::field::inverse_of_odd;
use super::natural::{bits, multiply, shifted_left};
use crate::limbs::linear::{add, subtract, trim};
use crate::limbs::short::multiplication::{by_rows, square};
use crate::limbs::short::rows::Rows;
use crate::limbs::short::unrolled;
use crate::limbs::{Interrupted, Pulse};

/// The length of an odd modulus from which division is quicker than Montgomery's reduction.
const BY_DIVISION: usize = 160;
/// The length of a modulus from which products are not worked out in line.
const LONG_MODULUS: usize = 32;
/// The most limbs in a table of odd powers, unless the base alone has more.
const TABLE: usize = 1 << 20;

/// The exponent is not zero, and the modulus is more than one.
pub(crate) fn power_modulo(
    base: &[u64],
    exponent: &[u64],
    modulus: &[u64],
    pulse: Pulse<'_>,
) -> Result<Vec<u64>, Interrupted> {
    let (length, meter) = (modulus.len(), &Meter::new(pulse));
    let [mut quotient, mut remainder] = <[Vec<u64>; 2]>::default();
    let mut product = vec![0; 2 * length];
    if modulus[0].is_multiple_of(2) || length >= BY_DIVISION {
        let divisor = Divisor::new(modulus, 4 * length, meter)?;
        let mut reduced = Vec::new();
        divisor.divide(&mut quotient, &mut reduced, base, meter)?;
        return raise(reduced, exponent, length, |result, x, y| {
            multiply(&mut product, x, y, meter)?;
            divisor.divide(&mut quotient, &mut remainder, &product, meter)?;
            remainder.resize(length, 0);
            result.copy_from_slice(&remainder);
            Ok(())
        })
        .map(without_leading_zeros);
    }

    // Montgomery's method keeps each number times B^length.
    divide(&mut quotient, &mut remainder, &shifted_left(base, 64 * length as u64), modulus, meter)?;
    let inverse = inverse_of_odd(modulus[0]).wrapping_neg();
    let rows = Rows::detect();
    let mut power = raise(remainder, exponent, length, |result, x, y| {
        unrolled(
            modulus,
            #[inline(always)]
            |modulus| {
                let length = modulus.len();
                let (product, x, y) = (&mut product[..2 * length], &x[..length], &y[..length]);
                if length >= LONG_MODULUS {
                    multiply(product, x, y, meter)?;
                } else if ptr::eq(x, y) {
                    square(product, x, rows);
                } else {
                    by_rows(product, x, y, rows);
                }
                reduce(result, product, modulus, inverse, rows);
                meter.spend(length * (length + 8))
            },
        )
    })?;
    product[..length].copy_from_slice(&power);
    product[length..].fill(0);
    reduce(&mut power, &mut product, modulus, inverse, rows);
    // Reducing a single number gives at most the modulus.
    Ok(if power == modulus { Vec::new() } else { without_leading_zeros(power) })
}

fn without_leading_zeros(mut x: Vec<u64>) -> Vec<u64> {
    trim(&mut x);
    x
}

/// Fills `result` with a number congruent to `product / B^length`, by adding the multiple of the
/// modulus that clears the product's low half. `inverse` is −1 / modulus, modulo B.
#[inline(always)]
fn reduce(result: &mut [u64], product: &mut [u64], modulus: &[u64], inverse: u64, rows: Rows) {
    let length = modulus.len();
    let result = &mut result[..length];
    for (place, carry) in result.iter_mut().enumerate() {
        let factor = product[place].wrapping_mul(inverse);
        *carry = rows.add(&mut product[place..], modulus, factor);
    }
    if add(result, &product[length..][..length]) {
        subtract(result, modulus);
    }
}

/// Raises by a sliding window over the exponent. `multiply` fills its first argument with the
/// product of the others, all `length` limbs long.
fn raise(
    base: Vec<u64>,
    exponent: &[u64],
    length: usize,
    mut multiply: impl FnMut(&mut [u64], &[u64], &[u64]) -> Result<(), Interrupted>,
) -> Result<Vec<u64>, Interrupted> {
    let mut left = bits(exponent);
    let cost = |width: &u64| (1 << (width - 1)) + left / (width + 1);
    let widths = (1..=8).filter(|width| length << (width - 1) <= TABLE);
    let width = widths.min_by_key(cost).unwrap_or(1);

    let (mut power, mut spare, mut odd_powers) = (vec![0; length], vec![0; length], base);
    odd_powers.resize(length << (width - 1), 0);
    if width > 1 {
        multiply(&mut spare, &odd_powers[..length], &odd_powers[..length])?;
    }
    for start in (length..odd_powers.len()).step_by(length) {
        let (known, new) = odd_powers.split_at_mut(start);
        multiply(&mut new[..length], &known[start - length..], &spare)?;
    }

    let bit = |place: u64| (exponent[(place / 64) as usize] >> (place % 64) & 1) as usize;
    // Takes the next bits, up to a last one, and gives their count and their power. A zero goes alone.
    let mut next_window = || {
        let top = left.checked_sub(1)?;
        let lowest = if bit(top) == 0 { top } else { left.saturating_sub(width) };
        let value = (lowest..left).rev().fold(0, |value, place| value << 1 | bit(place));
        let zeros = if value == 0 { 0 } else { value.trailing_zeros() };
        let count = left - lowest - u64::from(zeros);
        left -= count;
        Some((count, (value > 0).then(|| &odd_powers[(value >> zeros >> 1) * length..][..length])))
    };
    if let Some((_, Some(first))) = next_window() {
        power.copy_from_slice(first);
    }
    while let Some((squarings, factor)) = next_window() {
        for factor in (0..squarings).map(|_| None).chain(factor.map(Some)) {
            multiply(&mut spare, &power, factor.unwrap_or(&power))?;
            mem::swap(&mut power, &mut spare);
        }
    }
    Ok(power)
}
