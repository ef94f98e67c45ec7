//! Native code for wamalu's hot programs, by way of Cranelift.
//!
//! It translates the typed code that the interpreter runs, node for node. Wherever that would fall
//! back the native code does too, and the general loop answers.
//!
//! This crate is a part of `wamalu`, whose `jit` feature brings it in.

mod blocks;
mod bounds;
mod choices;
mod division;
mod emit;
mod floats;
mod generator;
mod lists;
mod memory;
mod words;

use std::sync::Arc;

use wamalu_vm::backend;
use wamalu_vm::{Backend, Unit};

use crate::generator::Cranelift;

/// When code is compiled. It is compiled for the kinds of number that it meets, so runs are counted
/// for each combination of kinds, and the earliest moment is the first run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum When {
    /// On its first run.
    AtOnce,
    /// When it has been interpreted this many times.
    AfterRuns(u32),
}

/// After about the fewest runs that repay the compiling.
impl Default for When {
    fn default() -> Self {
        Self::AfterRuns(20_000)
    }
}

/// Has a unit run its programs as native code, those that are already compiled included.
///
/// It gives [`Unit::backend`], which stays [`Backend::Interpreter`] if Cranelift cannot compile for
/// this processor or the system refuses executable memory. Answers are the same either way.
pub fn enable(unit: &mut Unit, when: When) -> Backend {
    let threshold = match when {
        When::AtOnce => 0,
        When::AfterRuns(runs) => runs,
    };
    backend::install(unit, Cranelift::for_this_machine().map(|it| Arc::new(it) as _), threshold);
    unit.backend()
}

/// Has a unit interpret its programs again. Their native code stays until they are dropped.
pub fn disable(unit: &mut Unit) {
    backend::install(unit, None, 0);
}
