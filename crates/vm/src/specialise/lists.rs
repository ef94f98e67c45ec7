//! The instructions on lists as actions. An element stays a heap word until it meets arithmetic.

use wamalu_opcode::Comparison;
use wamalu_value::float::Precision;
use wamalu_value::inline::Type;
use wamalu_value::word::Word;

use super::builder::{Builder, Typed, Typing, word};
use super::ir::{Action, ActionIndex, Allocation, Operand, Split};
use crate::heap::HeapWord;
use crate::rules::Op;

const FLOAT: Type = Type::Float(Precision::Double);

/// What typed code expects of the numbers in lists. Each kind doubles the paths where an element
/// meets arithmetic, so floats get none until the general loop has met one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Elements {
    Integers,
    IntegersAndFloats,
}

pub(super) fn constant<W: Word>(value: HeapWord) -> Typed<W> {
    Type::HeapWord.of(word(value.0))
}

impl<W: Word> Builder<'_, W> {
    pub(super) fn cons(&mut self, head: Typed<W>, tail: Typed<W>) -> Option<Typed<W>> {
        head.heap_word().and(tail.heap_word())?;
        let allocation = Allocation::Cell { head: self.slot_of(head)?, tail: self.slot_of(tail)? };
        self.allocate(allocation)
    }

    fn allocate(&mut self, allocation: Allocation) -> Option<Typed<W>> {
        let result = self.fresh_slot()?;
        self.push(Action::Allocate(allocation, result))
            .map(|()| Type::HeapWord.of(Operand::Slot(result)))
    }

    pub(super) fn wrap(&mut self, x: Typed<W>, elements: Elements) -> Option<Typed<W>> {
        match (x.of_type, x.operand) {
            (Type::Integer, Operand::Word(it)) => HeapWord::of_integer(it.to_i64()?).map(constant),
            (Type::Integer, it) => Some(Type::HeapWord.of(self.emit(Op::Add, it, it)?)),
            (FLOAT, _) if elements == Elements::IntegersAndFloats => {
                let float = self.slot_of(x)?;
                self.allocate(Allocation::Float(float))
            }
            _ => None,
        }
    }

    /// Goes on only if the word is a small integer.
    pub(super) fn test_integer(&mut self, x: Typed<W>) -> Option<()> {
        self.test_bits(x, 1, Comparison::Equal, 0)
    }

    pub(super) fn test_number(&mut self, x: Typed<W>) -> Option<()> {
        self.test_bits(x, HeapWord::LIST_MASK, Comparison::NotEqual, HeapWord::CELL)
    }

    fn test_bits(
        &mut self,
        x: Typed<W>,
        mask: i64,
        comparison: Comparison,
        bits: i64,
    ) -> Option<()> {
        let masked = self.emit(Op::And, x.heap_word()?, word(mask))?;
        self.test(Op::Test(comparison), masked, word(bits))
    }

    /// The small integer that a word is. It falls back for any other.
    pub(super) fn unwrap_integer(&mut self, x: Typed<W>) -> Option<Typed<W>> {
        Some(Type::Integer.of(self.emit_unary(Op::Halve, x.heap_word()?)?))
    }

    /// Likewise the float.
    pub(super) fn unwrap_float(&mut self, x: Typed<W>) -> Option<Typed<W>> {
        let (boxed, result) = (x.heap_word().and_then(|_| self.slot_of(x))?, self.fresh_slot()?);
        self.push(Action::Unbox { boxed, result }).map(|()| FLOAT.of(Operand::Slot(result)))
    }

    /// Goes on only if the word is a list cell, and gives its tail and its head.
    pub(super) fn split_cell(&mut self, x: Typed<W>) -> Option<[Typed<W>; 2]> {
        let list = x.heap_word().and_then(|_| self.slot_of(x))?;
        let (head, tail) = (self.fresh_slot()?, self.fresh_slot()?);
        self.push(Action::Split(Split { list, head, tail }, ActionIndex(0)))?;
        Some([tail, head].map(|it| Type::HeapWord.of(Operand::Slot(it))))
    }

    /// Goes on only if the words are the same value. No constant points into the heap.
    pub(super) fn test_same_value(&mut self, x: Typed<W>, y: Typed<W>) -> Option<()> {
        let (x, y) = match (x.heap_word()?, y.heap_word()?) {
            (x @ Operand::Slot(_), y @ Operand::Slot(_)) => {
                (self.emit(Op::Difference, x, y)?, word(0))
            }
            constants => constants,
        };
        self.test(Op::Test(Comparison::Equal), x, y)
    }

    /// The standard order of two small integers. It falls back for any other values.
    pub(super) fn order(&mut self, x: Typed<W>, y: Typed<W>) -> Option<Typed<W>> {
        let (x, y) = (self.unwrap_integer(x)?.operand, self.unwrap_integer(y)?.operand);
        let difference = self.emit(Op::Subtract, x, y)?;
        Some(Type::Integer.of(self.emit_unary(Op::Sign, difference)?))
    }
}
