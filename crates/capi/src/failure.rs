//! Why a call has no answer.

use wamalu::flags::FlagError;
use wamalu::{DeclareError, Error, ErrorKind, ParseNumberError};

/// Why something did not cross the border.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Refusal {
    /// It breaks the header's rules, for this reason.
    Invalid(&'static str),
    /// It is a Prolog error.
    Raise(ErrorKind),
    /// It is a rational, on its way to a host that has not asked for any.
    UnwantedRational,
}

/// All that `wamalu_last_error` can tell of.
#[derive(Debug)]
pub(crate) enum Failure {
    Invalid(&'static str),
    Arithmetic(Error<usize>),
    Flag(Box<FlagError>),
    IllegalNumber(ParseNumberError),
    Declaration(DeclareError),
    Predicate(Box<wamalu::Refusal>),
    UnwantedRational,
}

impl From<Refusal> for Failure {
    #[cold]
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Invalid(reason) => Self::Invalid(reason),
            Refusal::Raise(kind) => Self::Arithmetic(Error::new(kind)),
            Refusal::UnwantedRational => Self::UnwantedRational,
        }
    }
}

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        Self::Arithmetic(error.map_terms(|never| match never {}))
    }
}

impl From<FlagError> for Failure {
    fn from(error: FlagError) -> Self {
        Self::Flag(Box::new(error))
    }
}

impl From<wamalu::Refusal> for Failure {
    fn from(refusal: wamalu::Refusal) -> Self {
        Self::Predicate(Box::new(refusal))
    }
}

impl From<ParseNumberError> for Failure {
    fn from(error: ParseNumberError) -> Self {
        match error {
            ParseNumberError::TooManyBits => Refusal::Raise(ErrorKind::Memory).into(),
            ParseNumberError::ScaleOutOfRange => Refusal::Raise(ErrorKind::DecimalScale).into(),
            _ => Self::IllegalNumber(error),
        }
    }
}
