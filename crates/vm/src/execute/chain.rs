//! Threads a [`Form`] into steps, and gives each the handler that knows the most about it.

use wamalu_opcode::Comparison::*;
use wamalu_value::Division::*;
use wamalu_value::Rounding::*;
use wamalu_value::word::Word;

use super::frame::Frame;
use super::step::{Handler, Latest, Shape, Step, pair, single};
use crate::rules::Op;
use crate::rules::word::Stop;
use crate::specialise::{Form, Slot};

/// A form's steps. With none, it always steps aside.
pub(crate) struct Chain<W> {
    /// A copy of the first step's, which spares the host's code a test and a load.
    handler: Handler<W>,
    steps: Box<[Step<W>]>,
}

impl<W: Word> Chain<W> {
    pub(crate) fn empty() -> Self {
        Self::of(Box::default())
    }

    fn of(steps: Box<[Step<W>]>) -> Self {
        let aside: Handler<W> = |_, frame, _, _| frame.stop(Stop::Aside);
        Self { handler: steps.first().map_or(aside, |first| first.handler), steps }
    }

    /// A chain of one handler for each step.
    pub(crate) fn new(form: &Form<W>) -> Self {
        // On entry both registers hold the last input.
        let last_input = form.inputs.len().checked_sub(1).map_or(Slot::ZERO, Slot::of_input);
        let (mut latest_word, mut latest_float) = (last_input, last_input);
        let steps = form.nodes.iter().map(|node| {
            let mut step =
                Step::new(*node, if node.op.takes_floats() { latest_float } else { latest_word });
            step.handler = alone(&step).unwrap_or(step.handler);
            *(if node.op.gives_float() { &mut latest_float } else { &mut latest_word }) =
                node.result;
            step
        });
        Self::of(steps.collect())
    }

    /// What a [`Handler`] gives.
    #[inline(always)]
    pub(crate) fn run(&self, frame: &mut Frame<W>, last_input: W) -> W {
        (self.handler)(&self.steps, frame, last_input, last_input.held_float())
    }
}

impl Chain<i64> {
    /// Lets one handler run two steps, wherever there is one. The chain then never jumps to the
    /// second, which may so have any handler.
    pub(crate) fn fused(self) -> Self {
        let mut steps = self.steps;
        for index in 1..steps.len() {
            if let Some(handler) = together(&steps[index - 1], &steps[index]) {
                steps[index - 1].handler = handler;
            }
        }
        Self::of(steps)
    }
}

/// Evaluates `$then` with `$S` as a type that knows the step's operation and its latest operand,
/// if they are listed. It gives `None` otherwise.
macro_rules! with_shape {
    ($step:expr, $S:ident => $then:expr; $($($name:ident $(($mode:path))?)|+ : $sides:tt)*) => {
        match $step.op {
            $($(Op::$name $(($mode))? => with_shape!(@ $step, $S, $then, Op::$name $(($mode))?, $sides),)+)*
            _ => None,
        }
    };
    (@ $step:expr, $S:ident, $then:expr, $op:expr, [$($side:ident)*]) => {
        match $step.latest {
            $(Latest::$side => {
                struct $S;
                impl Shape for $S {
                    const KNOWN: Option<(Op, Latest)> = Some(($op, Latest::$side));
                }
                $then
            })*
            #[allow(unreachable_patterns, reason = "some operations list every side")]
            _ => None,
        }
    };
}

/// [`with_shape`] for the common steps. The rest share a handler that looks at the step.
macro_rules! with_common_shape {
    ($step:expr, $S:ident => $then:expr) => {
        with_shape! { $step, $S => $then;
            Add | Multiply | And | Or | Xor | Min | Max | Abs | Sign: [Left Neither]
            Subtract | ShiftLeft | ShiftRight: [Left Right Neither]
            Divide(Quotient) | Divide(FlooredQuotient) | Divide(Remainder) | Divide(Modulo): [Left Right Neither]
            DivideByConstant(Quotient) | DivideByConstant(FlooredQuotient): [Left Neither]
            DivideByConstant(Remainder) | DivideByConstant(Modulo): [Left Neither]
            Test(Equal) | Test(NotEqual) | Test(Less) | Test(Greater) | Test(LessOrEqual) | Test(GreaterOrEqual): [Left Right Neither]
            ToFloat | ToFloatExactly: [Left Neither]
            ToWord(TowardZero) | ToWord(Down) | ToWord(Up) | ToWord(HalfAway) | ToWord(HalfUp): [Left]
            FloatAdd | FloatMultiply | FloatMin | FloatMax | FloatAbs: [Left Neither]
            FloatSubtract | FloatDivide: [Left Right Neither]
        }
    };
}

fn alone<W: Word>(step: &Step<W>) -> Option<Handler<W>> {
    with_common_shape!(step, S => Some(single::<W, S>))
}

/// Any common step can lead. What follows must use its result, and be commoner still, since each
/// entry here adds a handler for every leader.
fn together(first: &Step<i64>, second: &Step<i64>) -> Option<Handler<i64>> {
    fn after_a_word<A: Shape>(second: &Step<i64>) -> Option<Handler<i64>> {
        with_shape! { second, B => Some(pair::<i64, A, B>);
            Add | Multiply | And | Xor | Min | Max: [Left]
            Subtract: [Left Right]
            DivideByConstant(Quotient) | DivideByConstant(FlooredQuotient) | DivideByConstant(Modulo): [Left]
            Divide(Quotient) | Divide(FlooredQuotient) | Divide(Remainder) | Divide(Modulo): [Right]
        }
    }

    fn after_a_float<A: Shape>(second: &Step<i64>) -> Option<Handler<i64>> {
        with_shape! { second, B => Some(pair::<i64, A, B>);
            FloatAdd | FloatMultiply | FloatMin | FloatMax | FloatAbs: [Left]
            FloatSubtract | FloatDivide: [Left Right]
            ToWord(TowardZero) | ToWord(Down) | ToWord(Up) | ToWord(HalfAway) | ToWord(HalfUp): [Left]
        }
    }

    with_common_shape!(first, A => if const { matches!(A::KNOWN, Some((op, _)) if op.gives_float()) } {
        after_a_float::<A>(second)
    } else {
        after_a_word::<A>(second)
    })
}
