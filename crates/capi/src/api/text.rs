//! Numbers and programs as text.

use std::ffi::c_char;

use wamalu::Number;

use super::compiled::CProgram;
use crate::codes::Status;
use crate::handle::{CUnit, enter};
use crate::number::CNumber;
use crate::pointers::{self, Output, borrow};

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_parse_number(
    unit: *mut CUnit,
    text: *const c_char,
    length: usize,
    result: *mut CNumber,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let output = Output::new(result)?;
            let number = Number::parse_within(pointers::text(text, length)?, state.unit.limits())?;
            Ok(output.give(CNumber::export(&number, &mut state.result_limbs)?))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_format_number(
    unit: *mut CUnit,
    number: *const CNumber,
    text: *mut *const c_char,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let output = Output::new(text)?;
            let number = borrow(number)?.import(state.unit.limits().max_bits())?;
            Ok(output.give(state.lend_text(number)))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_format_program(
    unit: *mut CUnit,
    program: *const CProgram,
    text: *mut *const c_char,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            Ok(Output::new(text)?.give(match borrow(program)? {
                CProgram::Goals(code) => state.lend_text(code.listing(&[])),
                CProgram::Expression(code) => state.lend_text(code.listing(&[])),
                CProgram::Predicate(code) => state.lend_text(code.listing(&[])),
            }))
        })
    }
}
