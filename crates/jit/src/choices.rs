//! Instructions for the actions on the stack of choice points.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Type, Value};
use wamalu_vm::backend::{ChoicePoint, Control, Slot};

use crate::emit::Emitter;

/// The offset of the word of this index.
fn offset(index: usize) -> i32 {
    (index * size_of::<i64>()) as i32
}

impl Emitter<'_> {
    pub(crate) fn mark(&mut self, slot: Slot) {
        let choices = self.choices();
        let height = self.read(I64, choices, ChoicePoint::HEIGHT);
        self.set(slot, height);
    }

    pub(crate) fn cut(&mut self, slot: Slot) -> Option<()> {
        let choices = self.choices();
        let (mark, floor) = (self.get(slot)?, self.read(I64, choices, ChoicePoint::FLOOR));
        let is_too_low = self.ins().icmp(IntCC::SignedLessThan, mark, floor);
        self.fall_back_if(is_too_low);
        let height = self.read(I64, choices, ChoicePoint::HEIGHT);
        let height = self.ins().smin(height, mark);
        self.write(height, choices, ChoicePoint::HEIGHT);
        Some(())
    }

    pub(crate) fn push(&mut self, point: &ChoicePoint) -> Option<()> {
        let choices = self.choices();
        let start = self.read(I64, choices, ChoicePoint::HEIGHT);
        let end = self.ins().iadd_imm_s(start, point.size() as i64);
        let capacity = self.read(I64, choices, ChoicePoint::CAPACITY);
        let is_full = self.ins().icmp(IntCC::SignedGreaterThan, end, capacity);
        self.fall_back_if(is_full);
        let address = self.address_of(choices, start);
        for (index, &(slot, _)) in point.values.iter().enumerate() {
            self.write(self.get(slot)?, address, index);
        }
        for (index, &word) in (point.values.len()..).zip(&point.descriptor) {
            let word = self.ins().iconst(I64, word);
            self.write(word, address, index);
        }
        self.write(end, choices, ChoicePoint::HEIGHT);
        Some(())
    }

    /// Goes to that block unless the latest choice point is like this one.
    pub(crate) fn pop(&mut self, point: &ChoicePoint, otherwise: Block) {
        let choices = self.choices();
        let end = self.read(I64, choices, ChoicePoint::HEIGHT);
        let start = self.ins().iadd_imm_s(end, -(point.size() as i64));
        let is_short = self.compare(IntCC::SignedLessThan, start, ChoicePoint::EMPTY as i64);
        self.leave_if(is_short, otherwise);
        let address = self.address_of(choices, start);
        for (index, &own) in (point.values.len()..).zip(&point.descriptor) {
            let word = self.read(I64, address, index);
            let differs = self.compare(IntCC::NotEqual, word, own);
            self.leave_if(differs, otherwise);
        }
        for (index, &(slot, tag)) in point.values.iter().enumerate() {
            let value = self.read(if tag.is_float() { F64 } else { I64 }, address, index);
            self.set(slot, value);
        }
        self.write(start, choices, ChoicePoint::HEIGHT);
    }

    /// The address of the stack's first word. A change there cannot be taken back, so the floats are
    /// checked first.
    fn choices(&mut self) -> Value {
        self.check_floats();
        self.control_field(I64, offset_of!(Control, choices))
    }

    fn address_of(&mut self, choices: Value, index: Value) -> Value {
        let bytes = self.ins().ishl_imm_u(index, i64::from(size_of::<i64>().ilog2()));
        self.ins().iadd(choices, bytes)
    }

    pub(crate) fn read(&mut self, of_type: Type, address: Value, index: usize) -> Value {
        self.ins().load(of_type, MemFlagsData::trusted(), address, offset(index))
    }

    pub(crate) fn write(&mut self, value: Value, address: Value, index: usize) {
        self.ins().store(MemFlagsData::trusted(), value, address, offset(index));
    }
}
