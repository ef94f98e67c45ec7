//! What every native function is made of: a window, values in CPU registers, nodes and exits.

use std::collections::HashMap;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I8, I64, I128};
use cranelift_codegen::ir::{
    AbiParam, Block, Function, InstBuilder, MemFlagsData, Signature, Type, Value,
};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use wamalu_value::word::Word;
use wamalu_vm::backend::{self, Action, Fetch, Halt, Node, Op, Operand, Routine, Slot};

use crate::bounds::Bounds;

fn signature(convention: CallConv, parameters: &[Type], result: Type) -> Signature {
    let params = parameters.iter().copied().map(AbiParam::new).collect();
    Signature { params, returns: vec![AbiParam::new(result)], call_conv: convention }
}

pub(crate) struct Emitter<'a> {
    pub(crate) cursor: FuncCursor<'a>,
    /// The type of the code's words.
    pub(crate) word: Type,
    /// The arguments of a [`backend::Function`].
    pub(crate) first_window: Value,
    pub(crate) last_input: Value,
    pub(crate) control: Value,
    /// The address of the present window.
    pub(crate) window: Value,
    /// Where a node that has no answer goes.
    pub(crate) fallback: Block,
    /// What each slot would hold. A float is an `f64` here.
    values: [Option<Value>; 256],
    /// Of the 64-bit words that have been found to be smaller than they might be.
    bounds: HashMap<Value, Bounds>,
    /// The floats that have yet to be shown finite.
    pub(crate) unchecked: Vec<Value>,
}

impl<'a> Emitter<'a> {
    /// Starts a [`backend::Function`].
    pub(crate) fn new<W: Word>(function: &'a mut Function, target: &dyn TargetIsa) -> Self {
        let parameters = [target.pointer_type(), I64, target.pointer_type()];
        function.signature = signature(target.default_call_conv(), &parameters, I64);
        let [entry, fallback] = [(); 2].map(|()| function.dfg.make_block());
        let [window, last_input, control] =
            parameters.map(|it| function.dfg.append_block_param(entry, it));
        let word = if W::BITS == i64::BITS { I64 } else { I128 };
        let mut cursor = FuncCursor::new(function);
        cursor.insert_block(entry);
        let (values, bounds, unchecked) = ([None; 256], HashMap::new(), Vec::new());
        let first_window = window;
        Self {
            cursor,
            word,
            first_window,
            last_input,
            control,
            window,
            fallback,
            values,
            bounds,
            unchecked,
        }
    }

    pub(crate) fn ins(&mut self) -> impl InstBuilder<'_> {
        self.cursor.ins()
    }

    pub(crate) fn new_block(&mut self) -> Block {
        self.cursor.func.dfg.make_block()
    }

    /// Goes on in a block that is seldom reached.
    pub(crate) fn insert_cold(&mut self, block: Block) {
        self.cursor.insert_block(block);
        self.cursor.func.layout.set_cold(block);
    }

    /// Loads the field of the [`Control`](backend::Control) that is at this offset.
    pub(crate) fn control_field(&mut self, of_type: Type, offset: usize) -> Value {
        let control = self.control;
        self.ins().load(of_type, MemFlagsData::trusted(), control, offset as i32)
    }

    pub(crate) fn get(&self, slot: Slot) -> Option<Value> {
        self.values[slot.index()]
    }

    pub(crate) fn set(&mut self, slot: Slot, value: Value) {
        self.values[slot.index()] = Some(value);
    }

    pub(crate) fn bounds(&self, value: Value) -> Bounds {
        self.bounds.get(&value).copied().unwrap_or(Bounds::WORD)
    }

    /// The bounds must hold wherever the value is used from now on.
    pub(crate) fn bound(&mut self, value: Value, bounds: Bounds) {
        if self.cursor.func.dfg.value_type(value) == I64 {
            self.bounds.insert(value, bounds.in_a_word());
        }
    }

    /// Whether an operation on these 64-bit words is sure not to overflow.
    pub(crate) fn fits(&self, op: Op, x: Value, y: Value) -> bool {
        self.word == I64 && Bounds::of(op, self.bounds(x), self.bounds(y)).is_within(Bounds::WORD)
    }

    /// The code may hold the node's address.
    pub(crate) fn compute<W: Word>(&mut self, node: &Node<W>) -> Option<()> {
        let (x, y) = (self.operand(node.left)?, self.operand(node.right)?);
        let inline = if node.op.takes_floats() {
            self.on_floats(node.op, x, y)
        } else {
            self.on_words(node, x, y)
        };
        let value = inline.or_else(|| self.call_interpreter(node))?;
        self.bound(value, Bounds::of(node.op, self.bounds(x), self.bounds(y)));
        self.set(node.result, value);
        Some(())
    }

    /// Goes to that block unless the test holds.
    pub(crate) fn test<W: Word>(&mut self, node: &Node<W>, otherwise: Block) -> Option<()> {
        self.check_floats();
        let (x, y) = (self.operand(node.left)?, self.operand(node.right)?);
        let holds = self.test_words(node.op, x, y).or_else(|| self.test_floats(node.op, x, y))?;
        self.leave_unless(holds, otherwise);
        Some(())
    }

    fn operand<W: Word>(&mut self, operand: Operand<W>) -> Option<Value> {
        match operand {
            Operand::Slot(slot) => self.get(slot),
            Operand::Word(word) => Some(self.constant(word.into())),
            Operand::Float(float) => Some(self.ins().f64const(float)),
        }
    }

    pub(crate) fn constant(&mut self, value: i128) -> Value {
        let low = self.ins().iconst(I64, value as i64);
        if self.word == I64 {
            self.bound(low, Bounds::just(value));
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

    pub(crate) fn fall_back_if(&mut self, condition: Value) {
        self.leave_if(condition, self.fallback);
    }

    pub(crate) fn leave_if(&mut self, condition: Value, exit: Block) {
        let next = self.new_block();
        self.ins().brif(condition, exit, &[], next, &[]);
        self.cursor.insert_block(next);
    }

    pub(crate) fn fall_back_unless(&mut self, condition: Value) {
        self.leave_unless(condition, self.fallback);
    }

    fn leave_unless(&mut self, condition: Value, exit: Block) {
        let next = self.new_block();
        self.ins().brif(condition, next, &[], exit, &[]);
        self.cursor.insert_block(next);
    }

    /// Has the interpreter carry out one node, through the window.
    pub(crate) fn call_interpreter<W: Word>(&mut self, node: &Node<W>) -> Option<Value> {
        for operand in [node.left, node.right] {
            if let Operand::Slot(slot) = operand {
                self.spill(slot)?;
            }
        }
        self.call(backend::perform::<W> as *const (), node);
        Some(self.load(node.result, node.op.gives_float()))
    }

    /// Has it carry out the routine of this action.
    pub(crate) fn routine<W: Word>(
        &mut self,
        action: &Action<W>,
        routine: &Routine,
        result: Slot,
    ) -> Option<()> {
        // A search takes no infinity or NaN for a key.
        self.check_floats();
        routine.operands().into_iter().try_for_each(|slot| self.spill(slot))?;
        self.call(backend::perform_routine::<W> as *const (), action);
        let value = self.load(result, false);
        self.set(result, value);
        Some(())
    }

    /// Gives one of the interpreter's functions the window and the work, and falls back if that does.
    fn call<T>(&mut self, callee: *const (), work: &T) {
        let (function, window) = (&mut *self.cursor.func, self.window);
        let pointer = function.dfg.value_type(window);
        let signature = signature(function.signature.call_conv, &[pointer; 2], I8);
        let signature = function.import_signature(signature);
        let (callee, work) = (self.address(callee), self.address(std::ptr::from_ref(work)));
        let call = self.ins().call_indirect(signature, callee, &[window, work]);
        self.fall_back_unless(self.cursor.func.dfg.first_result(call));
    }

    fn address<T>(&mut self, pointer: *const T) -> Value {
        let of_type = self.cursor.func.dfg.value_type(self.window);
        self.ins().iconst(of_type, pointer.expose_provenance() as i64)
    }

    /// The code holds the address of the table's words.
    pub(crate) fn fetch(&mut self, fetch: &Fetch) -> Option<()> {
        let (words, row) = (fetch.table.words(), self.get(fetch.row)?);
        let row = self.low_half(row);
        let index = self.ins().iadd_imm_s(row, i64::from(fetch.offset));
        let is_within = self.ins().icmp_imm_u(IntCC::UnsignedLessThan, index, words.len() as i64);
        self.fall_back_unless(is_within);
        let (start, bytes) = (
            self.address(words.as_ptr()),
            self.ins().ishl_imm_u(index, i64::from(I64.bytes().ilog2())),
        );
        let address = self.ins().iadd(start, bytes);
        let is_float = fetch.tag.is_float();
        let value =
            self.ins().load(if is_float { F64 } else { I64 }, MemFlagsData::trusted(), address, 0);
        let value = if is_float { value } else { self.widen(value) };
        self.set(fetch.result, value);
        Some(())
    }

    /// A value as the interpreter holds it.
    pub(crate) fn bits_of(&mut self, value: Value) -> Value {
        if self.cursor.func.dfg.value_type(value) != F64 {
            return value;
        }
        let bits = self.ins().bitcast(I64, MemFlagsData::new(), value);
        self.widen(bits)
    }

    pub(crate) fn value_of(&mut self, bits: Value, is_float: bool) -> Value {
        if !is_float {
            return bits;
        }
        let bits = self.low_half(bits);
        self.ins().bitcast(F64, MemFlagsData::new(), bits)
    }

    /// How many bytes this many words take.
    pub(crate) fn offset(&self, words: u8) -> i32 {
        i32::from(words) * self.word.bytes() as i32
    }

    pub(crate) fn load(&mut self, slot: Slot, is_float: bool) -> Value {
        let (word, window, offset) = (self.word, self.window, self.offset(slot.0));
        if is_float && word == I64 {
            return self.ins().load(F64, MemFlagsData::trusted(), window, offset);
        }
        let bits = self.ins().load(word, MemFlagsData::trusted(), window, offset);
        self.value_of(bits, is_float)
    }

    pub(crate) fn store(&mut self, slot: Slot, value: Value) {
        let (window, offset) = (self.window, self.offset(slot.0));
        let value = if self.word == I64 { value } else { self.bits_of(value) };
        self.ins().store(MemFlagsData::trusted(), value, window, offset);
    }

    /// Writes a slot's value to the window.
    pub(crate) fn spill(&mut self, slot: Slot) -> Option<()> {
        self.get(slot).map(|value| self.store(slot, value))
    }

    /// Returns, and says why.
    pub(crate) fn halt(&mut self, why: Halt) {
        let code = self.constant(why.code().into());
        self.store(Slot::HALT, code);
        let marker = self.ins().iconst(I64, i64::MIN);
        self.ins().return_(&[marker]);
    }
}
