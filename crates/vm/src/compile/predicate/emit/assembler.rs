//! Emits procedures whose jumps and locals go by names, and lays each out when it is complete.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use wamalu_opcode::{
    BuiltIn, Comparison, Instruction, Label, ListOperation, ListTest, Local, Operation,
};
use wamalu_value::Number;

use crate::compile::emitter::Emitter;
use crate::compile::predicate::clause::{Position, Variable};
use crate::compile::predicate::refusal::Reason;
use crate::compile::predicate::signature::{CellId, Sort};
use crate::host::{Error, ErrorKind, NodeBudget};

/// Where a jump goes, before that has a label.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Target(u32);

impl Target {
    /// The failure of the procedure.
    pub(super) const FAIL: Self = Self(0);
}

#[derive(Clone, Copy)]
struct Destination {
    /// Counted from the start of the procedure.
    at: Label,
    is_used: bool,
}

const NOWHERE: Destination = Destination { at: Label::FAIL, is_used: false };

/// What a clause keeps in a local.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Content {
    Variable(Variable),
    /// A list that is written out, once it has been built.
    Cell(CellId),
    /// A part of a list that is being matched, with this many others waiting.
    Part(usize),
    /// The present row of the procedure's table.
    Row,
    /// The height of the choice points before a call that has this many unfinished calls before it.
    Mark(usize),
    /// Which branch led to the join at this position.
    Selector(Position),
    /// Whether the condition of the `*->` at this position has succeeded.
    Succeeded(Position),
}

#[derive(Clone)]
pub(super) enum Operand {
    Constant(Number),
    Local(Local),
    /// A local that holds a heap word.
    Word(Local),
    /// `[]`.
    Empty,
}

impl Operand {
    pub(super) fn in_local(local: Local, sort: Sort) -> Self {
        if sort == Sort::Number { Self::Local(local) } else { Self::Word(local) }
    }

    pub(super) fn sort(&self) -> Sort {
        if let Self::Constant(_) | Self::Local(_) = self { Sort::Number } else { Sort::Word }
    }

    pub(super) fn integer(value: usize) -> Self {
        Self::Constant((value as u64).into())
    }
}

pub(super) struct Assembler<'a> {
    pub(super) emitter: Emitter<'a>,
    pub(super) budget: NodeBudget,
    /// Set once the code is to be thrown away, as when the budget has run out.
    refusal: Option<Reason>,
    start: Label,
    destinations: Vec<Destination>,
    is_reachable: bool,
    /// Errors to raise at the end of the procedure, out of the way of its loops.
    blames: Vec<(Target, Operand, ErrorKind)>,
    inputs: usize,
    /// The locals of the present clause.
    locals: BTreeMap<Content, Local>,
    frame_size: usize,
}

impl<'a> Assembler<'a> {
    pub(super) fn new(emitter: Emitter<'a>, budget: NodeBudget) -> Self {
        Self {
            budget,
            refusal: None,
            emitter,
            start: Label::START,
            destinations: Vec::new(),
            is_reachable: true,
            blames: Vec::new(),
            inputs: 0,
            locals: BTreeMap::new(),
            frame_size: 0,
        }
    }

    /// Pays for work that may as well be finished. The next check refuses the code if it must.
    pub(super) fn charge(&mut self, nodes: usize) {
        if self.budget.pay(nodes).is_err() {
            self.refusal.get_or_insert(Reason::TooLarge);
        }
    }

    /// Has the code refused, unless the next instruction cannot run.
    pub(super) fn refuse(&mut self, reason: Reason) {
        if self.is_reachable {
            self.refusal.get_or_insert(reason);
        }
        self.jump(Target::FAIL);
    }

    /// Pays for work that must not start unless it can be paid for.
    pub(super) fn spend(&mut self, nodes: usize) -> Result<(), Reason> {
        self.charge(nodes);
        self.check_size()
    }

    pub(super) fn check_size(&self) -> Result<(), Reason> {
        self.refusal.clone().map_or(Ok(()), Err)
    }

    pub(super) fn start_procedure(&mut self, inputs: usize) {
        (self.start, self.is_reachable) = (self.emitter.here(), true);
        (self.inputs, self.frame_size) = (inputs, inputs);
        self.destinations = vec![NOWHERE];
    }

    /// Frees the locals of the clause before.
    pub(super) fn start_clause(&mut self) {
        self.locals.clear();
    }

    /// Gives the procedure's first instruction, and how many locals it has.
    pub(super) fn finish_procedure(&mut self) -> Result<(Label, u32), Reason> {
        for (target, culprit, kind) in mem::take(&mut self.blames) {
            self.place(target);
            self.push(&culprit);
            let error = self.emitter.defer(Error::new(kind));
            self.emit(Instruction::Blame(error));
        }
        self.check_size()?;
        let mut body: Vec<_> = self.emitter.instructions.drain(self.start.index()..).collect();
        for label in body.iter_mut().filter_map(Instruction::label_mut) {
            *label = self.destinations[label.index()].at;
        }
        skip_jumps_to_jumps(&mut body);
        self.emitter.instructions.extend(compact(body, self.start));
        Ok((self.start, self.frame_size as u32))
    }

    pub(super) fn local(&mut self, content: Content) -> Local {
        let fresh = Local((self.inputs + self.locals.len()) as u32);
        let local = *self.locals.entry(content).or_insert(fresh);
        self.frame_size = self.frame_size.max(local.index() + 1);
        local
    }

    pub(super) fn target(&mut self) -> Target {
        self.destinations.push(NOWHERE);
        Target(self.destinations.len() as u32 - 1)
    }

    /// Whether a jump that can run goes to the target, or may yet.
    pub(super) fn is_used(&self, target: Target) -> bool {
        self.destinations[target.0 as usize].is_used
    }

    /// Says that code after the target's place may jump back to it.
    pub(super) fn expect_jumps_to(&mut self, target: Target) {
        self.destinations[target.0 as usize].is_used |= self.is_reachable;
    }

    /// Makes the next instruction the target's.
    pub(super) fn place(&mut self, target: Target) {
        self.destinations[target.0 as usize].at = Label(self.emitter.here().0 - self.start.0);
        self.is_reachable |= self.is_used(target);
    }

    /// Whether the next instruction may run. One that cannot is harmless, and is dropped in the end.
    pub(super) fn is_reachable(&self) -> bool {
        self.is_reachable
    }

    pub(super) fn emit(&mut self, instruction: Instruction) {
        self.emitter.push(instruction);
        self.is_reachable &= instruction.falls_through();
    }

    /// Emits an instruction whose label is the target's.
    pub(super) fn branch(
        &mut self,
        target: Target,
        instruction: impl FnOnce(Label) -> Instruction,
    ) {
        self.expect_jumps_to(target);
        self.emit(instruction(Label(target.0)));
    }

    pub(super) fn jump(&mut self, target: Target) {
        self.branch(target, Instruction::Jump);
    }

    pub(super) fn raise(&mut self, error: Error) {
        let error = self.emitter.defer(error);
        self.emit(Instruction::Raise(error));
    }

    /// A target that raises an error with this culprit.
    pub(super) fn blame(&mut self, culprit: &Operand, kind: ErrorKind) -> Target {
        let target = self.target();
        self.blames.push((target, culprit.clone(), kind));
        target
    }

    pub(super) fn push(&mut self, operand: &Operand) {
        match operand {
            Operand::Local(local) | Operand::Word(local) => self.emit(Instruction::Recall(*local)),
            Operand::Empty => self.emit(Instruction::List(ListOperation::Empty)),
            Operand::Constant(it) => {
                if self.emitter.constant(it.clone()).is_err() {
                    self.refusal.get_or_insert(Reason::TooLarge);
                }
            }
        }
    }

    /// Pushes an operand as a value of this sort.
    pub(super) fn push_as(&mut self, operand: &Operand, sort: Sort) {
        self.push(operand);
        match (operand.sort(), sort) {
            (Sort::Number, Sort::Word) => self.emit(Instruction::List(ListOperation::Wrap)),
            (Sort::Word, Sort::Number) => self.emit(Instruction::List(ListOperation::Unwrap)),
            _ => {}
        }
    }

    pub(super) fn assign(&mut self, local: Local, value: &Operand) {
        self.push(value);
        self.emit(Instruction::Store(local));
    }

    /// Pushes the result of an operation.
    pub(super) fn apply(&mut self, operation: BuiltIn, mut operands: [&Operand; 2]) {
        if self.emitter.rules.flags.reverses_operands() {
            operands.reverse();
        }
        operands.into_iter().for_each(|it| self.push_as(it, Sort::Number));
        self.emitter.apply(Operation::BuiltIn(operation));
    }

    pub(super) fn test(
        &mut self,
        left: &Operand,
        comparison: Comparison,
        right: &Operand,
        otherwise: Target,
    ) {
        self.push_as(left, Sort::Number);
        self.push_as(right, Sort::Number);
        self.branch(otherwise, |label| Instruction::Test(comparison, label));
    }

    pub(super) fn jump_unless_identical(&mut self, operands: [&Operand; 2], target: Target) {
        let sort = operands[0].sort().max(operands[1].sort());
        operands.into_iter().for_each(|it| self.push_as(it, sort));
        self.match_top(sort, target);
    }

    /// Pops two values of this sort, and goes to the target unless they are the same.
    pub(super) fn match_top(&mut self, sort: Sort, target: Target) {
        match sort {
            Sort::Number => self.branch(target, Instruction::Match),
            Sort::Word => {
                self.branch(target, |label| Instruction::ListTest(ListTest::Identical, label))
            }
        }
    }

    pub(super) fn jump_unless_number(&mut self, value: &Operand, target: Target) {
        if value.sort() == Sort::Word {
            self.push(value);
            self.branch(target, |label| Instruction::ListTest(ListTest::IsNumber, label));
        }
    }

    pub(super) fn jump_if_identical(&mut self, operands: [&Operand; 2], target: Target) {
        let differ = self.target();
        self.jump_unless_identical(operands, differ);
        self.jump(target);
        self.place(differ);
    }

    /// A binary search among cases in ascending order, of which there is at least one. A value that
    /// is none of their keys goes to a neighbour's target. The recursion is as deep as the search.
    pub(super) fn switch(&mut self, value: Local, cases: &[(Operand, Target)]) {
        let (below, rest) = cases.split_at(cases.len() / 2);
        let (pivot, target) = &rest[0];
        if below.is_empty() {
            self.jump(*target);
            return self.charge(1);
        }
        let not_below = self.target();
        self.test(&Operand::Local(value), Comparison::Less, pivot, not_below);
        self.switch(value, below);
        self.place(not_below);
        self.switch(value, rest);
    }
}

/// Going from last to first shortens a whole chain of forward jumps in one pass.
fn skip_jumps_to_jumps(body: &mut [Instruction]) {
    for at in (0..body.len()).rev() {
        if let Some(&Instruction::Jump(further)) =
            body[at].label().and_then(|it| body.get(it.index()))
            && let Some(label) = body[at].label_mut()
        {
            *label = further;
        }
    }
}

/// The instructions that can run, without jumps to the very next one, and moved to `start`.
fn compact(body: Vec<Instruction>, start: Label) -> impl Iterator<Item = Instruction> {
    let (mut is_kept, mut unvisited) = (vec![false; body.len()], vec![0]);
    while let Some(at) = unvisited.pop() {
        if at < body.len() && !mem::replace(&mut is_kept[at], true) {
            unvisited.extend(body[at].label().map(Label::index));
            unvisited.extend(body[at].falls_through().then_some(at + 1));
        }
    }
    let mut next_kept = body.len();
    for at in (0..body.len()).rev() {
        is_kept[at] &= !matches!(body[at], Instruction::Jump(to) if (at + 1..=next_kept).contains(&to.index()));
        next_kept = if is_kept[at] { at } else { next_kept };
    }
    let advance = |next: &mut Label, &is_kept: &bool| {
        Some(mem::replace(next, if is_kept { next.next() } else { *next }))
    };
    let moved: Vec<_> = is_kept.iter().scan(start, advance).collect();
    body.into_iter().zip(is_kept).filter(|it| it.1).map(move |(mut instruction, _)| {
        if let Some(label) = instruction.label_mut() {
            *label = moved.get(label.index()).copied().unwrap_or(Label::FAIL);
        }
        instruction
    })
}
