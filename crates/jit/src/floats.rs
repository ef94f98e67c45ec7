//! Instructions for the nodes that take floats.
//!
//! An infinity or a NaN must make the code fall back. Most operations pass one on, so only the
//! last result of such a run is checked, and only before the code fails or returns.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use wamalu_opcode::Comparison;
use wamalu_value::Rounding;
use wamalu_value::float::{self, Elementary};
use wamalu_vm::backend::Op;

use crate::emit::Emitter;

impl Emitter<'_> {
    /// `None`, with nothing emitted, if the node is left to the interpreter's own function.
    pub(crate) fn on_floats(&mut self, op: Op, x: Value, y: Value) -> Option<Value> {
        let (result, passed_on): (_, &[_]) = match op {
            Op::FloatAdd => (self.ins().fadd(x, y), &[x, y]),
            Op::FloatSubtract => (self.ins().fsub(x, y), &[x, y]),
            Op::FloatMultiply => (self.ins().fmul(x, y), &[x, y]),
            Op::FloatDivide => (self.ins().fdiv(x, y), &[x]),
            Op::FloatAbs => (self.ins().fabs(x), &[x]),
            Op::FloatRound(rounding) => (self.round(rounding, x), &[x]),
            Op::Elementary(Elementary::Sqrt) => (self.ins().sqrt(x), &[x]),
            Op::ToSingle => {
                let single = self.ins().fdemote(F32, x);
                (self.ins().fpromote(F64, single), &[x])
            }
            Op::FloatCopySign => (self.ins().fcopysign(x, y), &[x]),
            Op::FloatMin => {
                let [one, other] = self.both_ways(FloatCC::LessThan, x, y);
                return Some(self.ins().bor(one, other));
            }
            Op::FloatMax => {
                let [one, other] = self.both_ways(FloatCC::GreaterThan, x, y);
                return Some(self.ins().band(one, other));
            }
            Op::ToWord(rounding) => {
                // Its own test of range serves.
                self.unchecked.retain(|&value| value != x);
                let word = self.round_to_word(rounding, x);
                return Some(self.widen(word));
            }
            _ => return None,
        };
        self.unchecked.retain(|value| !passed_on.contains(value));
        self.unchecked.push(result);
        Some(result)
    }

    pub(crate) fn test_floats(&mut self, op: Op, x: Value, y: Value) -> Option<Value> {
        if let Op::FloatTest(comparison) = op {
            return Some(self.ins().fcmp(condition(comparison), x, y));
        }
        let [x, y] = [x, y].map(|it| self.bits_of(it));
        (op == Op::FloatIdentical).then(|| self.ins().icmp(IntCC::Equal, x, y))
    }

    /// Falls back unless every float so far is finite.
    pub(crate) fn check_floats(&mut self) {
        while let Some(x) = self.unchecked.pop() {
            let zero_or_nan = self.ins().fsub(x, x);
            let is_finite = self.ins().fcmp(FloatCC::Ordered, zero_or_nan, zero_or_nan);
            self.fall_back_unless(is_finite);
        }
    }

    /// As [`float::min`] chooses.
    fn both_ways(&mut self, condition: FloatCC, x: Value, y: Value) -> [Value; 2] {
        [(x, y), (y, x)].map(|(x, y)| {
            let takes_left = self.ins().fcmp(condition, x, y);
            self.ins().select(takes_left, x, y)
        })
    }

    fn round(&mut self, rounding: Rounding, x: Value) -> Value {
        match rounding {
            Rounding::TowardZero => self.ins().trunc(x),
            Rounding::Down => self.ins().floor(x),
            Rounding::Up => self.ins().ceil(x),
            Rounding::HalfEven => self.ins().nearest(x),
            Rounding::HalfAway | Rounding::HalfUp => {
                let (whole, correction) = self.split_at_half(rounding, x);
                let correction = self.ins().fcvt_from_sint(F64, correction);
                let rounded = self.ins().fadd(whole, correction);
                self.ins().fcopysign(rounded, x)
            }
        }
    }

    fn round_to_word(&mut self, rounding: Rounding, x: Value) -> Value {
        let (size, bound) = (self.ins().fabs(x), self.ins().f64const(float::WORD_RANGE));
        let is_within = self.ins().fcmp(FloatCC::LessThan, size, bound);
        self.fall_back_unless(is_within);
        let whole = if matches!(rounding, Rounding::Down | Rounding::Up | Rounding::HalfEven) {
            self.round(rounding, x)
        } else {
            x
        };
        let word = self.ins().fcvt_to_sint(I64, whole);
        if !matches!(rounding, Rounding::HalfAway | Rounding::HalfUp) {
            return word;
        }
        let (_, correction) = self.split_at_half(rounding, x);
        self.ins().iadd(word, correction)
    }

    /// The truncation, and the integer to add to it for the nearest whole number.
    fn split_at_half(&mut self, rounding: Rounding, x: Value) -> (Value, Value) {
        let whole = self.ins().trunc(x);
        let rest = self.ins().fsub(x, whole);
        let below = if rounding == Rounding::HalfAway {
            FloatCC::LessThanOrEqual
        } else {
            FloatCC::LessThan
        };
        let [up, down] = [(FloatCC::GreaterThanOrEqual, 0.5), (below, -0.5)].map(|(side, half)| {
            let half = self.ins().f64const(half);
            let is_past = self.ins().fcmp(side, rest, half);
            self.ins().uextend(I64, is_past)
        });
        (whole, self.ins().isub(up, down))
    }
}

fn condition(comparison: Comparison) -> FloatCC {
    match comparison {
        Comparison::Equal => FloatCC::Equal,
        Comparison::NotEqual => FloatCC::NotEqual,
        Comparison::Less => FloatCC::LessThan,
        Comparison::Greater => FloatCC::GreaterThan,
        Comparison::LessOrEqual => FloatCC::LessThanOrEqual,
        Comparison::GreaterOrEqual => FloatCC::GreaterThanOrEqual,
    }
}
