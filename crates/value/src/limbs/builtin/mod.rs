//! The default back end, in Rust alone. Nothing in it is quadratic at large sizes, and every loop
//! reports its work to a [`Meter`].
//!
//! B stands for 2^64.

mod convolution;
mod division;
mod field;
mod gcd;
mod karatsuba;
mod lehmer;
mod meter;
mod modular;
mod multiplication;
mod natural;
mod powers;
mod printing;
mod radix;
mod reading;
mod transform;
mod window;

use alloc::vec::Vec;

use meter::Meter;

use super::interrupt::{InterruptCheck, Interrupted};

pub(super) use {
    gcd::gcd,
    modular::power_modulo,
    powers::{power, square_root},
    printing::decimal_digits,
    reading::parse,
};

/// The length of the longer factor from which a product comes here.
pub(super) const LONG_FACTOR: usize = karatsuba::SHORTEST;
/// The length of the dividend from which a division comes here.
pub(super) const LONG_DIVIDEND: usize = 2 * division::BY_HALVES;

pub(super) fn multiply(
    product: &mut [u64],
    long: &[u64],
    short: &[u64],
    check: InterruptCheck<'_>,
) -> Result<(), Interrupted> {
    multiplication::multiply(product, long, short, &Meter::new(check))
}

pub(super) fn divide(
    quotient: &mut Vec<u64>,
    remainder: &mut Vec<u64>,
    x: &[u64],
    y: &[u64],
    check: InterruptCheck<'_>,
) -> Result<(), Interrupted> {
    division::divide(quotient, remainder, x, y, &Meter::new(check))
}
