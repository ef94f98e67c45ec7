//! Instructions for the actions on the heap.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use wamalu_vm::backend::{Allocation, Control, HeapWord, Slot, Split};

use crate::emit::Emitter;

const CELL_BYTES: i64 = 2 * size_of::<i64>() as i64;

impl Emitter<'_> {
    /// Goes to that block unless the list is a cell.
    pub(crate) fn split(
        &mut self,
        Split { list, head, tail }: Split,
        otherwise: Block,
    ) -> Option<()> {
        let cell = self.follow(self.get(list)?, HeapWord::CELL, otherwise);
        for (index, slot) in [head, tail].into_iter().enumerate() {
            let word = self.read(I64, cell, index);
            self.set(slot, word);
        }
        Some(())
    }

    pub(crate) fn unbox(&mut self, boxed: Slot, result: Slot) -> Option<()> {
        let cell = self.follow(self.get(boxed)?, HeapWord::BOX, self.fallback);
        let header = self.read(I64, cell, 0);
        let is_another = self.compare(IntCC::NotEqual, header, HeapWord::FLOAT_BOX);
        self.fall_back_if(is_another);
        let float = self.read(F64, cell, 1);
        self.set(result, float);
        Some(())
    }

    pub(crate) fn allocate(&mut self, allocation: Allocation, result: Slot) -> Option<()> {
        let (words, kind) = match allocation {
            Allocation::Cell { head, tail } => ([self.get(head)?, self.get(tail)?], HeapWord::CELL),
            Allocation::Float(slot) => {
                ([self.ins().iconst(I64, HeapWord::FLOAT_BOX), self.get(slot)?], HeapWord::BOX)
            }
        };
        let heap = self.control_field(I64, offset_of!(Control, heap));
        let (top, limit) =
            (self.read(I64, heap, HeapWord::TOP), self.read(I64, heap, HeapWord::LIMIT));
        let end = self.ins().iadd_imm_s(top, CELL_BYTES);
        let is_full = self.ins().icmp(IntCC::SignedGreaterThan, end, limit);
        self.fall_back_if(is_full);
        let cell = self.ins().iadd(heap, top);
        words.into_iter().enumerate().for_each(|(index, word)| self.write(word, cell, index));
        self.write(end, heap, HeapWord::TOP);
        let word = self.ins().iadd_imm_s(top, kind);
        self.set(result, word);
        Some(())
    }

    /// The address that a word points to. It goes to that block unless the word is of this kind, and
    /// points into the heap.
    fn follow(&mut self, word: Value, kind: i64, otherwise: Block) -> Value {
        self.check_floats();
        let heap = self.control_field(I64, offset_of!(Control, heap));
        let (offset, top) =
            (self.ins().iadd_imm_s(word, -kind), self.read(I64, heap, HeapWord::TOP));
        let other_kind = self.ins().band_imm_u(offset, HeapWord::KIND);
        self.leave_if(other_kind, otherwise);
        let is_outside = self.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, offset, top);
        self.leave_if(is_outside, otherwise);
        self.ins().iadd(heap, offset)
    }
}
