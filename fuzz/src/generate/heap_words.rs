//! Raw code that builds, splits and compares lists.

use wamalu_opcode::{Instruction, Label, ListOperation, ListTest, Register};

use super::assembler::Assembler;

/// How deep the lists nest that one piece of code builds.
const NESTING: usize = 3;

/// Constants that look like a cell, a box, `[]` or the first word of a box, in and out of the heap.
pub(super) const FORGERIES: [i64; 12] =
    [1, 3, 5, 7, 15, 17, 19, 33, 35, -15, 1 << 40 | 1, i64::MAX];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HeapWords {
    Unused,
    /// Only the instructions on lists get them, and those get nothing else.
    Sound,
    /// They change places with numbers, and so are stored, passed, added to and kept past backtracking.
    Forged,
}

impl Assembler<'_, '_> {
    /// Pushes one value that comes of lists.
    pub(super) fn look_at_a_list(&mut self) {
        match (&self.within, self.heap_words) {
            (Some(_), _) => self.heap_word(NESTING),
            // The main part can only pass its list on, to a procedure that may take it for a number.
            (None, HeapWords::Forged) => {
                self.code.push(Instruction::LoadList(Register(list_register(self.registers))));
                self.depth += 1;
                return;
            }
            (None, _) => return self.push_plain(),
        }
        match self.dice.below(6) {
            0..3 if self.heap_words == HeapWords::Forged => {}
            0 => {
                self.wrapped_number();
                self.operate(ListOperation::Order);
            }
            1 => {
                self.heap_word(NESTING);
                self.operate(ListOperation::Order);
            }
            2 => {
                let test = self.dice.pick(&[ListTest::IsNumber, ListTest::Identical]);
                (1..test.stack_effect().0).for_each(|_| self.heap_word(1));
                self.ask(test);
                self.push_plain();
            }
            3 => self.operate(ListOperation::Unwrap),
            _ => {
                self.wrapped_number();
                self.operate(ListOperation::Cons);
                self.ask(ListTest::Split);
                self.operate(ListOperation::Unwrap);
                self.operate(ListOperation::Wrap);
                self.operate(ListOperation::Order);
            }
        }
    }

    fn heap_word(&mut self, nesting: usize) {
        match self.dice.below(12) {
            0..3 if self.heap_words == HeapWords::Forged => self.push_plain(),
            0..7 if nesting > 0 => {
                self.heap_word(nesting - 1);
                self.heap_word(nesting - 1);
                self.operate(ListOperation::Cons);
            }
            7 if nesting > 0 && self.dice.one_in(2) => {
                self.heap_word(nesting - 1);
                self.ask(ListTest::Split);
                self.operate(ListOperation::Cons);
            }
            9 => self.operate(ListOperation::Empty),
            _ => self.wrapped_number(),
        }
    }

    fn wrapped_number(&mut self) {
        self.push_plain();
        self.operate(ListOperation::Wrap);
    }

    fn operate(&mut self, operation: ListOperation) {
        self.code.push(Instruction::List(operation));
        self.depth = self.depth + 1 - operation.arity();
    }

    fn ask(&mut self, test: ListTest) {
        let (pops, pushes) = test.stack_effect();
        self.code.push(Instruction::ListTest(test, Label::FAIL));
        self.depth = self.depth + pushes - pops;
    }
}

/// The last of the registers that are not meant to hold numbers.
pub(super) fn list_register(inputs: usize) -> u32 {
    2 * inputs as u32 - 1
}
