//! How long work learns that it should stop.

use core::{error, fmt};

/// What long work asks, now and then, whether it should stop.
#[derive(Clone, Copy, Default)]
pub struct Pulse<'a>(Option<&'a dyn Fn() -> bool>);

impl<'a> Pulse<'a> {
    /// The pulse that never stops anything.
    pub const NONE: Self = Self(None);

    /// A pulse that stops the work when `should_stop` gives true.
    #[inline]
    pub const fn new(should_stop: &'a dyn Fn() -> bool) -> Self {
        Self(Some(should_stop))
    }

    /// Asks it now.
    #[inline]
    pub fn check(self) -> Result<(), Interrupted> {
        if self.0.is_some_and(|should_stop| should_stop()) { Err(Interrupted) } else { Ok(()) }
    }
}

impl fmt::Debug for Pulse<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "Pulse(..)" } else { "Pulse::NONE" })
    }
}

/// The [`Pulse`] stopped the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupted;

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("interrupted")
    }
}

impl error::Error for Interrupted {}
