//! GMP's own integers, as a C program would use them.

#![allow(unsafe_code, reason = "GMP is a C library")]

use std::ffi::{c_char, c_int, c_ulong};
use std::{ptr, slice};

use crate::library::{Digits, Library};

#[repr(C)]
pub struct Mpz {
    capacity: c_int,
    length: c_int,
    limbs: *mut u64,
}

const _: () = assert!(size_of::<c_ulong>() == 8, "the benchmark needs GMP's limbs to have 64 bits");

// SAFETY: these match gmp.h, and every `Mpz` outside `Mpz::new` is initialised.
#[link(name = "gmp")]
unsafe extern "C" {
    fn __gmpz_init(x: &mut Mpz);
    fn __gmpz_clear(x: &mut Mpz);
    fn __gmpz_realloc2(x: &mut Mpz, bits: c_ulong);
    fn __gmpz_set_str(x: &mut Mpz, digits: *const c_char, radix: c_int) -> c_int;
    fn __gmpz_get_str(digits: *mut c_char, radix: c_int, x: &Mpz) -> *mut c_char;
    #[link_name = "__gmpz_mul"]
    safe fn multiply(product: &mut Mpz, x: &Mpz, y: &Mpz);
    #[link_name = "__gmpz_mod"]
    safe fn modulo(remainder: &mut Mpz, x: &Mpz, y: &Mpz);
    #[link_name = "__gmpz_gcd"]
    safe fn gcd(divisor: &mut Mpz, x: &Mpz, y: &Mpz);
    #[link_name = "__gmpz_powm"]
    safe fn power_modulo(power: &mut Mpz, base: &Mpz, exponent: &Mpz, modulus: &Mpz);
    #[link_name = "__gmpz_sqrt"]
    safe fn square_root(root: &mut Mpz, x: &Mpz);
}

impl Library for Mpz {
    fn new(limbs: &[u64]) -> Self {
        let mut x = Self { capacity: 0, length: 0, limbs: ptr::null_mut() };
        // SAFETY: the limbs are copied into room that was made for them.
        unsafe {
            __gmpz_init(&mut x);
            __gmpz_realloc2(&mut x, 64 * limbs.len() as c_ulong);
            x.limbs.copy_from(limbs.as_ptr(), limbs.len());
        }
        x.length = limbs.len() as c_int;
        x
    }

    fn limbs(&self) -> Vec<u64> {
        // SAFETY: GMP keeps this many limbs there.
        unsafe { slice::from_raw_parts(self.limbs, self.length.unsigned_abs() as usize) }.to_vec()
    }

    fn multiply(&mut self, x: &Self, y: &Self) {
        multiply(self, x, y);
    }

    fn modulo(&mut self, x: &Self, y: &Self) {
        modulo(self, x, y);
    }

    fn gcd(&mut self, x: &Self, y: &Self) {
        gcd(self, x, y);
    }

    fn power_modulo(&mut self, base: &Self, exponent: &Self, modulus: &Self) {
        power_modulo(self, base, exponent, modulus);
    }

    fn square_root(&mut self, x: &Self) {
        square_root(self, x);
    }

    fn read(&mut self, digits: &Digits) {
        // SAFETY: the string ends in a zero byte.
        assert_eq!(unsafe { __gmpz_set_str(self, digits.for_c.as_ptr(), 10) }, 0);
    }

    fn print(&self, room: &mut Vec<u8>) {
        room.resize(20 * self.length as usize + 3, 0);
        // SAFETY: a limb makes at most 20 digits, and GMP ends them with a zero byte.
        unsafe { __gmpz_get_str(room.as_mut_ptr().cast(), 10, self) };
    }
}

impl Drop for Mpz {
    fn drop(&mut self) {
        // SAFETY: it is initialised, and not used again.
        unsafe { __gmpz_clear(self) }
    }
}
