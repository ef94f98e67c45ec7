//! Times a Prolog system from outside. Starting the process, loading the text and running a
//! kernel's loop cancel out between the run with the work and the run without.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wamalu::Number;

use crate::runner::{Result, Runner, STEPS, TURN, Time};
use crate::sets::Work;

pub fn source(work: Work) -> String {
    match work {
        Work::Goal(kernel) | Work::Kernel(kernel) => include_str!("../../../peers/kernel.pl")
            .replace("INIT", kernel.init)
            .replace("EXPRESSION", kernel.expression),
        Work::Program(it) => it.text() + include_str!("../../../peers/program.pl"),
    }
}

pub struct Difference {
    command: Command,
    /// The predicate with the work. The one without has `without_` before this name.
    predicate: &'static str,
    /// How often a kernel is gone through. A program has none.
    rounds: Option<i64>,
    with_work: Duration,
    without_work: Duration,
}

impl Difference {
    pub fn of_program(command: Command) -> Self {
        Self::new(command, "answer", None)
    }

    pub fn of_kernel(command: Command, predicate: &'static str) -> Result<Self> {
        let mut kernel = Self::new(command, predicate, Some(1));
        let start_up = kernel.run("")?.1;
        while kernel.run("")?.1 < start_up + TURN {
            kernel.rounds = kernel.rounds.map(|rounds| rounds * 2);
        }
        Ok(kernel)
    }

    fn new(mut command: Command, predicate: &'static str, rounds: Option<i64>) -> Self {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        Self { command, predicate, rounds, with_work: Duration::MAX, without_work: Duration::MAX }
    }

    fn run(&mut self, prefix: &str) -> Result<(Number, Duration)> {
        let goal = match self.rounds {
            Some(rounds) => format!("rounds({rounds}, {prefix}{}, {STEPS}).\n", self.predicate),
            None => format!("{prefix}{}.\n", self.predicate),
        };
        let start = Instant::now();
        let mut child = self.command.spawn()?;
        child.stdin.take().ok_or("no pipe")?.write_all(goal.as_bytes())?;
        let finished = child.wait_with_output()?;
        let elapsed = start.elapsed();
        let printed = String::from_utf8_lossy(&finished.stdout);
        let answer = printed.split_whitespace().last().and_then(|word| word.parse().ok());
        Ok((answer.ok_or_else(|| format!("{:?} gave {finished:?}", self.command))?, elapsed))
    }
}

impl Runner for Difference {
    fn take_turn(&mut self) -> Result<Option<Number>> {
        let (answer, elapsed) = self.run("")?;
        self.with_work = self.with_work.min(elapsed);
        self.without_work = self.without_work.min(self.run("without_")?.1);
        Ok(Some(answer))
    }

    fn time(&self) -> Time {
        let seconds = self.with_work.as_secs_f64() - self.without_work.as_secs_f64();
        Time::Nanoseconds(seconds * 1e9 / self.rounds.map_or(1, |rounds| rounds * STEPS) as f64)
    }
}
