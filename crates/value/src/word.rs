//! Integer arithmetic in one machine word. `None` means that the answer is not a word: it is too
//! large, or an error.

use core::fmt::Debug;
use core::hint::cold_path;
use core::num::{NonZeroU64, NonZeroU128};

use num_integer::Integer;
use num_traits::{CheckedRem, PrimInt, Signed};

use crate::{Division, Rounding};

/// A machine integer: `i64` or `i128`.
pub trait Word:
    PrimInt + Signed + Integer + CheckedRem + From<i64> + Into<i128> + Debug + Send + Sync + 'static
{
    /// Its width.
    const BITS: u32;

    /// Its low 64 bits.
    fn low_half(self) -> i64;

    /// The word that holds a float's bits.
    #[inline(always)]
    fn holding_float(x: f64) -> Self {
        (x.to_bits() as i64).into()
    }

    /// The float whose bits it holds.
    #[inline(always)]
    fn held_float(self) -> f64 {
        f64::from_bits(self.low_half() as u64)
    }

    /// The word of this value, if it fits.
    #[inline(always)]
    fn fitting(value: i128) -> Option<Self> {
        num_traits::cast(value)
    }
}

impl Word for i64 {
    const BITS: u32 = Self::BITS;

    #[inline(always)]
    fn low_half(self) -> i64 {
        self
    }
}

impl Word for i128 {
    const BITS: u32 = Self::BITS;

    #[inline(always)]
    fn low_half(self) -> i64 {
        self as i64
    }
}

/// `+`.
#[inline(always)]
pub fn add<W: Word>(x: W, y: W) -> Option<W> {
    x.checked_add(&y)
}

/// `-`.
#[inline(always)]
pub fn subtract<W: Word>(x: W, y: W) -> Option<W> {
    x.checked_sub(&y)
}

/// `*`.
#[inline(always)]
pub fn multiply<W: Word>(x: W, y: W) -> Option<W> {
    x.checked_mul(&y)
}

/// `//`, `div`, `rem` or `mod`.
#[inline(always)]
pub fn divide<W: Word>(division: Division, x: W, y: W) -> Option<W> {
    // Only for speed: short operands without signs divide sooner, and need no correction.
    if (x | y) >> 32 == W::zero() {
        let (x, y) = (x.low_half() as u32, y.low_half() as u32);
        let result = if division.is_quotient() { x.checked_div(y) } else { x.checked_rem(y) };
        return Some(i64::from(result?).into());
    }
    // Likewise for a wide dividend, where signs cost the library call most of its time.
    if W::BITS > 64 && !(x | y).is_negative() {
        let (x, y) = (x.into() as u128, y.into() as u128);
        return W::fitting(
            if division.is_quotient() { x.checked_div(y) } else { x.checked_rem(y) }? as i128,
        );
    }
    let quotient = x.checked_div(&y)?;
    // One 128-bit division is a library call, so do not ask for a second.
    let remainder = if W::BITS > 64 { x - quotient * y } else { x % y };
    // Truncation went up, not down, exactly when the remainder and the divisor differ in sign.
    let went_up = !remainder.is_zero() & (remainder ^ y).is_negative();
    Some(match division {
        Division::Quotient => quotient,
        Division::Remainder => remainder,
        Division::FlooredQuotient => quotient - i64::from(went_up).into(),
        Division::Modulo => remainder + if went_up { y } else { W::zero() },
    })
}

/// `<<`. A negative count shifts the other way.
#[inline(always)]
pub fn shift_left<W: Word>(x: W, count: W) -> Option<W> {
    if count.is_negative() { Some(down(x, negate(count)?)) } else { up(x, count) }
}

/// `>>`. A negative count shifts the other way.
#[inline(always)]
pub fn shift_right<W: Word>(x: W, count: W) -> Option<W> {
    if count.is_negative() { up(x, negate(count)?) } else { Some(down(x, count)) }
}

#[inline(always)]
fn up<W: Word>(x: W, count: W) -> Option<W> {
    let count = count.to_usize().filter(|&count| count < W::BITS as usize)?;
    let shifted = x << count;
    (shifted >> count == x).then_some(shifted)
}

#[inline(always)]
fn down<W: Word>(x: W, count: W) -> W {
    x >> count.min(i64::from(W::BITS - 1).into()).low_half() as usize
}

#[inline(always)]
fn negate<W: Word>(x: W) -> Option<W> {
    subtract(W::zero(), x)
}

/// `abs`.
#[inline(always)]
pub fn abs<W: Word>(x: W) -> Option<W> {
    Some(x.max(negate(x)?))
}

/// `gcd`.
#[inline]
pub fn gcd<W: Word>(x: W, y: W) -> Option<W> {
    let (x, y) = (abs(x)?, abs(y)?);
    let (Some(x), Some(y)) = (x.to_u64(), y.to_u64()) else { return Some(x.gcd(&y)) };
    // One division takes the place of the many halvings that a long operand beside a short one needs.
    let (long, short) = (x.max(y), x.min(y));
    W::fitting(
        if short == 1 { 1 } else { long.checked_rem(short).map_or(long, |rest| short.gcd(&rest)) }
            .into(),
    )
}

/// `^`.
#[inline]
pub fn power<W: Word>(base: W, exponent: W) -> Option<W> {
    let exponent = exponent.to_usize()?;
    // Only for speed: an alternating series takes `(-1) ^ N` for every N.
    num_traits::checked_pow(base, if base == -W::one() { exponent % 2 } else { exponent })
}

/// `powm`, if the base is not negative and all three fit 64 bits.
pub fn power_modulo<W: Word>(base: W, exponent: W, modulus: W) -> Option<W> {
    #[inline(always)]
    fn by_squaring(mut square: u64, mut exponent: u64, product: impl Fn(u64, u64) -> u64) -> u64 {
        let mut power = product(1, 1);
        while exponent > 0 {
            power = if exponent & 1 == 1 { product(power, square) } else { power };
            (square, exponent) = (product(square, square), exponent >> 1);
        }
        power
    }

    let (exponent, modulus) = (exponent.to_u64()?, NonZeroU64::new(modulus.to_u64()?)?);
    let base = base.to_u64()? % modulus;
    // Only for speed: a product that fits a word is divided sooner.
    let power = if modulus.get() >> 32 == 0 {
        by_squaring(base, exponent, |x, y| x * y % modulus)
    } else {
        let modulus = NonZeroU128::from(modulus);
        by_squaring(base, exponent, |x, y| (u128::from(x) * u128::from(y) % modulus) as u64)
    };
    W::fitting(power.into())
}

/// A rational in lowest terms, with a positive denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SmallRatio {
    /// It carries the sign.
    pub numerator: i64,
    /// 1 for an integer.
    pub denominator: i64,
}

impl SmallRatio {
    /// `+`, or `-` for a `sign` of −1.
    #[inline(always)]
    pub fn plus(self, sign: i64, other: Self) -> Option<Self> {
        let (own, others) = (
            multiply(self.numerator, other.denominator)?,
            multiply(other.numerator, sign * self.denominator)?,
        );
        Self::reduced(add(own, others)?, multiply(self.denominator, other.denominator)?)
    }

    /// `*`.
    #[inline(always)]
    pub fn times(self, other: Self) -> Option<Self> {
        Self::reduced(
            multiply(self.numerator, other.numerator)?,
            multiply(self.denominator, other.denominator)?,
        )
    }

    /// `rdiv`.
    #[inline(always)]
    pub fn over(self, other: Self) -> Option<Self> {
        let numerator = other.denominator * other.numerator.signum();
        self.times(Self { numerator, denominator: abs(other.numerator).filter(|&it| it != 0)? })
    }

    #[inline(always)]
    fn reduced(numerator: i64, denominator: i64) -> Option<Self> {
        Some(match gcd(numerator, denominator)? {
            1 => Self { numerator, denominator },
            common => Self {
                numerator: numerator.checked_div(common)?,
                denominator: denominator.checked_div(common)?,
            },
        })
    }
}

/// Division by a constant of at least 2, done as a multiplication (Granlund and Montgomery).
///
/// For a divisor d with 2<sup>s</sup> < d ≤ 2<sup>s+1</sup>, the multiplier m is the least integer
/// above 2<sup>64+s</sup> / d, so m × d = 2<sup>64+s</sup> + e with 0 < e ≤ d. The product then
/// overshoots n / d by n × e / (d × 2<sup>64+s</sup>), which cannot reach the next integer while
/// n × e < 2<sup>64+s</sup>. That holds for all n ≤ 2<sup>63</sup> but n = 2<sup>63</sup> with
/// d = 2<sup>s+1</sup>, where n / d is whole and the overshoot of 1 / d is harmless.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reciprocal {
    /// With [`shift`](Self::shift): `n / divisor` is `n * multiplier >> 64 >> shift` for every
    /// `n` from 0 to 2<sup>63</sup>.
    pub multiplier: u64,
    /// See [`multiplier`](Self::multiplier).
    pub shift: u8,
}

impl Reciprocal {
    /// The reciprocal of `divisor`, if that is at least 2.
    #[inline]
    pub fn of(divisor: i64) -> Option<Self> {
        let shift = divisor.checked_sub(1)?.checked_ilog2()?;
        let multiplier = (1 << (64 + shift)) / divisor as u128 + 1;
        Some(Self { multiplier: multiplier as u64, shift: shift as u8 })
    }

    /// What [`divide`] answers, for the divisor that this was made from.
    #[inline(always)]
    pub fn divide(self, division: Division, x: i64, divisor: i64) -> i64 {
        let unsigned = |n: u64| {
            let high = (u128::from(n) * u128::from(self.multiplier)) >> 64;
            (high as u64).wrapping_shr(self.shift.into()) as i64
        };
        let quotient = if x >= 0 {
            // Only for speed: a branch takes the signs out of a chain of dependent steps.
            unsigned(x as u64)
        } else if division.rounding() == Rounding::Down {
            cold_path();
            // For a negative x, floor(x / d) = !(!x / d).
            !unsigned(!x as u64)
        } else {
            cold_path();
            -unsigned(x.unsigned_abs())
        };
        if division.is_quotient() {
            quotient
        } else {
            x.wrapping_sub(quotient.wrapping_mul(divisor))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Division::*;
    use super::*;

    #[test]
    fn a_reciprocal_divides_as_the_hardware_does() {
        let edges = || (0..63).flat_map(|bit| [-1, 0, 1, 3].map(|offset| (1_i64 << bit) + offset));
        for divisor in edges().chain([7, 100, 1_000_003, i64::MAX]).filter(|&d| d >= 2) {
            let reciprocal = Reciprocal::of(divisor).unwrap();
            let last_multiple = i64::MAX / divisor * divisor;
            let dividends = edges().chain([last_multiple - 1, last_multiple, i64::MAX]);
            for x in dividends.flat_map(|x| [x, -x, !x]) {
                for division in [Quotient, FlooredQuotient, Remainder, Modulo] {
                    let by_reciprocal = reciprocal.divide(division, x, divisor);
                    assert_eq!(Some(by_reciprocal), divide(division, x, divisor), "{x} {divisor}");
                }
            }
        }
    }

    #[test]
    fn small_divisors_have_no_reciprocal() {
        assert_eq!([i64::MIN, -2, 0, 1].map(Reciprocal::of), [None; 4]);
    }

    #[test]
    fn a_shift_notices_lost_bits() {
        assert_eq!(shift_left(1_i64, 62), Some(1 << 62));
        assert_eq!(shift_left(-1_i64, 63), Some(i64::MIN));
        assert_eq!(shift_left(1_i64, 63), None);
        assert_eq!(shift_right(-5_i64, i64::MAX), Some(-1));
    }
}
