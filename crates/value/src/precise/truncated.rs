//! The elementary functions of floats, cut off toward zero with a note of whether anything was lost.
//! From that, a result can be rounded in any direction.

use dashu_float::round::mode::Zero;
use dashu_float::{FBig, FpResult, Repr};
use dashu_int::ops::Abs;

use crate::exact::foreign::from_ibig;
use crate::exact::{Decimal, Fraction, Ratio, Target, Unrounded};
use crate::float::{self, Elementary, Precision};
#[cfg(not(feature = "std"))]
use crate::system_math::Float;
use crate::{Context, Fault, FloatRounding, Sign};

type Binary = FBig<Zero>;
type Library = dashu_float::Context<Zero>;

/// Those of a float, and enough to round by.
const BITS: usize = 64;
/// The most bits with which a quotient of two functions is tried. `cot(x)` is as near as 2^-2048 to
/// `1/x`.
const MOST_BITS: usize = 4096;
/// Beyond this, `exp` and the hyperbolic functions round as they do here.
const SATURATED: f64 = 1000.0;

/// The function of two floats, rounded in a direction. One of a single operand ignores `y`.
pub(super) fn rounded(
    function: Elementary,
    x: f64,
    y: f64,
    target: Target,
    cx: &Context<'_>,
) -> Result<f64, Fault> {
    use Elementary::*;

    let nearest = function.at(x, y);
    if nearest.is_nan() || function.has_pole_at(x, y) {
        return Ok(nearest);
    }
    if [x, y].iter().any(|it| it.is_infinite() || *it == 0.0) {
        // A result here is exact, but for the multiples of π/4. Each is just beyond its nearest float.
        let is_inexact = matches!(function, Acos | Atan | Atan2) && nearest != 0.0;
        let beyond = || Unrounded { is_inexact, ..Unrounded::of_float(nearest) }.round(target);
        return Ok(if is_inexact { beyond() } else { nearest });
    }
    cx.poll()?;
    let (library, m) = (Library::new(BITS), &exactly(x));
    let saturated = &exactly(x.clamp(-SATURATED, SATURATED));
    let value = match function {
        Exp => library.exp(saturated, None),
        Sinh => library.sinh(saturated, None),
        Cosh => library.cosh(saturated, None),
        Tanh => library.tanh(saturated, None),
        Log => library.ln(m, None),
        Log2 => library.log2(m, None),
        Log10 => library.log10(m, None),
        Sin => library.sin(m, None),
        Cos => library.cos(m, None),
        Tan => library.tan(m, None),
        Asin => library.asin(m, None),
        Acos => library.acos(m, None),
        Atan => library.atan(m, None),
        Atan2 => library.atan2(m, &exactly(y), None),
        Asinh => library.asinh(m, None),
        Acosh => library.acosh(m, None),
        Atanh => library.atanh(m, None),
        Sqrt => return Ok(square_root(x, cx).round(target)),
        Power => return Ok(power(x, y, cx)?.round(target)),
        Cot => {
            let parts = |it: Library| [Ok(it.convert_int(1.into())), it.tan(m, None)];
            return quotient(parts, |_| Ok(false), target, cx);
        }
        LogBase if y == 1.0 => return Ok(nearest),
        LogBase => {
            let parts = |it: Library| [it.ln(&exactly(y), None), it.ln(m, None)];
            let is_logarithm = |it| Ok(exact_float(power(x, it, cx)?) == Some(y));
            return quotient(parts, is_logarithm, target, cx);
        }
        Erf | Erfc | LogGamma | NextToward => return Err(Fault::CannotRound),
    };
    Ok(unrounded(value)?.round(target))
}

/// The float is finite.
fn exactly(x: f64) -> Repr<2> {
    let (mantissa, exponent) = float::decompose(x);
    Repr::new(mantissa.into(), exponent as isize)
}

fn unrounded(result: FpResult<Binary>) -> Result<Unrounded, Fault> {
    let result = result.map_err(|_| Fault::CannotRound)?;
    let is_inexact = result.error_ref().is_some();
    let (significand, exponent) = result.value().into_repr().into_parts();
    Ok(Unrounded { is_inexact, ..from_ibig(&significand).times_power_of_two(exponent as i64) })
}

/// The float that it equals, if there is one.
fn exact_float(x: Unrounded) -> Option<f64> {
    let [low, high] = Target::both_ways(Precision::Double).map(|target| x.round(target));
    (low == high).then_some(low)
}

/// By the root of an integer, because the library reports some exact roots as inexact.
fn square_root(x: f64, cx: &Context<'_>) -> Unrounded {
    let Ratio { numerator, denominator } = Ratio::from_float(x);
    Fraction { numerator: Decimal::whole(numerator), denominator }.square_root(cx)
}

/// Both are finite and not zero, and the power is defined.
fn power(mut x: f64, mut y: f64, cx: &Context<'_>) -> Result<Unrounded, Fault> {
    let sign = Sign::minus_if(x < 0.0 && y % 2.0 != 0.0);
    x = x.abs();
    match y * x.log2() {
        _ if x == 1.0 => return Ok(Unrounded { sign, ..Unrounded::of_float(1.0) }),
        ..-1200.0 => return Ok(Unrounded::too_small(sign)),
        1200.0.. => return Ok(Unrounded::too_large(sign)),
        _ => {}
    }
    // If the power is rational, exact roots make the exponent whole. Only then can the library tell.
    while y.fract() != 0.0
        && let Some(root) = exact_float(square_root(x, cx))
    {
        (x, y) = (root, 2.0 * y);
    }
    Ok(Unrounded { sign, ..unrounded(Library::new(BITS).powf(&exactly(x), &exactly(y), None))? })
}

/// The quotient of two `parts` that are not zero. They are worked out more and more closely, until no
/// float lies between the quotient's bounds, or the quotient `is_exactly` the one that does.
fn quotient(
    parts: impl Fn(Library) -> [FpResult<Binary>; 2],
    is_exactly: impl Fn(f64) -> Result<bool, Fault>,
    target: Target,
    cx: &Context<'_>,
) -> Result<f64, Fault> {
    let mut bits = 2 * BITS;
    loop {
        let [above, below] = parts(Library::new(bits)).map(|it| it.map_err(|_| Fault::CannotRound));
        let (above, below) = (above?.value(), below?.value());
        let library = Library::new(bits);
        let middle = library.div(above.repr(), below.repr()).map_err(|_| Fault::CannotRound)?;
        // Each of three truncations is off by less than 2^(1 - bits) of its value.
        let middle = middle.value().with_precision(2 * bits).value();
        let error = middle.clone().abs() >> (bits as isize - 4);
        let [low, high] = [&middle - &error, &middle + &error].map(|it| {
            let (significand, exponent) = it.into_repr().into_parts();
            from_ibig(&significand).times_power_of_two(exponent as i64)
        });
        if low.round(target) == high.round(target) {
            return Ok(low.round(target));
        }
        let between = high.round(Target { rounding: FloatRounding::ToNegative, ..target });
        if is_exactly(between)? {
            return Ok(between);
        }
        if bits == MOST_BITS {
            return Err(Fault::CannotRound);
        }
        bits *= 2;
        cx.poll()?;
    }
}
