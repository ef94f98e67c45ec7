//! Times this project's own routes: the whole loop, with nothing subtracted.

use std::time::{Duration, Instant};

use wamalu::Number;
use wamalu_benches::{Kernel, Route};

use crate::{Result, Runner, STEPS};

/// About as long as a peer's turn, so that neither side is flattered by a lucky moment.
pub const TURN: Duration = Duration::from_millis(100);

pub struct Loop {
    run: Box<dyn FnMut(i64) -> Number>,
    best: f64,
}

impl Loop {
    pub fn new(kernel: &Kernel, route: Route) -> Self {
        Self { run: kernel.prepare(route), best: f64::INFINITY }
    }
}

impl Runner for Loop {
    fn take_turn(&mut self) -> Result<Number> {
        let checksum = (self.run)(STEPS);
        let (start, mut steps) = (Instant::now(), 0);
        while start.elapsed() < TURN {
            (self.run)(STEPS);
            steps += STEPS;
        }
        self.best = self.best.min(start.elapsed().as_secs_f64() * 1e9 / steps as f64);
        Ok(checksum)
    }

    fn nanoseconds(&self) -> f64 {
        self.best
    }
}
