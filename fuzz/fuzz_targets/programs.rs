//! The bytecode checker and every back end on any instructions.

#![no_main]

use wamalu_fuzz::check;
use wamalu_fuzz::product::{Native, RawProgram};

libfuzzer_sys::fuzz_target!(|program: RawProgram| check::program(&program, Native::Included));
