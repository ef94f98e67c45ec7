//! The exported functions, which the header documents.
//!
//! # Safety
//! Each relies on its caller for "the header's rules": a pointer that is not null leads to what
//! its type and length say, a unit is in one thread at a time, and callbacks do as described.

mod backends;
mod compiled;
mod evaluables;
mod generators;
mod hand_over;
mod offers;
mod operations;
mod predicates;
mod reports;
mod settings;
mod terms;
mod text;
mod units;
