//! Finds the one node that a goal of one operator is.

use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Operation};
use wamalu_value::Flags;
use wamalu_value::inline::Tag;

use super::builder::{Builder, Typed, Typing};
use super::ir::{Action, Node, Operand, Slot};
use crate::rules::Op;

/// The node for an instruction on two operands, which are constants or are in the first two slots.
/// An operation on floats reads a word where it lies, and the caller must convert that exactly.
pub(crate) fn sole_node(
    instruction: Instruction,
    operands: [(Operand<i64>, Tag); 2],
    flags: &Flags,
) -> Option<Node<i64>> {
    let [x, y] = operands.map(|(operand, tag)| tag.to_type().of(operand));
    let actions = &mut Vec::new();
    let mut builder = Builder::new(actions, flags, operands.len());
    match instruction {
        Instruction::Apply(Operation::BuiltIn(operation)) => {
            let (x, y) = if flags.reverses_operands() { (y, x) } else { (x, y) };
            let result: Typed<_> = builder.apply(operation, x, y)?;
            matches!(Tag::of(result.of_type), Tag::INTEGER | Tag::FLOAT).then_some(())?;
            builder.end_with(result)?;
        }
        Instruction::Test(comparison, _) => builder.compare(comparison, x, y)?,
        Instruction::Match(_) if x.of_type == y.of_type => builder.test_identity(x, y)?,
        _ => return None,
    }
    let (&(Action::Compute(mut node) | Action::Test(mut node, _)), earlier) =
        actions.split_last()?
    else {
        return None;
    };
    for action in earlier {
        let &Action::Compute(Node { op: Op::ToFloat | Op::ToFloatExactly, left, result, .. }) =
            action
        else {
            return None;
        };
        for operand in [&mut node.left, &mut node.right] {
            if *operand == Operand::Slot(result) {
                *operand = left;
            }
        }
    }
    if node.op == Op::ToFloat {
        (node.op, node.right) = (Op::FloatMultiply, Operand::Float(1.0));
    }
    Some(Node { result: Slot::ZERO, ..node })
}
