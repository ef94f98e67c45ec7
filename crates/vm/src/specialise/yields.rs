//! The choice points that typed code pushes, which are those that its `Redo`s are ready for.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Label, ProcedureIndex};
use wamalu_value::word::Word;

use super::choice_point::{ChoicePoint, descriptor};
use super::ir::{FrameState, Slot};
use crate::compile::Bytecode;

/// Any further kind of choice point is resumed by the general loop.
const MAX_YIELDS: usize = 64;

pub(super) struct Yields<W> {
    /// The frame that each resumes with.
    states: Vec<FrameState<W>>,
    /// How many there were when a `Redo` first asked.
    known: Option<usize>,
    /// Of each procedure that has been asked about.
    last_callees: BTreeMap<u16, BTreeSet<u16>>,
}

impl<W> Default for Yields<W> {
    fn default() -> Self {
        Self { states: Vec::new(), known: None, last_callees: BTreeMap::new() }
    }
}

impl<W: Word> Yields<W> {
    pub(super) fn add(&mut self, state: FrameState<W>) {
        if self.states.len() < MAX_YIELDS && !self.states.contains(&state) {
            self.states.push(state);
        }
    }

    /// Whether no `Redo` has missed one since this was last asked.
    pub(super) fn were_all_known(&mut self) -> bool {
        self.known.take().is_none_or(|known| known == self.states.len())
    }

    /// Those that a call of a procedure may leave on top: its own, and those of its last calls.
    pub(super) fn of(
        &mut self,
        code: &Bytecode,
        procedure: ProcedureIndex,
    ) -> impl Iterator<Item = &FrameState<W>> {
        self.known.get_or_insert(self.states.len());
        let seen =
            self.last_callees.entry(procedure.0).or_insert_with(|| last_callees(code, procedure));
        let owner = |at: Label| (code.procedures().partition_point(|it| it.start <= at) - 1) as u16;
        // A later one lies deeper in a search, and so is resumed more often.
        self.states.iter().rev().filter(move |state| seen.contains(&owner(state.at)))
    }
}

/// A procedure, and all that it reaches by last calls.
fn last_callees(code: &Bytecode, procedure: ProcedureIndex) -> BTreeSet<u16> {
    let (mut seen, mut unvisited) = (BTreeSet::from([procedure.0]), vec![procedure]);
    while let Some(index) = unvisited.pop() {
        let next = code.procedures().get(usize::from(index.0) + 1);
        let end = next.map_or(code.instructions().len(), |next| next.start.index());
        for instruction in &code.instructions()[code.procedure(index).start.index()..end] {
            if let Some(callee) = instruction.last_call() {
                unvisited.extend(seen.insert(callee.0).then_some(callee));
            }
        }
    }
    seen
}

/// The call that a predicate's main part makes: its place, its procedure, and where failure goes.
pub(crate) fn main_call(code: &Bytecode) -> Option<(Label, ProcedureIndex, Label)> {
    match (0..).map(Label).zip(code.instructions()).find(|it| it.1.is_call())? {
        (at, &Instruction::Call(procedure, otherwise)) => Some((at, procedure, otherwise)),
        _ => None,
    }
}

/// The choice point that resumes with this frame, whose values are in these slots.
pub(super) fn choice_point<W>(
    state: &FrameState<W>,
    slots: impl IntoIterator<Item = Slot>,
) -> ChoicePoint {
    let tags = || state.values.iter().map(|value| value.tag);
    ChoicePoint {
        values: slots.into_iter().zip(tags()).collect(),
        descriptor: descriptor(state.at, tags().map(Some))[..].into(),
    }
}
