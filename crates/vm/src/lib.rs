//! The compiler and the interpreters of wamalu.
//!
//! A host's term is walked once (`walk`), either to evaluate it (`evaluate`) or to compile it
//! (`compile`). Compiled code first tries the untagged paths ([`fast`]), then reusable buffers
//! (`medium`), and falls back on the general loop (`general`), which is right for every input.
//!
//! This crate is a part of `wamalu`, which is the crate to depend on.

#![forbid(unsafe_code)]

mod compile;
mod declarations;
mod error;
mod evaluate;
pub mod fast;
mod general;
mod host;
pub mod inspect;
mod medium;
mod operations;
mod path;
mod program;
mod shortcuts;
mod small_terms;
mod stack;
mod unit;
mod walk;

pub use error::{Culprit, Error, ErrorKind};
pub use fast::native::Backend;
pub use host::{Goal, Host, Numbers, View};
pub use program::{Expression, Program};
pub use unit::Unit;
