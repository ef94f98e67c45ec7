//! Schoolbook arithmetic on limbs, least significant first.

use std::cmp::Ordering;
use std::hint::{cold_path, select_unpredictable};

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
    // Two rows at a time halve the loads and stores, and their carries overlap.
    let (pairs, odd) = short.as_chunks();
    for (index, &[first, second]) in pairs.iter().enumerate() {
        let (row, top) = product[2 * index..].split_at_mut(long.len());
        let (mut low, mut high) = (0, 0);
        for (sum, &limb) in row.iter_mut().zip(long) {
            let carry;
            (*sum, carry) = multiply_add(limb, first, *sum, low);
            (low, high) = multiply_add(limb, second, high, carry);
        }
        top[..2].copy_from_slice(&[low, high]);
    }
    if let &[factor] = odd {
        add_row(&mut product[short.len() - 1..], long, factor);
    }
}

/// Works out each product of two different limbs once, where [`multiply`] would twice.
pub(super) fn square(product: &mut Vec<u64>, x: &[u64]) {
    product.clear();
    product.resize(2 * x.len(), 0);
    for (place, &factor) in x.iter().enumerate() {
        let higher = &x[place + 1..];
        add_row(&mut product[2 * place + 1..][..=higher.len()], higher, factor);
    }
    let (mut doubled_out, mut carry) = (0, false);
    for ([low, high], &limb) in product.as_chunks_mut().0.iter_mut().zip(x) {
        let (pair, own) = (join(*high, *low), u128::from(limb) * u128::from(limb));
        let sum;
        (sum, carry) = (pair << 1 | doubled_out).carrying_add(own, carry);
        (*low, *high, doubled_out) = (sum as u64, (sum >> 64) as u64, pair >> 127);
    }
}

/// Adds `x * factor` to `row`, whose last limb is zero and takes the carry.
#[inline(always)]
fn add_row(row: &mut [u64], x: &[u64], factor: u64) {
    let mut carry = 0;
    for (sum, &limb) in row.iter_mut().zip(x) {
        (*sum, carry) = multiply_add(limb, factor, *sum, carry);
    }
    row[x.len()] = carry;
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
    let (x_limbs, divisor_limbs) = (&mut x[..], &divisor[..]);
    quotient.resize(x_limbs.len() - length, 0);
    let estimator = Estimator::new(divisor_limbs);
    for (place, digit) in quotient.iter_mut().enumerate().rev() {
        let window = &mut x_limbs[place..][..=length];
        *digit = take_multiple(window, divisor_limbs, estimator.guess(window));
    }
    x.truncate(length);
    shift_right(x, shift);
    shift_right(divisor, shift);
    Some(())
}

/// Guesses a limb of the quotient from three limbs of the dividend and two of the divisor, with
/// multiplications alone (Möller and Granlund, "Improved division by invariant integers").
struct Estimator {
    /// The divisor's top two limbs. The top bit is set.
    top: u128,
    /// ⌊(2^192 − 1) / top⌋ − 2^64.
    reciprocal: u64,
}

impl Estimator {
    #[inline(always)]
    fn new(divisor: &[u64]) -> Self {
        let (top, _) = leading(divisor);
        let (high, low) = ((top >> 64) as u64, top as u64);
        // The top limb's own reciprocal is never too small. Lower it until the product fits.
        let mut reciprocal = (join(!high, u64::MAX) / u128::from(high)) as u64;
        let fits = |reciprocal: u64| {
            let carry = reciprocal.carrying_mul(low, 0).1;
            let (middle, upper) = reciprocal.carrying_mul(high, carry);
            top.checked_add(join(upper, middle)).is_some()
        };
        while !fits(reciprocal) {
            reciprocal -= 1;
        }
        Self { top, reciprocal }
    }

    /// The right limb, or rarely one more.
    #[inline(always)]
    fn guess(&self, window: &[u64]) -> u64 {
        let (upper, third) = leading(window);
        if upper >= self.top {
            return u64::MAX;
        }
        let scaled = u128::from(self.reciprocal) * (upper >> 64) + upper;
        let guess = ((scaled >> 64) as u64).wrapping_add(1);
        let multiple = self.top.wrapping_mul(scaled >> 64).wrapping_add(self.top);
        let rest = join(upper as u64, third).wrapping_sub(multiple);
        let is_too_large = (rest >> 64) as u64 >= scaled as u64;
        let rest = rest.wrapping_add(select_unpredictable(is_too_large, self.top, 0));
        let guess = guess.wrapping_sub(is_too_large.into());
        if rest >= self.top {
            cold_path();
            return guess + 1;
        }
        guess
    }
}

/// The top two limbs and the third, with zeros for those that it lacks.
#[inline(always)]
fn leading(x: &[u64]) -> (u128, u64) {
    let mut limbs = x.iter().rev();
    let mut next = || limbs.next().copied().unwrap_or(0);
    (join(next(), next()), next())
}

/// Subtracts the largest multiple of `divisor` from `window`, which is one limb longer, and gives
/// the factor, of which `guess` is no less.
#[inline(always)]
fn take_multiple(window: &mut [u64], divisor: &[u64], mut guess: u64) -> u64 {
    let length = divisor.len();
    if guess == 0 {
        return 0;
    }
    // x - y = !(!x + y), which lets one chain of carries serve the product and the difference.
    let mut carry = 0;
    for (limb, &factor) in window.iter_mut().zip(divisor) {
        let sum;
        (sum, carry) = multiply_add(factor, guess, !*limb, carry);
        *limb = !sum;
    }
    let mut is_negative;
    (window[length], is_negative) = window[length].overflowing_sub(carry);
    while is_negative {
        guess -= 1;
        is_negative = !add(window, divisor);
    }
    guess
}

/// `u64::carrying_mul_add` with the carry added last, which halves the wait from limb to limb.
#[inline(always)]
fn multiply_add(x: u64, y: u64, addend: u64, carry: u64) -> (u64, u64) {
    let (low, high) = x.carrying_mul(y, addend);
    let (low, overflowed) = low.overflowing_add(carry);
    (low, high + u64::from(overflowed))
}

#[inline(always)]
fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}
