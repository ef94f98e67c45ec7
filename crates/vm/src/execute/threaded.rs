//! Threaded code: a step for each action of [`TypedCode`], whose handler goes on to the next.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::Cell;
use core::mem;

use smallvec::SmallVec;
use wamalu_value::word::{Reciprocal, Word};

use super::choices::encode;
use super::handlers::{Kind, Latest, alone};
use super::step::{Handler, Link, Links, Role, Run, Step, pack};
use super::transfers::{self, MAX_MOVES};
use super::window::{Control, Halt, WINDOW};
use crate::rules::Op;
use crate::specialise::ir::{
    Action, ActionIndex, BlockIndex, CallSite, ChoicePoint, Graph, Move, Node, Operand,
    OutcomeIndex, SiteIndex, Slot, Transfer, TypedCode,
};

/// About how many handlers may call each other before they all return. Unoptimised, each takes a
/// frame of the host's stack.
const CHAIN_LENGTH: i32 = if cfg!(debug_assertions) { 32 } else { 1024 };

pub(crate) struct Threaded<W> {
    /// A copy of the first step's, which spares the host's code a test and a load.
    handler: Handler<W>,
    steps: Box<[Step<W>]>,
    /// Most code needs none.
    tables: Option<Box<Tables>>,
}

/// What a [`Run`] looks up.
#[derive(Default)]
struct Tables {
    links: Vec<Links>,
    long_moves: Vec<Box<[Move]>>,
    choice_points: Vec<ChoicePoint>,
}

/// The slots whose values are in CPU registers: a word's and a float's.
type Held = [Option<Slot>; 2];

impl<W: Word> Threaded<W> {
    /// `fuse` chooses one handler for two steps, if there is one.
    pub(super) fn new(
        code: &TypedCode<W>,
        mut fuse: impl FnMut(Kind, Kind) -> Option<Handler<W>>,
    ) -> Self {
        let mut held = [code.last_input_slot(); 2];
        let (mut branches, mut tables) = (SmallVec::<[Held; 8]>::new(), Tables::default());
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
            let (step, kind) = match action {
                &Action::Compute(it) => node(it, block.0),
                &Action::Test(it, otherwise) => {
                    let step = node(it, otherwise.map_or(u16::MAX, skipping_to));
                    branches.extend(otherwise.map(|_| held));
                    step
                }
                &Action::Mark(slot) => choice(Kind::Mark, slot, [W::zero(); 2], block.0),
                &Action::Cut(slot) => choice(Kind::Cut, slot, [W::zero(); 2], block.0),
                Action::Push(point) => {
                    let (bits, values) = encode(point, &mut tables.choice_points);
                    choice(Kind::Push(values), Slot::ZERO, bits, block.0)
                }
                Action::Pop(point, otherwise) => {
                    let (bits, values) = encode(point, &mut tables.choice_points);
                    branches.push(held);
                    choice(Kind::Pop(values), Slot::ZERO, bits, skipping_to(*otherwise))
                }
                Action::Transfer(it, moves) => {
                    // A test and a transfer share a handler only if the test's other way follows.
                    let fails_the_run = |it: &Action<W>| matches!(it, Action::Test(_, None));
                    previous.take_if(|_| fails_the_run(&code.actions[index - 1]));
                    let step = transfer(&code.graph, block, *it, moves, &mut tables.long_moves);
                    // The next action is the other way of the latest test, or the top of a block.
                    block.0 += u16::from(branches.is_empty());
                    held = branches.pop().unwrap_or_default();
                    step
                }
            };
            // The second step keeps a handler of its own, which the first then never jumps to.
            if let Some((first, handler)) =
                steps.last_mut().zip(previous.and_then(|it| fuse(it, kind)))
            {
                first.handler = handler;
            }
            steps.push(step);
            previous = Some(kind);
        }
        let sites = (0..=u8::MAX).zip(&code.graph.sites);
        tables.links.extend(sites.map(|site| links(site, &code.graph)));
        let has_tables =
            tables.links.len() + tables.long_moves.len() + tables.choice_points.len() > 0;
        Self {
            handler: steps.first().map_or(transfers::give_up, |first| first.handler),
            steps: steps.into(),
            tables: has_tables.then(|| Box::new(tables)),
        }
    }

    /// Gives what a [`Handler`] does.
    #[inline(always)]
    pub(super) fn run_first_block(&self, window: &mut [W; WINDOW], last_input: W) -> W {
        let window = Cell::from_mut(window).as_array_of_cells();
        (self.handler)(&self.steps, window, None, last_input, last_input.held_float())
    }

    /// Runs blocks until they halt or the fuel is spent.
    #[inline]
    pub(super) fn run(
        &self,
        graph: &Graph<W>,
        (stack, choices): (&mut [W], &mut [i64]),
        input: W,
        control: &mut Control,
    ) {
        let choices = Cell::from_mut(choices).as_slice_of_cells();
        let Some(standing) = choices.first_chunk() else {
            stack[control.place + Slot::HALT.index()] = Halt::FallBack(control.block).code().into();
            return;
        };
        let run = Run {
            steps: &self.steps,
            links: self.tables.as_ref().map_or(&[], |it| &it.links),
            long_moves: self.tables.as_ref().map_or(&[], |it| &it.long_moves),
            choice_points: self.tables.as_ref().map_or(&[], |it| &it.choice_points),
            stack: Cell::from_mut(stack).as_slice_of_cells(),
            choices,
            standing,
            fuel: Cell::new(0),
            last_window: Cell::new(control.place),
            next_step: Cell::new(graph.top_of(control.block).1.0),
        };
        while let Some(window) = run.window_at(control.place) {
            let steps = &self.steps[usize::from(run.next_step.get())..];
            let allowance = control.fuel.min(CHAIN_LENGTH);
            run.fuel.set(allowance);
            (steps[0].handler)(steps, window, Some(&run), input, input.held_float());
            control.fuel -= allowance - run.fuel.get();
            control.place = run.last_window.get();
            let halt = &run.stack[control.place + Slot::HALT.index()];
            if halt.get().low_half() != Halt::Paused(BlockIndex::ENTRY).code() {
                return;
            } else if control.fuel <= 0 {
                let block = graph.blocks.partition_point(|it| it.start.0 < run.next_step.get());
                return halt.set(Halt::Paused(BlockIndex(block as u16)).code().into());
            }
        }
    }
}

fn links<W>((index, site): (u8, &CallSite<W>), graph: &Graph<W>) -> Links {
    let mut links = [Link::to(SiteIndex(index)); _];
    // Failure comes first, and success in the order in which its types were met.
    for (outcome, block) in
        (0..OutcomeIndex::COUNT).rev().filter_map(|it| Some((it, site.continuations[it]?)))
    {
        let start = graph.blocks[block.index()].start;
        links[outcome] =
            links[outcome].with_way_back(OutcomeIndex(outcome as u16), site.shift, start);
        if outcome != OutcomeIndex::FAILURE.index() {
            links[Link::LIKELIEST] = links[outcome];
        }
    }
    links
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

/// The step for an action on the choice points.
fn choice<W: Word>(kind: Kind, slot: Slot, bits: [W; 2], target: u16) -> (Step<W>, Kind) {
    let (handler, slots) = (alone(kind), [slot; 2]);
    (Step { handler, bits, slots, result: slot, amount: 0, role: Role::Other, target }, kind)
}

/// The step for a transfer out of this block.
fn transfer<W: Word>(
    graph: &Graph<W>,
    from: BlockIndex,
    transfer: Transfer,
    moves: &[Move],
    long_moves: &mut Vec<Box<[Move]>>,
) -> (Step<W>, Kind) {
    let moves: Box<[Move]> = moves.iter().copied().filter(|it| it.from != it.to).collect();
    let kind = Kind::Transfer(transfer, moves.len());
    let mut bits = [pack(moves.iter().map(|it| it.from)), pack(moves.iter().map(|it| it.to))];
    if moves.len() > MAX_MOVES {
        bits[0] = (long_moves.len() as i64).into();
        long_moves.push(moves);
    }
    let start = |block: BlockIndex| graph.blocks[block.index()].start.0;
    let (mut role, mut result) = (Role::Other, Slot::ZERO);
    let target = match transfer {
        Transfer::Goto(block) => start(block),
        Transfer::Call(index) => {
            let site = &graph.sites[index.index()];
            (role, result) = (Role::Call(index), Slot(site.shift));
            start(site.callee)
        }
        Transfer::Return(outcome) => outcome.0,
        Transfer::Exit(exit) => exit.0,
        Transfer::FallBack => from.0,
    };
    let (slots, amount) = ([Slot::ZERO; 2], graph.blocks[from.index()].cost);
    (Step { handler: alone(kind), bits, slots, result, amount, role, target }, kind)
}
