//! All the ways in which loading a program or running a goal does not succeed.

use std::{error, fmt, io};

/// Why a program did not load, or a goal did not succeed.
#[derive(Debug)]
pub enum Problem {
    /// The text is not a program, or not a goal.
    Source {
        /// The line of the fault, from 1.
        line: usize,
        /// Its column in characters, from 1.
        column: usize,
        /// What is wrong there.
        message: String,
    },
    /// The goal has no solution.
    Failed,
    /// Nothing caught this term, which is written with quotes.
    Uncaught(String),
    /// The program's output could not be written.
    Output(io::Error),
}

impl Problem {
    pub(crate) fn in_source(text: &str, offset: usize, message: String) -> Self {
        let before = &text[..offset];
        let line = 1 + before.matches('\n').count();
        let column = 1 + before.chars().rev().take_while(|&it| it != '\n').count();
        Self::Source { line, column, message }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Source { line, column, message } => write!(f, "{line}:{column}: {message}"),
            Self::Failed => f.write_str("the goal failed"),
            Self::Uncaught(ball) => write!(f, "uncaught exception: {ball}"),
            Self::Output(error) => write!(f, "cannot write the output: {error}"),
        }
    }
}

impl error::Error for Problem {}
