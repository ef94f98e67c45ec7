//! The reader and the printer on any bytes.

#![no_main]

use wamalu_fuzz::check;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check::text(bytes));
