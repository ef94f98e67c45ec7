//! Rationals. Each operation cancels what it can before it multiplies, so a greatest common divisor
//! is taken of operands and never of their products (Knuth, 4.5.1).

use core::cmp::Ordering;

use super::decimal::{bits_of_power_of_ten, power_of_ten};
use super::{Decimal, Int, Target};
use crate::float::{self, Precision};
#[cfg(not(feature = "std"))]
use crate::system_math::Float;
use crate::{Context, Division, Fault, Rounding};

/// In lowest terms, with a positive denominator.
#[derive(Clone, Debug)]
pub(crate) struct Ratio<'a> {
    pub(crate) numerator: Int<'a>,
    pub(crate) denominator: Int<'a>,
}

/// Both, divided by their greatest common divisor, and then that. They are not both zero.
#[inline]
fn cancel<'b>(
    x: &'b Int<'_>,
    y: &'b Int<'_>,
    cx: &Context<'_>,
) -> (Int<'b>, Int<'b>, Int<'static>) {
    match x.gcd(y, cx) {
        Int::Small(1) => (x.borrowed(), y.borrowed(), Int::ONE),
        common => (
            x.divide(Division::Quotient, &common, cx),
            y.divide(Division::Quotient, &common, cx),
            common,
        ),
    }
}

impl<'a> Ratio<'a> {
    #[inline]
    pub(crate) fn whole(numerator: Int<'a>) -> Self {
        Self { numerator, denominator: Int::ONE }
    }

    /// The denominator is not zero.
    #[inline]
    pub(crate) fn reduced(
        numerator: &Int<'_>,
        denominator: &Int<'_>,
        cx: &Context<'_>,
    ) -> Ratio<'static> {
        let (numerator, denominator, _) = cancel(numerator, denominator, cx);
        Ratio { numerator: denominator.into_owned(), denominator: numerator.into_owned() }
            .reciprocal()
    }

    /// A decimal divided by an integer that is not zero, unless a part is sure to pass the limit.
    pub(crate) fn of_decimal(
        x: &Decimal<'_>,
        divisor: &Int<'_>,
        cx: &Context<'_>,
    ) -> Result<Ratio<'static>, Fault> {
        if x.scale == 0 || x.coefficient.is_zero() {
            return Ok(Self::reduced(&x.coefficient, divisor, cx));
        }
        let (digits, other) =
            (x.scale.unsigned_abs(), if x.scale > 0 { &x.coefficient } else { divisor });
        cx.limits.allow_bits(bits_of_power_of_ten(digits).saturating_sub(other.bits()))?;
        let power = power_of_ten(digits, cx);
        Ok(if x.scale > 0 {
            Self::reduced(&x.coefficient, &divisor.times(&power, cx), cx)
        } else {
            Self::reduced(&x.coefficient.times(&power, cx), divisor, cx)
        })
    }

    /// The numerator of a decimal whose scale is positive, however large that is.
    pub(crate) fn numerator_of_decimal(x: &Decimal<'_>, cx: &Context<'_>) -> Int<'static> {
        // A coefficient has fewer twos than bits, and fewer than half as many fives.
        let (places, bits) = (u64::from(x.scale.unsigned_abs()), x.coefficient.bits());
        let fives = Int::Small(5).power(places.min(bits / 2) as u32, cx);
        Self::reduced(&x.coefficient, &fives.shift_left(places.min(bits)), cx).numerator
    }

    /// A finite float's exact value.
    pub(crate) fn from_float(x: f64) -> Self {
        let (mantissa, exponent) = float::decompose(x);
        let shifted = |x: Int<'_>, count: i32| x.shift_left(count.max(0) as u64);
        Self {
            numerator: shifted(mantissa.into(), exponent),
            denominator: shifted(Int::ONE, -exponent),
        }
    }

    /// It is not zero.
    #[inline]
    pub(crate) fn reciprocal(self) -> Self {
        let Self { numerator, denominator } = self;
        if numerator.is_negative() {
            Self { numerator: -denominator, denominator: -numerator }
        } else {
            Self { numerator: denominator, denominator: numerator }
        }
    }

    #[inline]
    pub(crate) fn negated(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }

    #[inline]
    pub(crate) fn plus(&self, other: &Ratio<'_>, cx: &Context<'_>) -> Ratio<'static> {
        let (own, others, common) = cancel(&self.denominator, &other.denominator, cx);
        let sum = self.numerator.times(&others, cx).plus(&other.numerator.times(&own, cx));
        // Only what the denominators share can divide the sum.
        let (numerator, common, _) = cancel(&sum, &common, cx);
        Ratio {
            numerator: numerator.into_owned(),
            denominator: own.times(&others, cx).times(&common, cx),
        }
    }

    #[inline]
    pub(crate) fn times(
        &self,
        other: &Ratio<'_>,
        cx: &Context<'_>,
    ) -> Result<Ratio<'static>, Fault> {
        let (a, d, _) = cancel(&self.numerator, &other.denominator, cx);
        let (c, b, _) = cancel(&other.numerator, &self.denominator, cx);
        Ok(Ratio { numerator: a.times_within(&c, cx)?, denominator: b.times_within(&d, cx)? })
    }

    pub(crate) fn round(&self, rounding: Rounding, cx: &Context<'_>) -> Int<'static> {
        self.numerator.divide_rounding(rounding, &self.denominator, cx)
    }

    /// Whether its decimal digits end within this many places.
    pub(crate) fn ends_within(&self, places: u64, cx: &Context<'_>) -> bool {
        // The denominator must be a power of two times a power of five.
        let twos = self.denominator.trailing_zeros();
        let odd = self.denominator.shift_right(twos);
        let fives = ((odd.bits() - 1) as f64 / 5_f64.log2()).ceil() as u32;
        twos.max(fives.into()) <= places && odd == Int::from(5).power(fives, cx)
    }

    /// The first convergent that rounds to a float, where the terms of its continued fraction are
    /// worked out in floats. They may drift so far that none does before its own exact value.
    pub(crate) fn convergent_in_floats(x: f64) -> Ratio<'static> {
        let (cx, exact, mut rest) = (&Context::plain(), Ratio::from_float(x), x.abs());
        let [mut older, mut newer] = Self::FIRST_CONVERGENTS;
        while rest.is_finite() && newer.denominator < exact.denominator {
            let next = older.toward(&newer, &Ratio::from_float(rest.floor()).numerator, cx);
            if next.numerator.ratio(&next.denominator, Target::nearest(Precision::Double), cx)
                == x.abs()
            {
                return if x < 0.0 { next.negated() } else { next };
            }
            (older, newer, rest) = (newer, next, rest.fract().recip());
        }
        exact
    }

    /// What every continued fraction starts from.
    const FIRST_CONVERGENTS: [Ratio<'static>; 2] = [
        Ratio { numerator: Int::ZERO, denominator: Int::ONE },
        Ratio { numerator: Int::ONE, denominator: Int::ZERO },
    ];

    /// This many steps from one convergent toward the next. A whole term gives the one after that.
    fn toward(&self, next: &Ratio<'_>, steps: &Int<'_>, cx: &Context<'_>) -> Ratio<'static> {
        Ratio {
            numerator: self.numerator.plus(&next.numerator.times(steps, cx)),
            denominator: self.denominator.plus(&next.denominator.times(steps, cx)),
        }
    }

    /// The fraction of least terms that rounds to a float which is not whole.
    pub(crate) fn simplest(x: f64, precision: Precision) -> Ratio<'static> {
        let (cx, mut rest) = (&Context::plain(), Ratio::from_float(x.abs()));
        let [mut older, mut newer] = Self::FIRST_CONVERGENTS;
        loop {
            let (term, remainder) = rest.numerator.div_rem(&rest.denominator, cx);
            // These approach the float from one side, and the last is the next convergent.
            let between = |steps: &Int<'_>| older.toward(&newer, steps, cx);
            let is_close = |it: &Ratio<'_>| {
                it.numerator.ratio(&it.denominator, Target::nearest(precision), cx) == x.abs()
            };
            let next = between(&term);
            if is_close(&next) {
                let (mut too_few, mut enough) = (Int::ZERO, term);
                while enough.minus(&too_few) > Int::ONE {
                    let middle = too_few.plus(&enough).shift_right(1);
                    let end = if is_close(&between(&middle)) { &mut enough } else { &mut too_few };
                    *end = middle;
                }
                return if x < 0.0 { between(&enough).negated() } else { between(&enough) };
            }
            (older, newer) = (newer, next);
            rest = Ratio { numerator: rest.denominator, denominator: remainder };
        }
    }
}

/// Any exact number, as a decimal over a positive integer. Unlike a [`Ratio`], it never has to write
/// out a power of ten.
pub(crate) struct Fraction<'a> {
    pub(crate) numerator: Decimal<'a>,
    pub(crate) denominator: Int<'a>,
}

impl Fraction<'_> {
    /// Both numerators over the product of the denominators.
    #[inline]
    pub(crate) fn cross(
        &self,
        other: &Fraction<'_>,
        cx: &Context<'_>,
    ) -> (Decimal<'static>, Decimal<'static>) {
        let times = |x: &Decimal<'_>, by| Decimal {
            coefficient: x.coefficient.times(by, cx),
            scale: x.scale,
        };
        (times(&self.numerator, &other.denominator), times(&other.numerator, &self.denominator))
    }

    pub(crate) fn compare(&self, other: &Fraction<'_>, cx: &Context<'_>) -> Ordering {
        let (x, y) = self.cross(other, cx);
        x.compare(&y, cx)
    }

    /// The divisor is not zero.
    #[inline]
    pub(crate) fn over(
        &self,
        divisor: &Fraction<'_>,
        cx: &Context<'_>,
    ) -> Result<Ratio<'static>, Fault> {
        let (x, y) = self.cross(divisor, cx);
        // A difference that saturates is past every limit all the same.
        Ratio::of_decimal(
            &Decimal { scale: x.scale.saturating_sub(y.scale), ..x },
            &y.coefficient,
            cx,
        )
    }

    /// The multiple of 10<sup>−`places`</sup> that it rounds to, in those units.
    pub(crate) fn round_to_places(
        &self,
        rounding: Rounding,
        places: i64,
        cx: &Context<'_>,
    ) -> Result<Int<'static>, Fault> {
        let scale = (i64::from(self.numerator.scale) - places)
            .clamp(-i64::from(i32::MAX), i32::MAX.into()) as i32;
        let x = Decimal { coefficient: self.numerator.coefficient.borrowed(), scale };
        let divisor = Decimal::whole(self.denominator.borrowed());
        if x.coefficient.is_zero() || divisor.dwarfs(&x, 1) {
            return Ok(rounding.of_less_than_half(x.coefficient.signum()).into());
        }
        if x.dwarfs(&divisor, cx.limits.max_bits()) {
            return Err(Fault::TooManyBits);
        }
        let scale = scale.max(0);
        Ok(x.coefficient_at(scale, cx).divide_rounding(
            rounding,
            &divisor.coefficient_at(scale, cx),
            cx,
        ))
    }
}
