//! The shape of a native function: its inputs, its nodes in a straight line, and its early exits.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::{F64, I8, I64, I128};
use cranelift_codegen::ir::{
    AbiParam, Block, Function, InstBuilder, MemFlagsData, Signature, Type, Value,
};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use wamalu_value::word::Word;
use wamalu_vm::backend::{self, Form, Frame, Node, Operand, Slot, Stop};

/// Fills in a [`backend::Function`] for the form. It holds addresses into `nodes`, the form's own.
pub(crate) fn function<W: Word>(
    function: &mut Function,
    target: &dyn TargetIsa,
    form: &Form<W>,
    nodes: &[Node<W>],
) -> Option<()> {
    let (pointer, convention) = (target.pointer_type(), target.default_call_conv());
    function.signature = signature(convention, [pointer, I64], I64);
    let [entry, aside, failed] = [(); 3].map(|()| function.dfg.make_block());
    let [frame, last_input] = [pointer, I64].map(|it| function.dfg.append_block_param(entry, it));
    let word = if W::BITS == i64::BITS { I64 } else { I128 };
    let cursor = FuncCursor::new(function);
    let mut emitter =
        Emitter { cursor, word, frame, aside, failed, values: [None; 256], unchecked: Vec::new() };

    emitter.cursor.insert_block(entry);
    for (index, input) in form.inputs.iter().enumerate() {
        let (slot, is_float) = (Slot::of_input(index), input.tag.is_float());
        let bits = match word {
            I64 if index + 1 == form.inputs.len() => last_input,
            _ => emitter.load(slot),
        };
        emitter.values[usize::from(slot.0)] = Some(emitter.value_of_bits(bits, is_float));
    }
    for node in nodes {
        emitter.values[usize::from(node.result.0)] = Some(emitter.node(node)?);
    }
    emitter.check_floats();
    for output in &form.outputs {
        emitter.spill(output.slot)?;
    }
    let result = emitter.bits_in(nodes.last()?.result)?;
    emitter.finish::<W>(result);
    Some(())
}

fn signature(convention: CallConv, parameters: [Type; 2], result: Type) -> Signature {
    let (params, returns) = (parameters.map(AbiParam::new).into(), vec![AbiParam::new(result)]);
    Signature { params, returns, call_conv: convention }
}

pub(crate) struct Emitter<'a> {
    pub(crate) cursor: FuncCursor<'a>,
    /// The type of the form's words.
    pub(crate) word: Type,
    frame: Value,
    aside: Block,
    failed: Block,
    /// What each slot would hold. A float is an `f64` here.
    values: [Option<Value>; 256],
    /// The floats that have yet to be shown finite.
    pub(crate) unchecked: Vec<Value>,
}

impl Emitter<'_> {
    pub(crate) fn ins(&mut self) -> impl InstBuilder<'_> {
        self.cursor.ins()
    }

    fn node<W: Word>(&mut self, node: &Node<W>) -> Option<Value> {
        let (x, y) = (self.operand(node.left)?, self.operand(node.right)?);
        let inline = if node.op.takes_floats() {
            self.on_floats(node.op, x, y)
        } else {
            self.on_words(node, x, y)
        };
        inline.or_else(|| self.call_interpreter(node))
    }

    fn operand<W: Word>(&mut self, operand: Operand<W>) -> Option<Value> {
        match operand {
            Operand::Slot(slot) => self.values[usize::from(slot.0)],
            Operand::Word(word) => Some(self.constant(word.into())),
            Operand::Float(float) => Some(self.ins().f64const(float)),
        }
    }

    pub(crate) fn constant(&mut self, value: i128) -> Value {
        let low = self.ins().iconst(I64, value as i64);
        if self.word == I64 {
            return low;
        }
        let high = self.ins().iconst(I64, (value >> 64) as i64);
        self.ins().iconcat(low, high)
    }

    /// A 64-bit integer as a word.
    pub(crate) fn widen(&mut self, x: Value) -> Value {
        if self.word == I64 { x } else { self.ins().sextend(I128, x) }
    }

    /// A word's low 64 bits.
    pub(crate) fn low_half(&mut self, x: Value) -> Value {
        if self.word == I64 { x } else { self.ins().ireduce(I64, x) }
    }

    pub(crate) fn step_aside_if(&mut self, condition: Value) {
        let next = self.cursor.func.dfg.make_block();
        let aside = self.aside;
        self.ins().brif(condition, aside, &[], next, &[]);
        self.cursor.insert_block(next);
    }

    pub(crate) fn step_aside_unless(&mut self, condition: Value) {
        self.leave_unless(condition, self.aside);
    }

    pub(crate) fn fail_unless(&mut self, condition: Value) {
        self.check_floats();
        self.leave_unless(condition, self.failed);
    }

    fn leave_unless(&mut self, condition: Value, exit: Block) {
        let next = self.cursor.func.dfg.make_block();
        self.ins().brif(condition, next, &[], exit, &[]);
        self.cursor.insert_block(next);
    }

    /// Has the interpreter carry out one node, through the frame.
    pub(crate) fn call_interpreter<W: Word>(&mut self, node: &Node<W>) -> Option<Value> {
        for operand in [node.left, node.right] {
            if let Operand::Slot(slot) = operand {
                self.spill(slot)?;
            }
        }
        let (function, frame) = (&mut *self.cursor.func, self.frame);
        let pointer = function.dfg.value_type(frame);
        let signature = signature(function.signature.call_conv, [pointer; 2], I8);
        let signature = function.import_signature(signature);
        let [callee, argument] =
            [backend::perform::<W> as *const (), std::ptr::from_ref(node).cast()]
                .map(|address| self.ins().iconst(pointer, address.expose_provenance() as i64));
        let call = self.ins().call_indirect(signature, callee, &[frame, argument]);
        self.step_aside_unless(self.cursor.func.dfg.first_result(call));
        let bits = self.load(node.result);
        Some(self.value_of_bits(bits, node.op.gives_float()))
    }

    fn value_of_bits(&mut self, bits: Value, is_float: bool) -> Value {
        if !is_float {
            return bits;
        }
        let bits = self.low_half(bits);
        self.ins().bitcast(F64, MemFlagsData::new(), bits)
    }

    fn bits_in(&mut self, slot: Slot) -> Option<Value> {
        let value = self.values[usize::from(slot.0)]?;
        if self.cursor.func.dfg.value_type(value) != F64 {
            return Some(value);
        }
        let bits = self.ins().bitcast(I64, MemFlagsData::new(), value);
        Some(self.widen(bits))
    }

    fn offset(&self, slot: Slot) -> i32 {
        i32::from(slot.0) * self.word.bytes() as i32
    }

    fn load(&mut self, slot: Slot) -> Value {
        let (word, frame, offset) = (self.word, self.frame, self.offset(slot));
        self.ins().load(word, MemFlagsData::trusted(), frame, offset)
    }

    fn store(&mut self, value: Value, offset: i32) {
        let frame = self.frame;
        self.ins().store(MemFlagsData::trusted(), value, frame, offset);
    }

    fn spill(&mut self, slot: Slot) -> Option<()> {
        self.bits_in(slot).map(|bits| self.store(bits, self.offset(slot)))
    }

    fn finish<W: Word>(mut self, mut result: Value) {
        if self.word == I128 {
            self.store(result, self.offset(Frame::<W>::RESULT));
            result = self.ins().iconst(I64, 0);
        }
        self.ins().return_(&[result]);
        for (exit, stop) in [(self.failed, Stop::Failed), (self.aside, Stop::Aside)] {
            self.cursor.insert_block(exit);
            let [stop, marker] =
                [(I8, stop as i64), (I64, i64::MIN)].map(|(of, it)| self.ins().iconst(of, it));
            self.store(stop, Frame::<W>::STOP_OFFSET as i32);
            self.ins().return_(&[marker]);
        }
        self.cursor.func.layout.set_cold(self.aside);
    }
}
