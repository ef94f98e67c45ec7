//! Times work that is done by a whole process, whose start-up must not count.
//!
//! ```
//! use std::time::Duration;
//! use wamalu_diff::timing::{Lap, Load, Timer};
//!
//! // A real one would give `Engine::run` a program, and return its time and what it printed.
//! let mut timer = Timer::new(|load| {
//!     let work = if let Load::Work(rounds) = load { 3 * rounds } else { 0 };
//!     Ok::<_, ()>(Lap::new(Duration::from_micros(20_000 + work), "42"))
//! });
//! timer.calibrate(Duration::from_millis(100))?;
//! assert_eq!(timer.take_turn()?, "42");
//! assert_eq!(timer.nanoseconds().round(), 3000.0);
//! # Ok::<(), ()>(())
//! ```

use std::fmt;
use std::time::Duration;

/// Work that is still too quick at this many rounds has been optimised away.
const MOST_ROUNDS: u64 = 1 << 27;

/// What one run is to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Load {
    /// The work, this many times over.
    Work(u64),
    /// All that is to be subtracted from so many rounds: at least, starting and loading.
    Idle(u64),
}

/// What one run took, and what it answered.
#[derive(Clone, Debug)]
pub struct Lap {
    time: Duration,
    answer: String,
}

impl Lap {
    /// The answer of an [idle](Load::Idle) run is not used.
    pub fn new(time: Duration, answer: impl Into<String>) -> Self {
        Self { time, answer: answer.into() }
    }
}

/// One system's times for one piece of work. Let several take turns, so that all meet the same
/// changes in the machine's speed.
pub struct Timer<'a, E> {
    run: Box<dyn FnMut(Load) -> Result<Lap, E> + 'a>,
    rounds: u64,
    turns: Vec<Duration>,
    best_idle: Duration,
}

impl<'a, E> Timer<'a, E> {
    /// With one round in a turn.
    pub fn new(run: impl FnMut(Load) -> Result<Lap, E> + 'a) -> Self {
        Self { run: Box::new(run), rounds: 1, turns: Vec::new(), best_idle: Duration::MAX }
    }

    /// Raises the rounds in a turn until they take `least`, and as long as starting does.
    ///
    /// # Errors
    /// Those of a run.
    pub fn calibrate(&mut self, least: Duration) -> Result<(), E> {
        let start_up = (self.run)(Load::Idle(0))?.time;
        let wanted = least.max(start_up);
        loop {
            let work = (self.run)(Load::Work(self.rounds))?.time.saturating_sub(start_up);
            if work >= wanted || self.rounds == MOST_ROUNDS {
                return Ok(());
            }
            // A short time is mostly noise, so it is not trusted far.
            let factor = wanted.div_duration_f64(work).clamp(2.0, 16.0).ceil() as u64;
            self.rounds = (self.rounds * factor.max(2)).min(MOST_ROUNDS);
        }
    }

    /// Runs with the work and without, and returns the answer.
    ///
    /// # Errors
    /// Those of a run.
    pub fn take_turn(&mut self) -> Result<String, E> {
        let Lap { time, answer } = (self.run)(Load::Work(self.rounds))?;
        self.best_idle = self.best_idle.min((self.run)(Load::Idle(self.rounds))?.time);
        self.turns.push(time);
        Ok(answer)
    }

    /// For one round: the best turn, less the best without the work. Noise can make it negative.
    pub fn nanoseconds(&self) -> f64 {
        self.for_a_round(self.turns.iter().min())
    }

    /// How much slower than the best the worst turn was, as a fraction of the best.
    pub fn spread(&self) -> f64 {
        self.for_a_round(self.turns.iter().max()) / self.nanoseconds() - 1.0
    }

    fn for_a_round(&self, turn: Option<&Duration>) -> f64 {
        let seconds = turn.map_or(f64::NAN, Duration::as_secs_f64) - self.best_idle.as_secs_f64();
        seconds * 1e9 / self.rounds as f64
    }
}

impl<E> fmt::Debug for Timer<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut timer = f.debug_struct("Timer");
        timer.field("rounds", &self.rounds).field("turns", &self.turns).finish_non_exhaustive()
    }
}
