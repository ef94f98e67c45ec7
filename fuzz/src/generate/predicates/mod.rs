//! Whole programs, and the goals that call them.

mod alternatives;
mod bodies;
mod calls;
mod clauses;
mod data;
mod facts;
mod folds;
mod guards;
mod library;
mod lists;
mod modes;
mod plan;
mod program;
mod tables;
mod writer;
