//! A small Warren Abstract Machine that shows how to embed [`wamalu`].
//!
//! **The embedding is `src/host.rs` and `src/arithmetic.rs`, with `src/hand_over.rs` and `src/machine/offers.rs` for
//! whole predicates.** The rest is an ordinary WAM, which never computes with a number: `term` has its heap, `compile` turns
//! clauses into the instructions of `code`, and `machine` runs them.
//!
//! ```
//! use example_wam::Engine;
//! use wamalu::Unit;
//!
//! let mut engine = Engine::new(Unit::default());
//! engine.consult("triple(X, Y) :- X > 0, Y is X * 3.")?;
//! let mut output = Vec::new();
//! engine.solve("triple(1 + 0d0.50, Y), write(Y)", &mut output)?;
//! assert_eq!(output, b"0d4.50");
//! # Ok::<(), example_wam::Problem>(())
//! ```
//!
//! Programs have `is/2`, the six comparisons, `=/2`, `true/0`, `fail/0`, `false/0`, `!/0`, `,/2`,
//! `;/2`, `->/2`, `\+/1`, `call/1`, `catch/3`, `throw/1`, `write/1` and `nl/0`. There are no
//! directives, strings or libraries.
//!
//! It departs from Warren's design in three ways, each to stay short. Every variable lives on the
//! heap, so none is unsafe. A list is a `'.'/2` structure. A call picks its clauses by their first
//! argument from a table, in place of `switch`, `try`, `retry` and `trust` instructions.
//!
//! There is no garbage collector: only backtracking frees the heap. A goal that holds more than
//! 512 MiB gets `resource_error(memory)`.

#![forbid(unsafe_code)]

mod arithmetic;
mod code;
mod compile;
mod engine;
mod hand_over;
mod host;
mod machine;
mod problem;
mod term;

pub use engine::Engine;
pub use problem::Problem;

/// The manual's Rust runs as this crate's doctests, where it can see only what an embedder can.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[cfg_attr(feature = "jit", doc = include_str!("../../../docs/native-code.md"))]
struct Manual;
