//! Instructions for the nodes that take words.

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64, I128};
use cranelift_codegen::ir::{InstBuilder, Value};
use wamalu_opcode::Comparison;
use wamalu_value::float;
use wamalu_value::word::{Reciprocal, Word};
use wamalu_vm::backend::{Node, Op, Operand};

use crate::bounds::Bounds;
use crate::emit::Emitter;

impl Emitter<'_> {
    /// `None`, with nothing emitted, if the node is left to the interpreter's own function.
    pub(crate) fn on_words<W: Word>(
        &mut self,
        node: &Node<W>,
        x: Value,
        y: Value,
    ) -> Option<Value> {
        let constant = if let Operand::Word(word) = node.right { word.to_i64() } else { None };
        let fits = self.fits(node.op, x, y);
        Some(match (node.op, self.word) {
            (Op::Add, _) if fits => self.ins().iadd(x, y),
            (Op::Subtract, _) if fits => self.ins().isub(x, y),
            (Op::Multiply, _) if fits => self.ins().imul(x, y),
            (Op::ShiftLeft, _) if fits => self.ins().ishl(x, y),
            (Op::Abs, _) if fits => self.ins().iabs(x),
            (Op::Add, _) => self.checked(|it| it.ins().sadd_overflow(x, y)),
            (Op::Subtract, _) => self.checked(|it| it.ins().ssub_overflow(x, y)),
            (Op::Multiply, I64) => self.checked(|it| it.ins().smul_overflow(x, y)),
            (Op::Multiply, _) => self.multiply_wide(node, x, y)?,
            (Op::Divide(division), I64) => self.divide(division, x, y),
            (Op::Divide(division), _) => self.divide_wide(node, division, x)?,
            (Op::DivideByConstant(division), I64) => {
                self.divide_by(Reciprocal::of(constant?)?, division, x, y)
            }
            (Op::And, _) => self.ins().band(x, y),
            (Op::Or, _) => self.ins().bor(x, y),
            (Op::Xor, _) => self.ins().bxor(x, y),
            (Op::ShiftLeft | Op::ShiftRight, _) => self.shift(node, x, y)?,
            (Op::Min, I64) => self.ins().smin(x, y),
            (Op::Max, I64) => self.ins().smax(x, y),
            (Op::Abs, I64) => {
                let zero = self.constant(0);
                let negated = self.checked(|it| it.ins().ssub_overflow(zero, x));
                self.ins().smax(x, negated)
            }
            (Op::Sign, I64) => {
                let [one, minus_one] = [1, -1].map(|bound| self.constant(bound));
                let at_most_one = self.ins().smin(x, one);
                self.ins().smax(at_most_one, minus_one)
            }
            (Op::Halve, I64) => {
                let is_odd = self.ins().band_imm_u(x, 1);
                self.fall_back_if(is_odd);
                self.ins().sshr_imm_u(x, 1)
            }
            // Unless both are odd, one is a small integer.
            (Op::Difference, I64) => {
                let both = self.ins().band(x, y);
                let are_odd = self.ins().band_imm_u(both, 1);
                let has_an_integer = self.compare(IntCC::Equal, are_odd, 0);
                self.inline_if(has_an_integer, node, |it| it.ins().bxor(x, y))?
            }
            (Op::ToFloat, _) => self.convert_within(i64::MAX, x),
            (Op::ToFloatExactly, _) => self.convert_within(float::EXACT_RANGE, x),
            _ => return None,
        })
    }

    pub(crate) fn test_words(&mut self, op: Op, x: Value, y: Value) -> Option<Value> {
        let Op::Test(comparison) = op else { return None };
        Some(self.ins().icmp(condition(comparison), x, y))
    }

    fn checked(&mut self, operation: impl FnOnce(&mut Self) -> (Value, Value)) -> Value {
        let (result, overflowed) = operation(self);
        self.fall_back_if(overflowed);
        result
    }

    pub(crate) fn compare(&mut self, condition: IntCC, x: Value, constant: i64) -> Value {
        let y = self.constant(constant.into());
        self.ins().icmp(condition, x, y)
    }

    fn fits_64_bits(&mut self, x: Value) -> Value {
        let low = self.low_half(x);
        let restored = self.widen(low);
        self.ins().icmp(IntCC::Equal, x, restored)
    }

    /// What `inline` emits while the condition holds, and the interpreter's answer otherwise.
    pub(crate) fn inline_if<W: Word>(
        &mut self,
        condition: Value,
        node: &Node<W>,
        inline: impl FnOnce(&mut Self) -> Value,
    ) -> Option<Value> {
        let [usual, rare, after] = [(); 3].map(|()| self.cursor.func.dfg.make_block());
        self.ins().brif(condition, usual, &[], rare, &[]);
        self.cursor.insert_block(usual);
        let result = inline(self);
        self.ins().jump(after, &[result.into()]);
        self.cursor.insert_block(rare);
        self.cursor.func.layout.set_cold(rare);
        let result = self.call_interpreter(node)?;
        self.ins().jump(after, &[result.into()]);
        self.cursor.insert_block(after);
        Some(self.cursor.func.dfg.append_block_param(after, self.word))
    }

    /// A product of 64-bit factors cannot overflow.
    fn multiply_wide<W: Word>(&mut self, node: &Node<W>, x: Value, y: Value) -> Option<Value> {
        let [x_fits, y_fits] = [x, y].map(|factor| self.fits_64_bits(factor));
        let both_fit = self.ins().band(x_fits, y_fits);
        self.inline_if(both_fit, node, |it| {
            let [x, y] = [x, y].map(|factor| it.low_half(factor));
            let [x, y] = [x, y].map(|factor| it.widen(factor));
            it.ins().imul(x, y)
        })
    }

    fn shift<W: Word>(&mut self, node: &Node<W>, x: Value, count: Value) -> Option<Value> {
        let shift = |it: &mut Self| {
            let count = it.low_half(count);
            if node.op == Op::ShiftRight {
                return it.ins().sshr(x, count);
            }
            let shifted = it.ins().ishl(x, count);
            let restored = it.ins().sshr(shifted, count);
            let lost_bits = it.ins().icmp(IntCC::NotEqual, restored, x);
            it.fall_back_if(lost_bits);
            shifted
        };
        if matches!(node.right, Operand::Word(count) if count.to_u32().is_some_and(|it| it < W::BITS))
        {
            return Some(shift(self));
        }
        let is_in_range = self.compare(IntCC::UnsignedLessThan, count, W::BITS.into());
        self.inline_if(is_in_range, node, shift)
    }

    /// The nearest float to a word, whose size must be within the bound.
    fn convert_within(&mut self, bound: i64, x: Value) -> Value {
        let allowed = Bounds { low: -i128::from(bound), high: bound.into() };
        if bound < i64::MAX && !self.bounds(x).is_within(allowed) || self.word == I128 {
            for (side, bound) in
                [(IntCC::SignedGreaterThan, bound), (IntCC::SignedLessThan, -bound)]
            {
                let is_outside = self.compare(side, x, bound);
                self.fall_back_if(is_outside);
            }
        }
        let x = self.low_half(x);
        self.ins().fcvt_from_sint(F64, x)
    }
}

fn condition(comparison: Comparison) -> IntCC {
    match comparison {
        Comparison::Equal => IntCC::Equal,
        Comparison::NotEqual => IntCC::NotEqual,
        Comparison::Less => IntCC::SignedLessThan,
        Comparison::Greater => IntCC::SignedGreaterThan,
        Comparison::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Comparison::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
    }
}
