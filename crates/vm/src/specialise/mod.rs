//! Specialises bytecode for the types of its inputs, by running it on types instead of values.
//!
//! `None`, anywhere here, means that the code has no form for these types: it would raise an error,
//! or it needs more than words, floats and a frame.

mod builder;
mod form;
mod operations;

use smallvec::SmallVec;
use wamalu_opcode::{Comparison, Instruction, Operation, Register};
use wamalu_value::Rules;
use wamalu_value::inline::{Tag, Type};
use wamalu_value::word::Word;

use self::builder::{Builder, Typed};
pub use self::form::{Form, Input, Node, Operand, Output, Slot};
use crate::compile::Bytecode;

pub(crate) fn specialise<W: Word>(
    code: &Bytecode,
    rules: &Rules,
    inputs: &[Input],
) -> Option<Form<W>> {
    if !rules.admit_every_word(W::BITS) {
        return None;
    }
    let mut form = Form {
        inputs: SmallVec::from_slice(inputs),
        nodes: SmallVec::new(),
        outputs: SmallVec::new(),
        result: Type::Integer,
    };
    let mut builder = Builder { form: &mut form, flags: &rules.flags };
    let mut stack = SmallVec::<[Typed<W>; 16]>::new();
    for &instruction in code.instructions() {
        match instruction {
            Instruction::Constant(index) => stack.push(Typed::constant(code.constant(index))?),
            Instruction::Load(register) => {
                let index = inputs.iter().position(|input| input.register == register)?;
                let operand = Operand::Slot(Slot::of_input(index));
                stack.push(Typed { operand, of_type: inputs[index].tag.to_type() });
            }
            Instruction::Recall(index) => {
                let Output { slot, tag, .. } = *builder.form.outputs.get(index.0 as usize)?;
                stack.push(Typed { operand: Operand::Slot(slot), of_type: tag.to_type() });
            }
            Instruction::Apply(Operation::BuiltIn(operation)) => {
                let first = stack.len().checked_sub(operation.arity())?;
                let result = builder.apply(operation, &stack[first..])?;
                stack.truncate(first);
                stack.push(result);
            }
            Instruction::Test(comparison) => {
                let (y, x) = (stack.pop()?, stack.pop()?);
                builder.test(comparison, x, y)?;
            }
            Instruction::Match => {
                let (y, x) = (stack.pop()?, stack.pop()?);
                builder.test(Comparison::Equal, x, y).filter(|_| x.of_type == y.of_type)?;
            }
            Instruction::Unify(register) => {
                let value = stack.pop()?;
                let slot = builder.slot_of(value)?;
                builder.form.outputs.push(Output { register, slot, tag: Tag::of(value.of_type) });
            }
            Instruction::Apply(Operation::Host(_)) | Instruction::Fail | Instruction::Raise => {
                return None;
            }
        }
    }
    builder.finish(stack.pop())?;
    Some(form)
}

/// The registers that code reads, the first last, so that that one starts in a machine register.
/// `None` if no types would give it a form.
pub(crate) fn inputs(code: &Bytecode) -> Option<SmallVec<[Register; 4]>> {
    // Longer code could not fit its values into a frame.
    const MAX_INSTRUCTIONS: usize = 768;
    let mut inputs = SmallVec::new();
    for instruction in Some(code.instructions()).filter(|it| it.len() <= MAX_INSTRUCTIONS)? {
        match *instruction {
            Instruction::Load(register) if !inputs.contains(&register) => inputs.push(register),
            Instruction::Constant(index) => _ = Typed::<i128>::constant(code.constant(index))?,
            // A path that may step aside must not call the host, or it would be called twice.
            Instruction::Apply(Operation::Host(_)) | Instruction::Fail | Instruction::Raise => {
                return None;
            }
            _ => {}
        }
    }
    inputs.reverse();
    (inputs.len() < usize::from(u8::MAX)).then_some(inputs)
}
