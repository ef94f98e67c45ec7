//! Native code. The functions exist in every build, so that one header serves all.

use wamalu::{Backend, Unit};

use super::compiled::CProgram;
use crate::codes::{self, BACKEND_INTERPRETER, BACKEND_NATIVE, INVALID, Status};
use crate::failure::Failure;
use crate::handle::{CUnit, State, enter};
use crate::pointers::{Output, borrow};

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_set_backend(unit: *mut CUnit, backend: i32, after_runs: u32) -> Status {
    let work = |state: &mut State| {
        let wanted = match backend {
            BACKEND_INTERPRETER => Backend::Interpreter,
            BACKEND_NATIVE => Backend::Native,
            _ => return Err(Failure::Invalid("there is no such backend")),
        };
        switch(&mut state.unit, wanted, after_runs);
        Ok(codes::truth(state.unit.backend() == wanted))
    };
    // SAFETY: the header's rules.
    unsafe { enter(unit, work) }
}

#[cfg(feature = "jit")]
fn switch(unit: &mut Unit, backend: Backend, after_runs: u32) {
    use wamalu::jit;
    match backend {
        Backend::Native => _ = jit::enable(unit, jit::When::AfterRuns(after_runs)),
        _ => jit::disable(unit),
    }
}

#[cfg(not(feature = "jit"))]
fn switch(_: &mut Unit, _: Backend, _: u32) {}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_get_backend(unit: *mut CUnit, backend: *mut i32) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let is_native = state.unit.backend() == Backend::Native;
            Ok(Output::new(backend)?.give(if is_native {
                BACKEND_NATIVE
            } else {
                BACKEND_INTERPRETER
            }))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_has_native_code(program: *const CProgram) -> Status {
    // SAFETY: the header's rules.
    match unsafe { borrow(program) } {
        Ok(CProgram::Goals(code)) => codes::truth(code.has_native_code()),
        Ok(CProgram::Expression(code)) => codes::truth(code.has_native_code()),
        Ok(CProgram::Predicate(code)) => codes::truth(code.has_native_code()),
        Ok(CProgram::Generator(code)) => codes::truth(code.has_native_code()),
        Err(_) => INVALID,
    }
}
