//! One path through bytecode, with a frame of types where the general loop has one of numbers.

use alloc::boxed::Box;
use alloc::vec::Vec;

use smallvec::SmallVec;
use wamalu_opcode::{BuiltIn, Instruction, Label, ListOperation, ListTest, Local, Operation};
use wamalu_value::inline::Tag;
use wamalu_value::word::Word;

use super::builder::{Branch, Builder, Typed, Typing};
use super::ir::{FrameState, Input, LiveValue, Operand, Output, Slot};
use super::lists::{self, Elements};
use super::operations::Way;
use crate::compile::Bytecode;
use crate::heap::HeapWord;
use crate::rules::general::is_of;

#[derive(Clone)]
pub(super) struct Trace<'a, W> {
    /// The next instruction.
    pub(super) at: Label,
    pub(super) is_in_main: bool,
    /// `None` for a value that is dead, or has never been given one.
    pub(super) frame: SmallVec<[Option<Typed<W>>; 8]>,
    /// What has been unified so far, as far as the bytecode knows.
    pub(super) outputs: Vec<Output>,
    /// The host's registers, which are in the first slots.
    inputs: &'a [Input],
    elements: Elements,
    /// Set if the next instruction forks, and its test has been made and has not held.
    way: Option<Way>,
    /// If the next instruction is a `Redo`, how many kinds of choice point it has been found not to be.
    pub(super) ruled_out: usize,
    /// Whether it has just jumped backward.
    pub(super) has_looped: bool,
}

/// A path that is still to be followed, for when a test does not hold.
pub(super) struct OtherWay<'a, W> {
    pub(super) trace: Trace<'a, W>,
    pub(super) branch: Branch,
}

/// What came of following one instruction.
pub(super) enum Followed {
    /// It is done.
    Wholly,
    /// It is done for one type of result, and is to be followed again for another.
    Forked,
    /// There was none, since the path has failed.
    Fails,
    /// The main part succeeds, with these for the host.
    Finishes(Box<[Output]>),
    /// It is still to do, by a transfer or by the general loop.
    Not(Instruction),
}

impl<'a, W: Word> Trace<'a, W> {
    #[inline]
    pub(super) fn new(
        code: &Bytecode,
        state: &FrameState<W>,
        inputs: &'a [Input],
        elements: Elements,
    ) -> Self {
        let mut frame = smallvec::smallvec![None; state.depth];
        for value in &state.values {
            frame[value.local.index()] = Some(value.tag.to_type().of(value.operand));
        }
        let is_in_main = code.procedures().first().is_none_or(|first| state.at < first.start);
        Self {
            at: state.at,
            is_in_main,
            frame,
            outputs: Vec::new(),
            inputs,
            elements,
            way: None,
            ruled_out: 0,
            has_looped: false,
        }
    }

    /// Follows the next instruction. If that has two ways on, it leaves one among the others.
    #[inline(always)]
    pub(super) fn follow(
        &mut self,
        code: &Bytecode,
        builder: &mut Builder<'_, W>,
        other_ways: &mut Vec<OtherWay<'a, W>>,
    ) -> Option<Followed> {
        let Some(&instruction) = code.instructions().get(self.at.index()) else {
            return if self.at == Label::FAIL {
                Some(Followed::Fails)
            } else {
                self.finish(builder)
            };
        };
        let mut followed = Followed::Wholly;
        match instruction {
            Instruction::Constant(index) => self.push(Typed::constant(code.constant(index))?),
            Instruction::Load(register) => {
                let index = self.inputs.iter().position(|input| input.register == register)?;
                let slot = Operand::Slot(Slot::of_parameter(index));
                self.push(self.inputs[index].tag.to_type().of(slot));
            }
            Instruction::Recall(local) => self.push(self.frame[local.index()]?),
            Instruction::Store(local) => self.frame[local.index()] = Some(self.pop()?),
            Instruction::Apply(Operation::BuiltIn(operation)) => {
                match self.apply(operation, builder, other_ways) {
                    Some(how) => followed = how,
                    None => return Some(Followed::Not(instruction)),
                }
            }
            Instruction::Fetch(table, field) => {
                let Some(value) = builder.fetch(code.table(table), field, (*self.frame.last()?)?)
                else {
                    return Some(Followed::Not(instruction));
                };
                self.replace_top(1, value);
            }
            Instruction::Find(table, keys) => {
                let operands = usize::from(keys) + 1;
                let (after, keys) = self.frame[self.frame.len() - operands..].split_first()?;
                let row = builder.find(code.table(table), (*after)?, keys)?;
                self.replace_top(operands, row);
            }
            Instruction::Test(comparison, otherwise) => {
                let (y, x) = (self.pop()?.number()?, self.pop()?.number()?);
                builder.compare(comparison, x, y)?;
                self.branch(otherwise, builder, other_ways);
            }
            Instruction::Match(otherwise) => {
                let (y, x) = (self.pop()?, self.pop()?);
                if x.of_type != y.of_type {
                    return self.jump(otherwise);
                }
                builder.test_identity(x, y)?;
                self.branch(otherwise, builder, other_ways);
            }
            Instruction::Check(class, otherwise) => {
                if !is_of(class, self.pop()?.of_type.kind()) {
                    return self.jump(otherwise);
                }
            }
            Instruction::Mark if W::BITS == i64::BITS => self.push(builder.mark()?),
            Instruction::Jump(label) => return self.jump(label),
            // Only narrow words have a heap.
            Instruction::List(operation) if W::BITS == i64::BITS => {
                match self.list_operation(operation, builder, other_ways) {
                    Some(how) => followed = how,
                    None => return Some(Followed::Not(instruction)),
                }
            }
            Instruction::ListTest(test, otherwise) if W::BITS == i64::BITS => {
                let (x, mut parts) = (self.pop()?, None);
                match test {
                    ListTest::Split => parts = Some(builder.split_cell(x)?),
                    ListTest::IsNumber => builder.test_number(x)?,
                    ListTest::Identical => builder.test_same_value(self.pop()?, x)?,
                }
                self.branch(otherwise, builder, other_ways);
                parts.into_iter().flatten().for_each(|it| self.push(it));
            }
            Instruction::Unify(register) if (*self.frame.last()?)?.number().is_some() => {
                let value = (*self.frame.last()?)?;
                let (slot, tag) = (builder.slot_of(value)?, Tag::of(value.of_type));
                self.outputs.push(Output { register: Some(register), slot, tag });
            }
            Instruction::Return(_) if self.is_in_main => return self.finish(builder),
            other => return Some(Followed::Not(other)),
        }
        self.at = self.at.next();
        Some(followed)
    }

    /// With `None` the frame is as it was.
    #[inline(always)]
    fn apply(
        &mut self,
        operation: BuiltIn,
        builder: &mut Builder<'_, W>,
        other_ways: &mut Vec<OtherWay<'a, W>>,
    ) -> Option<Followed> {
        let first = self.frame.len() - operation.arity();
        let (x, y) = ((*self.frame.get(first)?)?.number()?, (*self.frame.last()?)?.number()?);
        let (x, y) = if builder.flags.reverses_operands() { (y, x) } else { (x, y) };
        let (result, followed) = match self.way.take() {
            Some(way) => (builder.apply_after(operation, way, x, y)?, Followed::Wholly),
            None if operation == BuiltIn::PowerModulo => {
                (builder.power_modulo([x, self.frame[first + 1]?, y])?, Followed::Wholly)
            }
            None if builder.forks(operation, x, y) => {
                builder.fork(operation, x, y)?;
                let trace = Self { way: Some(Way::Otherwise), ..self.clone() };
                other_ways.push(OtherWay { trace, branch: builder.branch() });
                (builder.apply_after(operation, Way::Holds, x, y)?, Followed::Forked)
            }
            None => (builder.apply(operation, x, y)?, Followed::Wholly),
        };
        self.replace_top(operation.arity(), result);
        Some(followed)
    }

    /// With `None` the frame is as it was.
    fn list_operation(
        &mut self,
        operation: ListOperation,
        builder: &mut Builder<'_, W>,
        other_ways: &mut Vec<OtherWay<'a, W>>,
    ) -> Option<Followed> {
        let first = self.frame.len() - operation.arity();
        let operand = |index: usize| *self.frame.get(first + index)?;
        let (x, y, mut followed) = (operand(0), operand(1), Followed::Wholly);
        let result = match operation {
            ListOperation::Empty => lists::constant(HeapWord::EMPTY),
            ListOperation::Cons => builder.cons(y?, x?)?,
            ListOperation::Wrap => builder.wrap(x?, self.elements)?,
            ListOperation::Order => builder.order(x?, y?)?,
            ListOperation::Unwrap if self.way.take().is_some() => builder.unwrap_float(x?)?,
            ListOperation::Unwrap => {
                if self.elements == Elements::IntegersAndFloats {
                    builder.test_integer(x?)?;
                    let trace = Self { way: Some(Way::Otherwise), ..self.clone() };
                    other_ways.push(OtherWay { trace, branch: builder.branch() });
                    followed = Followed::Forked;
                }
                builder.unwrap_integer(x?)?
            }
        };
        self.replace_top(operation.arity(), result);
        Some(followed)
    }

    #[inline(always)]
    fn replace_top(&mut self, count: usize, value: Typed<W>) {
        self.frame.truncate(self.frame.len() - count);
        self.push(value);
    }

    /// Leaves the way for when the latest test does not hold. In the main part it needs none.
    fn branch(&self, at: Label, builder: &Builder<'_, W>, other_ways: &mut Vec<OtherWay<'a, W>>) {
        if !self.is_in_main {
            let mut trace = self.clone();
            trace.jump(at);
            other_ways.push(OtherWay { trace, branch: builder.branch() });
        }
    }

    fn jump(&mut self, label: Label) -> Option<Followed> {
        (self.has_looped, self.at) = (label <= self.at, label);
        Some(Followed::Wholly)
    }

    /// Code that unifies nothing and leaves a value is an expression.
    fn finish(&mut self, builder: &mut Builder<'_, W>) -> Option<Followed> {
        if let ([], &[Some(value)]) = (&self.outputs[..], &self.frame[..]) {
            let (slot, tag) = (builder.end_with(value)?, Tag::of(value.of_type));
            return Some(Followed::Finishes([Output { register: None, slot, tag }].into()));
        }
        builder.fill_if_empty()?;
        Some(Followed::Finishes(self.outputs[..].into()))
    }

    #[inline(always)]
    fn push(&mut self, value: Typed<W>) {
        self.frame.push(Some(value));
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Typed<W>> {
        self.frame.pop()?
    }

    /// The values in these places.
    pub(super) fn values(&self, locals: impl Iterator<Item = Local>) -> Option<Vec<LiveValue<W>>> {
        let value = |local: Local| {
            let Typed { operand, of_type } = (*self.frame.get(local.index())?)?;
            Some(LiveValue { local, operand, tag: Tag::of(of_type) })
        };
        locals.map(value).collect()
    }

    /// The top values, as the first places of a frame of their own.
    pub(super) fn top(&self, count: usize) -> Option<Vec<LiveValue<W>>> {
        let places = self.frame.len() - count..self.frame.len();
        let mut values = self.values(places.map(|place| Local(place as u32)))?;
        (0..).zip(&mut values).for_each(|(place, value)| value.local = Local(place));
        Some(values)
    }
}
