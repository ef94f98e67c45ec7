//! Powers and square roots.

use core::mem;

use super::Meter;
use super::division::divide;
use super::natural::{
    add_at, bits, bits_from, multiply, of_wide, product, shifted_left, shifted_right, zero_limbs,
};
use crate::limbs::linear::{compare, subtract, trim};
use crate::limbs::{Interrupted, Pulse};

/// Neither is zero.
pub(crate) fn power(
    base: &[u64],
    exponent: u32,
    pulse: Pulse<'_>,
) -> Result<Vec<u64>, Interrupted> {
    // The base's factors of two are only a shift.
    let zeros = zero_limbs(base);
    let twos = zeros as u64 * 64 + u64::from(base[zeros].trailing_zeros());
    let power = raise(&shifted_right(base, twos), exponent, &Meter::new(pulse))?;
    Ok(if twos == 0 { power } else { shifted_left(&power, twos * u64::from(exponent)) })
}

/// Squares and multiplies, from the top bit of the exponent, which is not zero.
pub(super) fn raise(
    base: &[u64],
    exponent: u32,
    meter: &Meter<'_>,
) -> Result<Vec<u64>, Interrupted> {
    let (mut power, mut spare) = (base.to_vec(), Vec::new());
    let mut multiply_by = |power: &mut Vec<u64>, factor: Option<&[u64]>| {
        let factor = factor.unwrap_or(power);
        spare.resize(power.len() + factor.len(), 0);
        multiply(&mut spare, power, factor, meter)?;
        trim(&mut spare);
        mem::swap(power, &mut spare);
        Ok(())
    };
    for bit in (0..exponent.ilog2()).rev() {
        multiply_by(&mut power, None)?;
        if exponent >> bit & 1 == 1 {
            multiply_by(&mut power, Some(base))?;
        }
    }
    Ok(power)
}

pub(crate) fn square_root(x: &[u64], pulse: Pulse<'_>) -> Result<Vec<u64>, Interrupted> {
    let meter = &Meter::new(pulse);
    let mut root = near_root(x, meter)?;
    if x.len() > 2 && compare(&product(&root, &root, meter)?, x).is_gt() {
        subtract(&mut root, &[1]);
        trim(&mut root);
    }
    Ok(root)
}

/// A number less than one away from the square root: one step of Newton's method from the root of
/// the leading half.
fn near_root(x: &[u64], meter: &Meter<'_>) -> Result<Vec<u64>, Interrupted> {
    if x.len() <= 2 {
        return Ok(of_wide(bits_from(x, 0).isqrt()));
    }
    let gained = (bits(x) + 1) / 4 - 1;
    let rough = near_root(&shifted_right(x, 2 * gained), meter)?;
    let mut root = Vec::new();
    divide(&mut root, &mut Vec::new(), &shifted_right(x, gained + 1), &rough, meter)?;
    add_at(&mut root, &shifted_left(&rough, gained - 1), 0);
    Ok(root)
}
