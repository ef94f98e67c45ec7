//! Instructions for the divisions of words.

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use wamalu_value::word::{Reciprocal, Word};
use wamalu_value::{Division, Rounding};
use wamalu_vm::backend::{Node, Operand};

use crate::bounds::Bounds;
use crate::emit::Emitter;

impl Emitter<'_> {
    /// As [`wamalu_value::word::divide`].
    pub(crate) fn divide(&mut self, division: Division, x: Value, y: Value) -> Value {
        if self.bounds(y).low <= 0 {
            self.fall_back_unless(y);
        }
        let short = |it: &mut Self| {
            let [x, y] = [x, y].map(|operand| it.ins().ireduce(I32, operand));
            let result =
                if division.is_quotient() { it.ins().udiv(x, y) } else { it.ins().urem(x, y) };
            it.ins().uextend(I64, result)
        };
        if [x, y].iter().all(|&it| self.bounds(it).is_within(Bounds::SHORT)) {
            return short(self);
        }
        let both = self.ins().bor(x, y);
        let high_bits = self.ins().ushr_imm_u(both, 32);
        let [usual, long, after] = [(); 3].map(|()| self.new_block());
        self.ins().brif(high_bits, long, &[], usual, &[]);
        self.cursor.insert_block(long);
        let result = self.divide_long(division, x, y);
        self.ins().jump(after, &[result.into()]);
        self.cursor.insert_block(usual);
        let result = short(self);
        self.ins().jump(after, &[result.into()]);
        self.cursor.insert_block(after);
        self.cursor.func.dfg.append_block_param(after, I64)
    }

    /// A 128-bit dividend without a sign by a constant of one limb, if the quotient is one too. It
    /// multiplies by a reciprocal (Möller and Granlund), where the interpreter calls a library.
    pub(crate) fn divide_wide<W: Word>(
        &mut self,
        node: &Node<W>,
        division: Division,
        x: Value,
    ) -> Option<Value> {
        let Operand::Word(divisor) = node.right else { return None };
        let divisor = divisor.to_u64().filter(|&it| it > 1 && it < 1 << 63)?;
        let (shift, (_, high)) = (divisor.leading_zeros(), self.ins().isplit(x));
        let is_within = self.ins().icmp_imm_u(IntCC::UnsignedLessThan, high, divisor as i64);
        self.inline_if(is_within, node, |it| {
            let divisor = divisor << shift;
            let reciprocal = (u128::MAX / u128::from(divisor)) as u64;
            let [divisor, reciprocal, zero] =
                [divisor, reciprocal, 0].map(|bits| it.ins().iconst(I64, bits as i64));
            let x = it.ins().ishl_imm_u(x, i64::from(shift));
            let (low, high) = it.ins().isplit(x);
            let product = [it.ins().imul(high, reciprocal), it.ins().umulhi(high, reciprocal)];
            let product = it.ins().iconcat(product[0], product[1]);
            let scaled = it.ins().iadd(product, x);
            let (fraction, guess) = it.ins().isplit(scaled);
            let mut quotient = it.ins().iadd_imm_s(guess, 1);
            let mut rest = it.left_over(low, quotient, divisor);
            for (is_off, bound, step) in [
                (IntCC::UnsignedGreaterThan, fraction, -1),
                (IntCC::UnsignedGreaterThanOrEqual, divisor, 1),
            ] {
                let is_off = it.ins().icmp(is_off, rest, bound);
                let mended = if step < 0 {
                    it.ins().iadd(rest, divisor)
                } else {
                    it.ins().isub(rest, divisor)
                };
                let next = it.ins().iadd_imm_s(quotient, step);
                (quotient, rest) = (
                    it.ins().select(is_off, next, quotient),
                    it.ins().select(is_off, mended, rest),
                );
            }
            let result = if division.is_quotient() {
                quotient
            } else {
                it.ins().ushr_imm_u(rest, i64::from(shift))
            };
            it.ins().iconcat(result, zero)
        })
    }

    fn divide_long(&mut self, division: Division, x: Value, y: Value) -> Value {
        // Only the least word overflows, and the next path has room for it with any divisor.
        if self.bounds(y).low < 0 {
            let may_overflow = self.compare(IntCC::Equal, x, i64::MIN);
            self.fall_back_if(may_overflow);
        }
        let quotient = self.ins().sdiv(x, y);
        let remainder = self.left_over(x, quotient, y);
        let signs = self.ins().bxor(remainder, y);
        let differ = self.sign_mask(signs);
        // All ones if truncation went up, and otherwise zero.
        let went_up = self.ins().select(remainder, differ, remainder);
        match division {
            Division::Quotient => quotient,
            Division::Remainder => remainder,
            Division::FlooredQuotient => self.ins().iadd(quotient, went_up),
            Division::Modulo => {
                let correction = self.ins().band(y, went_up);
                self.ins().iadd(remainder, correction)
            }
        }
    }

    /// As [`Reciprocal::divide`].
    pub(crate) fn divide_by(
        &mut self,
        reciprocal: Reciprocal,
        division: Division,
        x: Value,
        y: Value,
    ) -> Value {
        let (dividend, divisor) = (self.bounds(x), self.bounds(y).high);
        if dividend.low >= 0 && dividend.high * divisor < 1 << 64 {
            // The error of a 64-bit fraction is then too small to show (Lemire, Kaser and Kurz).
            let inverse = self.ins().iconst(I64, (u64::MAX / divisor as u64 + 1) as i64);
            if division.is_quotient() {
                return self.ins().umulhi(x, inverse);
            }
            let fraction = self.ins().imul(x, inverse);
            return self.ins().umulhi(fraction, y);
        }
        let quotient = if dividend.low < 0 && division.rounding() != Rounding::Down {
            // Cranelift multiplies by a reciprocal too.
            self.ins().sdiv(x, y)
        } else {
            let sign = if dividend.low >= 0 { self.constant(0) } else { self.sign_mask(x) };
            let magnitude = self.ins().bxor(x, sign);
            let multiplier = self.ins().iconst(I64, reciprocal.multiplier as i64);
            let high = self.ins().umulhi(magnitude, multiplier);
            let unsigned = self.ins().ushr_imm_u(high, i64::from(reciprocal.shift));
            self.ins().bxor(unsigned, sign)
        };
        if division.is_quotient() { quotient } else { self.left_over(x, quotient, y) }
    }

    fn left_over(&mut self, x: Value, quotient: Value, y: Value) -> Value {
        let multiple = self.ins().imul(quotient, y);
        self.ins().isub(x, multiple)
    }

    fn sign_mask(&mut self, x: Value) -> Value {
        let top_bit = self.ins().iconst(I64, 63);
        self.ins().sshr(x, top_bit)
    }
}
