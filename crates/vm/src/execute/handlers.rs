//! The handlers, and the choice of the one that knows the most about a step.

use core::hint::cold_path;

use wamalu_opcode::Comparison::*;
use wamalu_value::Division::*;
use wamalu_value::Rounding::*;
use wamalu_value::word::Word;

use super::choices::{Cut, Mark, Pop, Push};
use super::lists::{Allocate, Split, Unbox};
use super::operands::{NodeOperands, Otherwise, Source};
use super::routines::{Fetch, Find, PowerModulo};
use super::step::{Handler, MANY, Perform, Run, Step, fall_back, halt, lost};
use super::transfers::{Call, Ending, Goto, Return, leave};
use super::window::{Halt, Window};
use crate::heap::HeapWord;
use crate::rules::Op;
use crate::rules::word::{Stop, Untagged, execute};
use crate::specialise::ir::Transfer;

type Cons = Allocate<{ HeapWord::CELL }>;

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
    Fetch,
    Find,
    PowerModulo,
    Split,
    Unbox,
    Cons,
    BoxFloat,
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
    #[cfg_attr(not(debug_build), inline(always))]
    fn perform<W: Word>(
        step: &Step<W>,
        window: &Window<W>,
        _: Option<&Run<'_, W>>,
        latest: &mut Untagged<W>,
    ) -> Result<W, Stop> {
        let (NodeOperands { op, left, right, result: slot }, reciprocal) =
            NodeOperands::of(&step.operands, S::KNOWN.map(|it| it.0));
        let side = S::KNOWN.map_or(Latest::Neither, |it| it.1);
        let load = |source: Source<W>| window[source.slot.index()].get() | source.constant;
        let left = load(left);
        // A constant divisor needs no load.
        let right = if let Op::DivideByConstant(_) = op { right.constant } else { load(right) };
        let left = if side == Latest::Left { *latest } else { Untagged::from_bits(left) };
        let right = if side == Latest::Right { *latest } else { Untagged::from_bits(right) };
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
        let [next, ..] = steps else { return halt(const { Halt::FAILED.code() }, window, run) };
        (next.handler)(steps, window, run, word, float)
    }
}

impl<E: Ending> Handle for E {
    const STEPS: usize = 1;
    const IS_TRANSFER: bool = true;

    #[cfg_attr(not(debug_build), inline(always))]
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

/// What a handler does once its step is done.
enum Onward<'a, W> {
    /// Goes on to the steps that follow.
    Next(&'a [Step<W>]),
    /// Jumps to these, as a test has not held.
    Jump(&'a [Step<W>]),
    Return(W),
}

impl<First: Perform, Next: Handle> Then<First, Next> {
    #[cfg_attr(not(debug_build), inline(always))]
    fn step<'a, W: Word>(
        steps: &'a [Step<W>],
        window: &Window<W>,
        run: Option<&Run<'_, W>>,
        latest: &mut Untagged<W>,
    ) -> Onward<'a, W> {
        let ([step, rest @ ..], true) = (steps, steps.len() >= Self::STEPS) else {
            return Onward::Return(lost(window, run));
        };
        match First::perform(step, window, run, latest) {
            Ok(bits) if rest.is_empty() => Onward::Return(bits),
            Ok(_) => Onward::Next(rest),
            Err(Stop::Failed) => {
                // A path ends at its transfer, so the other way starts just after that. A test with
                // no other way skips all the steps, and so fails the run.
                let skipped =
                    if Next::IS_TRANSFER { 1 } else { Otherwise::skipped(&step.operands) };
                Onward::Jump(rest.get(skipped..).unwrap_or(&[]))
            }
            Err(Stop::FallBack) => {
                cold_path();
                Onward::Return(fall_back(Otherwise::block(&step.operands), window, run))
            }
        }
    }
}

impl<First: Perform, Next: Handle> Handle for Then<First, Next> {
    const STEPS: usize = 1 + Next::STEPS;

    #[cfg_attr(not(debug_build), inline(always))]
    fn run<W: Word>(
        steps: &[Step<W>],
        window: &Window<W>,
        run: Option<&Run<'_, W>>,
        word: W,
        float: f64,
    ) -> W {
        let mut latest = Untagged { word, float };
        match Self::step(steps, window, run, &mut latest) {
            Onward::Next(rest) => Next::run(rest, window, run, latest.word, latest.float),
            Onward::Jump(rest) => Jump::run(rest, window, run, word, float),
            Onward::Return(bits) => bits,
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
            Add | Multiply | And | Or | Xor | Min | Max | Abs | Sign | Halve: [Left Neither]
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
        Kind::Split => handler!(Split),
        Kind::Unbox => handler!(Unbox),
        Kind::Cons => handler!(Cons),
        Kind::BoxFloat => handler!(Allocate<{ HeapWord::BOX }>),
        Kind::Fetch => handler!(Fetch),
        Kind::Find => handler!(Find),
        Kind::PowerModulo => handler!(PowerModulo),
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
        (Kind::Split, Kind::Node(op, latest)) => {
            with_shape!((op, latest), S => handler!(Split, Then<Node<S>>); Halve | And: [Left Neither])
        }
        (Kind::Split, Kind::Split) => handler!(Split, Then<Split>),
        (Kind::Cons, Kind::Transfer(transfer, moves)) => {
            with_ending!(transfer, moves, E => handler!(Cons, E); Goto: [1 2 3 4] Return: [1 2])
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
