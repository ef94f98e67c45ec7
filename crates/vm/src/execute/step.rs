//! A node that is ready to run, and the handlers that run it.
//!
//! The latest word and the latest float travel from handler to handler in machine registers, and
//! each handler ends by calling the next. Optimised, that call is a jump. Rust does not promise so,
//! and the depth is bounded instead: a form has fewer than 256 nodes.

use std::hint::cold_path;
use std::mem;

use wamalu_value::word::{Reciprocal, Word};

use super::frame::Frame;
use crate::rules::Op;
use crate::rules::word::{Stop, Untagged, execute};
use crate::specialise::{Node, Operand, Slot};

/// Runs the steps, given the latest word and the latest float. It gives the last step's bits, or
/// what [`Frame::stop`] does: a second result would keep the calls from becoming jumps.
pub(super) type Handler<W> = fn(&[Step<W>], &mut Frame<W>, W, f64) -> W;

/// An operand is `frame[slot] | bits`: either the slot is [`Slot::ZERO`] or the bits are zero, so
/// one handler serves for variables and constants without a branch.
pub(super) struct Step<W> {
    pub(super) handler: Handler<W>,
    /// Or a constant divisor's multiplier, since the dividend is then never a constant.
    left_bits: W,
    right_bits: W,
    left: Slot,
    right: Slot,
    result: Slot,
    reciprocal_shift: u8,
    pub(super) op: Op,
    pub(super) latest: Latest,
}

/// Which operand of a step is the latest value, and so needs no load.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Latest {
    Left,
    Right,
    Neither,
}

impl<W: Word> Step<W> {
    /// The step for a node, when the latest value of its operands' sort is that of this slot.
    #[inline]
    pub(super) fn new(Node { op, mut left, mut right, result }: Node<W>, latest: Slot) -> Self {
        if op.commutes() && right == Operand::Slot(latest) {
            mem::swap(&mut left, &mut right);
        }
        let latest = match Operand::Slot(latest) {
            latest if left == latest => Latest::Left,
            latest if right == latest => Latest::Right,
            _ => Latest::Neither,
        };
        let [(left, mut left_bits), (right, right_bits)] =
            [left, right].map(|operand| match operand {
                Operand::Slot(slot) => (slot, W::zero()),
                Operand::Word(word) => (Slot::ZERO, word),
                Operand::Float(float) => (Slot::ZERO, W::holding_float(float)),
            });
        let mut reciprocal_shift = 0;
        if let Op::DivideByConstant(_) = op
            && let Some(reciprocal) = Reciprocal::of(right_bits.low_half())
        {
            (left_bits, reciprocal_shift) =
                ((reciprocal.multiplier as i64).into(), reciprocal.shift);
        }
        let handler = single::<W, Any>;
        Self { handler, left_bits, right_bits, left, right, result, reciprocal_shift, op, latest }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn perform<S: Shape>(&self, frame: &mut Frame<W>, latest: &mut Untagged<W>) -> Result<W, Stop> {
        let (op, side) = S::KNOWN.unwrap_or((self.op, self.latest));
        let (left, right) = match op {
            Op::DivideByConstant(_) => (frame[self.left], self.right_bits),
            _ => (frame[self.left] | self.left_bits, frame[self.right] | self.right_bits),
        };
        let left = if side == Latest::Left { *latest } else { Untagged::from_bits(left) };
        let right = if side == Latest::Right { *latest } else { Untagged::from_bits(right) };
        let reciprocal = Reciprocal {
            multiplier: self.left_bits.low_half() as u64,
            shift: self.reciprocal_shift,
        };
        let result = execute(op, left, right, reciprocal)?;
        if op.gives_float() {
            latest.float = result.float;
        } else {
            latest.word = result.word;
        }
        frame[self.result] = result.word;
        Ok(result.word)
    }
}

/// What a handler knows of a step at compile time.
pub(super) trait Shape {
    const KNOWN: Option<(Op, Latest)>;
}

/// Knows nothing, and so serves for any step.
struct Any;

impl Shape for Any {
    const KNOWN: Option<(Op, Latest)> = None;
}

/// The handler for one step.
pub(super) fn single<W: Word, S: Shape>(
    steps: &[Step<W>],
    frame: &mut Frame<W>,
    word: W,
    float: f64,
) -> W {
    let [step, rest @ ..] = steps else { return frame.stop(Stop::Aside) };
    let mut latest = Untagged { word, float };
    let outcome = step.perform::<S>(frame, &mut latest);
    proceed(outcome, rest, frame, latest)
}

/// The handler for two steps, which saves the jump between them.
pub(super) fn pair<W: Word, A: Shape, B: Shape>(
    steps: &[Step<W>],
    frame: &mut Frame<W>,
    word: W,
    float: f64,
) -> W {
    let [first, second, rest @ ..] = steps else { return frame.stop(Stop::Aside) };
    let mut latest = Untagged { word, float };
    let outcome = match first.perform::<A>(frame, &mut latest) {
        Ok(_) => second.perform::<B>(frame, &mut latest),
        stop => stop,
    };
    proceed(outcome, rest, frame, latest)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn proceed<W: Word>(
    outcome: Result<W, Stop>,
    rest: &[Step<W>],
    frame: &mut Frame<W>,
    latest: Untagged<W>,
) -> W {
    match (outcome, rest.first()) {
        (Ok(_), Some(next)) => (next.handler)(rest, frame, latest.word, latest.float),
        (Ok(bits), None) => bits,
        (Err(stop), _) => {
            cold_path();
            frame.stop(stop)
        }
    }
}
