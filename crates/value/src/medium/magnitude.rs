//! Schoolbook arithmetic on limbs, least significant first.

use std::cmp::Ordering;

#[inline(always)]
pub(super) fn trim(x: &mut Vec<u64>) {
    while x.last() == Some(&0) {
        x.pop();
    }
}

/// Neither has leading zeros.
pub(super) fn compare(x: &[u64], y: &[u64]) -> Ordering {
    x.len().cmp(&y.len()).then_with(|| x.iter().rev().cmp(y.iter().rev()))
}

/// `x += y`, where `y` is no longer. Gives the carry.
pub(super) fn add(x: &mut [u64], y: &[u64]) -> bool {
    ripple(x, y, u64::carrying_add)
}

/// `x -= y`, where `y` is no longer. Gives the borrow.
pub(super) fn subtract(x: &mut [u64], y: &[u64]) -> bool {
    ripple(x, y, u64::borrowing_sub)
}

#[inline(always)]
fn ripple(x: &mut [u64], y: &[u64], step: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    let (low, high) = x.split_at_mut(y.len());
    let mut carry = false;
    for (x, &y) in low.iter_mut().zip(y) {
        (*x, carry) = step(*x, y, carry);
    }
    carry
        && high.iter_mut().all(|x| {
            (*x, carry) = step(*x, 0, true);
            carry
        })
}

pub(super) fn multiply(product: &mut Vec<u64>, x: &[u64], y: &[u64]) {
    let (long, short) = if x.len() < y.len() { (y, x) } else { (x, y) };
    product.clear();
    product.resize(long.len() + short.len(), 0);
    for (place, &factor) in short.iter().enumerate() {
        let mut carry = 0;
        for (sum, &limb) in product[place..].iter_mut().zip(long) {
            (*sum, carry) = limb.carrying_mul_add(factor, *sum, carry);
        }
        product[place + long.len()] = carry;
    }
}

/// Shifts by fewer than 64 bits, into one more limb.
pub(super) fn shift_left(x: &mut Vec<u64>, bits: u32) {
    let mut carry = 0;
    if bits > 0 {
        for limb in x.iter_mut() {
            (*limb, carry) = (*limb << bits | carry, *limb >> (64 - bits));
        }
    }
    x.push(carry);
}

/// Shifts by fewer than 64 bits.
pub(super) fn shift_right(x: &mut [u64], bits: u32) {
    let mut carry = 0;
    if bits > 0 {
        for limb in x.iter_mut().rev() {
            (*limb, carry) = (*limb >> bits | carry, *limb << (64 - bits));
        }
    }
}

/// Knuth's algorithm D. It leaves the remainder in `x`, and `divisor` as it was, unless that is
/// zero. Neither result is trimmed.
pub(super) fn divide(
    x: &mut Vec<u64>,
    divisor: &mut Vec<u64>,
    quotient: &mut Vec<u64>,
) -> Option<()> {
    let (length, shift) = (divisor.len(), divisor.last()?.leading_zeros());
    quotient.clear();
    if x.len() < length {
        return Some(());
    }
    shift_left(x, shift);
    shift_left(divisor, shift);
    divisor.pop();
    quotient.resize(x.len() - length, 0);
    for (place, digit) in quotient.iter_mut().enumerate().rev() {
        *digit = take_multiple(&mut x[place..=place + length], divisor);
    }
    x.truncate(length);
    shift_right(x, shift);
    shift_right(divisor, shift);
    Some(())
}

/// Subtracts the largest multiple of `divisor` from `window`, which is one limb longer, and gives
/// the factor. The divisor's top bit is set, and the factor fits a limb.
#[inline(always)]
fn take_multiple(window: &mut [u64], divisor: &[u64]) -> u64 {
    let length = divisor.len();
    let (high, low, top) = (window[length], window[length - 1], divisor[length - 1]);
    // From the top limbs alone the guess is never too small, and at most two too large.
    let mut guess = if high < top { (join(high, low) / u128::from(top)) as u64 } else { u64::MAX };
    if let ([.., third, _, _], [.., second, _]) = (&*window, divisor)
        && let Ok(rest) = u64::try_from(join(high, low) - u128::from(guess) * u128::from(top))
    {
        // Only for speed: the next limbs spare nearly every adding back.
        guess -= u64::from(u128::from(guess) * u128::from(*second) > join(rest, *third));
    }
    if guess == 0 {
        return 0;
    }
    // x - y = !(!x + y), which lets one chain of carries serve the product and the difference.
    let mut carry = 0;
    for (limb, &factor) in window.iter_mut().zip(divisor) {
        let sum;
        (sum, carry) = factor.carrying_mul_add(guess, !*limb, carry);
        *limb = !sum;
    }
    let mut is_negative;
    (window[length], is_negative) = high.overflowing_sub(carry);
    while is_negative {
        guess -= 1;
        is_negative = !add(window, divisor);
    }
    guess
}

#[inline(always)]
fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}
