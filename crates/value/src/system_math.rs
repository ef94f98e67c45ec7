//! Functions of the platform's maths library, which `std` already links.
//!
//! `std` lacks the last three. It computes the first three by formula instead, and loses the last bits of most results and the
//! whole of `acosh(1.7e308)`.

#![expect(unsafe_code, reason = "a C border")]

// SAFETY: these are the library's signatures, and each function is defined on every `double`.
unsafe extern "C" {
    pub(crate) safe fn asinh(x: f64) -> f64;
    pub(crate) safe fn acosh(x: f64) -> f64;
    pub(crate) safe fn atanh(x: f64) -> f64;
    pub(crate) safe fn erf(x: f64) -> f64;
    pub(crate) safe fn erfc(x: f64) -> f64;
    /// Plain `lgamma` writes the sign to a global.
    pub(crate) safe fn lgamma_r(x: f64, sign: &mut std::ffi::c_int) -> f64;
}
