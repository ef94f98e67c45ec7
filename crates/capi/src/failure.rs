//! Why a call has no answer.

use wamalu::flags::FlagError;
use wamalu::{DeclareError, Error, ErrorKind, ParseNumberError, Refusal};

/// Why something did not cross the border.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rejection {
    /// It breaks the header's rules, for this reason.
    Invalid(&'static str),
    /// It is a Prolog error.
    Raise(ErrorKind),
    /// It is a number, on its way to a host that cannot hold it.
    Unwanted(Unwanted),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Unwanted {
    Integer,
    Rational,
    Other,
}

/// All that `wamalu_last_error` can tell of.
#[derive(Debug)]
pub(crate) enum Failure {
    Invalid(&'static str),
    Arithmetic(Error<usize>),
    Flag(Box<FlagError>),
    IllegalNumber(ParseNumberError),
    Declaration(DeclareError),
    Predicate(Box<Refusal>),
    Unwanted(Unwanted),
    /// Where, and what is wrong.
    Syntax(Box<str>),
    /// The error for which a hand-over declined a call.
    Declined(Error<usize>),
}

impl From<Rejection> for Failure {
    #[cold]
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Invalid(reason) => Self::Invalid(reason),
            Rejection::Raise(kind) => Self::Arithmetic(Error::new(kind)),
            Rejection::Unwanted(number) => Self::Unwanted(number),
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

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Predicate(Box::new(refusal))
    }
}

impl From<ParseNumberError> for Failure {
    fn from(error: ParseNumberError) -> Self {
        match error {
            ParseNumberError::TooManyBits => Rejection::Raise(ErrorKind::Memory).into(),
            ParseNumberError::ScaleOutOfRange => Rejection::Raise(ErrorKind::DecimalScale).into(),
            _ => Self::IllegalNumber(error),
        }
    }
}
