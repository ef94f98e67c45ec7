//! The third way in: compile once, run often.

use std::ptr;

use wamalu::{Expression, Generator, Predicate, Program};
use wamalu_vm::backend::{plan_of_expression, plan_of_goal};

use super::terms::{CGoal, import_goals};
use crate::callbacks::Context;
use crate::codes::{self, FALSE, FLOAT, INTEGER, INVALID, Status};
use crate::failure::Failure;
use crate::handle::{CUnit, enter, free};
use crate::host::{Caller, Term};
use crate::number::CNumber;
use crate::plan::CPlan;
use crate::pointers::{Output, array, borrow, check_array};

pub(super) enum CProgram {
    Goals(Program),
    Expression(Expression),
    Predicate(Predicate),
    Generator(Generator),
}

/// The header lets threads share a program.
const _: fn(&CProgram) -> &(dyn Send + Sync) = |program| program;

/// Stand-ins for the first `count` of the engine's registers.
#[inline(always)]
pub(super) fn stand_ins(kept: &mut Vec<Term>, count: usize) -> &mut [Term] {
    #[cold]
    fn extend(kept: &mut Vec<Term>, count: usize) {
        kept.extend((kept.len()..count).map(Term::Register));
    }
    if kept.len() < count {
        extend(kept, count);
    }
    &mut kept[..count]
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_compile(
    unit: *mut CUnit,
    context: Context,
    goals: *const CGoal,
    count: usize,
    program: *mut *mut CProgram,
) -> Status {
    // SAFETY: the header's rules; no term here is a register.
    unsafe {
        enter(unit, |state| {
            let output = Output::new(program)?;
            import_goals(array(goals, count)?, &mut state.goals)?;
            let host = &mut Caller::new(&mut state.engine, context, ptr::null_mut())?;
            let answer = state.unit.compile(host, &state.goals, host.register_finder()?);
            Ok(output.give(Box::into_raw(Box::new(CProgram::Goals(host.conclude(answer)?)))))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_compile_expression(
    unit: *mut CUnit,
    context: Context,
    term: usize,
    program: *mut *mut CProgram,
) -> Status {
    // SAFETY: the header's rules; no term here is a register.
    unsafe {
        enter(unit, |state| {
            let (output, term) = (Output::new(program)?, Term::Handle(term));
            let host = &mut Caller::new(&mut state.engine, context, ptr::null_mut())?;
            let answer = state.unit.compile_expression(host, &term, host.register_finder()?);
            Ok(output.give(Box::into_raw(Box::new(CProgram::Expression(host.conclude(answer)?)))))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_program_free(program: *mut CProgram) {
    // SAFETY: by the header's rules it is null or came from a function that compiles, and is not in use.
    unsafe { free(program) };
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_run(
    unit: *mut CUnit,
    context: Context,
    program: *const CProgram,
    registers: *mut usize,
    count: usize,
) -> Status {
    // SAFETY: the header's rules; there are no more stand-ins than registers.
    unsafe {
        enter(unit, |state| {
            let CProgram::Goals(program) = borrow(program)? else {
                return Err(Failure::Invalid("the program is not goals"));
            };
            check_array(registers, count)?;
            let terms = stand_ins(&mut state.registers, count.min(program.register_count()));
            let host = &mut Caller::new(&mut state.engine, context, registers)?;
            let answer = state.unit.run(program, host, terms);
            host.conclude(answer).map(codes::truth)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_run_expression(
    unit: *mut CUnit,
    context: Context,
    program: *const CProgram,
    registers: *const usize,
    count: usize,
    result: *mut CNumber,
) -> Status {
    // SAFETY: the header's rules; there are no more stand-ins than registers, and an expression
    // writes to none.
    unsafe {
        enter(unit, |state| {
            let CProgram::Expression(expression) = borrow(program)? else {
                return Err(Failure::Invalid("the program is not an expression"));
            };
            check_array(registers, count)?;
            let output = Output::new(result)?;
            let terms = stand_ins(&mut state.registers, count.min(expression.register_count()));
            let host = &mut Caller::new(&mut state.engine, context, registers.cast_mut())?;
            let answer = state.unit.run_expression(expression, host, terms);
            let value = host.conclude(answer)?;
            Ok(output.give(state.lend_result(&value)?))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_register_count(program: *const CProgram, count: *mut usize) -> Status {
    // SAFETY: the header's rules.
    match unsafe { (borrow(program), Output::new(count)) } {
        (Ok(CProgram::Goals(code)), Ok(output)) => output.give(code.register_count()),
        (Ok(CProgram::Expression(code)), Ok(output)) => output.give(code.register_count()),
        (Ok(CProgram::Predicate(code)), Ok(output)) => output.give(code.modes().len()),
        (Ok(CProgram::Generator(code)), Ok(output)) => output.give(code.modes().len()),
        _ => INVALID,
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_plan_of(
    program: *const CProgram,
    form: i32,
    plan: *mut CPlan,
) -> Status {
    // SAFETY: the header's rules.
    let (Ok(program), Ok(output)) = (unsafe { (borrow(program), Output::new(plan)) }) else {
        return INVALID;
    };
    let plan = match (program, form) {
        (CProgram::Goals(code), INTEGER | FLOAT) => plan_of_goal(code, form == FLOAT),
        (CProgram::Expression(code), INTEGER | FLOAT) => plan_of_expression(code, form == FLOAT),
        _ => None,
    };
    plan.and_then(CPlan::export).map_or(FALSE, |plan| output.give(plan))
}
