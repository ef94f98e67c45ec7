//! The back end on the system's GMP, which reads the caller's limbs where they lie.
//!
//! GMP cannot be stopped, so interrupts are checked for only before a call that may take long.

#![allow(unsafe_code, reason = "GMP is a C library")]

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ffi::{c_char, c_int, c_long, c_ulong};
use core::{ptr, slice};

use super::digits::DIGIT_VALUES;
use super::interrupt::{InterruptCheck, Interrupted};
use super::linear::{trim, trimmed};

/// The length of the longer factor from which a product comes here.
pub(super) const LONG_FACTOR: usize = 9;
/// The length of the dividend from which a division comes here.
pub(super) const LONG_DIVIDEND: usize = 19;
/// The length of an operand or result from which a call may take a millisecond.
const SLOW: usize = 512;

/// An `mpz_t`. With no capacity it only borrows its limbs, and GMP never writes or frees them.
#[repr(C)]
struct Mpz {
    capacity: c_int,
    length: c_int,
    limbs: *const u64,
}

// On a 64-bit target, GMP's limb has 64 bits and its count of limbs is a `long`.
#[link(name = "gmp")]
unsafe extern "C" {
    fn __gmpn_mul(product: *mut u64, x: *const u64, m: c_long, y: *const u64, n: c_long) -> u64;
    fn __gmpn_sqr(square: *mut u64, x: *const u64, n: c_long);
    fn __gmpn_tdiv_qr(
        quotient: *mut u64,
        remainder: *mut u64,
        fraction_limbs: c_long,
        x: *const u64,
        m: c_long,
        y: *const u64,
        n: c_long,
    );
    fn __gmpn_sqrtrem(root: *mut u64, remainder: *mut u64, x: *const u64, n: c_long) -> c_long;
    fn __gmpn_set_str(x: *mut u64, values: *const u8, count: usize, radix: c_int) -> c_long;
    fn __gmpz_init(x: *mut Mpz);
    fn __gmpz_clear(x: *mut Mpz);
    fn __gmpz_gcd(result: *mut Mpz, x: &Mpz, y: &Mpz);
    fn __gmpz_pow_ui(result: *mut Mpz, base: &Mpz, exponent: c_ulong);
    fn __gmpz_powm(result: *mut Mpz, base: &Mpz, exponent: &Mpz, modulus: &Mpz);
    fn __gmpz_get_str(text: *mut c_char, radix: c_int, x: &Mpz) -> *mut c_char;
}

/// A view of `x`, which must outlive it. A length past GMP's range is cut short, never negative.
fn lend(x: &[u64]) -> Mpz {
    let x = trimmed(&x[..x.len().min(c_int::MAX as usize)]);
    // GMP may read the first limb of a zero.
    let limbs = if x.is_empty() { &0 } else { x.as_ptr() };
    Mpz { capacity: 0, length: x.len() as c_int, limbs }
}

/// The limbs of the integer that `write` has GMP work out.
fn result_of(write: impl FnOnce(*mut Mpz)) -> Vec<u64> {
    let mut result = lend(&[]);
    // SAFETY: it is initialised before it is written, and its limbs are copied before it is freed.
    unsafe {
        __gmpz_init(&raw mut result);
        write(&raw mut result);
        let limbs = slice::from_raw_parts(result.limbs, result.length.unsigned_abs() as usize);
        let limbs = limbs.to_vec();
        __gmpz_clear(&raw mut result);
        limbs
    }
}

fn count(x: &[u64]) -> c_long {
    x.len() as c_long
}

#[inline]
fn ask_if_slow(length: usize, check: InterruptCheck<'_>) -> Result<(), Interrupted> {
    if length < SLOW { Ok(()) } else { check.poll() }
}

/// Fills `product`, which is as long as both factors together.
#[inline]
pub(super) fn multiply(
    product: &mut [u64],
    long: &[u64],
    short: &[u64],
    check: InterruptCheck<'_>,
) -> Result<(), Interrupted> {
    ask_if_slow(long.len(), check)?;
    let room = product[..long.len() + short.len()].as_mut_ptr();
    if short.is_empty() {
        product.fill(0);
    } else if long.len() == short.len() && long[0] == short[0] && long == short {
        // SAFETY: there is room for the square, apart from the factor, which is not empty.
        unsafe { __gmpn_sqr(room, long.as_ptr(), count(long)) };
    } else {
        // SAFETY: there is room for the product, apart from the factors. The longer comes first,
        // and neither is empty.
        unsafe { __gmpn_mul(room, long.as_ptr(), count(long), short.as_ptr(), count(short)) };
    }
    Ok(())
}

/// The divisor is not zero, and no longer than `x`.
#[inline]
pub(super) fn divide(
    quotient: &mut Vec<u64>,
    remainder: &mut Vec<u64>,
    x: &[u64],
    y: &[u64],
    check: InterruptCheck<'_>,
) -> Result<(), Interrupted> {
    ask_if_slow(x.len(), check)?;
    quotient.resize(x.len() - y.len() + 1, 0);
    remainder.resize(y.len(), 0);
    let (quotient, remainder) = (quotient.as_mut_ptr(), remainder.as_mut_ptr());
    // SAFETY: both results have their room. The caller has seen to the lengths, and that the
    // divisor's top limb is not zero.
    unsafe { __gmpn_tdiv_qr(quotient, remainder, 0, x.as_ptr(), count(x), y.as_ptr(), count(y)) };
    Ok(())
}

pub(super) fn gcd(
    x: &[u64],
    y: &[u64],
    check: InterruptCheck<'_>,
) -> Result<Vec<u64>, Interrupted> {
    ask_if_slow(x.len().max(y.len()), check)?;
    // SAFETY: the operands outlive the call.
    Ok(result_of(|result| unsafe { __gmpz_gcd(result, &lend(x), &lend(y)) }))
}

pub(super) fn power(
    base: &[u64],
    exponent: u32,
    check: InterruptCheck<'_>,
) -> Result<Vec<u64>, Interrupted> {
    ask_if_slow(base.len().saturating_mul(exponent as usize), check)?;
    // SAFETY: the base outlives the call.
    Ok(result_of(|result| unsafe { __gmpz_pow_ui(result, &lend(base), exponent.into()) }))
}

/// The modulus is not zero.
pub(super) fn power_modulo(
    base: &[u64],
    exponent: &[u64],
    modulus: &[u64],
    check: InterruptCheck<'_>,
) -> Result<Vec<u64>, Interrupted> {
    ask_if_slow(base.len().max(exponent.len().saturating_mul(modulus.len())), check)?;
    let [base, exponent, modulus] = &[base, exponent, modulus].map(lend);
    // SAFETY: the operands outlive the call.
    Ok(result_of(|result| unsafe { __gmpz_powm(result, base, exponent, modulus) }))
}

/// It is not zero.
pub(super) fn square_root(x: &[u64], check: InterruptCheck<'_>) -> Result<Vec<u64>, Interrupted> {
    ask_if_slow(x.len(), check)?;
    let mut root = vec![0; x.len().div_ceil(2)];
    // SAFETY: the root has its room, the caller has seen that the top limb of `x` is not zero, and a
    // null pointer declines the remainder.
    unsafe { __gmpn_sqrtrem(root.as_mut_ptr(), ptr::null_mut(), x.as_ptr(), count(x)) };
    Ok(root)
}

/// There are digits, and the radix is from 2 to 36.
pub(super) fn parse(
    digits: &[u8],
    radix: u32,
    check: InterruptCheck<'_>,
) -> Result<Option<Vec<u64>>, Interrupted> {
    let room = (digits.len() * radix.next_power_of_two().ilog2() as usize).div_ceil(64) + 1;
    ask_if_slow(room, check)?;
    let values: Vec<_> = digits.iter().map(|&byte| DIGIT_VALUES[usize::from(byte)]).collect();
    if u32::from(values.iter().fold(0, |greatest, &value| value.max(greatest))) >= radix {
        return Ok(None);
    }
    let mut x = vec![0; room];
    // SAFETY: there are values, each below the radix, and `x` has a limb more than they can fill.
    let length =
        unsafe { __gmpn_set_str(x.as_mut_ptr(), values.as_ptr(), values.len(), radix as c_int) };
    x.truncate(length as usize);
    trim(&mut x);
    Ok(Some(x))
}

pub(super) fn decimal_digits(x: &[u64], check: InterruptCheck<'_>) -> Result<String, Interrupted> {
    ask_if_slow(x.len(), check)?;
    let mut text = vec![0_u8; 20 * x.len() + 3];
    // SAFETY: a limb makes at most 20 digits, and GMP asks for room for three bytes more.
    unsafe { __gmpz_get_str(text.as_mut_ptr().cast(), 10, &lend(x)) };
    // A zero byte ends the digits, of which each limb below the top makes at least 19.
    let certain = 19 * (x.len() - 1);
    text.truncate(certain + text[certain..].iter().take_while(|&&byte| byte != 0).count());
    Ok(String::from_utf8(text).unwrap_or_default())
}
