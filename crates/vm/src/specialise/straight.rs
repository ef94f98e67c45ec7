//! The simple case: code that runs straight through, and calls neither the host nor a procedure.

use alloc::vec::Vec;

use smallvec::SmallVec;
use wamalu_opcode::{Instruction, Label, Register};
use wamalu_value::Rules;
use wamalu_value::inline::Tag;
use wamalu_value::word::Word;

use super::builder::{Builder, Typed};
use super::form::{Form, Input, Shape, Slot, State};
use super::trace::{Followed, Quotient, Trace};
use crate::compile::Bytecode;

/// Longer code could not fit its values into a window.
const MAX_INSTRUCTIONS: usize = 768;

/// Whether only the general loop can carry out an instruction of the main part.
fn needs_the_general_loop(instruction: &Instruction) -> bool {
    !instruction.falls_through() || instruction.is_call()
}

/// Whether one form could do all of the code.
pub(crate) fn is_straight(code: &Bytecode) -> bool {
    !code.instructions().iter().any(needs_the_general_loop)
}

/// The instructions of the main part from here up to one that needs the general loop, and the
/// registers that they read: the first last, so that that one starts in a machine register. `None`
/// if no types would give them a form.
pub(crate) fn stretch(
    code: &Bytecode,
    from: Label,
) -> Option<(&[Instruction], SmallVec<[Register; 4]>)> {
    let rest = &code.instructions()[from.index()..];
    let length =
        rest.iter().take(MAX_INSTRUCTIONS + 1).take_while(|it| !needs_the_general_loop(it)).count();
    let mut registers = SmallVec::new();
    for instruction in Some(&rest[..length]).filter(|_| length <= MAX_INSTRUCTIONS)? {
        match *instruction {
            Instruction::Load(register) if !registers.contains(&register) => {
                registers.push(register)
            }
            Instruction::Constant(index) => _ = Typed::<i128>::constant(code.constant(index))?,
            _ => {}
        }
    }
    registers.reverse();
    (registers.len() < (Slot::LAST.0 - Slot::FIRST.0).into())
        .then_some((&rest[..length], registers))
}

pub(crate) fn specialise_straight<W: Word>(
    code: &Bytecode,
    rules: &Rules,
    inputs: &[Input],
) -> Option<Form<W>> {
    rules.admit_every_word(W::BITS).then_some(())?;
    let mut actions = Vec::with_capacity(code.instructions().len() / 2 + 1);
    let mut builder = Builder::new(&mut actions, &rules.flags, inputs.len());
    let mut trace =
        Trace::new(&State { at: Label::START, depth: 0, values: Vec::new() }, Quotient::Guessed);
    while trace.at.index() < code.instructions().len() {
        if let Followed::Not(_) = trace.follow(code, &mut builder, (inputs, 0))? {
            return None;
        }
    }
    let value = trace.frame.pop().flatten();
    builder.finish(value)?;
    let result = value.map_or(Tag::INTEGER, |value| Tag::of(value.of_type));
    Some(Form {
        inputs: inputs.into(),
        actions,
        shape: Shape::Straight { outputs: trace.outputs, result },
    })
}
