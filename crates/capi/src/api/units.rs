//! Making and freeing units.

use std::ptr;

use crate::callbacks::{CHost, Callbacks};
use crate::codes::{API_LEVEL, BUSY, INVALID, Status};
use crate::error::CError;
use crate::handle::{CUnit, free, without_panic};
use crate::pointers::Output;

#[unsafe(no_mangle)]
extern "C" fn wamalu_api_level() -> u32 {
    API_LEVEL as u32
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_unit_new(host: *const CHost, unit: *mut *mut CUnit) -> Status {
    without_panic(|| {
        // SAFETY: the header's rules.
        let Ok(output) = (unsafe { Output::new(unit) }) else { return INVALID };
        // SAFETY: the header's rules, for a host that is not null.
        match (!host.is_null()).then(|| unsafe { Callbacks::read(host) }) {
            Some(None) => INVALID,
            callbacks => output.give(Box::into_raw(Box::new(CUnit::new(callbacks.flatten())))),
        }
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_unit_free(unit: *mut CUnit) -> Status {
    // SAFETY: the header's rules.
    if unsafe { unit.as_ref() }.is_some_and(CUnit::is_busy) {
        return BUSY;
    }
    // SAFETY: it is null or came from `wamalu_unit_new`, and no call is using it.
    unsafe { free(unit) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_last_error(unit: *const CUnit) -> *const CError {
    // SAFETY: the header's rules.
    unsafe { unit.as_ref() }.map_or(ptr::null(), CUnit::last_error)
}
