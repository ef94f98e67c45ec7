//! A failure as the `wamalu_error` that `wamalu_last_error` gives.

use std::ffi::c_char;

use wamalu::flags::FlagError;
use wamalu::{Culprit, Error, Reason, Refusal};

use crate::codes::{self, *};
use crate::error::CError;
use crate::failure::{Failure, Rejection, Unwanted};
use crate::host::Engine;
use crate::number::CNumber;
use crate::strings::Strings;

/// A `wamalu_error` with all that it points to, which is on the heap and so survives a move.
pub(crate) struct Report {
    pub(crate) error: CError,
    strings: Strings,
    details: Vec<*const c_char>,
    limbs: Vec<u64>,
}

impl Report {
    pub(crate) fn new(failure: &Failure, engine: &Engine) -> Self {
        let (strings, details, limbs) = Default::default();
        let mut report = Self { error: CError::UNSET, strings, details, limbs };
        match failure {
            Failure::Invalid(reason) => {
                report.describe(ERROR_INVALID, "system_error", &["invalid_argument"], reason);
            }
            Failure::Declaration(cause) => {
                report.describe(
                    ERROR_INVALID,
                    "system_error",
                    &["invalid_argument"],
                    &cause.to_string(),
                );
            }
            Failure::IllegalNumber(cause) => {
                let cause = cause.to_string();
                report.describe(ERROR_ILLEGAL_NUMBER, "syntax_error", &["illegal_number"], &cause);
            }
            Failure::Predicate(refusal) => report.describe_refusal(refusal),
            Failure::Flag(error) => report.describe_flag_error(error),
            Failure::Arithmetic(error) | Failure::Declined(error) => {
                report.describe_arithmetic_error(error, engine)
            }
            Failure::Unwanted(number) => report.describe_unwanted(*number),
            Failure::Syntax(cause) => {
                report.describe(ERROR_SYNTAX, "syntax_error", &["clause"], cause)
            }
        }
        report
    }

    fn describe(&mut self, kind: i32, functor: &str, details: &[&str], message: &str) {
        self.details = details.iter().map(|detail| self.strings.lend(detail)).collect();
        self.error.kind = kind;
        self.error.functor = self.strings.lend(functor);
        self.error.details = self.details.as_ptr();
        self.error.detail_count = details.len();
        self.error.message = self.strings.lend(message);
    }

    fn blame_name(&mut self, culprit: i32, name: &str) {
        self.error.culprit = culprit;
        self.error.name = self.strings.lend(name);
        self.error.name_length = name.len();
    }

    fn describe_refusal(&mut self, refusal: &Refusal) {
        let (kind, functor, detail) = match refusal.reason() {
            Reason::Undefined => (ERROR_UNKNOWN_PROCEDURE, "existence_error", "procedure"),
            _ => (ERROR_REFUSED, "domain_error", "arithmetic_predicate"),
        };
        self.describe(kind, functor, &[detail], &refusal.to_string());
        self.blame_name(CULPRIT_FUNCTOR, refusal.name());
        self.error.arity = refusal.arity();
        self.error.reason = codes::of_reason(refusal.reason());
        if let Some(clause) = refusal.clause() {
            (self.error.has_clause, self.error.clause) = (1, clause);
        }
    }

    fn describe_flag_error(&mut self, error: &FlagError) {
        match error {
            FlagError::Unknown { flag } => {
                let message = "there is no such flag";
                self.describe(ERROR_UNKNOWN_FLAG, "domain_error", &["prolog_flag"], message);
                self.blame_name(CULPRIT_ATOM, flag);
            }
            FlagError::IllegalValue { flag, value } => {
                let message = "the flag has no such value";
                self.describe(ERROR_FLAG_VALUE, "domain_error", &["flag_value"], message);
                self.blame_name(CULPRIT_FLAG_VALUE, flag);
                self.error.value = self.strings.lend(value);
            }
            FlagError::ReadOnly { flag } => {
                let (details, message) = (["modify", "flag"], "the flag is read-only");
                self.describe(ERROR_READ_ONLY_FLAG, "permission_error", &details, message);
                self.blame_name(CULPRIT_ATOM, flag);
            }
            _ => self.describe(ERROR_OTHER, "system_error", &["flag"], &error.to_string()),
        }
    }

    fn describe_unwanted(&mut self, number: Unwanted) {
        match number {
            Unwanted::Integer => {
                let message = "an integer is beyond the host's bounds";
                self.describe(ERROR_INT_OVERFLOW, "evaluation_error", &["int_overflow"], message);
            }
            Unwanted::Rational => {
                let message =
                    "the host takes no rationals: it has not called wamalu_accept_rationals";
                self.describe(
                    ERROR_UNWANTED_RATIONAL,
                    "representation_error",
                    &["rational"],
                    message,
                );
            }
            Unwanted::Other => {
                let message = "the host holds no numbers of this kind";
                self.describe(ERROR_UNWANTED_NUMBER, "representation_error", &["number"], message);
            }
        }
    }

    fn describe_arithmetic_error(&mut self, error: &Error<usize>, engine: &Engine) {
        let kind = error.kind();
        let code = codes::of_error_kind(kind);
        self.describe(code, kind.functor(), kind.detail().as_slice(), kind.explanation());
        self.error.operation =
            error.evaluable().and_then(|it| engine.evaluables.code_of(it)).unwrap_or(0);
        if let Some(&subterm) = error.subterm() {
            (self.error.has_subterm, self.error.subterm) = (1, subterm);
        }
        match error.culprit() {
            Some(Culprit::Number(number)) => {
                match CNumber::export(number, engine.kinds, &mut self.limbs) {
                    Ok(number) => {
                        (self.error.culprit, self.error.number) = (CULPRIT_NUMBER, number)
                    }
                    // Without its culprit, the error's term would be malformed.
                    Err(Rejection::Unwanted(number)) => self.describe_unwanted(number),
                    Err(_) => self.describe_unwanted(Unwanted::Other),
                }
            }
            Some(&Culprit::Term(term)) => {
                (self.error.culprit, self.error.term) = (CULPRIT_TERM, term);
            }
            Some(Culprit::Atom(name)) => self.blame_name(CULPRIT_ATOM, name),
            Some(Culprit::Functor { name, arity }) => {
                self.blame_name(CULPRIT_FUNCTOR, name);
                self.error.arity = *arity;
            }
            _ => {}
        }
    }
}
