//! The compiler and the interpreters of wamalu.
//!
//! The modules stand in the order in which a goal travels, and each uses only those above it.
//!
//! This crate is a part of `wamalu`, which is the crate to depend on.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

// The engine's terms.
mod host;

// Lists.
mod heap;

// What each operation answers.
mod rules;

// A term to its value.
mod evaluate;

// Clauses as data.
mod table;

// A term to bytecode.
mod compile;

// Bytecode to typed code, for the kinds that it meets.
mod specialise;

// Typed code to threaded or native code.
mod execute;

// Compiled code on the host's registers.
mod run;

// The public face.
mod unit;

// An engine's predicates to the unit, where that pays.
pub mod hand_over;

// The face for code generators.
pub mod backend;

// The face for the source of the list library.
pub mod list_library;

// The face for tests.
pub mod inspect;

pub use compile::{Database, LibraryPredicate, Mode, Reason, Refusal, ValueMode};
pub use execute::native::Backend;
pub use host::{
    Culprit, DeclareError, Error, ErrorKind, Goal, Host, List, ListItem, ListPart, Numbers,
    Postfix, View,
};
pub use run::{Expression, Generator, Outcome, Pending, Predicate, Program};
pub use unit::Unit;
