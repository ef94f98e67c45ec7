//! The kind-specialised form of a program: straight-line code on bare words and floats.
//!
//! A decimal's scale is part of its type, so decimal arithmetic is integer arithmetic on
//! coefficients here. A float's zero may have a sign until it becomes a number again.

use smallvec::SmallVec;
use wamalu_opcode::Register;
use wamalu_value::inline::{Tag, Type};

use crate::rules::Op;

/// A place in the frame. Each input and each node has its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub u8);

impl Slot {
    /// Holds zero, always.
    pub const ZERO: Self = Self(0);

    /// The slot of the input with this index.
    #[inline(always)]
    pub const fn of_input(index: usize) -> Self {
        Self((index + 1) as u8)
    }
}

/// Where a node finds an operand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand<W> {
    /// In an input's or an earlier node's slot.
    Slot(Slot),
    /// In the code.
    Word(W),
    /// In the code.
    Float(f64),
}

/// One operation, with its operands and the place for its result.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "the fields are as the sentence above")]
pub struct Node<W> {
    pub op: Op,
    pub left: Operand<W>,
    pub right: Operand<W>,
    pub result: Slot,
}

/// A register, and the type that it must hold on entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the fields are as the sentence above")]
pub struct Input {
    pub register: Register,
    pub tag: Tag,
}

/// A register, and the slot and type of the value to unify with it at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the fields are as the sentence above")]
pub struct Output {
    pub register: Register,
    pub slot: Slot,
    pub tag: Tag,
}

/// A program specialised for its inputs' types and for the word `W`.
#[derive(Clone, Debug)]
pub struct Form<W> {
    /// In the order of their slots.
    pub inputs: SmallVec<[Input; 4]>,
    /// In the order in which they run; never empty. The last gives an expression's value.
    pub nodes: SmallVec<[Node<W>; 24]>,
    /// In the order of the goals.
    pub outputs: SmallVec<[Output; 4]>,
    /// The type of an expression's value.
    pub result: Type,
}
