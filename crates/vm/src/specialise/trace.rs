//! One path through bytecode, with a frame of types where the general loop has one of numbers.

use smallvec::SmallVec;
use wamalu_opcode::{Comparison, Instruction, Label, Local, Operation};
use wamalu_value::inline::Tag;
use wamalu_value::word::Word;

use super::builder::{Builder, Typed, Typing};
use super::form::{Input, Operand, Output, Slot, State, Value};
use crate::compile::Bytecode;

#[derive(Clone)]
pub(super) struct Trace<W> {
    /// The next instruction.
    pub(super) at: Label,
    /// `None` for a value that is dead, or has never been given one.
    pub(super) frame: SmallVec<[Option<Typed<W>>; 16]>,
    /// What has been unified so far, as far as the bytecode knows.
    pub(super) outputs: SmallVec<[Output; 4]>,
}

/// What came of following one instruction.
pub(super) enum Followed {
    /// It is done.
    Wholly,
    /// The last action is a test, which is yet to be told how to go to the label.
    Branches(Label),
    /// It changes the flow, and has been left to the caller.
    Not(Instruction),
}

impl<W: Word> Trace<W> {
    pub(super) fn new(state: &State<W>) -> Self {
        let mut frame = smallvec::smallvec![None; state.depth];
        for value in &state.values {
            frame[value.local.index()] = Some(value.tag.to_type().of(value.operand));
        }
        Self { at: state.at, frame, outputs: SmallVec::new() }
    }

    /// Follows the next instruction. `inputs` are the registers, whose slots start at `first_input`.
    #[inline]
    pub(super) fn follow(
        &mut self,
        code: &Bytecode,
        builder: &mut Builder<'_, W>,
        (inputs, first_input): (&[Input], usize),
    ) -> Option<Followed> {
        let mut followed = Followed::Wholly;
        match code.instructions()[self.at.index()] {
            Instruction::Constant(index) => self.push(Typed::constant(code.constant(index))?),
            Instruction::Load(register) => {
                let index = inputs.iter().position(|input| input.register == register)?;
                let slot = Slot::of_parameter(first_input + index);
                self.push(inputs[index].tag.to_type().of(Operand::Slot(slot)));
            }
            Instruction::Recall(local) => self.push(self.frame[local.index()]?),
            Instruction::Store(local) => self.frame[local.index()] = Some(self.pop()?),
            Instruction::Apply(Operation::BuiltIn(operation)) => {
                let (y, x) =
                    (*self.frame.last()?, *self.frame.get(self.frame.len() - operation.arity())?);
                let result = builder.apply(operation, x?, y?)?;
                self.frame.truncate(self.frame.len() - operation.arity());
                self.push(result);
            }
            Instruction::Test(comparison, label) => {
                let (y, x) = (self.pop()?, self.pop()?);
                builder.compare(comparison, x, y)?;
                followed = Followed::Branches(label);
            }
            Instruction::Match(label) => {
                let (y, x) = (self.pop()?, self.pop()?);
                if x.of_type != y.of_type {
                    return Some(Followed::Not(Instruction::Jump(label)));
                }
                builder.compare(Comparison::Equal, x, y)?;
                followed = Followed::Branches(label);
            }
            Instruction::Unify(register) => {
                let value = self.pop()?;
                let slot = builder.slot_of(value)?;
                self.outputs.push(Output { register, slot, tag: Tag::of(value.of_type) });
                self.push(value);
            }
            other => return Some(Followed::Not(other)),
        }
        self.at = self.at.next();
        Some(followed)
    }

    fn push(&mut self, value: Typed<W>) {
        self.frame.push(Some(value));
    }

    fn pop(&mut self) -> Option<Typed<W>> {
        self.frame.pop()?
    }

    /// The values in these places.
    pub(super) fn values(&self, locals: impl Iterator<Item = Local>) -> Option<Vec<Value<W>>> {
        let value = |local: Local| {
            let Typed { operand, of_type } = (*self.frame.get(local.index())?)?;
            Some(Value { local, operand, tag: Tag::of(of_type) })
        };
        locals.map(value).collect()
    }

    /// The top values, as the first places of a frame of their own.
    pub(super) fn top(&self, count: usize) -> Option<Vec<Value<W>>> {
        let places = self.frame.len() - count..self.frame.len();
        let values = self.values(places.map(|place| Local(place as u32)))?;
        Some(
            (0..)
                .zip(values)
                .map(|(place, value)| Value { local: Local(place), ..value })
                .collect(),
        )
    }
}
