//! The first way in: one operation.

use crate::codes::{self, Status};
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
            Ok(output.give(CNumber::export(&value, &mut state.result_limbs)?))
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
