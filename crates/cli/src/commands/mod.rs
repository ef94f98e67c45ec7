//! The subcommands, and the prompt.

pub mod bench;
pub mod diff;
pub mod disasm;
mod engines;
pub mod prompt;
pub mod script;
pub mod tables;
