//! Turns a fuzzer's bytes into numbers, goals, clauses and raw programs that lean to the edges.

mod assembler;
mod assembly;
mod case;
mod dice;
mod expression;
mod integers;
mod numbers;
mod one_operator;
mod operands;
mod palette;
mod predicates;
mod ranges;

pub use assembly::RawProgram;
pub use case::{OracleCase, RoutesCase};
pub use dice::Dice;
pub use palette::Palette;
