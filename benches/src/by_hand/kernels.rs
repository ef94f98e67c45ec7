//! The kernels as a Rust programmer would write them, checking kinds and overflow as the unit does.

use std::sync::LazyLock;

use num_integer::Integer;
use wamalu::{BigInt, Number};

use crate::Cell::{self, Float, Integer as Int};
use crate::Machine;

pub(crate) type Function = fn(&Machine, &[Cell; 2]) -> Option<Number>;

/// A [`Function`] whose S has this tag and whose I is an integer.
macro_rules! tagged {
    ($tag:ident, |$s:pat_param, $i:pat_param| $value:expr) => {
        |_, registers| match *registers {
            [$tag($s), Int($i)] => Number::try_from($value).ok(),
            _ => None,
        }
    };
}

#[allow(clippy::unnecessary_fallible_conversions, reason = "one macro serves integers and floats")]
pub(crate) fn function(kernel: &str) -> Function {
    match kernel {
        "increment" => tagged!(Int, |s, _| s.checked_add(1)?),
        "decrement" => tagged!(Int, |s, _| s.checked_sub(1)?),
        "sum" => tagged!(Int, |s, i| s.checked_add(i)?),
        "difference" => tagged!(Int, |s, i| s.checked_sub(i)?),
        "double" => tagged!(Int, |_, i| i.checked_mul(2)?),
        "half" => tagged!(Int, |_, i| i / 2),
        "parity" => tagged!(Int, |_, i| i.rem_euclid(2)),
        "drift" => tagged!(Float, |s, _| s + 0.25),
        "digit" => tagged!(Int, |_, i| i % 10),
        "largest" => tagged!(Int, |s, i| s.max(i)),
        "mask" => tagged!(Int, |_, i| i & 255),
        "decay" => tagged!(Float, |s, _| s * 0.99999),
        "minstd" => tagged!(Int, |s, _| s.checked_mul(48271)?.rem_euclid(2147483647)),
        "weekday" => tagged!(Int, |s, i| weekday(s, i)?),
        "divisions" => tagged!(Int, |s, i| divisions(s, i)?),
        "rounding" => tagged!(Int, |s, i| rounding(s, i as f64)?),
        "logistic" => tagged!(Float, |s, _| 3.7 * s * (1.0 - s)),
        "mulmod64" => tagged!(Int, |s, i| {
            (i128::from(s) * 6364136223846793005 + i128::from(i)).rem_euclid(9223372036854775783)
        }),
        "square512" => square512,
        "interest" => interest,
        "places" => places,
        "fractions" => fractions,
        "shifts" => tagged!(Int, |s, i| (s.checked_mul(32)? ^ s >> 3).checked_add(i)? & 1073741823),
        "clamp" => tagged!(Int, |s, i| {
            s.checked_add((i.rem_euclid(201) - 100).abs())?.checked_sub(50)?.clamp(-1000, 1000)
        }),
        "modulus" => tagged!(Int, |s, i| {
            s.checked_mul(31)?.checked_add(i)?.mod_floor(&Some(i % 1000 + 7).filter(|&d| d != 0)?)
        }),
        "newton" => tagged!(Float, |s, i| (s + (i as f64 + 1.0) / s) / 2.0),
        "damping" => tagged!(Float, |s, i| (s * -0.75 + i as f64 / 4096.0).abs().min(50.0) - 0.125),
        "lcg64" => |machine, registers| {
            let s = u64::try_from(machine.number(registers[0])).ok()?;
            Some(s.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407).into())
        },
        _ => panic!("{kernel} is not written by hand"),
    }
}

#[inline(always)]
fn weekday(s: i64, i: i64) -> Option<i64> {
    let days = s.checked_add(i)?.checked_add(i.div_euclid(4))?.checked_sub(i.div_euclid(100))?;
    let days = days.checked_add(i.div_euclid(400))?.checked_add(13 * (i.rem_euclid(12) + 4) / 5)?;
    Some(days.rem_euclid(7))
}

#[inline(always)]
fn divisions(s: i64, i: i64) -> Option<i64> {
    let first = i.checked_sub(5000)?.div_euclid(i.rem_euclid(13) + 1);
    let second = 5000_i64.checked_sub(i)? / (i.rem_euclid(7) + 2);
    let third = s.checked_sub(i)? % (i.rem_euclid(11) + 3);
    Some(s.checked_add(first)?.checked_add(second)?.checked_add(third)?.rem_euclid(1000003))
}

/// It rounds by conversion, since `f64::floor` is a library call on baseline x86-64.
#[inline(always)]
fn rounding(s: i64, i: f64) -> Option<i64> {
    let split = |x: f64| (x.abs() < 9e18).then_some((x as i64, x - x as i64 as f64));
    let round = split(i * 0.37 + 0.001)
        .map(|(n, rest)| n + i64::from(rest >= 0.5) - i64::from(rest < -0.5))?;
    let floor = split(i / -3.0).map(|(n, rest)| n - i64::from(rest < 0.0))?;
    let ceiling = split(i * 0.001).map(|(n, rest)| n + i64::from(rest > 0.0))?;
    let sum = s.checked_add(round)?.checked_add(floor)?.checked_add(ceiling)?;
    Some(sum.checked_add(split(i * -1.5)?.0)?.rem_euclid(1000003))
}

fn square512(machine: &Machine, registers: &[Cell; 2]) -> Option<Number> {
    static MODULUS: LazyLock<BigInt> = LazyLock::new(|| (BigInt::from(1) << 512) - 569);
    let (s, Int(i)) = (BigInt::try_from(machine.number(registers[0])).ok()?, registers[1]) else {
        return None;
    };
    Some((&s * &s + i).mod_floor(&MODULUS).into())
}

/// In cents.
fn interest(machine: &Machine, registers: &[Cell; 2]) -> Option<Number> {
    let ((cents, 2), Int(i)) = (machine.number(registers[0]).to_decimal_parts()?, registers[1])
    else {
        return None;
    };
    let scaled = cents.as_i64()?.checked_mul(10425)?.checked_add(i.checked_mul(10_000)?)?;
    let cents = scaled.checked_add(5000 * scaled.signum())? / 10_000;
    Some(Number::decimal(cents.rem_euclid(10_000_000), 2))
}

/// S is in cents, and positive.
fn places(machine: &Machine, registers: &[Cell; 2]) -> Option<Number> {
    let ((cents, 2), Int(i)) = (machine.number(registers[0]).to_decimal_parts()?, registers[1])
    else {
        return None;
    };
    let millionths = cents.as_i64()?.checked_mul(9875)?.checked_add(i.checked_mul(10_000)?)?;
    Some(Number::decimal(millionths.checked_add(5000)? / 10_000, 2))
}

/// Every denominator divides 105.
fn fractions(machine: &Machine, registers: &[Cell; 2]) -> Option<Number> {
    let ((above, below), Int(i)) =
        (machine.number(registers[0]).to_rational_parts()?, registers[1])
    else {
        return None;
    };
    let s = above.as_i64()?.checked_mul(105 / below.as_i64()?)?;
    Number::from_rational_parts(
        &i.checked_mul(6)?.checked_add(14)?.checked_sub(s)?.into(),
        &105.into(),
    )
}
