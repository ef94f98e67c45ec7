//! Dialects, flags and limits.

use std::ffi::c_char;

use wamalu::flags::FlagError;
use wamalu::{Flags, Limits};

use crate::codes::{FALSE, MAX_BITS, MAX_NODES, MAX_STACK, OK, PRESET_DEFAULT, PRESET_ISO, Status};
use crate::failure::Failure;
use crate::handle::{CUnit, State, enter};
use crate::kinds::Kinds;
use crate::pointers::{Output, string};

const NO_SUCH_LIMIT: Failure = Failure::Invalid("no limit has this code");

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_reset_flags(unit: *mut CUnit, preset: i32) -> Status {
    let work = |state: &mut State| {
        *state.unit.flags_mut() = match preset {
            PRESET_DEFAULT => Flags::DEFAULT,
            PRESET_ISO => Flags::ISO,
            _ => return Err(Failure::Invalid("no preset has this code")),
        };
        Ok(OK)
    };
    // SAFETY: the header's rules.
    unsafe { enter(unit, work) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_set_dialect(unit: *mut CUnit, name: *const c_char) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let name = string(name)?;
            let unknown = || FlagError::IllegalValue { flag: "dialect", value: name.to_owned() };
            *state.unit.flags_mut() = Flags::dialect(name).ok_or_else(unknown)?;
            Ok(OK)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_accept_rationals(unit: *mut CUnit) -> Status {
    let work = |state: &mut State| {
        state.engine.kinds.add_rationals();
        Ok(OK)
    };
    // SAFETY: the header's rules.
    unsafe { enter(unit, work) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_accept_only(
    unit: *mut CUnit,
    kinds: i32,
    min_integer: i64,
    max_integer: i64,
) -> Status {
    let work = |state: &mut State| {
        state.engine.kinds = Kinds::new(kinds, min_integer, max_integer)?;
        Ok(OK)
    };
    // SAFETY: the header's rules.
    unsafe { enter(unit, work) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_set_flag(
    unit: *mut CUnit,
    name: *const c_char,
    value: *const c_char,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            state.unit.flags_mut().set(string(name)?, string(value)?)?;
            Ok(OK)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_get_flag(
    unit: *mut CUnit,
    name: *const c_char,
    value: *mut *const c_char,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let (name, output) = (string(name)?, Output::new(value)?);
            let flag = state.unit.flags().get(name);
            let flag = flag.ok_or_else(|| FlagError::Unknown { flag: name.to_owned() })?;
            Ok(output.give(state.names.lend(flag.value)))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_flag_at(
    unit: *mut CUnit,
    index: usize,
    name: *mut *const c_char,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let output = Output::new(name)?;
            let flag = state.unit.flags().iter().nth(index);
            Ok(flag.map_or(FALSE, |flag| output.give(state.names.lend(flag.name))))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_set_limit(unit: *mut CUnit, limit: i32, value: u64) -> Status {
    let work = |state: &mut State| {
        let ceiling = if limit == MAX_STACK { u64::MAX } else { Limits::CEILING };
        if !(1..=ceiling).contains(&value) {
            return Err(Failure::Invalid("a limit goes from 1, and on bits or nodes to 2^31"));
        }
        state.unit.set_limits(match limit {
            MAX_BITS => state.unit.limits().with_max_bits(value),
            MAX_NODES => state.unit.limits().with_max_nodes(value),
            MAX_STACK => state.unit.limits().with_max_stack(value),
            _ => return Err(NO_SUCH_LIMIT),
        });
        Ok(OK)
    };
    // SAFETY: the header's rules.
    unsafe { enter(unit, work) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_get_limit(unit: *mut CUnit, limit: i32, value: *mut u64) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            Ok(Output::new(value)?.give(match limit {
                MAX_BITS => state.unit.limits().max_bits(),
                MAX_NODES => state.unit.limits().max_nodes(),
                MAX_STACK => state.unit.limits().max_stack(),
                _ => return Err(NO_SUCH_LIMIT),
            }))
        })
    }
}
