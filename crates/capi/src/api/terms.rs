//! The second way in: terms built at run time.

use std::ptr;

use wamalu::Goal;

use crate::callbacks::Context;
use crate::codes::{self, IS, Status};
use crate::failure::Rejection;
use crate::handle::{CUnit, enter};
use crate::host::{Caller, Term};
use crate::number::CNumber;
use crate::pointers::{Output, array};

#[repr(C)]
pub(super) struct CGoal {
    relation: i32,
    left: usize,
    right: usize,
}

/// Replaces `copies` by the goals.
#[inline]
pub(super) fn import_goals(goals: &[CGoal], copies: &mut Vec<Goal<Term>>) -> Result<(), Rejection> {
    copies.clear();
    for goal in goals {
        let (left, right) = (Term::Handle(goal.left), Term::Handle(goal.right));
        copies.push(match goal.relation {
            IS => Goal::Is(left, right),
            code => Goal::Compare(codes::comparison(code)?, left, right),
        });
    }
    Ok(())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_evaluate(
    unit: *mut CUnit,
    context: Context,
    term: usize,
    result: *mut CNumber,
) -> Status {
    // SAFETY: the header's rules; no term here is a register.
    unsafe {
        enter(unit, |state| {
            let output = Output::new(result)?;
            let host = &mut Caller::new(&mut state.engine, context, ptr::null_mut())?;
            let answer = state.unit.evaluate(host, &Term::Handle(term));
            let value = host.conclude(answer)?;
            Ok(output.give(state.lend_result(&value)?))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_solve(
    unit: *mut CUnit,
    context: Context,
    goals: *const CGoal,
    count: usize,
) -> Status {
    // SAFETY: the header's rules; no term here is a register.
    unsafe {
        enter(unit, |state| {
            import_goals(array(goals, count)?, &mut state.goals)?;
            let host = &mut Caller::new(&mut state.engine, context, ptr::null_mut())?;
            let answer = state.unit.solve(host, &state.goals);
            host.conclude(answer).map(codes::truth)
        })
    }
}
