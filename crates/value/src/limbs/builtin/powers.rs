//! Powers and square roots.

use alloc::vec::Vec;
use core::mem;

use dashu_int::ops::{SquareRoot, SquareRootRem};

use super::division::divide;
use super::meter::Meter;
use super::multiplication::{multiply, product};
use super::natural::{add_at, bits, shifted_left, shifted_right, trailing_zeros};
use crate::limbs::dashu;
use crate::limbs::interrupt::{InterruptCheck, Interrupted};
use crate::limbs::linear::{compare, subtract, trim};

/// Up to this length dashu-int has the quicker square root, and is done too soon to need interrupting.
const LIBRARY_ROOT: usize = 256;

/// Neither is zero.
pub(crate) fn power(
    base: &[u64],
    exponent: u32,
    check: InterruptCheck<'_>,
) -> Result<Vec<u64>, Interrupted> {
    // The base's factors of two are only a shift.
    let twos = trailing_zeros(base);
    let power = raise(&shifted_right(base, twos), exponent, &Meter::new(check))?;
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

pub(crate) fn square_root(x: &[u64], check: InterruptCheck<'_>) -> Result<Vec<u64>, Interrupted> {
    if x.len() <= LIBRARY_ROOT {
        return Ok(dashu::export(dashu::import(x).sqrt().as_words()));
    }
    root_and_rest(x, &Meter::new(check)).map(|[root, _]| root)
}

/// The square root, and what its square leaves of `x`. The root of the leading half gives the rest
/// of the root by one division (Zimmermann, "Karatsuba square root").
fn root_and_rest(x: &[u64], meter: &Meter<'_>) -> Result<[Vec<u64>; 2], Interrupted> {
    if x.len() <= LIBRARY_ROOT {
        meter.spend(x.len() * x.len() / 4)?;
        let (root, rest) = dashu::import(x).sqrt_rem();
        return Ok([root, rest].map(|it| dashu::export(it.as_words())));
    }
    let quarter = bits(x) / 4;
    let upper = shifted_right(x, quarter);
    let [root, rest] = root_and_rest(&shifted_right(&upper, quarter), meter)?;
    // Appends the low bits of one number to another.
    let append = |high: &[u64], low: &[u64]| {
        let (mut whole, limbs) = (shifted_left(high, quarter), (quarter / 64) as usize);
        add_at(&mut whole, &low[..limbs], 0);
        add_at(&mut whole, &[low[limbs] % (1 << (quarter % 64))], limbs);
        whole
    };
    let [mut gain, mut left] = <[Vec<u64>; 2]>::default();
    divide(&mut gain, &mut left, &append(&rest, &upper), &shifted_left(&root, 1), meter)?;
    let (mut root, mut rest) = (shifted_left(&root, quarter), append(&left, x));
    add_at(&mut root, &gain, 0);
    let square = product(&gain, &gain, meter)?;
    if compare(&rest, &square).is_lt() {
        // r² − (r − 1)² = r + (r − 1).
        add_at(&mut rest, &root, 0);
        subtract(&mut root, &[1]);
        trim(&mut root);
        add_at(&mut rest, &root, 0);
    }
    subtract(&mut rest, &square);
    trim(&mut rest);
    Ok([root, rest])
}
