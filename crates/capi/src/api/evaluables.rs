//! Finding, declaring and listing evaluables.

use std::ffi::c_char;

use crate::codes::{FALSE, Status};
use crate::failure::Failure;
use crate::handle::{CUnit, enter};
use crate::pointers::{Output, string};

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_find_evaluable(
    unit: *mut CUnit,
    name: *const c_char,
    arity: usize,
    evaluable: *mut i32,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let output = Output::new(evaluable)?;
            let found = state.unit.evaluable(string(name)?, arity);
            let code = found.and_then(|it| state.engine.evaluables.code_of(it));
            Ok(code.map_or(FALSE, |code| output.give(code)))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_declare(
    unit: *mut CUnit,
    name: *const c_char,
    arity: usize,
    evaluable: *mut i32,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let (name, output) = (string(name)?, Output::new(evaluable)?);
            let declared = state.unit.try_declare(name, arity).map_err(Failure::Declaration)?;
            Ok(output.give(state.engine.evaluables.record(declared, name)))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_evaluable_at(
    unit: *mut CUnit,
    index: usize,
    evaluable: *mut i32,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let output = Output::new(evaluable)?;
            Ok(state
                .engine
                .evaluables
                .code_at(&state.unit, index)
                .map_or(FALSE, |code| output.give(code)))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_functor_of(
    unit: *mut CUnit,
    evaluable: i32,
    name: *mut *const c_char,
    arity: *mut usize,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let (name, arity) = (Output::new(name)?, Output::new(arity)?);
            let known = &state.engine.evaluables;
            let (its_name, its_arity) = (known.name(evaluable)?, known.get(evaluable)?.arity());
            name.give(state.names.lend(its_name));
            Ok(arity.give(its_arity))
        })
    }
}
