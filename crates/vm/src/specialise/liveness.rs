//! Which values of a frame will still be used. A dead one may be of any kind, or be lost.

use alloc::vec;
use alloc::vec::Vec;
use core::{iter, mem};

use wamalu_opcode::{Instruction, Label, Local};

use crate::compile::Bytecode;

/// A deeper frame has no typed code.
const MAX_DEPTH: usize = u128::BITS as usize;

/// Each pass follows one more jump backward. Code that needs more than these has no typed code.
const MAX_PASSES: usize = 256;

pub(crate) struct Liveness {
    /// For each instruction and for the end, how deep the frame is before it.
    depths: Vec<usize>,
    /// Likewise, a bit for each live value, unless one lies too deep.
    live: Vec<Option<u128>>,
    /// Likewise, how many instructions can come just before it.
    predecessors: Vec<u8>,
}

/// The bits for the places below this depth.
fn below(depth: usize) -> u128 {
    !u128::MAX.unbounded_shl(depth.min(MAX_DEPTH) as u32)
}

fn successors(at: usize, instruction: Instruction) -> impl Iterator<Item = usize> {
    let target = instruction.label().filter(|&label| label != Label::FAIL).map(Label::index);
    target.into_iter().chain(instruction.falls_through().then_some(at + 1))
}

impl Liveness {
    /// Typed code that is made with this can only finish or fall back.
    pub(crate) const UNKNOWN: Self =
        Self { depths: Vec::new(), live: Vec::new(), predecessors: Vec::new() };

    pub(crate) fn of(code: &Bytecode) -> Self {
        let (instructions, mut depths) = (code.instructions(), code.depths());
        let end = instructions.last().zip(depths.last()).map_or(0, |(&last, depth)| {
            let (pops, pushes) = code.stack_effect(last);
            depth - pops + pushes
        });
        depths.push(end);
        let (mut predecessors, mut has_loops) = (vec![0_u8; depths.len()], false);
        for (at, &instruction) in instructions.iter().enumerate() {
            for next in successors(at, instruction) {
                predecessors[next] = predecessors[next].saturating_add(1);
                has_loops |= next <= at;
            }
        }
        let mut live = vec![Some(0); depths.len()];
        // An expression's value is used at the end.
        live[instructions.len()] = (end <= MAX_DEPTH).then_some(below(end.min(1)));
        let mut liveness = Self { depths, live, predecessors };
        if (0..MAX_PASSES).all(|_| liveness.pass_backward(code) && has_loops) {
            liveness.live.fill(None);
        }
        liveness
    }

    /// Says whether it has found out more.
    fn pass_backward(&mut self, code: &Bytecode) -> bool {
        let mut has_changed = false;
        for (at, &instruction) in code.instructions().iter().enumerate().rev() {
            let (depth, pops) = (self.depths[at], code.stack_effect(instruction).0);
            let later =
                successors(at, instruction).try_fold(0, |all, next| Some(all | self.live[next]?));
            let live = later.filter(|_| depth <= MAX_DEPTH).map(|later| {
                let used = later & below(depth - pops) | below(depth) & !below(depth - pops);
                match instruction {
                    Instruction::Recall(local) => used | 1 << local.0,
                    Instruction::Store(local) => used & !(1 << local.0),
                    _ => used,
                }
            });
            has_changed |= mem::replace(&mut self.live[at], live) != live;
        }
        has_changed
    }

    /// How deep the frame is before an instruction. A frame that fails needs nothing.
    pub(crate) fn depth(&self, at: Label) -> usize {
        self.depths.get(at.index()).copied().unwrap_or(0)
    }

    /// The places that are live before either instruction, in order.
    #[inline]
    pub(crate) fn at_either(
        &self,
        one: Label,
        other: Label,
    ) -> Option<impl Iterator<Item = Local> + use<>> {
        let live =
            |at: Label| if at == Label::FAIL { Some(0) } else { *self.live.get(at.index())? };
        let mut rest = live(one)? | live(other)?;
        Some(iter::from_fn(move || {
            let lowest = (rest != 0).then(|| Local(rest.trailing_zeros()))?;
            rest &= rest - 1;
            Some(lowest)
        }))
    }

    /// The places that are live before an instruction, in order.
    #[inline]
    pub(crate) fn at(&self, at: Label) -> Option<impl Iterator<Item = Local> + use<>> {
        self.at_either(at, at)
    }

    /// Whether a value may be used from an instruction on.
    #[inline]
    pub(crate) fn is_live(&self, local: Local, at: Label) -> bool {
        self.live
            .get(at.index())
            .copied()
            .flatten()
            .is_none_or(|live| live.unbounded_shr(local.0) & 1 == 1)
    }

    /// The places that a choice point keeps in order to resume at an instruction.
    pub(crate) fn kept_at(&self, at: Label) -> impl Iterator<Item = Local> {
        (0..self.depth(at) as u32).map(Local).filter(move |&local| self.is_live(local, at))
    }

    /// Whether paths meet at an instruction.
    pub(crate) fn is_join(&self, at: Label) -> bool {
        self.predecessors.get(at.index()) > Some(&1)
    }
}
