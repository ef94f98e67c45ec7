//! Ties operations to the general rules' own work on limbs, for a caller that has the buffers for a
//! result already, or operands that a host has lent.

use wamalu_opcode::BuiltIn;
use wamalu_value::{Big, Context, Limbs};

use super::Op;

/// A division leaves its other result in `spare`. `None` if the result may be too large, an error or
/// interrupted, or is not worked out here.
#[inline(always)]
pub(crate) fn apply(
    operation: BuiltIn,
    x: Limbs<'_>,
    y: Limbs<'_>,
    [result, spare]: [&mut Big; 2],
    cx: &Context<'_>,
) -> Option<()> {
    let count = || u32::try_from(y.to_i128()?).ok().map(u64::from);
    let (m, n) = (x.magnitude().len() as u64 * 64, y.magnitude().len() as u64 * 64);
    let most_bits = match operation {
        BuiltIn::Multiply => m + n,
        BuiltIn::ShiftLeft => m + count().filter(|_| m > 0)?,
        _ => m.max(n) + 1,
    };
    (most_bits <= cx.limits.max_bits()).then_some(())?;
    match Op::on_integers(operation) {
        Some(Op::Add) => result.set_sum(x, y),
        Some(Op::Subtract) => result.set_sum(x, -y),
        Some(Op::Multiply) => result.set_product(x, y, cx),
        Some(Op::Divide(division)) if n > 0 => result.set_division(division, x, y, spare, cx),
        Some(Op::And) => result.set_bitwise(x, y, |m, n| m & n),
        Some(Op::Or) => result.set_bitwise(x, y, |m, n| m | n),
        Some(Op::Xor) => result.set_bitwise(x, y, |m, n| m ^ n),
        Some(Op::ShiftLeft) => result.set_shifted_left(x, count()?),
        Some(Op::ShiftRight) => result.set_shifted_right(x, count()?),
        None if operation == BuiltIn::Negate => result.set(-x),
        None if operation == BuiltIn::Abs => result.set(x.abs()),
        _ => return None,
    }
    (!cx.has_stopped()).then_some(())
}
