//! Why the engine runs a call itself.

use core::{error, fmt};

use wamalu_value::Number;

use crate::compile::{Reason, Refusal};
use crate::host::{Error, ErrorKind};

/// Why a call was declined. It displays in plain words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The compiler refused the predicate, or one that it calls, in the call's mode. One that the
    /// engine [keeps](super::Definition::Kept) is [`Reason::Withheld`].
    Refused(Refusal),
    /// It uses a function of the host's own, and those are not [pure](super::Settings::has_pure_functions).
    HostFunction,
    /// An argument is neither a number, nor a list of values where those are taken, nor a
    /// [plain](super::Engine::are_plain) variable.
    Arguments,
    /// The engine has not yet spent as long on it as copying and compiling would take.
    Cold,
    /// It has cost more than it has saved.
    Slow,
    /// Clauses changed again and again while they were being copied.
    Changing,
    /// The run met this error, or one of the unit's limits.
    Error(Error),
    /// The run reached a [declining](super::Definition::Declining) predicate.
    Differs,
    /// An answer has this number, which the engine [cannot hold](super::Engine::can_hold).
    CannotHold(Number),
    /// Too many calls, or too many bytes of choice points, would be left waiting.
    TooManyPending,
    /// The host [interrupted](crate::Host::is_interrupted) the work.
    Interrupted,
}

impl Cause {
    pub(super) fn of_error<T>(error: Error<T>) -> Self {
        match error.kind() {
            ErrorKind::Interrupted => Self::Interrupted,
            ErrorKind::Declined => Self::Differs,
            _ => Self::Error(error.filter_terms(|_| None)),
        }
    }

    /// What the program's author could change, in plain words.
    pub fn advice(&self) -> &'static str {
        match self {
            Self::Refused(refusal) if *refusal.reason() == Reason::LeavesOutputFree => {
                "bind each output to a number on every path"
            }
            Self::Refused(_) => "move the work on numbers into a static predicate of its own",
            Self::HostFunction => "evaluate it outside the loop, and pass the number in",
            Self::Arguments => {
                "evaluate inputs with is/2 before the call, and constrain outputs after it"
            }
            Self::Cold => "call it more often, or make it smaller",
            Self::Slow => "make the loop that calls it arithmetic too",
            Self::Changing => "change clauses less often",
            Self::Error(_) | Self::Differs | Self::CannotHold(_) => {
                "test for that case before the call"
            }
            Self::TooManyPending => "cut the choice points that are not needed",
            Self::Interrupted => "call it again",
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Refused(refusal) => return refusal.fmt(f),
            Self::Error(error) => return write!(f, "a call met {error}"),
            Self::HostFunction => "it uses a function of the engine's own",
            Self::Arguments => "an argument was neither a number nor a variable of its own",
            Self::Cold => "it has not run for long enough to repay compiling",
            Self::Slow => "its calls do too little to repay entering the unit",
            Self::Changing => "its clauses kept changing",
            Self::Differs => "a call met a case in which the engine's arithmetic differs",
            Self::CannotHold(_) => "an answer had a number that the engine cannot hold",
            Self::TooManyPending => "too many choice points were waiting in the unit",
            Self::Interrupted => "a call was interrupted",
        })
    }
}

impl error::Error for Cause {}
