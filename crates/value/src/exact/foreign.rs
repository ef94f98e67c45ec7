//! Integers and decimals as other libraries hold them.

use dashu_float::DBig;
use dashu_int::IBig;
use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive};

use super::{Big, Int};
use crate::Sign;
use crate::limbs::dashu;

pub(crate) fn from_bigint(x: &BigInt) -> Int<'static> {
    let copy = || Big::new(Sign::minus_if(x.is_negative()), x.iter_u64_digits().collect()).into();
    x.to_i128().map_or_else(copy, Int::Small)
}

pub(crate) fn to_bigint(x: &Int<'_>) -> BigInt {
    let room = &mut [0; 2];
    let halves = x.limbs(room).magnitude().iter().flat_map(|&it| [it as u32, (it >> 32) as u32]);
    let magnitude = BigInt::from(BigUint::new(halves.collect()));
    if x.is_negative() { -magnitude } else { magnitude }
}

pub(crate) fn to_ibig(x: &Int<'_>) -> IBig {
    let magnitude = IBig::from(dashu::import(x.limbs(&mut [0; 2]).magnitude()));
    if x.is_negative() { -magnitude } else { magnitude }
}

pub(crate) fn from_ibig(x: &IBig) -> Int<'static> {
    let (sign, words) = x.as_sign_words();
    Big::new(Sign::minus_if(sign == dashu_int::Sign::Negative), dashu::export(words)).into()
}

pub(crate) fn to_dbig(coefficient: &Int<'_>, exponent: isize) -> DBig {
    DBig::from_parts(to_ibig(coefficient), exponent)
}

/// The coefficient and exponent of a finite `DBig`.
pub(crate) fn from_dbig(x: &DBig) -> Option<(Int<'static>, isize)> {
    let x = x.repr();
    let exponent = if x.significand().is_zero() { 0 } else { x.exponent() };
    x.is_finite().then(|| (from_ibig(x.significand()), exponent))
}
