//! Multiplication in n log n time: the factors are cut into coefficients, their polynomials are
//! multiplied modulo three primes, and the Chinese remainder theorem joins the results.

use alloc::vec::Vec;
use core::ptr;

use super::meter::Meter;
use super::natural::bits_from;
use super::transform::{GRAIN, Prime, Transform};
use crate::limbs::interrupt::Interrupted;
use crate::limbs::linear::{add, join};

static PRIMES: [Prime; 3] = [
    Prime::new(0x3fff_ffee_0000_0001, 3),
    Prime::new(0x3fff_ffb4_0000_0001, 17),
    Prime::new(0x3fff_ffa0_0000_0001, 3),
];
/// The product of the primes is above 2 to this power.
const CAPACITY: u32 = 185;
/// How many coefficients are worked on between two reports to the meter.
const BATCH: usize = 1 << 12;

/// Fills `product`, which is as long as both factors together.
pub(super) fn multiply(
    product: &mut [u64],
    long: &[u64],
    short: &[u64],
    meter: &Meter<'_>,
) -> Result<(), Interrupted> {
    // A coefficient of the product sums fewer products than the shorter factor has limbs.
    let width = u64::from((CAPACITY - short.len().ilog2() - 1) / 2);
    let coefficients = |x: &[u64]| (x.len() as u64 * 64).div_ceil(width) as usize;
    let used = coefficients(long) + coefficients(short) - 1;
    let count = used.next_multiple_of(GRAIN);
    let length = count.next_power_of_two();

    let mut residues = <[Vec<u64>; 3]>::default();
    let mut others = Vec::new();
    for (prime, values) in PRIMES.iter().zip(&mut residues) {
        let (field, transform) = (prime.field, Transform::new(prime, count, meter)?);
        let evaluate = |values: &mut Vec<u64>, x: &[u64]| {
            let (filled, mask) = (coefficients(x), (1 << width) - 1);
            values.clear();
            values.reserve(length);
            for start in (0..filled).step_by(BATCH) {
                let batch = start..filled.min(start + BATCH);
                values.extend(batch.map(|at| field.reduce(bits_from(x, at as u64 * width) & mask)));
                meter.spend(8 * (values.len() - start))?;
            }
            values.resize(length, 0);
            transform.forward(values, 0, filled, count)
        };
        let times = |x, y| field.times(field.fold(x), field.fold(y));
        evaluate(values, long)?;
        if ptr::eq(long, short) {
            values[..count].iter_mut().for_each(|x| *x = times(*x, *x));
        } else {
            evaluate(&mut others, short)?;
            values.iter_mut().zip(&others[..count]).for_each(|(x, &y)| *x = times(*x, y));
        }
        values[count..].fill(0);
        transform.inverse(values, 0, count)?;
    }

    let remainders = Remainders::new(length);
    product.fill(0);
    for index in 0..used {
        let coefficient = remainders.join(residues.each_ref().map(|values| values[index]));
        add_at_bit(product, coefficient, index as u64 * width);
        meter.spend(24)?;
    }
    Ok(())
}

/// Adds a coefficient to the sum of the lower ones, which is too small to carry any further.
#[inline(always)]
fn add_at_bit(sum: &mut [u64], [low, middle, high]: [u64; 3], bit: u64) {
    let shifted = [join(low, 0), join(middle, low), join(high, middle), join(0, high)]
        .map(|pair| (pair << (bit % 64) >> 64) as u64);
    let sum = &mut sum[(bit / 64) as usize..];
    if let Some(sum) = sum.first_chunk_mut::<4>() {
        let mut carry = false;
        for (sum, limb) in sum.iter_mut().zip(shifted) {
            (*sum, carry) = sum.carrying_add(limb, carry);
        }
    } else {
        add(sum, &shifted[..sum.len()]);
    }
}

/// Garner's method, which writes a coefficient as `a + b p + c p q` for the primes p, q and r.
struct Remainders {
    /// For each prime, the multiplier that undoes the transform's scale and divides by the primes
    /// before it.
    scales: [u64; 3],
}

impl Remainders {
    /// 1/p modulo q, and 1/pq and 1/q modulo r, as multipliers.
    const INVERSES: [u64; 3] = {
        let [p, q, r] = [PRIMES[0].field, PRIMES[1].field, PRIMES[2].field];
        [
            q.multiplier(q.reciprocal(p.prime)),
            r.multiplier(r.reciprocal(r.product(p.prime, q.prime))),
            r.multiplier(r.reciprocal(q.prime)),
        ]
    };

    fn new(length: usize) -> Self {
        let inverses = [PRIMES[0].field.multiplier(1), Self::INVERSES[0], Self::INVERSES[1]];
        let scales = [0, 1, 2].map(|index| {
            let field = PRIMES[index].field;
            let scale = field.product(inverses[index], field.prime - field.prime / length as u64);
            // Reading each factor divided by B, and so did the product of their values.
            (0..3).fold(scale, |scale, _| field.multiplier(scale))
        });
        Self { scales }
    }

    #[inline(always)]
    fn join(&self, residues: [u64; 3]) -> [u64; 3] {
        let [p, q, r] = PRIMES.each_ref().map(|prime| prime.field);
        let [over_p, over_pq, over_q] = Self::INVERSES;
        let a = p.least(p.times(residues[0], self.scales[0]));
        let b = q.least(q.fold(q.minus(q.times(residues[1], self.scales[1]), q.times(a, over_p))));
        let known = r.reduce(wide(a, over_pq) + wide(b, over_q));
        let c = r.least(r.fold(r.minus(r.times(residues[2], self.scales[2]), known)));
        let (upper_low, upper_high) = c.carrying_mul(q.prime, b);
        let (low, carry) = upper_low.carrying_mul(p.prime, a);
        let (middle, high) = upper_high.carrying_mul(p.prime, carry);
        [low, middle, high]
    }
}

#[inline(always)]
fn wide(x: u64, y: u64) -> u128 {
    u128::from(x) * u128::from(y)
}
