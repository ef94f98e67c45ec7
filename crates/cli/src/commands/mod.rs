//! The subcommands, and the prompt.

pub mod bench;
pub mod disasm;
pub mod prompt;
pub mod script;
pub mod tables;
