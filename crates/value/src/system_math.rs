//! The functions of floats that `std` lacks, or computes by a formula that loses the last bits of most
//! results and the whole of `acosh(1.7e308)`.
//!
//! They come from the platform's maths library, as an engine's own do, or else from the `libm` crate.

#[cfg(not(all(feature = "std", unix)))]
pub(crate) use libm::{acosh, asinh, atanh, erf, erfc, lgamma};
/// Without `std`, this gives floats their other methods.
#[cfg(not(feature = "std"))]
pub(crate) use num_traits::Float;

#[cfg(all(feature = "std", unix))]
pub(crate) use self::platform::*;

#[cfg(all(feature = "std", unix))]
#[expect(unsafe_code, reason = "a C border")]
mod platform {
    // SAFETY: these are the library's signatures, and each function is defined on every `double`.
    unsafe extern "C" {
        pub(crate) safe fn asinh(x: f64) -> f64;
        pub(crate) safe fn acosh(x: f64) -> f64;
        pub(crate) safe fn atanh(x: f64) -> f64;
        pub(crate) safe fn erf(x: f64) -> f64;
        pub(crate) safe fn erfc(x: f64) -> f64;
        safe fn lgamma_r(x: f64, sign: &mut core::ffi::c_int) -> f64;
    }

    /// The library's own `lgamma` writes the sign to a global.
    pub(crate) fn lgamma(x: f64) -> f64 {
        lgamma_r(x, &mut 0)
    }
}
