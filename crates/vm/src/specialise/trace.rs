//! One path through bytecode, with a frame of types where the general loop has one of numbers.

use alloc::vec::Vec;

use smallvec::SmallVec;
use wamalu_opcode::{BuiltIn, Comparison, Instruction, Label, Local, Operation};
use wamalu_value::inline::Tag;
use wamalu_value::word::Word;

use super::builder::{Builder, Typed, Typing, word};
use super::form::{Input, Operand, Output, Slot, State, Value};
use crate::compile::Bytecode;
use crate::rules::Op;

#[derive(Clone)]
pub(super) struct Trace<W> {
    /// The next instruction.
    pub(super) at: Label,
    /// `None` for a value that is dead, or has never been given one.
    pub(super) frame: SmallVec<[Option<Typed<W>>; 16]>,
    /// What has been unified so far, as far as the bytecode knows.
    pub(super) outputs: SmallVec<[Output; 4]>,
    pub(super) quotient: Quotient,
}

/// How the type of the next `/` of two integers is found, where a whole quotient is an integer.
#[derive(Clone, Copy)]
pub(super) enum Quotient {
    /// The code cannot branch, and steps aside if it guesses wrongly.
    Guessed,
    /// By a test that is still to come.
    Untested,
    /// That test has held.
    Whole,
    /// It has not.
    Fractional,
}

/// What came of following one instruction.
pub(super) enum Followed {
    /// It is done.
    Wholly,
    /// The last action is a test, which is yet to be told how to go to the label.
    Branches(Label),
    /// The last action is the test of a [`Quotient`], and either way the instruction is still to do.
    Forks,
    /// It changes the flow, and has been left to the caller.
    Not(Instruction),
}

impl<W: Word> Trace<W> {
    pub(super) fn new(state: &State<W>, quotient: Quotient) -> Self {
        let mut frame = smallvec::smallvec![None; state.depth];
        for value in &state.values {
            frame[value.local.index()] = Some(value.tag.to_type().of(value.operand));
        }
        Self { at: state.at, frame, outputs: SmallVec::new(), quotient }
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
                let (x, y) = if builder.flags.reverses_operands() { (y?, x?) } else { (x?, y?) };
                let result = match self.quotient {
                    _ if operation != BuiltIn::Divide || !builder.may_divide_wholly(x, y) => {
                        builder.apply(operation, x, y)?
                    }
                    Quotient::Guessed => builder.apply(operation, x, y)?,
                    Quotient::Untested => {
                        let rest = builder.apply(BuiltIn::Modulo, x, y)?;
                        builder.test(Op::Test(Comparison::Equal), rest.operand, word(0))?;
                        self.quotient = Quotient::Whole;
                        return Some(Followed::Forks);
                    }
                    known => {
                        self.quotient = Quotient::Untested;
                        match known {
                            Quotient::Whole => builder.apply(BuiltIn::FlooredQuotient, x, y)?,
                            _ => Tag::FLOAT.to_type().of(builder.exact_ratio(
                                Op::FloatDivide,
                                x,
                                y,
                            )?),
                        }
                    }
                };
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
                // Two zeros may be equal and yet not the same.
                let may_be_zero =
                    |it: Typed<W>| matches!(it.operand, Operand::Slot(_) | Operand::Float(0.0));
                let is_float = x.of_type.scale().is_none();
                if is_float && builder.keeps_the_sign_of_zero() && may_be_zero(x) && may_be_zero(y)
                {
                    return None;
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
