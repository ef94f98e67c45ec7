//! The operations on integers alone, seen as endless two's complement.

use super::Answer;
use crate::exact::Int;
use crate::{Context, Division, Fault, Number, Sign};

/// `X /\ Y`.
pub fn and(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    bitwise(|m, n| m & n, x, y, cx)
}

/// `X \/ Y`.
pub fn or(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    bitwise(|m, n| m | n, x, y, cx)
}

/// `X xor Y`.
pub fn xor(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    bitwise(|m, n| m ^ n, x, y, cx)
}

/// `\X`.
pub fn not(x: &Number, cx: &Context<'_>) -> Answer {
    xor(x, &Number::from(-1), cx)
}

fn bitwise(
    combine: impl Fn(i128, i128) -> i128,
    x: &Number,
    y: &Number,
    cx: &Context<'_>,
) -> Answer {
    Number::from(x.integer()?.bitwise(&y.integer()?, combine)).within(&cx.limits)
}

/// `X << N`.
pub fn shift_left(x: &Number, count: &Number, cx: &Context<'_>) -> Answer {
    shift(x, count, Sign::Plus, cx)
}

/// `X >> N`.
pub fn shift_right(x: &Number, count: &Number, cx: &Context<'_>) -> Answer {
    shift(x, count, Sign::Minus, cx)
}

/// Shifts left if the count has the sign `leftward`, and right otherwise.
fn shift(x: &Number, count: &Number, leftward: Sign, cx: &Context<'_>) -> Answer {
    let (x, count) = (x.integer()?, count.integer()?);
    let distance = count.saturating_magnitude();
    if count.sign() != leftward || x.is_zero() {
        return Ok(x.shift_right(distance.min(x.bits())).into());
    }
    cx.limits.allow_bits(x.bits().saturating_add(distance))?;
    Ok(x.shift_left(distance).into())
}

/// `gcd(X, Y)`, never negative.
pub fn gcd(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    Ok(x.integer()?.gcd(&y.integer()?, cx).into())
}

/// `lcm(X, Y)`, never negative.
pub fn lcm(x: &Number, y: &Number, cx: &Context<'_>) -> Answer {
    let (x, y) = (x.integer()?, y.integer()?);
    if x.is_zero() {
        return Ok(x.into());
    }
    let cofactor = x.divide(Division::Quotient, &x.gcd(&y, cx), cx);
    Number::from(cofactor.times_within(&y, cx)?.abs()).within(&cx.limits)
}

/// `msb(X)`: the place of the highest one.
pub fn msb(x: &Number, _: &Context<'_>) -> Answer {
    Ok((positive(x)?.bits() - 1).into())
}

/// `lsb(X)`: the place of the lowest one.
pub fn lsb(x: &Number, _: &Context<'_>) -> Answer {
    Ok(positive(x)?.trailing_zeros().into())
}

/// `popcount(X)`.
pub fn popcount(x: &Number, _: &Context<'_>) -> Answer {
    Ok(natural(x)?.count_ones().into())
}

/// `getbit(X, N)`: bit N of X, where neither is negative.
pub fn get_bit(x: &Number, place: &Number, _: &Context<'_>) -> Answer {
    x.integer().and(place.integer())?;
    let (place, x) = (natural(place)?.saturating_magnitude(), natural(x)?);
    let limb = usize::try_from(place / 64)
        .ok()
        .and_then(|it| x.limbs(&mut [0; 2]).magnitude().get(it).copied());
    Ok((limb.unwrap_or(0) >> (place % 64) & 1).into())
}

/// `isqrt(X)`: the square root, rounded down.
pub fn integer_sqrt(x: &Number, cx: &Context<'_>) -> Answer {
    Ok(natural(x)?.square_root(cx).into())
}

pub(super) fn natural(x: &Number) -> Result<Int<'_>, Fault> {
    Some(x.integer()?).filter(|n| !n.is_negative()).ok_or_else(|| Fault::LessThanZero(x.clone()))
}

pub(super) fn positive(x: &Number) -> Result<Int<'_>, Fault> {
    Some(x.integer()?).filter(|n| n.signum() > 0).ok_or_else(|| Fault::LessThanOne(x.clone()))
}
