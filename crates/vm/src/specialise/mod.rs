//! Turns bytecode into typed code, by running it on types instead of values.
//!
//! `None`, anywhere here, means that an instruction has no typed code for these types: it would
//! raise an error, or it needs more than words, floats and a window.

mod builder;
pub(crate) mod choice_point;
mod graph;
pub(crate) mod ir;
mod lists;
mod liveness;
mod one_operator;
mod operations;
mod rounding;
mod slot;
mod trace;
pub(crate) mod yields;

pub(crate) use graph::specialise;
pub(crate) use lists::Elements;
pub(crate) use liveness::Liveness;
pub(crate) use one_operator::sole_node;
