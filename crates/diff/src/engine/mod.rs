//! An engine as a command, and the Prolog text that it is given.

mod error;
mod process;
pub mod questions;
mod system;

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

pub use error::EngineError;
pub use process::{Ending, Process};

/// Stands for the program's file among a command's words.
const PLACEHOLDER: &str = "{}";

/// A command that runs a file of Prolog.
///
/// Each run has a folder and a process group of its own, and both are gone when it ends.
#[derive(Clone, Debug)]
pub struct Engine {
    command: String,
    words: Vec<String>,
    stop: Arc<AtomicBool>,
}

/// What an engine did with a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// The lines of its standard output.
    pub lines: Vec<String>,
    /// Processor time, with that of the processes that it waited for, and of any other child that
    /// this process reaps meanwhile. Outside Unix, elapsed time.
    pub time: Duration,
    /// How it ended, and the last that it printed, to show if the lines are not as they should be.
    pub transcript: String,
}

impl Engine {
    /// The command is split into words as a shell would, but no shell runs it. The program's file
    /// takes the place of `{}`, or else is the last argument.
    ///
    /// # Errors
    /// If it has no words, or a quote is left open.
    pub fn new(command: &str) -> Result<Self, EngineError> {
        let words = shlex::split(command).filter(|it| !it.is_empty());
        let mut words = words.ok_or_else(|| EngineError::Malformed(command.to_owned()))?;
        if !words.iter().any(|it| it.contains(PLACEHOLDER)) {
            let is_gnu = Path::new(&words[0]).file_stem().is_some_and(|it| it == "gprolog");
            if is_gnu && !words.iter().any(|it| it == "--consult-file") {
                words.push("--consult-file".to_owned());
            }
            words.push(PLACEHOLDER.to_owned());
        }
        let command = command.trim().to_owned();
        Ok(Self { command, words, stop: Arc::default() })
    }

    /// Once this flag is set, as by a signal's handler, any work ends in [`EngineError::Stopped`].
    /// Ctrl-C at a terminal does not reach the engine by itself.
    #[must_use]
    pub fn with_stop_flag(mut self, stop: Arc<AtomicBool>) -> Self {
        self.stop = stop;
        self
    }

    /// The command, as it was given.
    pub fn command(&self) -> &str {
        &self.command
    }

    /// Runs a program that starts itself, until it ends or `limit` has passed.
    ///
    /// # Errors
    /// If the command cannot be started, or the work is [stopped](Self::with_stop_flag).
    pub fn run(&self, program: &str, limit: Duration) -> Result<Run, EngineError> {
        let clock = system::ChildClock::start();
        let (mut process, mut lines) = (Process::start(self, program)?, Vec::new());
        let ending = loop {
            match process.next_line(limit)? {
                Ok(line) => lines.push(line),
                Err(ending) => break ending,
            }
        };
        Ok(Run { lines, time: clock.elapsed(), transcript: process.transcript(&ending) })
    }

    fn with_file(&self, file: &Path) -> Command {
        let mut words = self.words.iter().map(|word| {
            let parts: Vec<_> = word.split(PLACEHOLDER).map(OsString::from).collect();
            parts.join(file.as_os_str())
        });
        let mut command = Command::new(words.next().unwrap_or_default());
        command.args(words);
        command
    }
}
