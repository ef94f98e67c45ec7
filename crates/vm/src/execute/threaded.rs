//! Threaded code: a step for each action of [`TypedCode`], whose handler goes on to the next.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

use smallvec::SmallVec;
use wamalu_value::word::Word;

use super::handlers::{Kind, Latest, alone};
use super::operands::{
    ChoiceOperands, HaltOperands, LargeAction, MAX_SLOTS, NodeOperands, Otherwise, Packed,
    SlotOperands, Slots, Source, TransferOperands,
};
use super::step::{Handler, MANY, Step};
use super::window::Halt;
use crate::specialise::ir::{
    Action, ActionIndex, Allocation, BlockIndex, ChoicePoint, Graph, Move, Node, Operand, Routine,
    SiteIndex, Slot, Split, Transfer, TypedCode,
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
        let mut node = |node: Node<W>, otherwise| {
            let step = compute(node, otherwise, held[usize::from(node.op.takes_floats())]);
            if !node.op.is_test() {
                held[usize::from(node.op.gives_float())] = Some(node.result);
            }
            step
        };
        let falling_back = Otherwise::FallBack(block);
        let skipping_to = |to: ActionIndex| Otherwise::Skip(to.0 - index as u16 - 1);
        let on_slots =
            |kind, sources, result| (kind, SlotOperands { sources, result }.pack(falling_back));
        let (kind, mut operands) = match action {
            &Action::Compute(it) => node(it, falling_back),
            &Action::Test(it, otherwise) => {
                let step = node(it, otherwise.map_or(Otherwise::Skip(u16::MAX), skipping_to));
                branches.extend(otherwise.map(|_| held));
                step
            }
            Action::Fetch(it) => on_slots(Kind::Fetch, [it.row; 3], it.result),
            &Action::Routine(Routine::PowerModulo(sources), result) => {
                on_slots(Kind::PowerModulo, sources, result)
            }
            &Action::Routine(Routine::Find { after, .. }, result) => {
                on_slots(Kind::Find, [after; 3], result)
            }
            &Action::Split(Split { list, head, tail }, otherwise) => {
                branches.push(held);
                held[0] = Some(head);
                (
                    Kind::Split,
                    SlotOperands { sources: [list, tail, tail], result: head }
                        .pack(skipping_to(otherwise)),
                )
            }
            &Action::Unbox { boxed, result } => {
                held[1] = Some(result);
                on_slots(Kind::Unbox, [boxed; 3], result)
            }
            &Action::Allocate(Allocation::Cell { head, tail }, result) => {
                on_slots(Kind::Cons, [head, tail, tail], result)
            }
            &Action::Allocate(Allocation::Float(float), result) => {
                on_slots(Kind::BoxFloat, [float; 3], result)
            }
            &Action::Mark(slot) => on_slots(Kind::Mark, [Slot::ZERO; 3], slot),
            &Action::Cut(slot) => on_slots(Kind::Cut, [slot; 3], Slot::ZERO),
            Action::Push(point) => choice(Kind::Push, point, falling_back),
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
        if let Kind::Push(MANY)
        | Kind::Pop(MANY)
        | Kind::Transfer(_, MANY)
        | Kind::Fetch
        | Kind::Find = kind
        {
            LargeAction(large.len()).pack_into(&mut operands);
            large.push(action.clone());
        }
        // The second step keeps a handler of its own, which the first then never jumps to.
        if let Some((first, handler)) = steps.last_mut().zip(previous.and_then(|it| fuse(it, kind)))
        {
            first.handler = handler;
        }
        steps.push(Step { handler: alone(kind), operands });
        previous = Some(kind);
    }
    (steps.into(), large)
}

/// The step for a node, when the latest value of its operands' sort is that of this slot.
#[inline]
fn compute<W: Word>(
    node: Node<W>,
    otherwise: Otherwise,
    latest: Option<Slot>,
) -> (Kind, Packed<W>) {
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
    let [left, right] = [left, right].map(|operand| match operand {
        Operand::Slot(slot) => Source { slot, constant: W::zero() },
        Operand::Word(word) => Source { slot: Slot::ZERO, constant: word },
        Operand::Float(float) => Source { slot: Slot::ZERO, constant: W::holding_float(float) },
    });
    (Kind::Node(op, side), NodeOperands { op, left, right, result }.pack(otherwise))
}

/// The step for a push or a pop. One with tags is too large for it.
fn choice<W: Word>(
    kind: fn(usize) -> Kind,
    point: &ChoicePoint,
    otherwise: Otherwise,
) -> (Kind, Packed<W>) {
    let (count, header) = match (point.values.len(), &point.descriptor[..]) {
        (count @ ..=MAX_SLOTS, &[header]) => (count, header),
        _ => (MANY, 0),
    };
    let values = Slots::new(point.values.iter().map(|it| it.0));
    (kind(count), ChoiceOperands { values, header }.pack(otherwise))
}

/// The step for a transfer out of this block.
fn transfer<W: Word>(
    graph: &Graph<W>,
    block: BlockIndex,
    transfer: Transfer,
    moves: &[Move],
) -> (Kind, Packed<W>) {
    let moves = || moves.iter().filter(|it| it.from != it.to);
    let going_to = |target, site, shift| {
        let (from, to) =
            (Slots::new(moves().map(|it| it.from)), Slots::new(moves().map(|it| it.to)));
        TransferOperands { from, to, cost: graph.blocks[block.index()].cost, target, site, shift }
            .pack()
    };
    let start = |block: BlockIndex| graph.blocks[block.index()].start.0;
    let operands = match transfer {
        Transfer::Goto(block) => going_to(start(block), SiteIndex::OUTSIDE, 0),
        Transfer::Call(index) => {
            let site = &graph.sites[index.index()];
            going_to(start(site.callee), index, site.shift)
        }
        Transfer::Return(outcome) => going_to(outcome.0, SiteIndex::OUTSIDE, 0),
        Transfer::Exit(exit) => HaltOperands::pack(Halt::Exit(exit)),
        Transfer::FallBack => HaltOperands::pack(Halt::FallBack(block)),
    };
    (Kind::Transfer(transfer, moves().count().min(MANY)), operands)
}
