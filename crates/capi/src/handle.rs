//! `wamalu_unit`, and the one gate through which every call reaches it.

use std::cell::{Cell, UnsafeCell};
use std::ffi::c_char;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::ptr;

use wamalu::{Goal, Number, Unit};

use crate::callbacks::Callbacks;
use crate::codes::{BROKEN, BUSY, DECLINED, ERROR, INVALID, OK, Status};
use crate::error::CError;
use crate::failure::{Failure, Rejection};
use crate::host::{Engine, Term};
use crate::number::CNumber;
use crate::report::Report;
use crate::status::LentStatus;
use crate::strings::Strings;

/// A callback can call in again, so nothing here is borrowed mutably until `gate` allows it.
pub(crate) struct CUnit {
    /// `OK` if a call may enter, or else the status that it gets.
    gate: Cell<Status>,
    state: UnsafeCell<State>,
    /// Apart from the state, since C may pass a part of it to a call.
    report: UnsafeCell<Option<Report>>,
}

#[derive(Default)]
pub(crate) struct State {
    pub(crate) unit: Unit,
    pub(crate) engine: Engine,

    // What C has been lent.
    pub(crate) names: Strings,
    result_limbs: Vec<u64>,
    pub(crate) remainder_limbs: Vec<u64>,
    text: String,
    pub(crate) status: Option<Box<LentStatus>>,

    // Room that is kept so that calls need not allocate.
    pub(crate) goals: Vec<Goal<Term>>,
    /// `Term::Register(0)`, `Term::Register(1)` and so on.
    pub(crate) registers: Vec<Term>,
}

impl State {
    /// A result, whose limbs last until the next.
    #[inline(always)]
    pub(crate) fn lend_result(&mut self, number: &Number) -> Result<CNumber, Rejection> {
        CNumber::export(number, self.engine.kinds, &mut self.result_limbs)
    }

    /// Text that lasts until the next.
    pub(crate) fn lend_text(&mut self, text: impl Display) -> *const c_char {
        self.text = format!("{text}\0");
        self.text.as_ptr().cast()
    }
}

impl CUnit {
    pub(crate) fn new(callbacks: Option<Callbacks>) -> Self {
        let mut state = State::default();
        state.engine.callbacks = callbacks;
        Self { gate: Cell::new(OK), state: state.into(), report: None.into() }
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.gate.get() == BUSY
    }

    pub(crate) fn last_error(&self) -> *const CError {
        // SAFETY: only `record` writes the report, and it calls nothing that could come here.
        unsafe { &*self.report.get() }.as_ref().map_or(ptr::null(), |report| &report.error)
    }

    #[cold]
    #[inline(never)]
    fn record(&self, failure: Failure, state: &State) -> Status {
        let report = Report::new(&failure, &state.engine);
        // SAFETY: the call's work is over, and with it any borrow of the old report.
        unsafe { *self.report.get() = Some(report) };
        match failure {
            Failure::Invalid(_) | Failure::Declaration(_) => INVALID,
            Failure::Declined(_) => DECLINED,
            _ => ERROR,
        }
    }
}

/// Does a call's work on a unit, unless the unit is null, in use or broken.
///
/// # Safety
/// `unit` is null, or a live unit that no other thread is using.
#[inline(always)]
pub(crate) unsafe fn enter(
    unit: *mut CUnit,
    work: impl FnOnce(&mut State) -> Result<Status, Failure>,
) -> Status {
    // SAFETY: promised by the caller.
    let Some(unit) = (unsafe { unit.as_ref() }) else { return INVALID };
    if unit.gate.get() != OK {
        return unit.gate.get();
    }
    unit.gate.set(BUSY);
    let status = without_panic(|| {
        // SAFETY: the gate was open, so this is the only borrow, and it is now shut.
        let state = unsafe { &mut *unit.state.get() };
        work(state).unwrap_or_else(|failure| unit.record(failure, state))
    });
    unit.gate.set(if status == BROKEN { BROKEN } else { OK });
    status
}

/// No panic is expected, but one must not take the engine down.
#[inline(always)]
pub(crate) fn without_panic(work: impl FnOnce() -> Status) -> Status {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or(BROKEN)
}

/// Frees what was handed to C in a box.
///
/// # Safety
/// The pointer is null, or came from `Box::into_raw` and is not in use.
pub(crate) unsafe fn free<T>(pointer: *mut T) -> Status {
    without_panic(|| {
        if !pointer.is_null() {
            // SAFETY: promised by the caller.
            drop(unsafe { Box::from_raw(pointer) });
        }
        OK
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_shuts_the_unit() {
        let mut unit = CUnit::new(None);
        // SAFETY: the unit is live, and this thread's own.
        unsafe {
            assert_eq!(enter(&mut unit, |_| panic!("a fault")), BROKEN);
            assert_eq!(enter(&mut unit, |_| Ok(OK)), BROKEN);
        }
        assert!(!unit.is_busy(), "it must still be possible to free it");
    }
}
