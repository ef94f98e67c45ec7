//! Arithmetic on machine floats. An infinite result stands for overflow and a NaN for an undefined
//! one; the flags say whether making a [`Number`](crate::Number) of either is an error.

#[cfg(not(feature = "std"))]
use crate::system_math::Float;
use crate::{Division, Rounding, system_math};

/// The precision of a float kind. A float32 is held in an `f64`: its sums, products and quotients,
/// worked there and rounded again, are what `f32` hardware gives, as 53 ≥ 2 × 24 + 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// IEEE binary32.
    Single,
    /// IEEE binary64.
    Double,
}

impl Precision {
    /// The nearest float of this precision.
    #[inline(always)]
    pub fn round(self, x: f64) -> f64 {
        match self {
            Self::Single => f64::from(x as f32),
            Self::Double => x,
        }
    }

    /// The greatest finite float of this precision.
    pub(crate) fn greatest(self) -> f64 {
        match self {
            Self::Single => f32::MAX.into(),
            Self::Double => f64::MAX,
        }
    }
}

/// Splits a finite float into `mantissa × 2^exponent`, with the mantissa odd or zero.
pub(crate) fn decompose(x: f64) -> (i64, i32) {
    let (mantissa, exponent, sign) = num_traits::Float::integer_decode(x);
    if mantissa == 0 {
        return (0, 0);
    }
    let zeros = mantissa.trailing_zeros();
    (i64::from(sign) * (mantissa >> zeros) as i64, i32::from(exponent) + zeros as i32)
}

/// Every integer up to this size is a float.
pub const EXACT_RANGE: i64 = 1 << f64::MANTISSA_DIGITS;

/// Below this, [`round_to_word`] has an answer.
pub const WORD_RANGE: f64 = (1_u64 << 63) as f64;

/// The float of exactly this value, if the integer is in the range where all have one.
#[inline(always)]
pub fn exactly(x: i64) -> Option<f64> {
    (-EXACT_RANGE..=EXACT_RANGE).contains(&x).then_some(x as f64)
}

/// Rounds to an integer, if that fits a word. It avoids `f64::floor`, a library call on baseline
/// x86-64.
#[inline(always)]
pub fn round_to_word(rounding: Rounding, x: f64) -> Option<i64> {
    (x.abs() < WORD_RANGE).then(|| {
        let whole = x as i64;
        whole + rounding.correction(x - whole as f64, 0.0, 0.5, whole & 1 == 1)
    })
}

/// Rounds to a whole float of the same sign.
#[inline(always)]
pub fn round(rounding: Rounding, x: f64) -> f64 {
    round_to_word(rounding, x).map_or(x, |whole| (whole as f64).copysign(x))
}

/// `rem` or `mod` of the exact quotient, rounded once. A zero divisor gives a NaN.
#[inline]
pub fn exact_remainder(division: Division, x: f64, y: f64) -> f64 {
    exact_remainder_by(division, x, y, |x, y| x + y)
}

/// The same, where `add` does the one step that rounds.
#[inline]
pub(crate) fn exact_remainder_by(
    division: Division,
    x: f64,
    y: f64,
    add: impl FnOnce(f64, f64) -> f64,
) -> f64 {
    let remainder = truncated_remainder(x, y);
    let went_up = remainder != 0.0 && (remainder < 0.0) != (y < 0.0);
    if division == Division::Modulo && went_up { add(remainder, y) } else { remainder }
}

#[inline]
fn truncated_remainder(x: f64, y: f64) -> f64 {
    // Only for speed: the library's `fmod` takes a step for each bit of the quotient. Two normal
    // floats are integers in the divisor's last place, and most often fit 128 bits.
    const FRACTION: u64 = (1 << 52) - 1;
    let [(m, high), (n, low)] =
        [x, y].map(|it| (it.to_bits() & FRACTION | 1 << 52, it.abs().to_bits() >> 52));
    if (53..=high).contains(&low) && high - low <= 64 && high < 2047 {
        let rest = (u128::from(m) << (high - low)) % u128::from(n);
        return (rest as i64 as f64 * f64::from_bits((low - 52) << 52)).copysign(x);
    }
    if x.abs() < y.abs() { x } else { x % y }
}

/// `min` of two that are no NaNs. Taken both ways round it differs only in the sign of a zero, where
/// the negative one is the lesser.
#[inline(always)]
pub fn min(x: f64, y: f64) -> f64 {
    let lesser = |x: f64, y| if x < y { x } else { y };
    f64::from_bits(lesser(x, y).to_bits() | lesser(y, x).to_bits())
}

/// `max`, likewise.
#[inline(always)]
pub fn max(x: f64, y: f64) -> f64 {
    let greater = |x: f64, y| if x > y { x } else { y };
    f64::from_bits(greater(x, y).to_bits() & greater(y, x).to_bits())
}

/// `sign`.
#[inline(always)]
pub fn sign(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}

/// A function that makes floats of its operands and answers a float.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elementary {
    /// `sqrt/1`.
    Sqrt,
    /// `exp/1`.
    Exp,
    /// `log/1`.
    Log,
    /// `log2/1`.
    Log2,
    /// `log10/1`.
    Log10,
    /// `sin/1`.
    Sin,
    /// `cos/1`.
    Cos,
    /// `tan/1`.
    Tan,
    /// `asin/1`.
    Asin,
    /// `acos/1`.
    Acos,
    /// `atan/1`.
    Atan,
    /// `sinh/1`.
    Sinh,
    /// `cosh/1`.
    Cosh,
    /// `tanh/1`.
    Tanh,
    /// `asinh/1`.
    Asinh,
    /// `acosh/1`.
    Acosh,
    /// `atanh/1`.
    Atanh,
    /// `cot/1`.
    Cot,
    /// `erf/1`.
    Erf,
    /// `erfc/1`.
    Erfc,
    /// `lgamma/1`.
    LogGamma,
    /// `**/2`.
    Power,
    /// `log/2`.
    LogBase,
    /// `atan2/2`.
    Atan2,
    /// `nexttoward/2`.
    NextToward,
}

impl Elementary {
    /// Whether it runs off to infinity at these operands, or for `log/2` one of its logarithms does.
    pub(crate) fn has_pole_at(self, x: f64, y: f64) -> bool {
        match self {
            Self::Log | Self::Log2 | Self::Log10 | Self::Cot => x == 0.0,
            Self::Atanh => x.abs() == 1.0,
            Self::LogGamma => x <= 0.0 && x.fract() == 0.0,
            Self::Power => x == 0.0 && y < 0.0,
            Self::LogBase => x == 0.0 || x == 1.0 || y == 0.0,
            _ => false,
        }
    }

    /// Its value, or a NaN where the answer may depend on a flag, though it is finite.
    #[inline]
    pub fn under_any_flags(self, x: f64, y: f64) -> f64 {
        match self {
            Self::LogBase | Self::Atan2 if x == 0.0 => f64::NAN,
            Self::LogGamma if x < 0.0 => f64::NAN,
            _ => self.at(x, y),
        }
    }

    /// What IEEE 754 makes of it at `x`, or at `x` and `y` for the last four.
    #[inline]
    pub(crate) fn at(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Sqrt => x.sqrt(),
            Self::Exp => x.exp(),
            Self::Log => x.ln(),
            Self::Log2 => x.log2(),
            Self::Log10 => x.log10(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
            Self::Asinh => system_math::asinh(x),
            Self::Acosh => system_math::acosh(x),
            Self::Atanh => system_math::atanh(x),
            Self::Cot => x.tan().recip(),
            Self::Erf => system_math::erf(x),
            Self::Erfc => system_math::erfc(x),
            Self::LogGamma => system_math::lgamma(x),
            Self::NextToward if x < y => x.next_up(),
            Self::NextToward if x > y => x.next_down(),
            Self::NextToward => {
                if x == y {
                    y
                } else {
                    f64::NAN
                }
            }
            Self::Power => x.powf(y),
            Self::LogBase => y.ln() / x.ln(),
            Self::Atan2 => x.atan2(y),
        }
    }
}
