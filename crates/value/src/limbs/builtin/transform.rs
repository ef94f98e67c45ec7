//! The number-theoretic transform, truncated as van der Hoeven describes, so that its cost does not
//! jump at each power of two.
//!
//! A block holds a polynomial modulo X^length − w², where w is the root of the block's *node*. Its
//! halves become that polynomial modulo X^half − w and X^half + w, at nodes `2 * node` and
//! `2 * node + 1`. The whole is node 0, whose root is 1.

use alloc::vec;
use alloc::vec::Vec;

use super::field::Field;
use super::meter::Meter;
use crate::limbs::interrupt::Interrupted;

/// The count of values is a multiple of this.
pub(super) const GRAIN: usize = 16;
/// The longest block that is worked through level by level, as it fits the nearest cache.
const CACHED: usize = 1024;
/// A step on one value, in products of limbs.
const STEP_COST: usize = 2;

/// A field that has roots of unity of order 2^32.
pub(super) struct Prime {
    pub(super) field: Field,
    /// As multipliers, the roots of order 4, 8, 16 and so on, each the square of the next.
    roots: [u64; 31],
    inverse_roots: [u64; 31],
}

impl Prime {
    pub(super) const fn new(prime: u64, non_square: u64) -> Self {
        const fn squares(field: Field, mut root: u64) -> [u64; 31] {
            let (mut roots, mut index) = ([0; 31], 31);
            while index > 0 {
                index -= 1;
                (roots[index], root) = (field.multiplier(root), field.product(root, root));
            }
            roots
        }
        let field = Field::new(prime);
        let root = field.power(non_square, prime >> 32);
        let inverse_roots = squares(field, field.reciprocal(root));
        Self { field, roots: squares(field, root), inverse_roots }
    }
}

pub(super) struct Transform<'a> {
    field: Field,
    /// The root of each node.
    roots: Vec<u64>,
    inverse_roots: Vec<u64>,
    meter: &'a Meter<'a>,
}

impl<'a> Transform<'a> {
    /// A transform to `count` values.
    pub(super) fn new(
        prime: &Prime,
        count: usize,
        meter: &'a Meter<'a>,
    ) -> Result<Self, Interrupted> {
        let field = prime.field;
        let of_each_node = |by_order: &[u64]| {
            let mut roots = vec![field.multiplier(1); count / 2];
            for (level, &root) in by_order[..roots.len().ilog2() as usize + 1].iter().enumerate() {
                let (known, new) = roots.split_at_mut(1 << level);
                for (new, &known) in new.iter_mut().zip(&*known) {
                    *new = field.least(field.times(known, root));
                }
            }
            meter.spend(count * STEP_COST).map(|()| roots)
        };
        let (roots, inverse_roots) =
            (of_each_node(&prime.roots)?, of_each_node(&prime.inverse_roots)?);
        Ok(Self { field, roots, inverse_roots, meter })
    }

    /// Turns coefficients, of which only the first `filled` are not zero, into the first `count`
    /// values.
    pub(super) fn forward(
        &self,
        block: &mut [u64],
        node: usize,
        filled: usize,
        count: usize,
    ) -> Result<(), Interrupted> {
        let (field, half) = (self.field, block.len() / 2);
        if count == 0 {
            return Ok(());
        } else if count == block.len() && filled > half && block.len().ilog2().is_multiple_of(2) {
            return self.forward_in_fours(block, node);
        }
        self.meter.spend(block.len() * STEP_COST)?;
        let (left, right) = block.split_at_mut(half);
        let (paired, root) = (filled.saturating_sub(half), self.roots[node]);
        for (x, y) in left.iter_mut().zip(&mut right[..paired]) {
            (*x, *y) = spread(field, *x, *y, root);
        }
        right[paired..].copy_from_slice(&left[paired..]);
        self.forward(left, 2 * node, filled.min(half), count.min(half))?;
        self.forward(right, 2 * node + 1, filled.min(half), count.saturating_sub(half))
    }

    /// Turns the first `count` values back into coefficients, times the block's length. The rest of
    /// the block holds its other coefficients, likewise scaled. All are folded.
    pub(super) fn inverse(
        &self,
        block: &mut [u64],
        node: usize,
        count: usize,
    ) -> Result<(), Interrupted> {
        let (field, half) = (self.field, block.len() / 2);
        if count == 0 {
            return Ok(());
        } else if count == block.len() && block.len().ilog2().is_multiple_of(2) {
            return self.inverse_in_fours(block, node);
        }
        self.meter.spend(block.len() * STEP_COST)?;
        let (left, right) = block.split_at_mut(half);
        let (root, inverse_root) = (self.roots[node], self.inverse_roots[node]);
        if let Some(paired) = count.checked_sub(half) {
            self.inverse(left, 2 * node, half)?;
            for (x, y) in left.iter_mut().zip(&mut *right).skip(paired) {
                *y = field.fold(field.minus(*x, field.times(*y, root)));
                *x = field.fold(*x + *y);
            }
            self.inverse(right, 2 * node + 1, paired)?;
            for (x, y) in left.iter_mut().zip(&mut right[..paired]) {
                (*x, *y) = gather(field, *x, *y, inverse_root);
            }
        } else {
            for (x, &y) in left.iter_mut().zip(&*right).skip(count) {
                *x = field.halve(field.fold(*x + field.times(y, root)));
            }
            self.inverse(left, 2 * node, count)?;
            for (x, &y) in left.iter_mut().zip(&right[..count]) {
                *x = field.fold(field.minus(field.fold(2 * *x), field.times(y, root)));
            }
        }
        self.meter.spend(block.len() * STEP_COST)
    }

    /// The whole transform of a block whose length is a power of four.
    fn forward_in_fours(&self, block: &mut [u64], node: usize) -> Result<(), Interrupted> {
        let (field, length) = (self.field, block.len());
        let two_levels = |[a, b, c, d]: [u64; 4], [root, left, right]: [u64; 3]| {
            let ((a, c), (b, d)) = (spread(field, a, c, root), spread(field, b, d, root));
            let ((a, b), (c, d)) = (spread(field, a, b, left), spread(field, c, d, right));
            [a, b, c, d]
        };
        let passes = if length > CACHED { 1 } else { length.ilog2() / 2 };
        for pass in 0..passes {
            self.pass(block, node, 2 * pass, &self.roots, two_levels)?;
        }
        if length > CACHED {
            for (quarter, node) in block.chunks_exact_mut(length / 4).zip(4 * node..) {
                self.forward_in_fours(quarter, node)?;
            }
        }
        Ok(())
    }

    fn inverse_in_fours(&self, block: &mut [u64], node: usize) -> Result<(), Interrupted> {
        let (field, length) = (self.field, block.len());
        let two_levels = |[a, b, c, d]: [u64; 4], [root, left, right]: [u64; 3]| {
            let ((a, b), (c, d)) = (gather(field, a, b, left), gather(field, c, d, right));
            let ((a, c), (b, d)) = (gather(field, a, c, root), gather(field, b, d, root));
            [a, b, c, d]
        };
        if length > CACHED {
            for (quarter, node) in block.chunks_exact_mut(length / 4).zip(4 * node..) {
                self.inverse_in_fours(quarter, node)?;
            }
        }
        let passes = if length > CACHED { 1 } else { length.ilog2() / 2 };
        for pass in (0..passes).rev() {
            self.pass(block, node, 2 * pass, &self.inverse_roots, two_levels)?;
        }
        Ok(())
    }

    /// Applies `two_levels` across the quarters of each block that lies `depth` levels below this
    /// one, with the roots of that block and of its halves.
    #[inline(always)]
    fn pass(
        &self,
        block: &mut [u64],
        node: usize,
        depth: u32,
        roots: &[u64],
        two_levels: impl Fn([u64; 4], [u64; 3]) -> [u64; 4],
    ) -> Result<(), Interrupted> {
        let (first, length) = (node << depth, block.len() >> depth);
        let roots = roots[first..].iter().zip(roots[2 * first..].as_chunks().0);
        let roots = roots.map(|(&root, &[left, right])| [root, left, right]);
        if length == 4 {
            // Only for speed: the last pass has no inner loop.
            for (four, roots) in block.as_chunks_mut().0.iter_mut().zip(roots) {
                *four = two_levels(*four, roots);
            }
        } else {
            for (part, roots) in block.chunks_exact_mut(length).zip(roots) {
                let (left, right) = part.split_at_mut(length / 2);
                let ((a, b), (c, d)) =
                    (left.split_at_mut(length / 4), right.split_at_mut(length / 4));
                for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
                    [*a, *b, *c, *d] = two_levels([*a, *b, *c, *d], roots);
                }
            }
        }
        self.meter.spend(2 * block.len() * STEP_COST)
    }
}

/// `x + root * y` and `x - root * y`.
#[inline(always)]
fn spread(field: Field, x: u64, y: u64, root: u64) -> (u64, u64) {
    let (x, y) = (field.fold(x), field.times(y, root));
    (x + y, field.minus(x, y))
}

/// Undoes [`spread`], but for a factor of two.
#[inline(always)]
fn gather(field: Field, x: u64, y: u64, inverse_root: u64) -> (u64, u64) {
    (field.fold(x + y), field.times(field.minus(x, y), inverse_root))
}
