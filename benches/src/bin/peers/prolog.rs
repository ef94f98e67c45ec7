//! Times a Prolog system from outside. Starting the process, loading the text and running a
//! kernel's loop cancel out between the run with the work and the run without.

use std::error::Error;
use std::time::Duration;

use wamalu::Number;
use wamalu_diff::Engine;
use wamalu_diff::timing::{Lap, Load, Timer};

use crate::runner::{Result, Runner, STEPS, TURN, Time};
use crate::sets::Work;

const TIME_LIMIT: Duration = Duration::from_secs(600);

pub fn source(work: Work) -> String {
    match work {
        Work::Goal(kernel) | Work::Kernel(kernel) => include_str!("../../../peers/kernel.pl")
            .replace("INIT", kernel.init)
            .replace("EXPRESSION", kernel.expression),
        Work::Program(it) => it.text() + include_str!("../../../peers/program.pl"),
    }
}

pub struct Difference {
    timer: Timer<'static, Box<dyn Error>>,
    /// In one round.
    evaluations: i64,
}

impl Difference {
    pub fn of_program(engine: Engine) -> Self {
        let goal = |prefix: &str, _| format!("{prefix}answer.\n");
        Self { timer: timer(engine, goal), evaluations: 1 }
    }

    pub fn of_kernel(engine: Engine, predicate: &'static str) -> Result<Self> {
        let goal = move |prefix: &str, rounds| {
            format!("rounds({rounds}, {prefix}{predicate}, {STEPS}).\n")
        };
        let mut timer = timer(engine, goal);
        timer.calibrate(TURN)?;
        Ok(Self { timer, evaluations: STEPS })
    }
}

/// The predicate without the work has `without_` before its name.
fn timer(
    engine: Engine,
    goal: impl Fn(&str, u64) -> String + 'static,
) -> Timer<'static, Box<dyn Error>> {
    Timer::new(move |load| {
        let goal = match load {
            Load::Work(rounds) => goal("", rounds),
            Load::Idle(rounds) => goal("without_", rounds),
        };
        let run = engine.run(&goal, TIME_LIMIT)?;
        let answer = run.lines.last().filter(|it| it.parse::<Number>().is_ok());
        let answer = answer.ok_or_else(|| format!("{}: {}", engine.command(), run.transcript))?;
        Ok(Lap::new(run.time, answer))
    })
}

impl Runner for Difference {
    fn take_turn(&mut self) -> Result<Option<Number>> {
        Ok(Some(self.timer.take_turn()?.parse()?))
    }

    fn time(&self) -> Time {
        Time::Nanoseconds(self.timer.nanoseconds() / self.evaluations as f64)
    }
}
