//! The stack of environments: permanent variables, and where to return.

use std::ops::Range;

use crate::code::Label;
use crate::term::Cell;

struct Frame {
    caller: usize,
    continuation: Label,
    slots: Range<usize>,
}

pub struct Environments {
    frames: Vec<Frame>,
    slots: Vec<Cell>,
    /// Warren's E.
    current: usize,
}

/// What a choice point remembers of the environments.
#[derive(Clone, Copy)]
pub struct EnvironmentMark {
    current: usize,
    /// The highest frame that this or an older choice point may return to.
    highest: usize,
}

impl Environments {
    pub fn new() -> Self {
        let root = Frame { caller: 0, continuation: Label::HALT, slots: 0..0 };
        Self { frames: vec![root], slots: Vec::new(), current: 0 }
    }

    /// Takes the place of every frame that neither the caller nor a choice point still needs.
    pub fn allocate(&mut self, slots: usize, continuation: Label, newest: Option<EnvironmentMark>) {
        let below = self.mark(newest).highest;
        let start = self.frames[below].slots.end;
        self.slots.resize(start + slots, Cell::Vacant);
        self.frames.truncate(below + 1);
        self.frames.push(Frame { caller: self.current, continuation, slots: start..start + slots });
        self.current = below + 1;
    }

    /// Leaves the current frame, and says where its clause returns to.
    pub fn deallocate(&mut self) -> Label {
        let frame = &self.frames[self.current];
        self.current = frame.caller;
        frame.continuation
    }

    pub fn load(&self, slot: usize) -> Cell {
        self.slots[self.frames[self.current].slots.start + slot]
    }

    pub fn store(&mut self, slot: usize, term: Cell) {
        self.slots[self.frames[self.current].slots.start + slot] = term;
    }

    /// `newest` is the mark of the newest choice point.
    pub fn mark(&self, newest: Option<EnvironmentMark>) -> EnvironmentMark {
        let highest = newest.map_or(self.current, |mark| mark.highest.max(self.current));
        EnvironmentMark { current: self.current, highest }
    }

    pub fn restore(&mut self, mark: EnvironmentMark) {
        self.current = mark.current;
        self.frames.truncate(mark.highest + 1);
        self.slots.truncate(self.frames[mark.highest].slots.end);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.frames) + size_of_val(&*self.slots)
    }
}
