//! The bytecode checker and the interpreters on any instructions.

#![no_main]

use wamalu_fuzz::check;
use wamalu_fuzz::generate::RawProgram;

libfuzzer_sys::fuzz_target!(|program: RawProgram| check::program(&program));
