//! Each route through the product against the others.

#![no_main]

use wamalu_fuzz::check;
use wamalu_fuzz::generate::RoutesCase;

libfuzzer_sys::fuzz_target!(|case: RoutesCase| check::between_routes(&case.0, case.1));
