//! Turns a fuzzer's bytes into numbers, goals, clauses and raw programs that lean to the edges.

mod assembler;
mod assembly;
mod batch;
mod case;
mod expression;
mod heap_words;
mod integers;
mod numbers;
mod one_operator;
mod operands;
mod palette;
mod predicates;
mod ranges;
mod settings;

pub use batch::{Batch, Family, Usage};
pub use case::{OracleCase, RoutesCase};
pub use palette::Palette;
pub use wamalu_diff::edges::Dice;
