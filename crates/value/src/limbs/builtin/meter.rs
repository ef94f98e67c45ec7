//! Spacing out the questions to a pulse.

use core::cell::Cell;

use crate::limbs::{Interrupted, Pulse};

/// Counts one operation's work, and so spaces out the questions to its pulse without a clock.
pub(super) struct Meter<'a> {
    pulse: Pulse<'a>,
    spent: Cell<usize>,
}

impl<'a> Meter<'a> {
    /// The work between two questions: about half a millisecond's.
    const PERIOD: usize = 1 << 20;

    #[inline]
    pub(super) fn new(pulse: Pulse<'a>) -> Self {
        Self { pulse, spent: Cell::new(0) }
    }

    /// Counts work that takes about as long as so many products of two limbs.
    #[inline]
    pub(super) fn spend(&self, products: usize) -> Result<(), Interrupted> {
        self.spent.update(|spent| spent.saturating_add(products));
        if self.spent.get() < Self::PERIOD {
            return Ok(());
        }
        self.spent.set(0);
        self.pulse.check()
    }
}
