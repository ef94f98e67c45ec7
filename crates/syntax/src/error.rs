//! Why text could not be read.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::string::ToString;
use core::ops::Range;
use core::{error, fmt};

use wamalu_value::text::ParseNumberError;

use crate::mistakes::Guess;

/// Why text could not be read, and where. It displays as an ISO formal term, such as
/// `syntax_error(operator_expected)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    functor: &'static str,
    detail: &'static str,
    explanation: String,
    span: Range<usize>,
    pub(crate) guess: Option<Box<Guess>>,
}

impl ReadError {
    /// The name of the formal term: `"syntax_error"`, unless the text is past a limit.
    pub fn functor(&self) -> &'static str {
        self.functor
    }

    /// The atom that is the formal term's argument.
    pub fn detail(&self) -> &'static str {
        self.detail
    }

    /// The cause in plain words, with the Prolog spelling where one can be guessed.
    pub fn explanation(&self) -> &str {
        &self.explanation
    }

    /// The bytes of the text that are at fault.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    pub(crate) fn syntax(
        detail: &'static str,
        explanation: impl Into<String>,
        span: Range<usize>,
    ) -> Self {
        Self { functor: "syntax_error", detail, explanation: explanation.into(), span, guess: None }
    }

    pub(crate) fn guessing(self, guess: Option<Guess>) -> Self {
        Self { guess: guess.map(Box::new), ..self }
    }

    pub(crate) fn advising(self, advice: &str) -> Self {
        Self { explanation: format!("{}; {advice}", self.explanation), ..self }
    }

    pub(crate) fn too_large(span: Range<usize>) -> Self {
        let explanation = "the goal has more nodes than the limit allows";
        Self { functor: "resource_error", ..Self::syntax("term_size", explanation, span) }
    }

    pub(crate) fn literal(cause: ParseNumberError, span: Range<usize>) -> Self {
        let (functor, detail) = match cause {
            ParseNumberError::TooManyBits => ("resource_error", "memory"),
            ParseNumberError::ScaleOutOfRange => ("representation_error", "decimal_scale"),
            _ => ("syntax_error", "illegal_number"),
        };
        Self { functor, ..Self::syntax(detail, cause.to_string(), span) }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.functor, self.detail)
    }
}

impl error::Error for ReadError {}
