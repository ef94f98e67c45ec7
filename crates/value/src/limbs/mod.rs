//! The one seam for work on large integers: operations on magnitudes, as 64-bit limbs with the least
//! significant first. Operands have no leading zero limb; results may.
//!
//! Short operands are worked on here, into buffers that can be used again, which no bignum library
//! offers. Long ones go to dashu-int, whose algorithms grow more slowly.

pub(crate) mod dashu;
mod division;
mod schoolbook;

pub(crate) use dashu::{decimal_digits, gcd, parse, power};
pub(crate) use schoolbook::{add, compare, shift_left, shift_right, subtract};

/// From this length of the shorter factor, or of the shorter of divisor and quotient, dashu-int
/// repays the copying.
const LONG: usize = 48;

#[inline(always)]
pub(crate) fn trimmed(mut x: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = x {
        x = rest;
    }
    x
}

#[inline]
pub(crate) fn multiply(product: &mut Vec<u64>, x: &[u64], y: &[u64]) {
    if x.len().min(y.len()) >= LONG {
        *product = dashu::multiply(x, y);
    } else if x == y {
        schoolbook::square(product, x);
    } else {
        schoolbook::multiply(product, x, y);
    }
}

/// The divisor is not zero.
#[inline]
pub(crate) fn divide(quotient: &mut Vec<u64>, remainder: &mut Vec<u64>, x: &[u64], y: &[u64]) {
    if y.len().min(x.len().saturating_sub(y.len())) >= LONG {
        (*quotient, *remainder) = dashu::divide(x, y);
    } else {
        division::divide(quotient, remainder, x, y);
    }
}
