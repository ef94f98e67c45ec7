//! Instructions for the nodes that take floats. Every operand is finite, since each result that
//! might not be is checked.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{F32, F64, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use wamalu_opcode::Comparison;
use wamalu_value::Rounding;
use wamalu_value::float::{self, Elementary};
use wamalu_vm::fast::Op;

use crate::emit::Emitter;

impl Emitter<'_> {
    /// `None`, with nothing emitted, if the node is left to the interpreter's own function.
    pub(crate) fn on_floats(&mut self, op: Op, x: Value, y: Value) -> Option<Value> {
        let unchecked = match op {
            Op::FloatAdd => self.ins().fadd(x, y),
            Op::FloatSubtract => self.ins().fsub(x, y),
            Op::FloatMultiply => self.ins().fmul(x, y),
            Op::FloatDivide => self.ins().fdiv(x, y),
            Op::Elementary(Elementary::Sqrt) => self.ins().sqrt(x),
            Op::ToSingle => {
                let single = self.ins().fdemote(F32, x);
                self.ins().fpromote(F64, single)
            }
            _ => return self.always_finite(op, x, y),
        };
        self.require_size(FloatCC::LessThanOrEqual, f64::MAX, unchecked);
        Some(unchecked)
    }

    fn always_finite(&mut self, op: Op, x: Value, y: Value) -> Option<Value> {
        Some(match op {
            Op::FloatMin | Op::FloatMax => {
                let (low, high) = if op == Op::FloatMin { (x, y) } else { (y, x) };
                let takes_left = self.ins().fcmp(FloatCC::LessThan, low, high);
                self.ins().select(takes_left, x, y)
            }
            Op::FloatAbs => self.ins().fabs(x),
            Op::FloatRound(rounding) => self.round(rounding, x),
            Op::ToWord(rounding) => {
                self.require_size(FloatCC::LessThan, float::WORD_RANGE, x);
                let word = self.round_to_word(rounding, x);
                self.widen(word)
            }
            Op::FloatTest(comparison) => {
                let holds = self.ins().fcmp(condition(comparison), x, y);
                self.fail_unless(holds);
                x
            }
            _ => return None,
        })
    }

    /// A NaN meets no bound.
    fn require_size(&mut self, condition: FloatCC, bound: f64, x: Value) {
        let (size, bound) = (self.ins().fabs(x), self.ins().f64const(bound));
        let is_within = self.ins().fcmp(condition, size, bound);
        self.step_aside_unless(is_within);
    }

    fn round(&mut self, rounding: Rounding, x: Value) -> Value {
        match rounding {
            Rounding::TowardZero => self.ins().trunc(x),
            Rounding::Down => self.ins().floor(x),
            Rounding::Up => self.ins().ceil(x),
            Rounding::HalfAway | Rounding::HalfUp => {
                let (whole, correction) = self.split_at_half(rounding, x);
                let correction = self.ins().fcvt_from_sint(F64, correction);
                self.ins().fadd(whole, correction)
            }
        }
    }

    fn round_to_word(&mut self, rounding: Rounding, x: Value) -> Value {
        let whole = if matches!(rounding, Rounding::Down | Rounding::Up) {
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
