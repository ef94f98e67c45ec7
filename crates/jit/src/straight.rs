//! The function for straight-line code: its inputs, its actions, and its two early exits.

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use wamalu_value::word::Word;
use wamalu_vm::backend::{Action, BlockIndex, Form, Halt, Output, Slot};

use crate::bounds::Bounds;
use crate::emit::Emitter;

pub(crate) fn emit<W: Word>(
    mut code: Emitter<'_>,
    last_input: Value,
    form: &Form<W>,
    outputs: &[Output],
) -> Option<()> {
    let mut integers = Vec::new();
    for (index, input) in form.inputs.iter().enumerate() {
        let (slot, is_float) = (Slot::of_parameter(index), input.tag.is_float());
        let is_in_hand = code.word == I64 && index + 1 == form.inputs.len();
        let value = if is_in_hand {
            code.value_of(last_input, is_float)
        } else {
            code.load(slot, is_float)
        };
        code.set(slot, value);
        integers.extend((code.word == I64 && !is_float).then_some(value));
    }
    let failed = code.new_block();
    // Only for speed: one test of the inputs stands for most of the checks in a copy of the code.
    if let Some(all) = integers.iter().copied().reduce(|all, next| code.ins().bor(all, next)) {
        let (high_bits, any_size) = (code.ins().ushr_imm_u(all, 32), code.new_block());
        code.leave_if(high_bits, any_size);
        integers.iter().for_each(|&input| code.bound(input, Bounds::SHORT));
        body(&mut code, form, outputs, failed)?;
        code.insert_cold(any_size);
        integers.iter().for_each(|&input| code.bound(input, Bounds::WORD));
    }
    body(&mut code, form, outputs, failed)?;

    for (exit, why) in [(failed, Halt::Failed), (code.aside, Halt::Aside(BlockIndex::ENTRY))] {
        code.cursor.insert_block(exit);
        let marker = code.ins().iconst(I64, i64::MIN);
        code.halt(why, marker);
    }
    code.cursor.func.layout.set_cold(code.aside);
    Some(())
}

fn body<W: Word>(
    code: &mut Emitter<'_>,
    form: &Form<W>,
    outputs: &[Output],
    failed: Block,
) -> Option<()> {
    for action in &form.actions {
        match action {
            Action::Compute(node) => code.compute(node)?,
            Action::Test(node, _) => code.test(node, failed)?,
            Action::Transfer(..) => return None,
        }
    }
    code.check_floats();
    outputs.iter().try_for_each(|output| code.spill(output.slot))?;
    let mut result = match form.actions.last()? {
        Action::Compute(last) => code.get(last.result).map(|value| code.bits_of(value))?,
        _ => code.constant(0),
    };
    if code.word != I64 {
        code.store(Slot::RESULT, result);
        result = code.ins().iconst(I64, 0);
    }
    code.ins().return_(&[result]);
    Some(())
}
