//! The libraries that the operations are timed beside.

use std::ffi::CString;

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{Gcd, SquareRoot};
use num_bigint::BigUint;

/// Decimal digits, in the form that each library reads.
pub struct Digits {
    pub text: String,
    pub for_c: CString,
}

/// A library's natural number. Each operation writes its result over `self`.
pub trait Library {
    fn new(limbs: &[u64]) -> Self;
    fn limbs(&self) -> Vec<u64>;
    fn multiply(&mut self, x: &Self, y: &Self);
    fn modulo(&mut self, x: &Self, y: &Self);
    fn gcd(&mut self, x: &Self, y: &Self);
    fn power_modulo(&mut self, base: &Self, exponent: &Self, modulus: &Self);
    fn square_root(&mut self, x: &Self);
    fn read(&mut self, digits: &Digits);
    /// Writes its digits over `room`, with nothing or a zero byte after them.
    fn print(&self, room: &mut Vec<u8>);
}

impl Library for UBig {
    fn new(limbs: &[u64]) -> Self {
        Self::from_words(limbs)
    }

    fn limbs(&self) -> Vec<u64> {
        self.as_words().to_vec()
    }

    fn multiply(&mut self, x: &Self, y: &Self) {
        *self = x * y;
    }

    fn modulo(&mut self, x: &Self, y: &Self) {
        *self = x % y;
    }

    fn gcd(&mut self, x: &Self, y: &Self) {
        *self = Gcd::gcd(x, y);
    }

    fn power_modulo(&mut self, base: &Self, exponent: &Self, modulus: &Self) {
        *self = ConstDivisor::new(modulus.clone()).reduce(base.clone()).pow(exponent).residue();
    }

    fn square_root(&mut self, x: &Self) {
        *self = x.sqrt();
    }

    fn read(&mut self, digits: &Digits) {
        *self = digits.text.parse().unwrap();
    }

    fn print(&self, room: &mut Vec<u8>) {
        *room = self.to_string().into();
    }
}

impl Library for BigUint {
    fn new(limbs: &[u64]) -> Self {
        Self::from_bytes_le(&limbs.iter().flat_map(|it| it.to_le_bytes()).collect::<Vec<_>>())
    }

    fn limbs(&self) -> Vec<u64> {
        self.to_u64_digits()
    }

    fn multiply(&mut self, x: &Self, y: &Self) {
        *self = x * y;
    }

    fn modulo(&mut self, x: &Self, y: &Self) {
        *self = x % y;
    }

    fn gcd(&mut self, x: &Self, y: &Self) {
        *self = num_integer::Integer::gcd(x, y);
    }

    fn power_modulo(&mut self, base: &Self, exponent: &Self, modulus: &Self) {
        *self = base.modpow(exponent, modulus);
    }

    fn square_root(&mut self, x: &Self) {
        *self = x.sqrt();
    }

    fn read(&mut self, digits: &Digits) {
        *self = digits.text.parse().unwrap();
    }

    fn print(&self, room: &mut Vec<u8>) {
        *room = self.to_str_radix(10).into();
    }
}
