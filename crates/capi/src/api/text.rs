//! Numbers and programs as text.

use std::ffi::c_char;

use wamalu::{Error, ErrorKind, Number, ParseNumberError, Unit};
use wamalu_value::Rules;

use super::compiled::CProgram;
use crate::codes::Status;
use crate::handle::{CUnit, enter};
use crate::number::CNumber;
use crate::pointers::{self, Output, borrow};

/// What the flags make of an infinity, a NaN or a negative zero. Other numbers pass.
fn admit_float(unit: &Unit, number: Number) -> Result<Number, Error> {
    let Some(float) = number.as_f64().or(number.as_f32().map(f64::from)) else { return Ok(number) };
    let rules = Rules { flags: *unit.flags(), limits: *unit.limits() };
    let kind = if float.is_nan() { ErrorKind::Undefined } else { ErrorKind::FloatOverflow };
    rules.admit(number).map_err(|_| Error::new(kind))
}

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
            let (text, unit) = (pointers::text(text, length)?, &state.unit);
            let number = Number::parse_with(text, unit.flags(), unit.limits())?;
            // For a host that has not asked for such a number, it is no literal.
            let number = admit_float(unit, number).ok().and_then(|it| state.lend_result(&it).ok());
            Ok(output.give(number.ok_or(ParseNumberError::Malformed)?))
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
            let (number, flags) = (admit_float(&state.unit, number)?, *state.unit.flags());
            Ok(output.give(state.lend_text(number.display(&flags))))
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
                CProgram::Generator(code) => state.lend_text(code.listing(&[])),
            }))
        })
    }
}
