//! Long multiplication.

use core::ptr;

use super::rows::Rows;
use super::unroll::{each_place, unrolled};
use crate::limbs::linear::join;

/// Fills `product`, which is as long as both factors together.
pub(crate) fn multiply(product: &mut [u64], long: &[u64], short: &[u64]) {
    if ptr::eq(long, short) {
        unrolled(
            long,
            #[inline(always)]
            move |x| square(product, x, Rows::detect()),
        );
    } else {
        unrolled(
            long,
            #[inline(always)]
            move |long| by_rows(product, long, short, Rows::detect()),
        );
    }
}

#[inline(always)]
pub(crate) fn by_rows(product: &mut [u64], long: &[u64], short: &[u64], rows: Rows) {
    product[..long.len()].fill(0);
    for (place, &factor) in short.iter().enumerate() {
        let row = &mut product[place..][..=long.len()];
        row[long.len()] = rows.add(row, long, factor);
    }
}

/// Works out each product of two different limbs once, where [`by_rows`] would twice.
#[inline(always)]
pub(crate) fn square(product: &mut [u64], x: &[u64], rows: Rows) {
    let product = &mut product[..2 * x.len()];
    product[..x.len()].fill(0);
    each_place(
        x.len(),
        #[inline(always)]
        |place| {
            let higher = &x[place + 1..];
            let row = &mut product[2 * place + 1..][..=higher.len()];
            row[higher.len()] = rows.add(row, higher, x[place]);
        },
    );
    let mut carry = 0;
    for ([low, high], &limb) in product.as_chunks_mut().0.iter_mut().zip(x) {
        let (own_low, own_high) = limb.carrying_mul(limb, carry);
        let (sum, overflowed) = (join(*high, *low) << 1).overflowing_add(join(own_high, own_low));
        carry = (*high >> 63) + u64::from(overflowed);
        (*low, *high) = (sum as u64, (sum >> 64) as u64);
    }
}
