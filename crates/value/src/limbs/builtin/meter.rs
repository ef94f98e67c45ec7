//! Spacing out the interrupt checks.

use core::cell::Cell;

use crate::limbs::interrupt::{InterruptCheck, Interrupted};

/// Counts one operation's work, and so spaces out its interrupt checks without a clock.
pub(super) struct Meter<'a> {
    check: InterruptCheck<'a>,
    spent: Cell<usize>,
}

impl<'a> Meter<'a> {
    /// The work between two checks: about half a millisecond's.
    const PERIOD: usize = 1 << 20;

    #[inline]
    pub(super) fn new(check: InterruptCheck<'a>) -> Self {
        Self { check, spent: Cell::new(0) }
    }

    /// Counts work that takes about as long as so many products of two limbs.
    #[inline]
    pub(super) fn spend(&self, products: usize) -> Result<(), Interrupted> {
        self.spent.update(|spent| spent.saturating_add(products));
        if self.spent.get() < Self::PERIOD {
            return Ok(());
        }
        self.spent.set(0);
        self.check.poll()
    }
}
