//! How long work learns that it should stop.

use core::{error, fmt};

/// Long work polls this now and then, to learn whether it should stop.
#[derive(Clone, Copy, Default)]
pub struct InterruptCheck<'a>(Option<&'a dyn Fn() -> bool>);

impl<'a> InterruptCheck<'a> {
    /// The check that never stops anything.
    pub const NONE: Self = Self(None);

    /// A check that stops the work when `should_stop` gives true.
    #[inline]
    pub const fn new(should_stop: &'a dyn Fn() -> bool) -> Self {
        Self(Some(should_stop))
    }

    /// Asks it now.
    #[inline]
    pub fn poll(self) -> Result<(), Interrupted> {
        if self.0.is_some_and(|should_stop| should_stop()) { Err(Interrupted) } else { Ok(()) }
    }
}

impl fmt::Debug for InterruptCheck<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "InterruptCheck(..)" } else { "InterruptCheck::NONE" })
    }
}

/// The [`InterruptCheck`] stopped the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupted;

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("interrupted")
    }
}

impl error::Error for Interrupted {}
