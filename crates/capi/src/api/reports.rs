//! Where a hand-over's predicates run, and why.

use std::ffi::c_char;
use std::fmt;

use super::hand_over::{CHandOver, CProcedure};
use crate::codes::Status;
use crate::handle::{CUnit, enter};
use crate::pointers::{Output, borrow};
use crate::status::{CReport, LentStatus};

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_report_on(
    unit: *mut CUnit,
    procedure: *const CProcedure,
    report: *mut *const CReport,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let (output, status) = (Output::new(report)?, borrow(procedure)?.procedure.status());
            Ok(output.give(&state.status.insert(Box::new(LentStatus::new(&status))).report))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_format_report(
    unit: *mut CUnit,
    hand_over: *const CHandOver,
    text: *mut *const c_char,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let (output, all) = (Output::new(text)?, borrow(hand_over)?.hand_over.report());
            let lines = fmt::from_fn(|f| all.iter().try_for_each(|it| writeln!(f, "{it}")));
            Ok(output.give(state.lend_text(lines)))
        })
    }
}
