//! Calls that are offered to a hand-over, on the host's terms or on arrays of numbers.

use std::ffi::c_int;
use std::ptr;
use std::sync::Arc;

use smallvec::SmallVec;
use wamalu::Number;
use wamalu::hand_over::{Call, Cause, Step};

use super::compiled::stand_ins;
use super::hand_over::{CProcedure, wamalu_wants_offer, without_unit};
use crate::callbacks::Context;
use crate::codes::{self, DECLINED, FALSE, MORE, OK, Status};
use crate::failure::Failure;
use crate::handle::{CUnit, enter, free};
use crate::host::Caller;
use crate::number::CNumber;
use crate::pointers::{Output, array, borrow, borrow_mut, check_array};
use crate::texts::{TextEngine, Texts};

struct CAnswers {
    call: Call,
    /// How many arguments were offered.
    count: usize,
    /// Only for a call on an array of numbers.
    copies: Option<Copies>,
    /// How many answers had been given when it was declined.
    skip: u64,
}

struct Copies {
    texts: Arc<Texts>,
    arguments: SmallVec<[Option<Number>; 4]>,
    /// The place of each output, and the limbs that C has been lent for it.
    outputs: SmallVec<[(usize, Vec<u64>); 1]>,
}

/// The header lets answers move to another thread.
const _: fn(&CAnswers) -> &dyn Send = |answers| answers;

impl CAnswers {
    fn hand_out(
        call: Option<Call>,
        count: usize,
        copies: Option<Copies>,
        output: Output<*mut Self>,
    ) -> Status {
        let Some(call) = call else { return DECLINED };
        output.give(Box::into_raw(Box::new(Self { call, count, copies, skip: 0 })))
    }

    fn check_count(&self, count: usize) -> Result<(), Failure> {
        let too_few = Failure::Invalid("there are fewer arguments than were offered");
        if count < self.count { Err(too_few) } else { Ok(()) }
    }

    fn status_of(&mut self, step: Step) -> Result<Status, Failure> {
        self.skip = match step {
            Step::More => return Ok(MORE),
            Step::Last => return Ok(OK),
            Step::Failed => return Ok(FALSE),
            Step::Declined { skip } => skip,
        };
        match self.call.cause() {
            Some(Cause::Error(error)) => Err(Failure::Declined(error.clone().for_host())),
            _ => Ok(DECLINED),
        }
    }
}

/// The start of an offer. It clears the answers, so that they can be freed whatever comes of it.
///
/// # Safety
/// The header's rules for an offer.
#[inline(always)]
unsafe fn is_declined_at_once(procedure: *const CProcedure, answers: *mut *mut CAnswers) -> bool {
    // SAFETY: promised by the caller.
    unsafe {
        _ = Output::new(answers).map(|it| it.give(ptr::null_mut()));
        wamalu_wants_offer(procedure) == DECLINED
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_offer(
    unit: *mut CUnit,
    context: Context,
    procedure: *const CProcedure,
    arguments: *const usize,
    count: usize,
    answers: *mut *mut CAnswers,
) -> Status {
    // SAFETY: the header's rules; there are no more stand-ins than arguments, and an offer writes
    // to none.
    unsafe {
        if is_declined_at_once(procedure, answers) {
            return DECLINED;
        }
        enter(unit, |state| {
            let (own @ CProcedure { procedure, .. }, output) =
                (borrow(procedure)?, Output::new(answers)?);
            check_array(arguments, count)?;
            let host = &mut Caller::new(&mut state.engine, context, arguments.cast_mut())?;
            own.introduce(host)?;
            let call = procedure.offer(&state.unit, host, stand_ins(&mut state.registers, count));
            Ok(CAnswers::hand_out(host.conclude(Ok(call))?, count, None, output))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_take_answer(
    unit: *mut CUnit,
    context: Context,
    answers: *mut CAnswers,
    arguments: *mut usize,
    count: usize,
) -> Status {
    // SAFETY: the header's rules; there are no more stand-ins than arguments.
    unsafe {
        enter(unit, |state| {
            let answers = borrow_mut(answers)?;
            if answers.copies.is_some() {
                return Err(Failure::Invalid("the call was offered on numbers"));
            }
            answers.check_count(count)?;
            check_array(arguments, count)?;
            let terms = stand_ins(&mut state.registers, answers.count);
            let host = &mut Caller::new(&mut state.engine, context, arguments)?;
            let step = answers.call.next_answer(&mut state.unit, host, terms);
            answers.status_of(host.conclude(Ok(step))?)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_offer_numbers(
    unit: *mut CUnit,
    procedure: *const CProcedure,
    arguments: *const CNumber,
    count: usize,
    answers: *mut *mut CAnswers,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        if is_declined_at_once(procedure, answers) {
            return DECLINED;
        }
        enter(unit, |state| {
            let (CProcedure { procedure, texts, takes_lists }, output) =
                (borrow(procedure)?, Output::new(answers)?);
            // The hand-over would remember what it had assumed without asking.
            if state.engine.has_define() {
                return Err(Failure::Invalid("a host that has `define` offers terms"));
            } else if *takes_lists {
                return Err(Failure::Invalid("an array of numbers has no room for a list"));
            }
            let (given, max_bits) = (array(arguments, count)?, wamalu::Limits::CEILING);
            let (mut arguments, mut outputs) = (SmallVec::new(), SmallVec::new());
            for (place, number) in given.iter().enumerate() {
                outputs.extend(number.is_unbound().then(|| (place, Vec::new())));
                arguments
                    .push((!number.is_unbound()).then(|| number.import(max_bits)).transpose()?);
            }
            let engine = &mut TextEngine::new(texts, state.engine.kinds, ptr::null());
            let call = procedure.offer(&state.unit, engine, &arguments);
            let copies = Copies { texts: texts.clone(), arguments, outputs };
            Ok(CAnswers::hand_out(call, count, Some(copies), output))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_take_numbers(
    unit: *mut CUnit,
    answers: *mut CAnswers,
    arguments: *mut CNumber,
    count: usize,
    stop: *const Volatile,
) -> Status {
    // SAFETY: the header's rules; each output's place is below the count.
    unsafe {
        enter(unit, |state| {
            let (answers, kinds) = (borrow_mut(answers)?, state.engine.kinds);
            answers.check_count(count)?;
            check_array(arguments, count)?;
            let Some(copies) = &mut answers.copies else {
                return Err(Failure::Invalid("the call was offered on terms"));
            };
            let engine = &mut TextEngine::new(&copies.texts, kinds, stop);
            let step = answers.call.next_answer(&mut state.unit, engine, &mut copies.arguments);
            for (place, limbs) in &mut copies.outputs {
                if let Some(value) = copies.arguments[*place].take() {
                    arguments.add(*place).write(CNumber::export(&value, kinds, limbs)?);
                }
            }
            answers.status_of(step)
        })
    }
}

/// A `volatile int`.
type Volatile = c_int;

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_is_new_answer(answers: *mut CAnswers) -> Status {
    // SAFETY: the header's rules.
    without_unit(|| Ok(codes::truth(unsafe { borrow_mut(answers) }?.call.is_new_answer())))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_why_declined(
    answers: *const CAnswers,
    cause: *mut i32,
    skip: *mut u64,
) -> Status {
    // SAFETY: the header's rules.
    without_unit(|| unsafe {
        let (answers, cause, skip) = (borrow(answers)?, Output::new(cause)?, Output::new(skip)?);
        let Some(why) = answers.call.cause() else { return Ok(FALSE) };
        cause.give(codes::of_cause(why));
        Ok(skip.give(answers.skip))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_answers_free(answers: *mut CAnswers) {
    // SAFETY: by the header's rules it is null or came from an offer, and is not in use.
    unsafe { free(answers) };
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_compile_procedure(
    unit: *mut CUnit,
    context: Context,
    procedure: *const CProcedure,
    modes: *const i32,
    count: usize,
) -> Status {
    // SAFETY: the header's rules; no term here is a register.
    unsafe {
        enter(unit, |state| {
            let own @ CProcedure { procedure, texts, .. } = borrow(procedure)?;
            let modes = &codes::modes(array(modes, count)?)?;
            let code = if state.engine.has_define() {
                let host = &mut Caller::new(&mut state.engine, context, ptr::null_mut())?;
                own.introduce(host)?;
                let code = procedure.compile(&state.unit, host, modes);
                host.conclude(Ok(code))?
            } else {
                let engine = &mut TextEngine::new(texts, state.engine.kinds, ptr::null());
                procedure.compile(&state.unit, engine, modes)
            };
            Ok(if code.is_ok() { OK } else { DECLINED })
        })
    }
}
