//! The hand-over, its procedures, and what they are told of clauses.

use std::ffi::c_char;
use std::sync::Arc;
use std::time::Duration;

use wamalu::hand_over::{HandOver, Procedure, Settings};
use wamalu::{Database, lists};

use crate::callbacks::Context;
use crate::codes::{DECLINED, INVALID, OK, Status, truth};
use crate::failure::{Failure, Rejection};
use crate::handle::{CUnit, enter, free, without_panic};
use crate::host::{CClauses, Caller};
use crate::pointers::{self, Output, borrow, borrow_mut, string};
use crate::texts::Texts;

pub(super) struct CHandOver {
    pub(super) hand_over: HandOver,
    texts: Arc<Texts>,
    takes_lists: bool,
}

pub(super) struct CProcedure {
    pub(super) procedure: Procedure,
    pub(super) texts: Arc<Texts>,
    pub(super) takes_lists: bool,
}

impl CProcedure {
    /// Readies a host to be offered its calls.
    #[inline]
    pub(super) fn introduce<'a>(&'a self, host: &mut Caller<'a>) -> Result<(), Rejection> {
        host.take_offers(&self.texts)?;
        if self.takes_lists { host.take_lists() } else { Ok(()) }
    }
}

/// The header lets threads share both.
const _: fn(&(CHandOver, CProcedure)) -> &(dyn Send + Sync) = |both| both;

#[repr(C)]
#[derive(Default)]
struct CSettings {
    size: usize,
    operation_time: usize,
    entry_time: usize,
    allowance: usize,
    max_pending_calls: usize,
    max_pending_bytes: usize,
    is_eager: usize,
    has_pure_functions: usize,
    takes_lists: usize,
}

impl CSettings {
    fn import(&self) -> Settings {
        let given = |member: usize| Some(member).filter(|&it| it != 0);
        let time = |member| given(member).map(|it| Duration::from_nanos(it as u64));
        let mut it = Settings::default();
        it.operation_time = time(self.operation_time).unwrap_or(it.operation_time);
        it.entry_time = time(self.entry_time).unwrap_or(it.entry_time);
        it.allowance = time(self.allowance).unwrap_or(it.allowance);
        it.max_pending_calls = given(self.max_pending_calls).unwrap_or(it.max_pending_calls);
        it.max_pending_bytes = given(self.max_pending_bytes).unwrap_or(it.max_pending_bytes);
        it.is_eager = self.is_eager != 0;
        it.has_pure_functions = self.has_pure_functions != 0;
        it
    }
}

/// Does the work of a call that has no unit, and so nowhere to say what was invalid.
#[inline(always)]
pub(super) fn without_unit(work: impl FnOnce() -> Result<Status, Rejection>) -> Status {
    without_panic(|| work().unwrap_or(INVALID))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_hand_over_new(
    settings: *const CSettings,
    hand_over: *mut *mut CHandOver,
) -> Status {
    // SAFETY: the header's rules; the settings are all words, and may be zero.
    without_unit(|| unsafe {
        let output = Output::new(hand_over)?;
        let settings =
            if settings.is_null() { CSettings::default() } else { pointers::sized(settings)? };
        let takes_lists = settings.takes_lists != 0;
        let database = if takes_lists { lists::database() } else { Database::with_library() };
        let new = CHandOver {
            hand_over: HandOver::with_database(settings.import(), database),
            texts: Arc::default(),
            takes_lists,
        };
        Ok(output.give(Box::into_raw(Box::new(new))))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_hand_over_free(hand_over: *mut CHandOver) {
    // SAFETY: by the header's rules it is null or came from the function above, and is not in use.
    unsafe { free(hand_over) };
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_procedure_new(
    hand_over: *const CHandOver,
    name: *const c_char,
    arity: usize,
    procedure: *mut *mut CProcedure,
) -> Status {
    // SAFETY: the header's rules.
    without_unit(|| unsafe {
        let (&CHandOver { ref hand_over, ref texts, takes_lists }, output) =
            (borrow(hand_over)?, Output::new(procedure)?);
        let procedure = hand_over.procedure(string(name)?, arity);
        Ok(output.give(Box::into_raw(Box::new(CProcedure {
            procedure,
            texts: texts.clone(),
            takes_lists,
        }))))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_procedure_free(procedure: *mut CProcedure) {
    // SAFETY: by the header's rules it is null or came from the function above, and is not in use.
    unsafe { free(procedure) };
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_changed(
    hand_over: *const CHandOver,
    name: *const c_char,
    arity: usize,
) -> Status {
    // SAFETY: the header's rules.
    without_unit(|| unsafe {
        let hand_over = &borrow(hand_over)?.hand_over;
        if name.is_null() {
            hand_over.all_changed()
        } else {
            hand_over.changed(string(name)?, arity)
        }
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_show_clause(
    clauses: *mut CClauses,
    context: Context,
    clause: usize,
) -> Status {
    // SAFETY: the header's rules, by which `define` was given these clauses and has not returned.
    without_unit(|| unsafe { Ok(truth(borrow_mut(clauses)?.show(context, clause))) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_add_text(
    unit: *mut CUnit,
    hand_over: *const CHandOver,
    text: *const c_char,
    length: usize,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let (CHandOver { hand_over, texts, .. }, text) =
                (borrow(hand_over)?, pointers::text(text, length)?);
            texts.add(hand_over, &state.unit, text).map(|()| OK).map_err(|error| {
                let line = text.bytes().take(error.span().start).filter(|&it| it == b'\n').count();
                Failure::Syntax(format!("line {}: {}", line + 1, error.explanation()).into())
            })
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_remove_text(
    hand_over: *const CHandOver,
    name: *const c_char,
    arity: usize,
) -> Status {
    // SAFETY: the header's rules.
    without_unit(|| unsafe {
        let CHandOver { hand_over, texts, .. } = borrow(hand_over)?;
        texts.remove(hand_over, string(name)?, arity);
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
pub(super) unsafe extern "C" fn wamalu_wants_offer(procedure: *const CProcedure) -> Status {
    // SAFETY: the header's rules.
    let wants = unsafe { borrow(procedure) }.map(|it| it.procedure.wants_offer());
    wants.map_or(INVALID, |wants| if wants { OK } else { DECLINED })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_note_engine_time(
    procedure: *const CProcedure,
    nanoseconds: u64,
) -> Status {
    without_unit(|| {
        // SAFETY: the header's rules.
        unsafe { borrow(procedure) }?.procedure.note_engine_time(Duration::from_nanos(nanoseconds));
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_note_loss(procedure: *const CProcedure, nanoseconds: u64) -> Status {
    without_unit(|| {
        // SAFETY: the header's rules.
        unsafe { borrow(procedure) }?.procedure.note_loss(Duration::from_nanos(nanoseconds));
        Ok(OK)
    })
}
