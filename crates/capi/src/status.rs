//! A procedure's status as a `wamalu_report`.

use std::ffi::c_char;
use std::ptr;

use wamalu::Backend;
use wamalu::hand_over::{Cause, Status};

use crate::codes::{self, BACKEND_INTERPRETER, BACKEND_NATIVE};
use crate::strings::Strings;

#[repr(C)]
pub(crate) struct CReport {
    calls: u64,
    declined: u64,
    backend: i32,
    cause: i32,
    why: *const c_char,
    advice: *const c_char,
    culprit: *const c_char,
    culprit_arity: usize,
    caller_count: usize,
    callers: *const *const c_char,
    caller_arities: *const usize,
}

/// A report with all that it points to, which is on the heap and so survives a move.
pub(crate) struct LentStatus {
    pub(crate) report: CReport,
    _targets: (Strings, Vec<*const c_char>, Vec<usize>),
}

impl LentStatus {
    pub(crate) fn new(status: &Status) -> Self {
        let (mut strings, cause) = (Strings::default(), status.cause.as_ref());
        let culprit = if let Some(Cause::Refused(refusal)) = cause { Some(refusal) } else { None };
        let (callers, arities): (Vec<_>, Vec<_>) =
            status.callers.iter().map(|(name, arity)| (strings.lend(name), *arity)).unzip();
        let report = CReport {
            calls: status.calls,
            declined: status.declined,
            backend: match status.backend {
                None => 0,
                Some(Backend::Native) => BACKEND_NATIVE,
                Some(_) => BACKEND_INTERPRETER,
            },
            cause: cause.map_or(0, codes::of_cause),
            why: cause.map_or(ptr::null(), |it| strings.lend(&it.to_string())),
            advice: cause.map_or(ptr::null(), |it| strings.lend(it.advice())),
            culprit: culprit.map_or(ptr::null(), |it| strings.lend(it.name())),
            culprit_arity: culprit.map_or(0, |it| it.arity()),
            caller_count: callers.len(),
            callers: callers.as_ptr(),
            caller_arities: arities.as_ptr(),
        };
        Self { report, _targets: (strings, callers, arities) }
    }
}
