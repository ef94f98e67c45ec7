//! Karatsuba's multiplication: three products of half the length in place of four.

use core::ptr;

use smallvec::SmallVec;

use super::meter::Meter;
use crate::limbs::interrupt::Interrupted;
use crate::limbs::linear::{add, compare, longer_first, subtract, trimmed};
use crate::limbs::short;

/// The length of the shorter factor from which it pays.
pub(super) const SHORTEST: usize = 40;
/// The same for a square, on which the schoolbook method does half the work.
const SHORTEST_SQUARE: usize = 64;
/// The most limbs of the longer factor that the schoolbook method takes at once.
const PIECE: usize = 512;

/// Fills `product`, which is as long as both factors together.
pub(super) fn multiply(
    product: &mut [u64],
    long: &[u64],
    short: &[u64],
    meter: &Meter<'_>,
) -> Result<(), Interrupted> {
    // Each level keeps its own length, rounded up, and hands on half.
    let room = 2 * long.len().min(2 * short.len()) + 32;
    split(product, long, short, &mut SmallVec::<[u64; 256]>::from_elem(0, room), meter)
}

fn split(
    product: &mut [u64],
    long: &[u64],
    short: &[u64],
    scratch: &mut [u64],
    meter: &Meter<'_>,
) -> Result<(), Interrupted> {
    let is_square = ptr::eq(long, short);
    let half = long.len().div_ceil(2);
    if short.len() < if is_square { SHORTEST_SQUARE } else { SHORTEST } {
        if long.len() > PIECE {
            return in_pieces(product, long.chunks(PIECE), short, scratch, meter);
        }
        short::multiply(product, long, short);
        return meter.spend(long.len() * short.len());
    }
    if short.len() <= half {
        return in_pieces(product, long.chunks(short.len()), short, scratch, meter);
    }
    let ((x_low, x_high), (y_low, y_high)) = (long.split_at(half), short.split_at(half));
    let (cross, scratch) = scratch.split_at_mut(2 * half);

    // The product's own limbs are free until the outer products fill them.
    let (x_gap, y_gap) = product[..2 * half].split_at_mut(half);
    let x_rises = distance(x_gap, x_low, x_high);
    let y_rises = if is_square { x_rises } else { distance(y_gap, y_low, y_high) };
    split(cross, x_gap, if is_square { x_gap } else { y_gap }, scratch, meter)?;
    let (low, high) = product.split_at_mut(2 * half);
    split(low, x_low, y_low, scratch, meter)?;
    split(high, x_high, y_high, scratch, meter)?;

    // x_low y_high + x_high y_low = low + high − (x_high − x_low) (y_high − y_low).
    let middle = &mut scratch[..=2 * half];
    middle[..2 * half].copy_from_slice(low);
    middle[2 * half] = 0;
    add(middle, high);
    if x_rises == y_rises {
        subtract(middle, cross);
    } else {
        add(middle, cross);
    }
    add(&mut product[half..], trimmed(middle));
    Ok(())
}

/// Multiplies by the pieces of a much longer factor, from the lowest.
fn in_pieces<'a>(
    mut product: &mut [u64],
    pieces: impl Iterator<Item = &'a [u64]>,
    factor: &[u64],
    scratch: &mut [u64],
    meter: &Meter<'_>,
) -> Result<(), Interrupted> {
    let (overlap, scratch) = scratch.split_at_mut(factor.len());
    overlap.fill(0);
    for piece in pieces {
        let (part, (long, short)) =
            (&mut product[..piece.len() + factor.len()], longer_first(piece, factor));
        split(part, long, short, scratch, meter)?;
        add(part, overlap);
        overlap.copy_from_slice(&part[piece.len()..]);
        product = &mut product[piece.len()..];
    }
    Ok(())
}

/// Fills `gap` with the distance between `low` and `high`, and tells whether `high` is the greater.
fn distance(gap: &mut [u64], low: &[u64], high: &[u64]) -> bool {
    let (low, high) = (trimmed(low), trimmed(high));
    let rises = compare(low, high).is_lt();
    let (greater, lesser) = if rises { (high, low) } else { (low, high) };
    let (used, spare) = gap.split_at_mut(greater.len());
    used.copy_from_slice(greater);
    spare.fill(0);
    subtract(used, lesser);
    rises
}
