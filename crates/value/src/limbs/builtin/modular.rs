//! Powers modulo a number.

use alloc::vec;
use alloc::vec::Vec;
use core::ptr;

use super::division::{Divisor, divide};
use super::field::inverse_of_odd;
use super::meter::Meter;
use super::multiplication::multiply;
use super::natural::{shifted_left, shifted_right, trailing_zeros};
use super::window;
use crate::limbs::interrupt::{InterruptCheck, Interrupted};
use crate::limbs::linear::{add, subtract, trim};
use crate::limbs::short::multiplication::{by_rows, square};
use crate::limbs::short::rows::Rows;
use crate::limbs::short::unroll::unrolled;

/// The length of a modulus from which division is quicker than Montgomery's reduction.
const BY_DIVISION: usize = 160;
/// The length of a modulus from which products are not worked out in line.
const LONG_MODULUS: usize = 40;

/// The exponent is not zero, and the modulus is more than one.
pub(crate) fn power_modulo(
    base: &[u64],
    exponent: &[u64],
    modulus: &[u64],
    check: InterruptCheck<'_>,
) -> Result<Vec<u64>, Interrupted> {
    let power = Power { base, exponent, meter: &Meter::new(check) };
    let mut result = match trailing_zeros(modulus) {
        _ if modulus.len() >= BY_DIVISION => power.by_division(modulus)?,
        0 => power.modulo_odd(modulus)?,
        twos => power.modulo_even(&shifted_right(modulus, twos), twos)?,
    };
    trim(&mut result);
    Ok(result)
}

struct Power<'a> {
    base: &'a [u64],
    exponent: &'a [u64],
    meter: &'a Meter<'a>,
}

impl Power<'_> {
    fn by_division(&self, modulus: &[u64]) -> Result<Vec<u64>, Interrupted> {
        let (length, meter) = (modulus.len(), self.meter);
        let divisor = Divisor::new(modulus, 4 * length, meter)?;
        let [mut quotient, mut remainder, mut base] = <[Vec<u64>; 3]>::default();
        let mut product = vec![0; 2 * length];
        divisor.divide(&mut quotient, &mut base, self.base, meter)?;
        window::raise(base, self.exponent, length, |result, x, y| {
            multiply(&mut product, x, y, meter)?;
            divisor.divide(&mut quotient, &mut remainder, &product, meter)?;
            remainder.resize(length, 0);
            result.copy_from_slice(&remainder);
            Ok(())
        })
    }

    /// Montgomery's method, which keeps each number times B^length.
    fn modulo_odd(&self, modulus: &[u64]) -> Result<Vec<u64>, Interrupted> {
        let (length, meter, rows) = (modulus.len(), self.meter, Rows::detect());
        let inverse = inverse_of_odd(modulus[0]).wrapping_neg();
        let (mut base, mut product) = (Vec::new(), Vec::new());
        let scaled = shifted_left(self.base, 64 * length as u64);
        divide(&mut product, &mut base, &scaled, modulus, meter)?;
        product.resize(2 * length, 0);
        let mut power = window::raise(base, self.exponent, length, |result, x, y| {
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
        Ok(if power == modulus { Vec::new() } else { power })
    }

    /// Modulo `odd * 2^twos`: adds to the power modulo `odd` the multiple of `odd` that makes its
    /// low bits right.
    fn modulo_even(&self, odd: &[u64], twos: u64) -> Result<Vec<u64>, Interrupted> {
        let low_limbs = self.low_limbs(twos.div_ceil(64) as usize)?;
        let (mut power, inverse) = (self.modulo_odd(odd)?, inverse_of_odd(odd[0]));
        power.resize(odd.len() + low_limbs.len(), 0);
        for (place, wanted) in low_limbs.into_iter().enumerate() {
            let mask = u64::MAX >> (64 * (place as u64 + 1)).saturating_sub(twos);
            let factor = wanted.wrapping_sub(power[place]).wrapping_mul(inverse) & mask;
            power[place + odd.len()] = Rows::detect().add(&mut power[place..], odd, factor);
        }
        Ok(power)
    }

    /// Modulo B^length.
    fn low_limbs(&self, length: usize) -> Result<Vec<u64>, Interrupted> {
        let (base, rows) = (self.base.iter().copied().take(length).collect(), Rows::detect());
        window::raise(base, self.exponent, length, |result, x, y| {
            if let ([result], [x], [y]) = (&mut *result, x, y) {
                // Only for speed.
                *result = x.wrapping_mul(*y);
            } else {
                result.fill(0);
                for (place, &factor) in y.iter().enumerate() {
                    rows.add(&mut result[place..], &x[..length - place], factor);
                }
            }
            self.meter.spend(length * (length + 8))
        })
    }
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
