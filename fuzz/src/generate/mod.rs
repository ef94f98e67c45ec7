//! Turns a fuzzer's bytes into numbers, goals and raw programs that lean to the edges.

mod assembly;
mod case;
mod dice;
mod expression;
mod integers;
mod numbers;
mod operands;
mod palette;

pub use assembly::RawProgram;
pub use case::{OracleCase, RoutesCase};
pub use dice::Dice;
pub use palette::Palette;
