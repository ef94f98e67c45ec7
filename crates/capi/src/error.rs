//! `wamalu_error`: what the unit reports, and what a host's function raises.

use std::ffi::c_char;
use std::ptr;

use wamalu::{Culprit, Error, Limits};

use crate::codes::{self, *};
use crate::failure::Rejection;
use crate::number::CNumber;
use crate::pointers;

#[repr(C)]
pub(crate) struct CError {
    pub(crate) kind: i32,
    pub(crate) culprit: i32,
    pub(crate) functor: *const c_char,
    pub(crate) details: *const *const c_char,
    pub(crate) detail_count: usize,
    pub(crate) message: *const c_char,
    pub(crate) number: CNumber,
    pub(crate) term: usize,
    pub(crate) name: *const c_char,
    pub(crate) name_length: usize,
    pub(crate) arity: usize,
    pub(crate) value: *const c_char,
    pub(crate) operation: i32,
    pub(crate) has_subterm: i32,
    pub(crate) subterm: usize,
    pub(crate) has_clause: i32,
    pub(crate) clause: usize,
    pub(crate) reason: i32,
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
        reason: 0,
    };

    /// The error that a host's function has written here.
    ///
    /// # Safety
    /// The members that `culprit` names are as the header describes them.
    pub(crate) unsafe fn import(&self) -> Result<Error<usize>, Rejection> {
        let kind = codes::error_kind(self.kind);
        let error = Error::new(kind.ok_or(Rejection::Invalid("a host cannot raise this kind"))?);
        // SAFETY: promised by the caller, for the culprits that call this.
        let name = || unsafe { pointers::text(self.name, self.name_length) }.map(str::to_owned);
        let culprit = match self.culprit {
            CULPRIT_NONE => return Ok(error),
            CULPRIT_TERM => Culprit::Term(self.term),
            // SAFETY: promised by the caller.
            CULPRIT_NUMBER => Culprit::Number(unsafe { self.number.import(Limits::CEILING) }?),
            CULPRIT_ATOM => Culprit::Atom(name()?),
            CULPRIT_FUNCTOR => Culprit::Functor { name: name()?, arity: self.arity },
            _ => return Err(Rejection::Invalid("a host cannot blame this kind of culprit")),
        };
        Ok(error.with_culprit(culprit))
    }
}
