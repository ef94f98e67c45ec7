//! Carries out one goal: plans it, and searches for its answers.

pub mod call;
pub mod flag_goals;
pub mod plan;
pub mod predicates;
mod query;
pub mod search;
pub mod solver;
