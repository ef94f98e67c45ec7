//! What every system that is timed must do.

use std::error::Error;
use std::time::Duration;

use wamalu::Number;

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Few enough that GNU Prolog, which has no garbage collector, keeps its floats in the cache.
pub const STEPS: i64 = 20_000;

/// How long any system runs a kernel for, so that none is flattered by a lucky moment.
pub const TURN: Duration = Duration::from_millis(60);

#[derive(Clone, Copy)]
pub enum Time {
    /// For one evaluation, or one whole program. A difference of two runs may not be positive.
    Nanoseconds(f64),
    OutOfMemory,
}

/// One system, ready to do one piece of work.
pub trait Runner {
    /// The answer, or `None` if the example WAM runs out of memory.
    fn take_turn(&mut self) -> Result<Option<Number>>;

    /// The time, from the best turns so far.
    fn time(&self) -> Time;
}
