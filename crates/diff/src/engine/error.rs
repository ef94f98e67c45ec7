//! Why an engine could not be tested or timed.

use std::{error, fmt, io};

/// Why an engine could not be tested or timed.
#[derive(Debug)]
#[non_exhaustive]
pub enum EngineError {
    /// This command has no words, or leaves a quote open.
    Malformed(String),
    /// This command could not be started.
    Missing(String, io::Error),
    /// It ran, but gave no answer that could be read.
    Mute {
        /// The command.
        command: String,
        /// How it ended, and the last that it printed.
        transcript: String,
    },
    /// This command used up the time of a default run before any goal was compared.
    TooSlow(String),
    /// A temporary file could not be made or read.
    Files(io::Error),
    /// The [flag](crate::Engine::with_stop_flag) was set.
    Stopped,
}

impl fmt::Display for EngineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed(command) => write!(f, "`{command}` is empty, or leaves a quote open"),
            Self::Missing(command, error) => write!(f, "cannot start `{command}`: {error}"),
            Self::Mute { command, transcript } => write!(
                f,
                "`{command}` gave no answer. {transcript}\n\
                 An engine gets a Prolog file in place of {{}}, or as its last argument. It must \
                 load that, and run its initialization/1 goal."
            ),
            Self::TooSlow(command) => write!(
                f,
                "`{command}` was too slow for any goal to be compared. --goals lifts the time limit."
            ),
            Self::Files(error) => write!(f, "cannot use a temporary file: {error}"),
            Self::Stopped => f.write_str("stopped"),
        }
    }
}

impl error::Error for EngineError {}

impl From<io::Error> for EngineError {
    fn from(error: io::Error) -> Self {
        Self::Files(error)
    }
}
