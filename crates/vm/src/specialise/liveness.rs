//! Which values of a frame will still be used. A dead one may be of any kind, or be lost.

use alloc::vec;
use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Label, Local};

use crate::compile::Bytecode;

/// A deeper frame has no form.
const MAX_DEPTH: usize = u128::BITS as usize;

pub(crate) struct Liveness {
    /// For each instruction and for the end, how deep the frame is before it.
    depths: Vec<usize>,
    /// Likewise, a bit for each live value, unless one lies too deep.
    live: Vec<Option<u128>>,
    is_target: Vec<bool>,
}

/// The bits for the places below this depth.
fn below(depth: usize) -> u128 {
    !u128::MAX.unbounded_shl(depth.min(MAX_DEPTH) as u32)
}

impl Liveness {
    pub(crate) fn of(code: &Bytecode) -> Self {
        let (instructions, mut depths) = (code.instructions(), code.depths());
        let end = instructions.last().zip(depths.last()).map_or(0, |(&last, depth)| {
            let (pops, pushes) = code.stack_effect(last);
            depth - pops + pushes
        });
        depths.push(end);
        let mut live = vec![None; depths.len()];
        let mut is_target = vec![false; depths.len()];
        // An expression's value is used at the end.
        live[instructions.len()] = (end <= MAX_DEPTH).then_some(below(end.min(1)));
        // Jumps go forward, so one pass backward is enough.
        for (at, &instruction) in instructions.iter().enumerate().rev() {
            let target = instruction.label().filter(|&label| label != Label::FAIL);
            target.inspect(|label| is_target[label.index()] = true);
            let rest = depths[at] - code.stack_effect(instruction).0;
            let next = if instruction.falls_through() { live[at + 1] } else { Some(0) };
            let later = next.zip(target.map_or(Some(0), |label| live[label.index()]));
            live[at] = later.filter(|_| depths[at] <= MAX_DEPTH).map(|(next, other)| {
                let used = (next | other) & below(rest) | below(depths[at]) & !below(rest);
                match instruction {
                    Instruction::Recall(local) => used | 1 << local.0,
                    Instruction::Store(local) => used & !(1 << local.0),
                    _ => used,
                }
            });
        }
        Self { depths, live, is_target }
    }

    /// How deep the frame is before an instruction. A frame that fails needs nothing.
    pub(crate) fn depth(&self, at: Label) -> usize {
        self.depths.get(at.index()).copied().unwrap_or(0)
    }

    /// The places that are live before either instruction, in order.
    pub(crate) fn at_either(
        &self,
        one: Label,
        other: Label,
    ) -> Option<impl Iterator<Item = Local> + use<>> {
        let live = |at: Label| self.live.get(at.index()).copied().unwrap_or(Some(0));
        let live = live(one)? | live(other)?;
        Some(
            (0..u128::BITS - live.leading_zeros())
                .filter(move |bit| live >> bit & 1 == 1)
                .map(Local),
        )
    }

    /// The places that are live before an instruction, in order.
    pub(crate) fn at(&self, at: Label) -> Option<impl Iterator<Item = Local> + use<>> {
        self.at_either(at, at)
    }

    /// Whether a jump leads to an instruction.
    pub(crate) fn is_target(&self, at: Label) -> bool {
        self.is_target.get(at.index()) == Some(&true)
    }
}
