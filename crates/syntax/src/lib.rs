//! Prolog text to terms, with positions. Nothing here recurses, however deep the term.
//!
//! This crate is a part of `wamalu`, which is the crate to depend on.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod error;
mod lexer;
mod mistakes;
mod operators;
mod parser;
mod tree;

pub use error::ReadError;
pub use lexer::tokens;
pub use mistakes::{foreign_clause, misplaced_goal, unknown_variable};
pub use operators::Operators;
pub use parser::Clauses;
pub use tree::{NodeId, Term, Tree};
