//! All work on large integers: operations on magnitudes, as 64-bit limbs with the least significant
//! first.
//!
//! A result that is returned has no leading zero limb. One that is written into a caller's buffer
//! may, and after an interrupt the buffer holds nothing of use. Sizes are the caller's to check.
//!
//! Short products and quotients are worked out in those buffers, with no other allocation and no
//! interrupt check. The rest goes to a back end: the built-in one, or GMP.

use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

#[cfg(not(all(feature = "gmp", target_pointer_width = "64")))]
mod builtin;
pub(crate) mod dashu;
mod digits;
#[cfg(all(feature = "gmp", target_pointer_width = "64"))]
mod gmp;
mod interrupt;
mod linear;
mod short;

#[cfg(not(all(feature = "gmp", target_pointer_width = "64")))]
use builtin as back_end;
#[cfg(all(feature = "gmp", target_pointer_width = "64"))]
use gmp as back_end;

pub use interrupt::{InterruptCheck, Interrupted};
pub use linear::{add, compare, scale, shift_left, shift_right, subtract, trimmed};

/// Writes `x * y` over `product`.
#[inline]
pub fn multiply(
    product: &mut Vec<u64>,
    x: &[u64],
    y: &[u64],
    check: InterruptCheck<'_>,
) -> Result<(), Interrupted> {
    let (long, short) = linear::longer_first(x, y);
    product.resize(x.len() + y.len(), 0);
    if long.len() < back_end::LONG_FACTOR {
        short::multiply(product, long, short);
        return Ok(());
    }
    back_end::multiply(product, long, short, check)
}

/// Writes `x / y`, rounded down, over `quotient`, and what is left over `remainder`. A zero divisor
/// gives a zero quotient and leaves all of `x`.
#[inline]
pub fn divide(
    quotient: &mut Vec<u64>,
    remainder: &mut Vec<u64>,
    x: &[u64],
    y: &[u64],
    check: InterruptCheck<'_>,
) -> Result<(), Interrupted> {
    let y = trimmed(y);
    if y.is_empty() || x.len() < y.len() {
        quotient.clear();
        x.clone_into(remainder);
    } else if x.len() < back_end::LONG_DIVIDEND {
        short::divide(quotient, remainder, x, y);
    } else {
        back_end::divide(quotient, remainder, x, y, check)?;
    }
    Ok(())
}

/// The greatest common divisor, which for two zeros is zero.
pub fn gcd(x: &[u64], y: &[u64], check: InterruptCheck<'_>) -> Result<Vec<u64>, Interrupted> {
    back_end::gcd(trimmed(x), trimmed(y), check)
}

/// `base` to the power of `exponent`, where 0<sup>0</sup> is 1.
pub fn power(
    base: &[u64],
    exponent: u32,
    check: InterruptCheck<'_>,
) -> Result<Vec<u64>, Interrupted> {
    let base = trimmed(base);
    match (base, exponent) {
        (_, 0) => Ok(vec![1]),
        ([], _) => Ok(Vec::new()),
        _ => back_end::power(base, exponent, check),
    }
}

/// What is left of `base` to the power of `exponent` after division by `modulus`. A zero modulus
/// gives zero.
pub fn power_modulo(
    base: &[u64],
    exponent: &[u64],
    modulus: &[u64],
    check: InterruptCheck<'_>,
) -> Result<Vec<u64>, Interrupted> {
    let [base, exponent, modulus] = [base, exponent, modulus].map(trimmed);
    match (exponent, modulus) {
        (_, [] | [1]) => Ok(Vec::new()),
        ([], _) => Ok(vec![1]),
        _ => back_end::power_modulo(base, exponent, modulus, check),
    }
}

/// The square root, rounded down.
pub fn square_root(x: &[u64], check: InterruptCheck<'_>) -> Result<Vec<u64>, Interrupted> {
    let x = trimmed(x);
    if x.is_empty() { Ok(Vec::new()) } else { back_end::square_root(x, check) }
}

/// The number that `digits` spell, with letters in either case. `None` if there are none, if one is
/// no digit of this radix, or if the radix is not from 2 to 36.
pub fn parse(
    digits: &str,
    radix: u32,
    check: InterruptCheck<'_>,
) -> Result<Option<Vec<u64>>, Interrupted> {
    if digits.is_empty() || !(2..=36).contains(&radix) {
        return Ok(None);
    }
    back_end::parse(digits.as_bytes(), radix, check)
}

/// Its digits, without leading zeros; zero is `0`.
pub fn decimal_digits(x: &[u64], check: InterruptCheck<'_>) -> Result<String, Interrupted> {
    let x = trimmed(x);
    if x.is_empty() { Ok("0".into()) } else { back_end::decimal_digits(x, check) }
}
