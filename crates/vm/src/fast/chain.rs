//! Threads a [`Form`] into steps whose handlers each call the next.
//!
//! The latest word and the latest float travel from handler to handler in machine registers.
//! Optimised, each call is a jump. Rust does not promise that, so the depth is bounded instead: a
//! form has fewer than 256 nodes.

use std::marker::PhantomData;
use std::mem;

use wamalu_value::word::{Reciprocal, Word};
use wamalu_value::{Division, Rounding};

use super::execute::{Exit, Untagged, execute};
use super::frame::float_to_bits;
use super::{Form, Frame, Node, Op, Operand, Slot};

/// Runs the first of the steps, then the rest, given the latest word and the latest float.
type Handler<W> = fn(&[Step<W>], &mut Frame<W>, W, f64) -> Exit<W>;

/// A node, ready to run. An operand is `frame[slot] | bits`: either the slot is [`Slot::ZERO`] or
/// the bits are zero, so one handler serves for variables and constants without a branch.
struct Step<W> {
    handler: Handler<W>,
    /// Or a constant divisor's multiplier, since the dividend is then never a constant.
    left_bits: W,
    right_bits: W,
    left: Slot,
    right: Slot,
    result: Slot,
    reciprocal_shift: u8,
    op: Op,
    left_is_latest: bool,
}

/// A form's steps. With none, it always steps aside.
pub(super) struct Chain<W>(Box<[Step<W>]>);

impl<W: Word> Chain<W> {
    pub(super) fn empty() -> Self {
        Self(Box::default())
    }

    pub(super) fn new(form: &Form<W>) -> Self {
        // On entry both registers hold the last input.
        let last_input = form.inputs.len().checked_sub(1).map_or(Slot::ZERO, Slot::of_input);
        let (mut latest_word, mut latest_float) = (last_input, last_input);
        let steps = form.nodes.iter().map(|node| {
            let step =
                Step::new(*node, if node.op.takes_floats() { latest_float } else { latest_word });
            *(if node.op.gives_float() { &mut latest_float } else { &mut latest_word }) =
                node.result;
            step
        });
        Self(steps.collect())
    }

    #[inline(always)]
    pub(super) fn run(&self, frame: &mut Frame<W>, last_input: W) -> Exit<W> {
        let Untagged { word, float } = Untagged::from_bits(last_input);
        match self.0.first() {
            Some(first) => (first.handler)(&self.0, frame, word, float),
            None => Exit::Aside,
        }
    }
}

impl<W: Word> Step<W> {
    fn new(Node { op, mut left, mut right, result }: Node<W>, latest: Slot) -> Self {
        if op.commutes() && right == Operand::Slot(latest) {
            mem::swap(&mut left, &mut right);
        }
        let left_is_latest = left == Operand::Slot(latest);
        let [(left, mut left_bits), (right, right_bits)] =
            [left, right].map(|operand| match operand {
                Operand::Slot(slot) => (slot, W::zero()),
                Operand::Word(word) => (Slot::ZERO, word),
                Operand::Float(float) => (Slot::ZERO, float_to_bits(float)),
            });
        let mut reciprocal_shift = 0;
        if let Op::DivideByConstant(_) = op
            && let Some(reciprocal) = Reciprocal::of(right_bits.low_half())
        {
            (left_bits, reciprocal_shift) =
                ((reciprocal.multiplier as i64).into(), reciprocal.shift);
        }
        let handler = handler(op, left_is_latest);
        Self {
            handler,
            left_bits,
            right_bits,
            left,
            right,
            result,
            reciprocal_shift,
            op,
            left_is_latest,
        }
    }
}

/// What a handler knows of its step at compile time.
trait Shape {
    fn op<W>(step: &Step<W>) -> Op;
    fn left_is_latest<W>(step: &Step<W>) -> bool;
}

/// Knows nothing, and so serves for any step.
struct Any;

impl Shape for Any {
    fn op<W>(step: &Step<W>) -> Op {
        step.op
    }

    fn left_is_latest<W>(step: &Step<W>) -> bool {
        step.left_is_latest
    }
}

trait KnownOp {
    const OP: Op;
}

struct Known<O, const LEFT_IS_LATEST: bool>(PhantomData<O>);

impl<O: KnownOp, const LEFT_IS_LATEST: bool> Shape for Known<O, LEFT_IS_LATEST> {
    fn op<W>(_: &Step<W>) -> Op {
        O::OP
    }

    fn left_is_latest<W>(_: &Step<W>) -> bool {
        LEFT_IS_LATEST
    }
}

/// Evaluates `$known` with `$S` as the [`Shape`] of a step, if its operation is among those listed.
macro_rules! with_shape {
    ($op:expr, $latest:expr, [$($name:ident $(($mode:path))?),* $(,)?], $S:ident => $known:expr, _ => $other:expr) => {
        match $op {
            $(Op::$name $(($mode))? => {
                struct This;
                impl KnownOp for This {
                    const OP: Op = Op::$name $(($mode))?;
                }
                if $latest {
                    type $S = Known<This, true>;
                    $known
                } else {
                    type $S = Known<This, false>;
                    $known
                }
            })*
            _ => $other,
        }
    };
}

fn handler<W: Word>(op: Op, left_is_latest: bool) -> Handler<W> {
    use {Division::*, Rounding::*};
    with_shape!(
        op, left_is_latest,
        [
            Add, Subtract, Multiply, And, Or, Xor, ShiftLeft, ShiftRight, Min, Max, Abs,
            Divide(Quotient), Divide(FlooredQuotient), Divide(Remainder), Divide(Modulo),
            DivideByConstant(Quotient), DivideByConstant(FlooredQuotient),
            DivideByConstant(Remainder), DivideByConstant(Modulo),
            ToFloat, ToFloatExactly, ToWord(TowardZero), ToWord(Down), ToWord(Up), ToWord(HalfAway), ToWord(HalfUp),
            FloatAdd, FloatSubtract, FloatMultiply, FloatDivide, FloatMin, FloatMax, FloatAbs,
        ],
        S => single::<W, S>,
        _ => single::<W, Any>
    )
}

fn single<W: Word, S: Shape>(
    steps: &[Step<W>],
    frame: &mut Frame<W>,
    word: W,
    float: f64,
) -> Exit<W> {
    let [step, rest @ ..] = steps else { return Exit::Aside };
    let mut latest = Untagged { word, float };
    match (perform::<W, S>(step, frame, &mut latest), rest.first()) {
        (Exit::Done(_), Some(next)) => (next.handler)(rest, frame, latest.word, latest.float),
        (exit, _) => exit,
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn perform<W: Word, S: Shape>(
    step: &Step<W>,
    frame: &mut Frame<W>,
    latest: &mut Untagged<W>,
) -> Exit<W> {
    let op = S::op(step);
    let (left, right) = match op {
        Op::DivideByConstant(_) => (frame[step.left], step.right_bits),
        _ => (frame[step.left] | step.left_bits, frame[step.right] | step.right_bits),
    };
    let left = if S::left_is_latest(step) { *latest } else { Untagged::from_bits(left) };
    let reciprocal =
        Reciprocal { multiplier: step.left_bits.low_half() as u64, shift: step.reciprocal_shift };
    match execute(op, left, Untagged::from_bits(right), reciprocal) {
        Exit::Done(result) => {
            let bits = if op.gives_float() {
                latest.float = result.float;
                float_to_bits(result.float)
            } else {
                latest.word = result.word;
                result.word
            };
            frame[step.result] = bits;
            Exit::Done(bits)
        }
        Exit::Failed => Exit::Failed,
        Exit::Aside => Exit::Aside,
    }
}
