//! Threaded code: a step for each action of [`TypedCode`], whose handler goes on to the next.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

use smallvec::SmallVec;
use wamalu_value::word::{Reciprocal, Word};

use super::handlers::{Kind, Latest, alone};
use super::step::{Handler, MANY, MAX_SLOTS, Role, Step, pack};
use super::window::Halt;
use crate::rules::Op;
use crate::specialise::ir::{
    Action, ActionIndex, BlockIndex, ChoicePoint, Graph, Move, Node, Operand, Slot, Transfer,
    TypedCode,
};

/// The slots whose values are in CPU registers: a word's and a float's.
type Held = [Option<Slot>; 2];

/// The steps, and the actions that are too large for theirs.
pub(crate) type Threaded<W> = (Box<[Step<W>]>, Vec<Action<W>>);

/// `fuse` chooses one handler for two steps, if there is one.
pub(super) fn thread<W: Word>(
    code: &TypedCode<W>,
    mut fuse: impl FnMut(Kind, Kind) -> Option<Handler<W>>,
) -> Threaded<W> {
    let mut held = [code.last_input_slot(); 2];
    let (mut branches, mut large) = (SmallVec::<[Held; 8]>::new(), Vec::new());
    let mut steps: Vec<Step<W>> = Vec::with_capacity(code.actions.len());
    let (mut block, mut previous) = (BlockIndex::ENTRY, None);
    for (index, action) in code.actions.iter().enumerate() {
        let mut node = |node: Node<W>, target| {
            let step = compute(node, target, held[usize::from(node.op.takes_floats())]);
            if !node.op.is_test() {
                held[usize::from(node.op.gives_float())] = Some(node.result);
            }
            step
        };
        let skipping_to = |to: ActionIndex| to.0 - index as u16 - 1;
        let (mut step, kind) = match action {
            &Action::Compute(it) => node(it, block.0),
            &Action::Test(it, otherwise) => {
                let step = node(it, otherwise.map_or(u16::MAX, skipping_to));
                branches.extend(otherwise.map(|_| held));
                step
            }
            &Action::Mark(slot) => plain(Kind::Mark, slot, block.0),
            &Action::Cut(slot) => plain(Kind::Cut, slot, block.0),
            Action::Push(point) => choice(Kind::Push, point, block.0),
            Action::Pop(point, otherwise) => {
                branches.push(held);
                choice(Kind::Pop, point, skipping_to(*otherwise))
            }
            Action::Transfer(it, moves) => {
                // A test and a transfer share a handler only if the test's other way follows.
                previous.take_if(|_| matches!(code.actions[index - 1], Action::Test(_, None)));
                let step = transfer(&code.graph, block, *it, moves);
                // The next action is the other way of the latest test, or the top of a block.
                block.0 += u16::from(branches.is_empty());
                held = branches.pop().unwrap_or_default();
                step
            }
        };
        if let Kind::Push(MANY) | Kind::Pop(MANY) | Kind::Transfer(_, MANY) = kind {
            step.bits[0] = (large.len() as i64).into();
            large.push(action.clone());
        }
        // The second step keeps a handler of its own, which the first then never jumps to.
        if let Some((first, handler)) = steps.last_mut().zip(previous.and_then(|it| fuse(it, kind)))
        {
            first.handler = handler;
        }
        steps.push(step);
        previous = Some(kind);
    }
    (steps.into(), large)
}

/// The step for a node, when the latest value of its operands' sort is that of this slot.
#[inline]
fn compute<W: Word>(node: Node<W>, target: u16, latest: Option<Slot>) -> (Step<W>, Kind) {
    let Node { mut op, mut left, mut right, result } = node;
    let is_latest = |operand| latest.map(Operand::Slot) == Some(operand);
    if let Some(mirrored) = op.mirrored().filter(|_| is_latest(right)) {
        mem::swap(&mut left, &mut right);
        op = mirrored;
    }
    let side = match (is_latest(left), is_latest(right)) {
        (true, _) => Latest::Left,
        (_, true) => Latest::Right,
        _ => Latest::Neither,
    };
    let [(left, mut left_bits), (right, right_bits)] = [left, right].map(|operand| match operand {
        Operand::Slot(slot) => (slot, W::zero()),
        Operand::Word(word) => (Slot::ZERO, word),
        Operand::Float(float) => (Slot::ZERO, W::holding_float(float)),
    });
    let mut amount = 0;
    if let Op::DivideByConstant(_) = op
        && let Some(reciprocal) = Reciprocal::of(right_bits.low_half())
    {
        (left_bits, amount) = ((reciprocal.multiplier as i64).into(), reciprocal.shift);
    }
    let (kind, role) = (Kind::Node(op, side), Role::Node(op));
    let (bits, slots) = ([left_bits, right_bits], [left, right]);
    (Step { handler: alone(kind), bits, slots, result, amount, role, target }, kind)
}

/// A step that is no node.
fn plain<W: Word>(kind: Kind, slot: Slot, target: u16) -> (Step<W>, Kind) {
    let (handler, bits, slots) = (alone(kind), [W::zero(); 2], [slot; 2]);
    (Step { handler, bits, slots, result: slot, amount: 0, role: Role::Other, target }, kind)
}

/// The step for a push or a pop. One with tags is too large for it.
fn choice<W: Word>(kind: fn(usize) -> Kind, point: &ChoicePoint, target: u16) -> (Step<W>, Kind) {
    let (count @ ..=MAX_SLOTS, &[header]) = (point.values.len(), &point.descriptor[..]) else {
        return plain(kind(MANY), Slot::ZERO, target);
    };
    let (step, kind) = plain(kind(count), Slot::ZERO, target);
    (Step { bits: [pack(point.values.iter().map(|it| it.0)), header.into()], ..step }, kind)
}

/// The step for a transfer out of this block.
fn transfer<W: Word>(
    graph: &Graph<W>,
    from: BlockIndex,
    transfer: Transfer,
    moves: &[Move],
) -> (Step<W>, Kind) {
    let moves = || moves.iter().filter(|it| it.from != it.to);
    let (mut step, kind) =
        plain(Kind::Transfer(transfer, moves().count().min(MANY)), Slot::ZERO, 0);
    step.bits = [pack(moves().map(|it| it.from)), pack(moves().map(|it| it.to))];
    step.amount = graph.blocks[from.index()].cost;
    let start = |block: BlockIndex| graph.blocks[block.index()].start.0;
    match transfer {
        Transfer::Goto(block) => step.target = start(block),
        Transfer::Call(index) => {
            let site = &graph.sites[index.index()];
            (step.role, step.result) = (Role::Call(index), Slot(site.shift));
            step.target = start(site.callee);
        }
        Transfer::Return(outcome) => step.target = outcome.0,
        Transfer::Exit(exit) => step.bits[0] = Halt::Exit(exit).code().into(),
        Transfer::FallBack => step.bits[0] = Halt::FallBack(from).code().into(),
    }
    (step, kind)
}
