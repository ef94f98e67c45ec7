//! The instruction set of wamalu: what can be evaluated, how a program is checked, and how it is
//! listed. This crate knows nothing of numbers.
//!
//! It is a part of `wamalu`, which is the crate to depend on.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod check;
mod code;
mod comparison;
mod direction;
mod evaluable;
mod instruction;
mod listing;
mod lists;
mod table;

pub use check::Malformed;
pub use code::{Assembly, Code, Procedure, Purpose};
pub use comparison::Comparison;
pub use direction::Direction;
pub use evaluable::{BuiltIn, Evaluable, HostCall, Operation};
pub use instruction::{
    Class, ConstantIndex, ErrorIndex, FieldIndex, Instruction, Label, Local, ProcedureIndex,
    Register, TableIndex,
};
pub use lists::{ListOperation, ListTest};
