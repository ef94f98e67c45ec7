//! Operations on floats, rounded in a direction, so that the result is a bound on the true one.
//!
//! An operand that no float equals lies between two. The operation is tried on both, because to round
//! the operand in the result's direction would give no bound on `1.0 - 1r3`.

use core::cmp::Ordering;

use smallvec::SmallVec;

use super::estimate::{Base, Estimator};
use super::truncated;
use crate::exact::{Decimal, Fraction, Int, Ratio, Target};
use crate::float::{self, Elementary, Precision};
#[cfg(not(feature = "std"))]
use crate::system_math::Float;
use crate::{Context, Fault, FloatRounding, Number};

/// One of the four basic operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Basic {
    #[inline(always)]
    fn nearest(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => x * y,
            Self::Divide => x / y,
        }
    }

    /// What IEEE 754 gives for two floats of this precision, in the direction of the flags.
    #[inline(always)]
    pub(crate) fn of_floats(self, precision: Precision, x: f64, y: f64, cx: &Context<'_>) -> f64 {
        let target = Target::of(precision, cx);
        if target.is_directed() {
            self.directed(x, y, target, cx)
        } else {
            precision.round(self.nearest(x, y))
        }
    }

    /// The same for two numbers that have been `widened`. A bound needs the numbers themselves.
    #[inline(always)]
    pub(crate) fn of_numbers(
        self,
        precision: Precision,
        numbers: [&Number; 2],
        widened: [f64; 2],
        cx: &Context<'_>,
    ) -> f64 {
        if cx.flags.rounds_to_nearest() {
            return self.nearest(widened[0], widened[1]);
        }
        self.bound(numbers, Target::of(precision, cx), cx)
    }

    #[cold]
    fn bound(self, numbers: [&Number; 2], target: Target, cx: &Context<'_>) -> f64 {
        let [xs, ys] = numbers.map(|it| neighbours(it, target.precision, cx));
        // A zero or an infinity beside a number is not that number, so a NaN from it says nothing.
        let results = corners(xs, ys).map(|(x, y)| self.directed(x, y, target, cx));
        outermost(results.filter(|it| !it.is_nan()), target)
    }

    #[cold]
    fn directed(self, x: f64, y: f64, target: Target, cx: &Context<'_>) -> f64 {
        if !x.is_finite() || !y.is_finite() || self == Self::Divide && y == 0.0 {
            return self.nearest(x, y);
        }
        let [(a, b), (c, d)] =
            [x, y].map(Ratio::from_float).map(|it| (it.numerator, it.denominator));
        let (numerator, denominator) = match self {
            Self::Add => (a.times(&d, cx).plus(&c.times(&b, cx)), b.times(&d, cx)),
            Self::Subtract => (a.times(&d, cx).minus(&c.times(&b, cx)), b.times(&d, cx)),
            Self::Multiply => (a.times(&c, cx), b.times(&d, cx)),
            Self::Divide => (a.times(&d, cx), b.times(&c, cx)),
        };
        match self {
            _ if !numerator.is_zero() => numerator.ratio(&denominator, target, cx),
            // Only downward does `x - x` give a negative zero.
            Self::Add | Self::Subtract if target.rounding == FloatRounding::ToNegative => {
                -self.nearest(-x, -y)
            }
            _ => self.nearest(x, y),
        }
    }
}

/// A function of numbers as floats, rounded to the target. One of a single operand has it as both.
#[cold]
pub(crate) fn elementary(
    function: Elementary,
    numbers: [&Number; 2],
    target: Target,
    cx: &Context<'_>,
) -> Result<f64, Fault> {
    use Elementary::*;

    if matches!(function, Erf | Erfc | LogGamma) {
        return Err(Fault::CannotRound);
    }
    let [xs, ys] = numbers.map(|it| neighbours(it, Precision::Double, cx));
    let is_binary = matches!(function, Power | LogBase | Atan2);
    let operands = corners(xs, ys).filter(|(x, y)| is_binary || x.to_bits() == y.to_bits());
    let results = operands.map(|(x, y)| truncated::rounded(function, x, y, target, cx));
    let results = results.collect::<Result<SmallVec<[f64; 4]>, _>>()?;

    // The results at the ends bound those between, unless the function turns or has a pole there.
    let is_unbounded = match function {
        // Over a shorter stretch, a turning point is too flat to reach another float.
        Sin | Cos | Tan | Cot if xs[1] - xs[0] > 1.0 / f64::from(1 << 26) => true,
        Tan | Cot | LogBase => {
            results.iter().any(|&it| it > 1.0) && results.iter().any(|&it| it < -1.0)
        }
        Power => xs[0] < 0.0 && ys[0] != ys[1],
        _ => false,
    };
    match outermost(results.into_iter(), target) {
        bound if is_unbounded && !bound.is_nan() => Err(Fault::CannotRound),
        bound => Ok(bound),
    }
}

/// The floats on each side of a number, or twice the one that equals it.
fn neighbours(x: &Number, precision: Precision, cx: &Context<'_>) -> [f64; 2] {
    Target::both_ways(precision).map(|target| x.value().round_to(target, cx))
}

/// Each distinct pair of one of `xs` and one of `ys`.
fn corners(xs: [f64; 2], ys: [f64; 2]) -> impl Iterator<Item = (f64, f64)> {
    let distinct = |ends: [f64; 2]| ends.into_iter().take(if ends[0] < ends[1] { 2 } else { 1 });
    distinct(xs).flat_map(move |x| distinct(ys).map(move |y| (x, y)))
}

/// The result that lies furthest in the target's direction, or a NaN if there is one.
fn outermost(results: impl Iterator<Item = f64>, target: Target) -> f64 {
    let further = |x: f64, y: f64| match target.rounding {
        _ if x.is_nan() || y.is_nan() => f64::NAN,
        FloatRounding::ToPositive => float::max(x, y),
        FloatRounding::ToNegative => float::min(x, y),
        _ if x.is_sign_negative() != y.is_sign_negative() => 0.0,
        _ => float::min(x.abs(), y.abs()).copysign(x),
    };
    results.reduce(further).unwrap_or(f64::NAN)
}

/// The logarithm of a positive exact number that is no normal float.
#[cold]
pub(crate) fn logarithm_beyond_floats(
    base: Base,
    x: &Fraction<'_>,
    target: Target,
    cx: &Context<'_>,
) -> Result<f64, Fault> {
    const DIGITS: u32 = 60;
    let quotient = if x.denominator == Int::ONE {
        x.numerator.borrowed()
    } else {
        x.numerator.quotient_to_digits(&Decimal::whole(x.denominator.borrowed()), DIGITS + 5, cx)?
    };
    cx.poll()?;
    let estimator = Estimator::new(DIGITS, cx);
    let [low, high] = estimator.bounds(&estimator.logarithm(base, &quotient)?);
    let one = Decimal::whole(Int::ONE);
    let [low, high] = [low.narrow()?, high.narrow()?].map(|it| it.ratio(&one, target, cx));
    // Where a float lies between the bounds it is most likely whole, and then a power settles it.
    let whole = low.round();
    if low != high
        && (whole == low || whole == high)
        && let Some(power) = exact_power(base, whole as i64, cx)
    {
        return Ok(match x.compare(&power, cx) {
            Ordering::Less => low,
            Ordering::Equal => whole,
            Ordering::Greater => high,
        });
    }
    Ok(outermost([low, high].into_iter(), target))
}

/// A power of the base, if that is exact and within the limit.
fn exact_power(base: Base, exponent: i64, cx: &Context<'_>) -> Option<Fraction<'static>> {
    let twos = |count: i64| Int::ONE.shift_left(count.max(0) as u64);
    match base {
        Base::E => None,
        Base::Two => (exponent.unsigned_abs() <= cx.limits.max_bits()).then(|| Fraction {
            numerator: Decimal::whole(twos(exponent)),
            denominator: twos(-exponent),
        }),
        Base::Ten => {
            let numerator = Decimal { coefficient: Int::ONE, scale: (-exponent).try_into().ok()? };
            Some(Fraction { numerator, denominator: Int::ONE })
        }
    }
}
