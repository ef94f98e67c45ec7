//! The one flag whose value is a number.

use super::flag::Flag;

/// The significant digits of a decimal quotient or function: from 1 to 10,000.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DecimalPrecision(u16);

impl DecimalPrecision {
    /// The 34 digits of IEEE decimal128.
    pub const DEFAULT: Self = Self(34);

    /// The most. A function is computed in steps that cannot be interrupted, and this keeps them short.
    pub const MAX: Self = Self(10_000);

    /// This many digits, unless that is none or more than [`MAX`](Self::MAX).
    pub const fn new(digits: u32) -> Option<Self> {
        if 1 <= digits && digits <= Self::MAX.digits() { Some(Self(digits as u16)) } else { None }
    }

    /// How many digits it is.
    #[inline]
    pub const fn digits(self) -> u32 {
        self.0 as u32
    }

    pub(super) fn as_flag(self) -> Flag {
        let numeral = str::from_utf8(&NUMERALS[usize::from(self.0)]).unwrap_or_default();
        Flag {
            name: "decimal_precision",
            value: numeral.trim_start_matches('0'),
            choices: &["34", "16", "7"],
            range: Some((1, Self::MAX.digits())),
            writable: true,
        }
    }
}

impl Default for DecimalPrecision {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// Every precision as text, because a [`Flag`]'s value is a `&'static str`.
static NUMERALS: [[u8; 5]; DecimalPrecision::MAX.0 as usize + 1] = {
    let (mut numerals, mut n) = ([[0; 5]; DecimalPrecision::MAX.0 as usize + 1], 0);
    while n < numerals.len() {
        const fn digit(n: usize) -> u8 {
            b'0' + (n % 10) as u8
        }
        numerals[n] = [digit(n / 10_000), digit(n / 1000), digit(n / 100), digit(n / 10), digit(n)];
        n += 1;
    }
    numerals
};
