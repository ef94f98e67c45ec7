//! GMP's own integers, as a C program would use them.

#![allow(unsafe_code, reason = "GMP is a C library")]

use std::ffi::{CStr, c_char, c_int, c_ulong};
use std::{ptr, slice};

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
    pub safe fn multiply(product: &mut Mpz, x: &Mpz, y: &Mpz);
    #[link_name = "__gmpz_mod"]
    pub safe fn modulo(remainder: &mut Mpz, x: &Mpz, y: &Mpz);
    #[link_name = "__gmpz_gcd"]
    pub safe fn gcd(divisor: &mut Mpz, x: &Mpz, y: &Mpz);
    #[link_name = "__gmpz_powm"]
    pub safe fn power_modulo(power: &mut Mpz, base: &Mpz, exponent: &Mpz, modulus: &Mpz);
    #[link_name = "__gmpz_sqrt"]
    pub safe fn square_root(root: &mut Mpz, x: &Mpz);
}

impl Mpz {
    pub fn new(limbs: &[u64]) -> Self {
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

    pub fn limbs(&self) -> &[u64] {
        // SAFETY: GMP keeps this many limbs there.
        unsafe { slice::from_raw_parts(self.limbs, self.length.unsigned_abs() as usize) }
    }

    pub fn read(&mut self, digits: &CStr) {
        // SAFETY: the string ends in a zero byte.
        assert_eq!(unsafe { __gmpz_set_str(self, digits.as_ptr(), 10) }, 0);
    }

    pub fn print<'a>(&self, room: &'a mut Vec<u8>) -> &'a CStr {
        room.resize(20 * self.limbs().len() + 3, 0);
        // SAFETY: a limb makes at most 20 digits, and GMP ends them with a zero byte.
        unsafe { CStr::from_ptr(__gmpz_get_str(room.as_mut_ptr().cast(), 10, self)) }
    }
}

impl Drop for Mpz {
    fn drop(&mut self) {
        // SAFETY: it is initialised, and not used again.
        unsafe { __gmpz_clear(self) }
    }
}
