//! The inverse hyperbolic functions of the platform's maths library, which `std` already links.
//!
//! `std` computes these three by formula instead, and loses the last bits of most results and the
//! whole of `acosh(1.7e308)`.

#![expect(unsafe_code, reason = "a C border")]

// SAFETY: these are the C99 signatures, and each function is defined on every `double`.
unsafe extern "C" {
    pub(crate) safe fn asinh(x: f64) -> f64;
    pub(crate) safe fn acosh(x: f64) -> f64;
    pub(crate) safe fn atanh(x: f64) -> f64;
}
