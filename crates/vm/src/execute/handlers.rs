//! The handlers, and the choice of the one that knows the most about a step.

use core::hint::cold_path;

use wamalu_opcode::Comparison::*;
use wamalu_value::Division::*;
use wamalu_value::Rounding::*;
use wamalu_value::word::{Reciprocal, Word};

use super::choices::{Cut, Mark, Pop, Push};
use super::step::{Handler, MANY, Perform, Role, Run, Step, fall_back, halt, lost};
use super::transfers::{Call, Ending, Goto, Return, leave};
use super::window::{Halt, Window};
use crate::rules::Op;
use crate::rules::word::{Stop, Untagged, execute};
use crate::specialise::ir::Transfer;

/// All that there is to know of a step, for choosing its handler.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Node(Op, Latest),
    /// With its number of moves.
    Transfer(Transfer, usize),
    Mark,
    Cut,
    /// With its number of values.
    Push(usize),
    /// Likewise.
    Pop(usize),
}

/// Which operand of a step is the latest value, and so needs no load.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Latest {
    Left,
    Right,
    Neither,
}

/// What a handler knows of a step at compile time.
trait Shape {
    const KNOWN: Option<(Op, Latest)>;
}

/// Knows nothing, and so serves for any step.
struct Any;

impl Shape for Any {
    const KNOWN: Option<(Op, Latest)> = None;
}

/// A node of this shape.
struct Node<S>(S);

impl<S: Shape> Perform for Node<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn perform<W: Word>(
        step: &Step<W>,
        window: &Window<W>,
        _: Option<&Run<'_, W>>,
        latest: &mut Untagged<W>,
    ) -> Result<W, Stop> {
        let Step { bits, slots, result: slot, amount, .. } = step;
        let (op, side) = match (S::KNOWN, step.role) {
            (Some(known), _) => known,
            (None, Role::Node(op)) => (op, Latest::Neither),
            (None, _) => return Err(Stop::FallBack),
        };
        let load = |index: usize| window[slots[index].index()].get();
        let (left, right) = match op {
            Op::DivideByConstant(_) => (load(0), bits[1]),
            _ => (load(0) | bits[0], load(1) | bits[1]),
        };
        let left = if side == Latest::Left { *latest } else { Untagged::from_bits(left) };
        let right = if side == Latest::Right { *latest } else { Untagged::from_bits(right) };
        let reciprocal = Reciprocal { multiplier: bits[0].low_half() as u64, shift: *amount };
        let result = execute(op, left, right, reciprocal)?;
        if op.is_test() {
            return Ok(W::zero());
        }
        if op.gives_float() {
            latest.float = result.float;
        } else {
            latest.word = result.word;
        }
        window[slot.index()].set(result.word);
        Ok(result.word)
    }
}

/// What a [`Handler`] is built of.
trait Handle {
    /// How many steps it carries out before it jumps.
    const STEPS: usize;
    const IS_TRANSFER: bool = false;

    fn run<W: Word>(steps: &[Step<W>], _: &Window<W>, _: Option<&Run<'_, W>>, _: W, _: f64) -> W;
}

/// A jump to the handler of the next step.
struct Jump;

impl Handle for Jump {
    const STEPS: usize = 0;

    #[inline(always)]
    fn run<W: Word>(
        steps: &[Step<W>],
        window: &Window<W>,
        run: Option<&Run<'_, W>>,
        word: W,
        float: f64,
    ) -> W {
        let [next, ..] = steps else { return halt(Halt::FAILED.code(), window, run) };
        (next.handler)(steps, window, run, word, float)
    }
}

impl<E: Ending> Handle for E {
    const STEPS: usize = 1;
    const IS_TRANSFER: bool = true;

    #[inline(always)]
    fn run<W: Word>(
        steps: &[Step<W>],
        window: &Window<W>,
        run: Option<&Run<'_, W>>,
        _: W,
        _: f64,
    ) -> W {
        let ([step, ..], Some(run)) = (steps, run) else { return lost(window, run) };
        E::perform(step, window, run)
    }
}

/// One step, and then what follows. Unless that is a [`Jump`], two steps share a handler.
struct Then<First, Next = Jump>(First, Next);

impl<First: Perform, Next: Handle> Handle for Then<First, Next> {
    const STEPS: usize = 1 + Next::STEPS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<W: Word>(
        steps: &[Step<W>],
        window: &Window<W>,
        run: Option<&Run<'_, W>>,
        word: W,
        float: f64,
    ) -> W {
        let ([step, rest @ ..], true) = (steps, steps.len() >= Self::STEPS) else {
            return lost(window, run);
        };
        let mut latest = Untagged { word, float };
        match First::perform(step, window, run, &mut latest) {
            Ok(bits) if rest.is_empty() => bits,
            Ok(_) => Next::run(rest, window, run, latest.word, latest.float),
            Err(Stop::Failed) => {
                // A path ends at its transfer, so the other way starts just after that. A test with
                // no other way skips all the steps, and so fails the run.
                let skipped = if Next::IS_TRANSFER { 1 } else { step.target.into() };
                Jump::run(rest.get(skipped..).unwrap_or(&[]), window, run, word, float)
            }
            Err(Stop::FallBack) => {
                cold_path();
                fall_back(step.target, window, run)
            }
        }
    }
}

/// The handler for `$first`, and then `$next`.
macro_rules! handler {
    ($first:ty $(, $next:ty)?) => {
        Some(<Then<$first $(, $next)?>>::run as Handler<_>)
    };
}

/// Evaluates `$then` with `$E` as the type of a transfer, if its number of moves is listed.
macro_rules! with_ending {
    ($transfer:expr, $moves:expr, $E:ident => $then:expr; $($name:ident: [$($count:tt)*])*) => {
        match ($transfer, $moves) {
            $($((Transfer::$name(_), $count) => {
                type $E = $name<$count>;
                $then
            })*)*
            _ => None,
        }
    };
}

/// Evaluates `$then` with `$N` as a constant for a number, if that is listed.
macro_rules! with_count {
    ($count:expr, $N:ident => $then:expr; $($listed:tt)*) => {
        match $count {
            $($listed => {
                const $N: usize = $listed;
                $then
            })*
            _ => None,
        }
    };
}

/// Evaluates `$then` with `$S` as a type that knows the step's operation and its latest operand,
/// if they are listed. It gives `None` otherwise.
macro_rules! with_shape {
    ($step:expr, $S:ident => $then:expr; $($($name:ident $(($mode:path))?)|+ : $sides:tt)*) => {
        match $step.0 {
            $($(Op::$name $(($mode))? => with_shape!(@ $step, $S, $then, Op::$name $(($mode))?, $sides),)+)*
            _ => None,
        }
    };
    (@ $step:expr, $S:ident, $then:expr, $op:expr, [$($side:ident)*]) => {
        match $step.1 {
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
            Test(Equal) | Test(NotEqual) | Test(Less) | Test(Greater) | Test(LessOrEqual) | Test(GreaterOrEqual): [Left Neither]
            FloatTest(Less) | FloatTest(Greater) | FloatTest(LessOrEqual) | FloatTest(GreaterOrEqual): [Left Neither]
            FloatTest(Equal) | FloatIdentical: [Neither]
            ToFloat | ToFloatExactly: [Left Neither]
            ToWord(TowardZero) | ToWord(Down) | ToWord(Up) | ToWord(HalfAway) | ToWord(HalfUp): [Left]
            FloatAdd | FloatMultiply | FloatMin | FloatMax | FloatAbs: [Left Neither]
            FloatSubtract | FloatDivide: [Left Right Neither]
        }
    };
}

pub(super) fn alone<W: Word>(kind: Kind) -> Handler<W> {
    match kind {
        Kind::Node(op, latest) => {
            with_common_shape!((op, latest), S => handler!(Node<S>)).or(handler!(Node<Any>))
        }
        Kind::Mark => handler!(Mark),
        Kind::Cut => handler!(Cut),
        Kind::Push(values) => with_count!(values, N => handler!(Push<N>); 0 1 2 3 4 5 6 7 8 MANY),
        Kind::Pop(values) => with_count!(values, N => handler!(Pop<N>); 0 1 2 3 4 5 6 7 8 MANY),
        Kind::Transfer(transfer, moves) => with_ending! {
            transfer, moves, E => Some(E::run as Handler<W>);
            Goto: [0 1 2 3 4 5 6 7 8 MANY]
            Call: [0 1 2 3 4 5 6 7 8 MANY]
            Return: [0 1 2 3 4 5 6 7 8 MANY]
        },
    }
    .unwrap_or(leave)
}

/// One handler for two steps, if there is one.
pub(super) fn together(first: Kind, second: Kind) -> Option<Handler<i64>> {
    match (first, second) {
        (Kind::Node(op, latest), Kind::Node(next, its_latest)) => {
            two_nodes((op, latest), (next, its_latest))
        }
        (Kind::Node(op, latest), Kind::Transfer(transfer, moves)) => {
            end_of_path((op, latest), transfer, moves)
        }
        (Kind::Mark, Kind::Node(op, latest)) => {
            with_shape!((op, latest), S => handler!(Mark, Then<Node<S>>); Test(Equal): [Neither])
        }
        (Kind::Push(values), Kind::Transfer(transfer, moves)) => with_count! { values, N =>
            with_ending!(transfer, moves, E => handler!(Push<N>, E); Goto: [1 2 3] Return: [0 1 2]);
            1 2 3 4
        },
        (Kind::Pop(values), Kind::Transfer(transfer, moves)) => with_count! { values, N =>
            with_ending!(transfer, moves, E => handler!(Pop<N>, E); Call: [1 2 3 4 5 6]);
            1 2 3 4
        },
        _ => None,
    }
}

/// What comes just before a transfer is mostly a counter's step, a sum, or a clause's one guard.
fn end_of_path(step: (Op, Latest), transfer: Transfer, moves: usize) -> Option<Handler<i64>> {
    fn after<A: Shape>(transfer: Transfer, moves: usize) -> Option<Handler<i64>> {
        with_ending! { transfer, moves, E => handler!(Node<A>, E);
            Goto: [1 2 3 4]
            Call: [1 2 3 4 5 6]
            Return: [0 1 2]
        }
    }

    with_shape! { step, A => after::<A>(transfer, moves);
        Add | Subtract | Multiply | Divide(Modulo) | FloatAdd: [Left Neither]
        Test(Equal) | Test(Less) | Test(Greater) | Test(LessOrEqual) | Test(GreaterOrEqual): [Left Neither]
    }
}

/// Any common step can lead. What follows must be commoner still, since each entry here adds a
/// handler for every leader.
fn two_nodes(first: (Op, Latest), second: (Op, Latest)) -> Option<Handler<i64>> {
    fn after_a_word<A: Shape>(second: (Op, Latest)) -> Option<Handler<i64>> {
        with_shape! { second, B => handler!(Node<A>, Then<Node<B>>);
            Add | Multiply: [Left Neither]
            And | Xor | Min | Max: [Left]
            Subtract: [Left Right]
            DivideByConstant(Quotient) | DivideByConstant(FlooredQuotient) | DivideByConstant(Modulo): [Left]
            Divide(Quotient) | Divide(FlooredQuotient) | Divide(Remainder) | Divide(Modulo): [Right]
            Test(Equal) | Test(Less) | Test(Greater): [Left]
        }
    }

    fn after_a_float<A: Shape>(second: (Op, Latest)) -> Option<Handler<i64>> {
        with_shape! { second, B => handler!(Node<A>, Then<Node<B>>);
            FloatAdd | FloatMin | FloatMax | FloatAbs: [Left]
            FloatMultiply: [Left Neither]
            FloatSubtract | FloatDivide: [Left Right]
            ToWord(TowardZero) | ToWord(Down) | ToWord(Up) | ToWord(HalfAway) | ToWord(HalfUp): [Left]
            FloatTest(Less) | FloatTest(Greater): [Left]
        }
    }

    with_common_shape!(first, A => if const { matches!(A::KNOWN, Some((op, _)) if op.gives_float()) } {
        after_a_float::<A>(second)
    } else {
        after_a_word::<A>(second)
    })
}
