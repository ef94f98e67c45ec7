//! Predicates with several answers, and their pending calls.

use std::ffi::c_char;
use std::ptr;

use wamalu::{Database, Outcome, Pending};

use super::compiled::{CProgram, stand_ins};
use crate::callbacks::Context;
use crate::codes::{self, FALSE, Status};
use crate::failure::Failure;
use crate::handle::{CUnit, State, enter, free};
use crate::host::{Caller, NO_HOST};
use crate::pointers::{Output, array, borrow, check_array, string};

type CDatabase = Database;

struct CPending {
    call: Pending,
    arity: usize,
}

/// The header lets a pending call move to another thread.
const _: fn(&CPending) -> &dyn Send = |pending| pending;

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_compile_generator(
    unit: *mut CUnit,
    database: *const CDatabase,
    name: *const c_char,
    modes: *const i32,
    arity: usize,
    program: *mut *mut CProgram,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let (output, modes) = (Output::new(program)?, codes::modes(array(modes, arity)?)?);
            let generator =
                state.unit.compile_generator(borrow(database)?, string(name)?, &modes)?;
            Ok(output.give(Box::into_raw(Box::new(CProgram::Generator(generator)))))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_first_answer(
    unit: *mut CUnit,
    context: Context,
    program: *const CProgram,
    arguments: *mut usize,
    count: usize,
    pending: *mut *mut CPending,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        // This comes first, so that it is so whatever the status.
        _ = Output::new(pending).map(|output| output.give(ptr::null_mut()));
        enter(unit, |state| {
            let CProgram::Generator(generator) = borrow(program)? else {
                return Err(Failure::Invalid("the program is not a generator"));
            };
            let output = Output::new(pending)?;
            check_array(arguments, count)?;
            let (mut call, arity) = (generator.start(), generator.modes().len());
            let outcome = resume(state, context, &mut call, arguments, count.min(arity))?;
            if outcome != Outcome::Unfit && !call.is_finished() {
                output.give(Box::into_raw(Box::new(CPending { call, arity })));
            }
            Ok(codes::of_outcome(outcome))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_next_answer(
    unit: *mut CUnit,
    context: Context,
    arguments: *mut usize,
    count: usize,
    pending: *mut *mut CPending,
) -> Status {
    // SAFETY: the header's rules, by which a pending call came from `wamalu_first_answer` and is
    // not in use.
    unsafe {
        enter(unit, |state| {
            let current = *borrow(pending)?;
            let Some(&CPending { arity, .. }) = current.as_ref() else { return Ok(FALSE) };
            check_array(arguments, count)?;
            if count < arity {
                return Err(Failure::Invalid("there are fewer arguments than the call began with"));
            }
            if state.engine.callbacks.is_none() {
                return Err(NO_HOST.into());
            }
            // The call is ours until it is handed back, so any error in the run frees it.
            let mut owned = Box::from_raw(pending.replace(ptr::null_mut()));
            let outcome = resume(state, context, &mut owned.call, arguments, arity)?;
            if !owned.call.is_finished() {
                pending.write(Box::into_raw(owned));
            }
            Ok(codes::of_outcome(outcome))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_pending_free(pending: *mut CPending) {
    // SAFETY: by the header's rules it is null or came from `wamalu_first_answer`, and is not in use.
    unsafe { free(pending) };
}

/// # Safety
/// The header's rules hold for the callbacks, and there are `count` arguments.
#[inline(always)]
unsafe fn resume(
    state: &mut State,
    context: Context,
    call: &mut Pending,
    arguments: *mut usize,
    count: usize,
) -> Result<Outcome, Failure> {
    let terms = stand_ins(&mut state.registers, count);
    // SAFETY: promised by the caller.
    let host = &mut unsafe { Caller::new(&mut state.engine, context, arguments) }?;
    let answer = state.unit.next_answer(call, host, terms);
    host.conclude(answer)
}
