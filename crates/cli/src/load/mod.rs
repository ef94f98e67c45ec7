//! `--load`: reads Prolog files.

pub mod directive;
pub mod loader;
pub mod source;
