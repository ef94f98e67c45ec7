//! What an engine may say about itself.

use core::time::Duration;

/// What a [`HandOver`](super::HandOver) assumes and allows. Start from the default, and change fields.
///
/// The times are estimates, to which work is counted. No clock is ever read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// What the engine takes for one operation, test or call on small numbers. 10 ns by default.
    pub operation_time: Duration,
    /// What it takes to get an answer from a predicate that does nothing in the unit. 150 ns by default.
    pub entry_time: Duration,
    /// What may be spent on a predicate before the engine has run it at all. 1 ms by default.
    pub allowance: Duration,
    /// The most calls that may wait between two answers. 10,000 by default.
    pub max_pending_calls: usize,
    /// The most bytes in the choice points of all those calls. 256 MiB by default.
    pub max_pending_bytes: usize,
    /// Takes calls whatever they cost. For tests, and hosts that run no clauses. Those drop a declined
    /// [`Call`](super::Call) at once, since until then its predicate takes no offers.
    pub is_eager: bool,
    /// Whether the host's [own functions](crate::Unit::try_declare) may be computed again in a rerun.
    /// By default a predicate that uses one stays with the engine.
    pub has_pure_functions: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            operation_time: Duration::from_nanos(10),
            entry_time: Duration::from_nanos(150),
            allowance: Duration::from_millis(1),
            max_pending_calls: 10_000,
            max_pending_bytes: 256 << 20,
            is_eager: false,
            has_pure_functions: false,
        }
    }
}
