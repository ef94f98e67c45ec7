//! Views of the integers and rationals of dashu 0.4.

#![cfg(target_pointer_width = "64")]

use wamalu_value::dashu_04::{IBig, RBig, lend};

use super::View;

/// Lends the limbs. An integer that fits a word views as one, and so takes the fastest paths.
impl<'a> From<&'a IBig> for View<'a> {
    #[inline]
    fn from(x: &'a IBig) -> Self {
        let x = lend(x);
        match x.to_i128().map(i64::try_from) {
            Some(Ok(small)) => Self::Integer(small),
            _ => Self::Limbs(x.sign(), x.magnitude()),
        }
    }
}

/// Lends the limbs of a whole number, and copies those of any other.
impl<'a> From<&'a RBig> for View<'a> {
    fn from(x: &'a RBig) -> Self {
        if x.is_int() { x.numerator().into() } else { Self::Owned(x.into()) }
    }
}
