//! The product as the fuzzers drive it.

mod convert;
mod engine;
mod goal;
mod harness;
mod identical;
mod predicates;
mod raw;
mod routes;
mod run;
mod stepwise;

pub use convert::{integer_of, native_unit, number, registers, transcript, unit, value_of};
pub use engine::{Engine, Term, Views};
pub use harness::Harness;
pub use identical::Identical;
pub use predicates::{Compiler, Request, Runner};
pub use raw::{RawProgram, checked};
pub use routes::{Native, Reply, replies};
pub use run::run;
