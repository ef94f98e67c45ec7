//! Products, by the best method for their size.

use alloc::vec;
use alloc::vec::Vec;

use super::meter::Meter;
use super::{convolution, karatsuba};
use crate::limbs::interrupt::Interrupted;
use crate::limbs::linear::{longer_first, trim};

/// A transform pays from this length of the product, unless the shorter factor is under a quarter
/// of it.
const TRANSFORM: usize = 1900;

/// Fills `product`, which is as long as both factors together.
pub(super) fn multiply(
    product: &mut [u64],
    x: &[u64],
    y: &[u64],
    meter: &Meter<'_>,
) -> Result<(), Interrupted> {
    // Below here a square is known by its factors' address.
    let (long, short) = if x == y { (x, x) } else { longer_first(x, y) };
    if product.len() >= TRANSFORM && short.len() >= TRANSFORM / 4 {
        convolution::multiply(product, long, short, meter)
    } else {
        karatsuba::multiply(product, long, short, meter)
    }
}

pub(super) fn product(x: &[u64], y: &[u64], meter: &Meter<'_>) -> Result<Vec<u64>, Interrupted> {
    let mut product = vec![0; x.len() + y.len()];
    multiply(&mut product, x, y, meter)?;
    trim(&mut product);
    Ok(product)
}
