//! The fourth way in: whole predicates.

use std::ffi::c_char;
use std::ptr;

use wamalu::{Database, LibraryPredicate};

use super::compiled::{CProgram, stand_ins};
use crate::callbacks::Context;
use crate::codes::{self, FALSE, INVALID, OK, Status};
use crate::failure::Failure;
use crate::handle::{CUnit, enter, free, without_panic};
use crate::host::{Caller, Term};
use crate::pointers::{Output, array, borrow, borrow_mut, check_array, string};

type CDatabase = Database;

/// The header lets threads share a database.
const _: fn(&CDatabase) -> &(dyn Send + Sync) = |database| database;

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_database_new(database: *mut *mut CDatabase) -> Status {
    // SAFETY: the header's rules.
    unsafe { Output::new(database) }.map_or(INVALID, |it| it.give(Box::into_raw(Box::default())))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_database_new_with_library(database: *mut *mut CDatabase) -> Status {
    // SAFETY: the header's rules.
    let Ok(output) = (unsafe { Output::new(database) }) else { return INVALID };
    without_panic(|| output.give(Box::into_raw(Box::new(Database::with_library()))))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_database_free(database: *mut CDatabase) {
    // SAFETY: by the header's rules it is null or came from one of the two above, and is not in use.
    unsafe { free(database) };
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_add_clause(
    unit: *mut CUnit,
    context: Context,
    database: *mut CDatabase,
    clause: usize,
) -> Status {
    // SAFETY: the header's rules; no term here is a register.
    unsafe {
        enter(unit, |state| {
            let (database, clause) = (borrow_mut(database)?, Term::Handle(clause));
            let host = &mut Caller::new(&mut state.engine, context, ptr::null_mut())?;
            let answer = state.unit.add_clause(database, host, &clause, host.register_finder()?);
            host.conclude(answer).map(|()| OK)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_remove_predicate(
    database: *mut CDatabase,
    name: *const c_char,
    arity: usize,
) -> Status {
    // SAFETY: the header's rules.
    let (Ok(database), Ok(name)) = (unsafe { (borrow_mut(database), string(name)) }) else {
        return INVALID;
    };
    without_panic(|| {
        database.remove(name, arity);
        OK
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_compile_predicate(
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
            let predicate =
                state.unit.compile_predicate(borrow(database)?, string(name)?, &modes)?;
            Ok(output.give(Box::into_raw(Box::new(CProgram::Predicate(predicate)))))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_call(
    unit: *mut CUnit,
    context: Context,
    program: *const CProgram,
    arguments: *mut usize,
    count: usize,
) -> Status {
    // SAFETY: the header's rules; there are no more stand-ins than arguments.
    unsafe {
        enter(unit, |state| {
            let CProgram::Predicate(predicate) = borrow(program)? else {
                return Err(Failure::Invalid("the program is not a predicate"));
            };
            check_array(arguments, count)?;
            let terms = stand_ins(&mut state.registers, count.min(predicate.modes().len()));
            let host = &mut Caller::new(&mut state.engine, context, arguments)?;
            let answer = state.unit.call(predicate, host, terms);
            host.conclude(answer).map(codes::of_outcome)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_library_predicate_at(
    unit: *mut CUnit,
    index: usize,
    declaration: *mut *const c_char,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let output = Output::new(declaration)?;
            let found = LibraryPredicate::ALL.iter().chain(LibraryPredicate::LISTS).nth(index);
            Ok(found.map_or(FALSE, |it| output.give(state.names.lend(&it.to_string()))))
        })
    }
}
