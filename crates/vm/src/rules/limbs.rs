//! Ties operations to the general rules' own work on limbs, for a caller that has the buffers for a
//! result already, or operands that a host has lent.

use wamalu_opcode::BuiltIn;
use wamalu_value::{Big, Context, Limbs};

use super::Op;

/// A division leaves its other result in `spare`. `None` if the result may be too large, or an error, or is not worked out here.
#[inline(always)]
pub(crate) fn apply(
    operation: BuiltIn,
    [x, y]: [Limbs<'_>; 2],
    [result, spare]: &mut [Big; 2],
    max_bits: u64,
    cx: &Context<'_>,
) -> Option<()> {
    let count = || u64::try_from(y.to_i128()?).ok().filter(|&count| count <= max_bits);
    match Op::on_integers(operation) {
        Some(Op::Add) => result.set_sum(x, y),
        Some(Op::Subtract) => result.set_sum(x, -y),
        Some(Op::Multiply) if x.bits() + y.bits() <= max_bits => result.set_product(x, y, cx),
        Some(Op::Divide(division)) if y.bits() > 0 => {
            result.set_division(division, x, y, spare, cx)
        }
        Some(Op::Min) => result.set(x.min(y)),
        Some(Op::Max) => result.set(x.max(y)),
        Some(Op::And) => result.set_bitwise(x, y, |m, n| m & n),
        Some(Op::Or) => result.set_bitwise(x, y, |m, n| m | n),
        Some(Op::Xor) => result.set_bitwise(x, y, |m, n| m ^ n),
        Some(Op::ShiftLeft) => {
            result.set_shifted_left(x, count().filter(|count| x.bits() + count <= max_bits)?)
        }
        Some(Op::ShiftRight) => result.set_shifted_right(x, count()?),
        None if operation == BuiltIn::Negate => result.set(-x),
        None if operation == BuiltIn::Abs => result.set(x.abs()),
        _ => return None,
    }
    (result.limbs().bits() <= max_bits).then_some(())
}
