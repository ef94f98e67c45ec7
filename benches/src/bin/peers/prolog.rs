//! Times a Prolog system from outside. Starting the process and running the loop cancel out between
//! the run with the goal and the run without.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wamalu::Number;
use wamalu_benches::Kernel;

use crate::ours::TURN;
use crate::{Result, Runner, STEPS};

pub fn source(kernel: &Kernel) -> String {
    let template = include_str!("../../../peers/kernel.pl");
    template.replace("INIT", kernel.init).replace("EXPRESSION", kernel.expression)
}

pub struct Loops {
    command: Command,
    /// The predicate with the goal. The one without has `without_` before this name.
    predicate: &'static str,
    rounds: i64,
    with_goal: Duration,
    without_goal: Duration,
}

impl Loops {
    pub fn new(mut command: Command, predicate: &'static str) -> Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut loops = Self {
            command,
            predicate,
            rounds: 1,
            with_goal: Duration::MAX,
            without_goal: Duration::MAX,
        };
        let start_up = loops.run("")?.1;
        while loops.run("")?.1 < start_up + TURN {
            loops.rounds *= 2;
        }
        Ok(loops)
    }

    fn run(&mut self, prefix: &str) -> Result<(Number, Duration)> {
        let start = Instant::now();
        let mut child = self.command.spawn()?;
        let goal = format!("rounds({}, {prefix}{}, {STEPS}).\n", self.rounds, self.predicate);
        child.stdin.take().ok_or("no pipe")?.write_all(goal.as_bytes())?;
        let finished = child.wait_with_output()?;
        let elapsed = start.elapsed();
        let printed = String::from_utf8_lossy(&finished.stdout);
        let checksum = printed.split_whitespace().last().and_then(|word| word.parse().ok());
        Ok((checksum.ok_or_else(|| format!("{:?} gave {finished:?}", self.command))?, elapsed))
    }
}

impl Runner for Loops {
    fn take_turn(&mut self) -> Result<Number> {
        let (checksum, elapsed) = self.run("")?;
        self.with_goal = self.with_goal.min(elapsed);
        self.without_goal = self.without_goal.min(self.run("without_")?.1);
        Ok(checksum)
    }

    fn nanoseconds(&self) -> f64 {
        let seconds = self.with_goal.as_secs_f64() - self.without_goal.as_secs_f64();
        seconds * 1e9 / (self.rounds * STEPS) as f64
    }
}
