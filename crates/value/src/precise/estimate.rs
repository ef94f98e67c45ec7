//! Exponentials and logarithms of decimals, estimated to any number of digits.
//!
//! The work is in binary, where dashu-float is several times faster. Powers of ten are kept apart,
//! so that no binary exponent is huge.

use core::f64::consts::{LN_10, LOG2_10, LOG10_2};

use dashu_float::round::mode::HalfEven;
use dashu_float::{ConstCache, FBig, FpResult, Repr};
use dashu_int::IBig;

use crate::exact::foreign::{from_ibig, to_ibig};
use crate::exact::{Decimal, Int, WideDecimal};
#[cfg(not(feature = "std"))]
use crate::system_math::Float;
use crate::{Context, Fault};

type Binary = FBig<HalfEven>;

/// A number within 10<sup>−`NEAR_ONE`</sup> of 1 has its logarithm worked out from the difference.
const NEAR_ONE: i64 = 20;
/// The exponential of a number of more digits than this is past every decimal's scale.
const EXPONENT_DIGITS: i64 = 11;
/// Digits that are computed and not trusted. A logarithm can lose [`NEAR_ONE`] of them, and an
/// exponential [`EXPONENT_DIGITS`]. The rest cover the roundings of some twenty steps.
const GUARD_DIGITS: i64 = NEAR_ONE + EXPONENT_DIGITS + 6;
/// The precision of the first guess at a logarithm.
const GUESS_BITS: usize = 96;

/// The base of a logarithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    E,
    Two,
    Ten,
}

/// `value × 10^tens`.
pub(super) struct Estimate {
    value: Binary,
    tens: i64,
}

impl Estimate {
    pub(super) fn times(self, other: Self) -> Self {
        Self { value: self.value * other.value, tens: self.tens + other.tens }
    }

    /// Its logarithm to base 10, give or take 1.
    fn size(&self) -> i64 {
        let (bits, exponent) = (self.value.repr().digits(), self.value.repr().exponent());
        ((bits as f64 + exponent as f64) * LOG10_2).floor() as i64 + self.tens
    }
}

/// Makes estimates that are right to a number of digits.
pub(super) struct Estimator<'a> {
    digits: i64,
    binary: dashu_float::Context<HalfEven>,
    cx: &'a Context<'a>,
}

impl<'a> Estimator<'a> {
    pub(super) fn new(digits: u32, cx: &'a Context<'a>) -> Self {
        let digits = i64::from(digits);
        let bits = ((digits + GUARD_DIGITS) as f64 * LOG2_10) as usize;
        Self { digits, binary: dashu_float::Context::new(bits), cx }
    }

    /// Two decimals between which the true value lies.
    pub(super) fn bounds(&self, x: &Estimate) -> [WideDecimal; 2] {
        let scale = self.digits - x.size();
        let places = (scale + x.tens).max(0);
        let scaled = &x.value * IBig::from(10).pow(places as usize);
        let middle = from_ibig(&scaled.to_int().value());
        [-2, 2]
            .map(|it| WideDecimal { coefficient: middle.plus(&it.into()), scale: places - x.tens })
    }

    /// A decimal that is not zero, with a value from about 0.3 to 3.
    pub(super) fn of_decimal(&self, x: &Decimal<'_>) -> Result<Estimate, Fault> {
        let tens = (x.coefficient.log2() * LOG10_2).round() as i64;
        let dropped = x.coefficient.bits().saturating_sub(self.binary.precision() as u64);
        // The twos of 10^tens only cancel the bits that are dropped.
        let leading = to_ibig(&x.coefficient.shift_right(dropped));
        let leading = Repr::new(leading, (dropped as i64 - tens) as isize);
        let fives = self.step(|it| it.powi(&Repr::new(5.into(), 0), tens.into()))?;
        let value = self.step(|it| it.div(&leading, fives.repr()))?;
        Ok(Estimate { value, tens: tens - i64::from(x.scale) })
    }

    pub(super) fn exp(&self, x: &Estimate) -> Result<Estimate, Fault> {
        if x.size() >= EXPONENT_DIGITS {
            return Err(Fault::ScaleOutOfRange);
        }
        if self.is_negligible(x) {
            return Ok(Estimate { value: Binary::ONE, tens: 0 });
        }
        let x = self.written_out(x)?;
        let tens = (x.to_f64().value() / LN_10).round() as i64;
        let rest = x - self.ln_10() * tens;
        Ok(Estimate { value: self.step(|it| it.exp(rest.repr(), None))?, tens })
    }

    /// The logarithm of a positive number that is not 1.
    pub(super) fn logarithm(&self, base: Base, x: &Decimal<'_>) -> Result<Estimate, Fault> {
        let Estimate { value, tens } = self.natural_logarithm(x)?;
        let value = match base {
            Base::E => value,
            Base::Two => value / ConstCache::new().ln2(self.binary.precision()),
            Base::Ten => value / self.ln_10(),
        };
        Ok(Estimate { value, tens })
    }

    fn natural_logarithm(&self, x: &Decimal<'_>) -> Result<Estimate, Fault> {
        let Estimate { value, tens } = self.of_decimal(x)?;
        if tens == 0 {
            let excess = x.aligned(&Decimal::whole(Int::ONE), self.cx, |x, y| x.minus(y))?;
            self.cx.poll()?;
            let excess = self.of_decimal(&excess)?;
            if self.is_negligible(&excess) {
                // The next term of the series is as much smaller again.
                return Ok(excess);
            }
            if excess.size() < -NEAR_ONE {
                return Ok(Estimate { value: self.ln_1p(self.written_out(&excess)?)?, tens });
            }
        }
        // ln x = guess + ln(x / e^guess), and so near to 1 the series is short.
        let rough = value.clone().with_precision(GUESS_BITS).value();
        let guess = self.step(|_| rough.context().ln(rough.repr(), None))?;
        let excess = value / self.step(|it| it.exp(guess.repr(), None))? - Binary::ONE;
        Ok(Estimate { value: guess + self.ln_1p(excess)? + self.ln_10() * tens, tens: 0 })
    }

    /// `ln(1 + x)` for a small x.
    fn ln_1p(&self, x: Binary) -> Result<Binary, Fault> {
        if x >= Binary::ZERO {
            return self.step(|it| it.ln_1p(x.repr(), None));
        }
        // Only for speed: below 1 the library doubles its precision, so this takes the reciprocal.
        let excess = -&x / (Binary::ONE + &x);
        Ok(-self.step(|it| it.ln_1p(excess.repr(), None))?)
    }

    /// Whether it is lost beside 1.
    fn is_negligible(&self, x: &Estimate) -> bool {
        x.size() < -(self.digits + GUARD_DIGITS)
    }

    /// Its whole value in binary. It is neither huge nor negligible.
    fn written_out(&self, x: &Estimate) -> Result<Binary, Fault> {
        Ok(&x.value * self.step(|it| it.powi(&Repr::new(10.into(), 0), x.tens.into()))?)
    }

    fn ln_10(&self) -> Binary {
        ConstCache::new().ln10(self.binary.precision())
    }

    /// One call of the library, unless the host wants to stop. Operators work to their operands'
    /// precision, so the result is given the full one, which an exact result may lack.
    fn step(
        &self,
        call: impl FnOnce(dashu_float::Context<HalfEven>) -> FpResult<Binary>,
    ) -> Result<Binary, Fault> {
        self.cx.poll()?;
        let value = call(self.binary).map_err(|_| Fault::CannotRound)?.value();
        Ok(value.with_precision(self.binary.precision()).value())
    }
}
