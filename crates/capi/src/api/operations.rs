//! The first way in: one operation.

use wamalu::{Evaluable, Unit};

use crate::codes::{self, Status};
use crate::failure::Failure;
use crate::handle::{CUnit, enter};
use crate::number::CNumber;
use crate::pointers::{Output, array, borrow};

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_apply(
    unit: *mut CUnit,
    evaluable: i32,
    operands: *const CNumber,
    count: usize,
    result: *mut CNumber,
) -> Status {
    // SAFETY: the header's rules. The operands are copied before the result or its limbs change.
    unsafe {
        enter(unit, |state| {
            let (evaluable, output) =
                (state.engine.evaluables.get(evaluable)?, Output::new(result)?);
            let max_bits = state.unit.limits().max_bits();
            let value = match array(operands, count)? {
                [x] => state.unit.apply(evaluable, &[x.import(max_bits)?]),
                [x, y] => state.unit.apply(evaluable, &[x.import(max_bits)?, y.import(max_bits)?]),
                // The arms above are only for speed.
                all => {
                    let all = all.iter().map(|it| it.import(max_bits));
                    state.unit.apply(evaluable, &all.collect::<Result<Vec<_>, _>>()?)
                }
            }?;
            Ok(output.give(state.lend_result(&value)?))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_divide(
    unit: *mut CUnit,
    division: i32,
    dividend: *const CNumber,
    divisor: *const CNumber,
    quotient: *mut CNumber,
    remainder: *mut CNumber,
) -> Status {
    // SAFETY: the header's rules. The operands are copied before the results or their limbs change.
    unsafe {
        enter(unit, |state| {
            let divide = match state.engine.evaluables.get(division)? {
                Evaluable::IDIV => Unit::div_rem,
                Evaluable::FDIV => Unit::div_mod,
                _ => return Err(Failure::Invalid("the division is neither // nor div")),
            };
            let (quotient, remainder) = (Output::new(quotient)?, Output::new(remainder)?);
            let max_bits = state.unit.limits().max_bits();
            let (x, y) = (borrow(dividend)?.import(max_bits)?, borrow(divisor)?.import(max_bits)?);
            let (whole, rest) = divide(&mut state.unit, &x, &y)?;
            // Only the remainder can be refused, and then the last result must stay as it is.
            let rest = CNumber::export(&rest, state.engine.kinds, &mut state.remainder_limbs)?;
            quotient.give(state.lend_result(&whole)?);
            Ok(remainder.give(rest))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn wamalu_compare(
    unit: *mut CUnit,
    comparison: i32,
    left: *const CNumber,
    right: *const CNumber,
) -> Status {
    // SAFETY: the header's rules.
    unsafe {
        enter(unit, |state| {
            let (comparison, max_bits) =
                (codes::comparison(comparison)?, state.unit.limits().max_bits());
            let (left, right) = (borrow(left)?.import(max_bits)?, borrow(right)?.import(max_bits)?);
            Ok(codes::truth(state.unit.compare(comparison, &left, &right)?))
        })
    }
}
