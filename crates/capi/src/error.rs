//! `wamalu_error`: what the unit reports, and what a host's function raises.

use std::ffi::c_char;
use std::ptr;

use wamalu::flags::FlagError;
use wamalu::{Culprit, Error, Limits, Reason};

use crate::codes::{self, *};
use crate::failure::{Failure, Refusal};
use crate::host::Engine;
use crate::number::CNumber;
use crate::pointers;
use crate::strings::Strings;

#[repr(C)]
pub(crate) struct CError {
    kind: i32,
    culprit: i32,
    functor: *const c_char,
    details: *const *const c_char,
    detail_count: usize,
    message: *const c_char,
    number: CNumber,
    term: usize,
    name: *const c_char,
    name_length: usize,
    arity: usize,
    value: *const c_char,
    operation: i32,
    has_subterm: i32,
    subterm: usize,
    has_clause: i32,
    clause: usize,
}

impl CError {
    pub(crate) const UNSET: Self = Self {
        kind: 0,
        culprit: CULPRIT_NONE,
        functor: ptr::null(),
        details: ptr::null(),
        detail_count: 0,
        message: ptr::null(),
        number: CNumber::UNSET,
        term: 0,
        name: ptr::null(),
        name_length: 0,
        arity: 0,
        value: ptr::null(),
        operation: 0,
        has_subterm: 0,
        subterm: 0,
        has_clause: 0,
        clause: 0,
    };

    /// The error that a host's function has written here.
    ///
    /// # Safety
    /// The members that `culprit` names are as the header describes them.
    pub(crate) unsafe fn import(&self) -> Result<Error<usize>, Refusal> {
        let kind = codes::error_kind(self.kind);
        let error = Error::new(kind.ok_or(Refusal::Invalid("a host cannot raise this kind"))?);
        let culprit = match self.culprit {
            CULPRIT_NONE => return Ok(error),
            CULPRIT_TERM => Culprit::Term(self.term),
            // SAFETY: promised by the caller.
            CULPRIT_NUMBER => Culprit::Number(unsafe { self.number.import(Limits::CEILING) }?),
            CULPRIT_FUNCTOR => {
                // SAFETY: promised by the caller.
                let name = unsafe { pointers::text(self.name, self.name_length) }?;
                Culprit::Functor { name: name.to_owned(), arity: self.arity }
            }
            _ => return Err(Refusal::Invalid("a host cannot blame this kind of culprit")),
        };
        Ok(error.with_culprit(culprit))
    }
}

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
            Failure::Arithmetic(error) => report.describe_arithmetic_error(error, engine),
            Failure::UnwantedRational => report.describe_unwanted_rational(),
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

    fn describe_refusal(&mut self, refusal: &wamalu::Refusal) {
        let (kind, functor, detail) = match refusal.reason() {
            Reason::Undefined => (ERROR_UNKNOWN_PROCEDURE, "existence_error", "procedure"),
            _ => (ERROR_REFUSED, "domain_error", "arithmetic_predicate"),
        };
        self.describe(kind, functor, &[detail], &refusal.to_string());
        self.blame_name(CULPRIT_FUNCTOR, refusal.name());
        self.error.arity = refusal.arity();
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

    fn describe_unwanted_rational(&mut self) {
        let message = "the host takes no rationals: it has not called wamalu_accept_rationals";
        self.describe(ERROR_UNWANTED_RATIONAL, "representation_error", &["rational"], message);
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
                match CNumber::export(number, engine.forms, &mut self.limbs) {
                    Ok(number) => {
                        (self.error.culprit, self.error.number) = (CULPRIT_NUMBER, number)
                    }
                    // Without its culprit, the error's term would be malformed.
                    Err(_) => self.describe_unwanted_rational(),
                }
            }
            Some(&Culprit::Term(term)) => {
                (self.error.culprit, self.error.term) = (CULPRIT_TERM, term);
            }
            Some(Culprit::Functor { name, arity }) => {
                self.blame_name(CULPRIT_FUNCTOR, name);
                self.error.arity = *arity;
            }
            _ => {}
        }
    }
}
