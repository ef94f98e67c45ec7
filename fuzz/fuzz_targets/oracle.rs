//! The product against an independent oracle.

#![no_main]

use wamalu_fuzz::check;
use wamalu_fuzz::generate::OracleCase;

libfuzzer_sys::fuzz_target!(|case: OracleCase| check::against_oracle(&case.0));
