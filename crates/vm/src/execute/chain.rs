//! Threads a [`Form`] into steps, one for each action, and runs them.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::Cell;
use core::mem;

use smallvec::SmallVec;
use wamalu_value::word::{Reciprocal, Word};

use super::control::{self, MAX_MOVES};
use super::handlers::{Kind, Latest, alone};
use super::step::{Detail, Handler, Link, Links, Run, Step};
use super::window::{Frame, Halt};
use crate::rules::Op;
use crate::specialise::form::{
    Action, BlockIndex, Form, Map, Move, Node, Operand, OutcomeIndex, Shape, Site, SiteIndex, Slot,
    Transfer,
};

/// About how many handlers may call each other before they all return. Unoptimised, each takes a
/// frame of the host's stack.
const CHAIN_LENGTH: i32 = if cfg!(debug_assertions) { 128 } else { 1024 };

/// Chooses one handler for two steps, if there is one.
pub(super) type Fuse<W> = fn(Kind, Kind) -> Option<Handler<W>>;

/// A form's steps. With none, it always steps aside.
pub(crate) struct Chain<W> {
    /// A copy of the first step's, which spares the host's code a test and a load.
    handler: Handler<W>,
    steps: Box<[Step<W>]>,
    tables: Option<Box<Tables>>,
}

/// What a [`Run`] looks up.
#[derive(Default)]
struct Tables {
    links: Vec<Links>,
    long_moves: Vec<Box<[Move]>>,
}

/// The slots whose values are in the machine's registers: a word's and a float's.
type Held = [Option<Slot>; 2];

impl<W: Word> Chain<W> {
    pub(super) fn empty() -> Self {
        Self { handler: control::aside, steps: Box::default(), tables: None }
    }

    pub(super) fn new(form: &Form<W>, fuse: Fuse<W>) -> Self {
        let map = if let Shape::Blocks(map) = &form.shape { Some(map) } else { None };
        let mut tables = map.map(|map| {
            let links = (0..).zip(&map.sites).map(|site| links(site, map)).collect();
            Box::new(Tables { links, long_moves: Vec::new() })
        });
        // Straight-line code is entered with its last input in both registers.
        let mut held =
            [form.inputs.len().checked_sub(1).filter(|_| map.is_none()).map(Slot::of_parameter); 2];
        let mut branches = SmallVec::<[Held; 8]>::new();
        let mut steps: Vec<Step<W>> = Vec::with_capacity(form.actions.len());
        let (mut block, mut previous) = (BlockIndex::ENTRY, None);
        for (index, action) in form.actions.iter().enumerate() {
            let mut node = |node: Node<W>, target| {
                let step = compute(node, target, held[usize::from(node.op.takes_floats())]);
                if !node.op.is_test() {
                    held[usize::from(node.op.gives_float())] = Some(node.result);
                }
                step
            };
            let (step, kind) = match (action, map.zip(tables.as_mut())) {
                (&Action::Compute(it), _) => node(it, block.0),
                (&Action::Test(it, otherwise), _) => {
                    let step = node(it, otherwise.map_or(u16::MAX, |to| to.0 - index as u16 - 1));
                    branches.extend(otherwise.map(|_| held));
                    step
                }
                (Action::Transfer(transfer, moves), Some((map, tables))) => {
                    let step = tables.step(map, block, *transfer, moves);
                    // The next action is the other way of the latest test, or the top of a block.
                    block.0 += u16::from(branches.is_empty());
                    held = branches.pop().unwrap_or_default();
                    step
                }
                (Action::Transfer(..), None) => return Self::empty(),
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
        Self {
            handler: steps.first().map_or(control::aside, |first| first.handler),
            steps: steps.into(),
            tables,
        }
    }

    /// Runs straight-line code, and gives what a [`Handler`] does.
    #[inline(always)]
    pub(super) fn run_straight(&self, frame: &mut Frame<W>, last_input: W) -> W {
        let window = Cell::from_mut(&mut frame.0).as_array_of_cells();
        (self.handler)(&self.steps, window, None, last_input, last_input.held_float())
    }

    /// Runs blocks until they halt or the fuel is spent, and says where the window then is.
    #[inline]
    pub(super) fn run_blocks(
        &self,
        map: &Map<W>,
        stack: &mut [W],
        place: usize,
        block: BlockIndex,
        mut fuel: i32,
    ) -> (Halt, usize) {
        let Some(tables) = &self.tables else { return (Halt::Aside(block), place) };
        let run = Run {
            steps: &self.steps,
            links: &tables.links,
            long_moves: &tables.long_moves,
            stack: Cell::from_mut(stack).as_slice_of_cells(),
            fuel: Cell::new(0),
            last_window: Cell::new(place),
            next_step: Cell::new(map.blocks[block.index()].start.0),
        };
        while let Some(window) = run.window_at(run.last_window.get()) {
            let (steps, allowance) =
                (&self.steps[usize::from(run.next_step.get())..], fuel.min(CHAIN_LENGTH));
            run.fuel.set(allowance);
            (steps[0].handler)(steps, window, Some(&run), W::zero(), 0.0);
            fuel -= allowance - run.fuel.get();
            let place = run.last_window.get();
            match Halt::of_code(run.stack[place + Slot::HALT.index()].get().low_half()) {
                Halt::Paused(_) if fuel > 0 => {}
                Halt::Paused(_) => break,
                halt => return (halt, place),
            }
        }
        let block = map.blocks.partition_point(|block| block.start.0 < run.next_step.get());
        (Halt::Paused(BlockIndex(block as u16)), run.last_window.get())
    }
}

fn links<W>((index, site): (u16, &Site<W>), map: &Map<W>) -> Links {
    let mut links = [Link::to(SiteIndex(index)); _];
    // Failure comes first, and success in the order in which its types were met.
    for (outcome, block) in
        (0..OutcomeIndex::COUNT).rev().filter_map(|it| Some((it, site.continuations[it]?)))
    {
        let start = map.blocks[block.index()].start;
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
    let detail = Detail { slots: [left, right], result, amount, op, target };
    (
        Step { handler: alone(Kind::Node(op, side)), bits: [left_bits, right_bits], detail },
        Kind::Node(op, side),
    )
}

impl Tables {
    /// The step for a transfer out of this block.
    fn step<W: Word>(
        &mut self,
        map: &Map<W>,
        from: BlockIndex,
        transfer: Transfer,
        moves: &[Move],
    ) -> (Step<W>, Kind) {
        let moves: Box<[Move]> = moves.iter().copied().filter(|it| it.from != it.to).collect();
        let kind = Kind::Transfer(transfer, moves.len());
        let pack = |slot: fn(&Move) -> Slot| {
            moves.iter().rev().fold(0, |all, it| all << 8 | i64::from(slot(it).0))
        };
        let mut bits = [pack(|it| it.from).into(), pack(|it| it.to).into()];
        if moves.len() > MAX_MOVES {
            bits[0] = (self.long_moves.len() as i64).into();
            self.long_moves.push(moves);
        }
        let start = |block: BlockIndex| map.blocks[block.index()].start.0;
        let (target, site, shift) = match transfer {
            Transfer::Goto(block) => (start(block), 0, 0),
            Transfer::Call(index) => {
                let site = &map.sites[index.index()];
                (start(site.callee), index.0, site.shift)
            }
            Transfer::Return(outcome) => (outcome.0, 0, 0),
            Transfer::Leave(exit) => (exit.0, 0, 0),
            Transfer::Aside => (from.0, 0, 0),
        };
        let (slots, amount) = (site.to_le_bytes().map(Slot), map.blocks[from.index()].cost);
        let detail = Detail { slots, result: Slot(shift), amount, op: Op::Or, target };
        (Step { handler: alone(kind), bits, detail }, kind)
    }
}
