//! The C API of [`wamalu`], as the static and shared library `wamalu_capi`.
//!
//! The header `include/wamalu.h` is the reference, and `examples/engine.c` shows it in use. There
//! is nothing here for Rust to call.

#![expect(unsafe_code, reason = "this crate is the border with C")]

mod api;
mod callbacks;
mod codes;
mod error;
mod evaluables;
mod failure;
mod handle;
mod host;
mod kinds;
mod number;
mod plan;
mod pointers;
mod report;
mod status;
mod strings;
mod texts;
