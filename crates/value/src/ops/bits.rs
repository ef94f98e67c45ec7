//! The operations on integers alone, seen as endless two's complement.

use super::Answer;
use super::basic::product;
use crate::exact::Int;
use crate::{Division, Fault, Number, Rules, Sign};

/// `X /\ Y`.
pub fn and(x: &Number, y: &Number, rules: &Rules) -> Answer {
    bitwise(|m, n| m & n, x, y, rules)
}

/// `X \/ Y`.
pub fn or(x: &Number, y: &Number, rules: &Rules) -> Answer {
    bitwise(|m, n| m | n, x, y, rules)
}

/// `X xor Y`.
pub fn xor(x: &Number, y: &Number, rules: &Rules) -> Answer {
    bitwise(|m, n| m ^ n, x, y, rules)
}

/// `\X`.
pub fn not(x: &Number, rules: &Rules) -> Answer {
    xor(x, &Number::from(-1), rules)
}

fn bitwise(combine: impl Fn(i128, i128) -> i128, x: &Number, y: &Number, rules: &Rules) -> Answer {
    Number::from(x.integer()?.bitwise(&y.integer()?, combine)).within(&rules.limits)
}

/// `X << N`.
pub fn shift_left(x: &Number, count: &Number, rules: &Rules) -> Answer {
    shift(x, count, Sign::Plus, rules)
}

/// `X >> N`.
pub fn shift_right(x: &Number, count: &Number, rules: &Rules) -> Answer {
    shift(x, count, Sign::Minus, rules)
}

/// Shifts left if the count has the sign `leftward`, and right otherwise.
fn shift(x: &Number, count: &Number, leftward: Sign, rules: &Rules) -> Answer {
    let (x, count) = (x.integer()?, count.integer()?);
    let distance = count.saturating_magnitude();
    if count.sign() != leftward || x.is_zero() {
        return Ok(x.shift_right(distance.min(x.bits())).into());
    }
    rules.limits.allow_bits(x.bits().saturating_add(distance))?;
    Ok(x.shift_left(distance).into())
}

/// `gcd(X, Y)`, never negative.
pub fn gcd(x: &Number, y: &Number, _: &Rules) -> Answer {
    Ok(x.integer()?.gcd(&y.integer()?).into())
}

/// `lcm(X, Y)`, never negative.
pub fn lcm(x: &Number, y: &Number, rules: &Rules) -> Answer {
    let (x, y) = (x.integer()?, y.integer()?);
    if x.is_zero() {
        return Ok(x.into());
    }
    let cofactor = x.divide(Division::Quotient, &x.gcd(&y));
    Number::from(product(&cofactor, &y, &rules.limits)?.abs()).within(&rules.limits)
}

/// `msb(X)`: the place of the highest one.
pub fn msb(x: &Number, _: &Rules) -> Answer {
    Ok((positive(x)?.bits() - 1).into())
}

/// `lsb(X)`: the place of the lowest one.
pub fn lsb(x: &Number, _: &Rules) -> Answer {
    Ok(positive(x)?.trailing_zeros().into())
}

/// `popcount(X)`.
pub fn popcount(x: &Number, _: &Rules) -> Answer {
    match x.integer()? {
        n if n.is_negative() => Err(Fault::LessThanZero(x.clone())),
        n => Ok(n.count_ones().into()),
    }
}

fn positive(x: &Number) -> Result<Int<'_>, Fault> {
    Some(x.integer()?).filter(|n| n.signum() > 0).ok_or_else(|| Fault::LessThanOne(x.clone()))
}
