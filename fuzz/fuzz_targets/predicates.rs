//! Whole predicates against a plain Prolog interpreter.

#![no_main]

use wamalu_fuzz::check;
use wamalu_fuzz::model::PredicateCase;
use wamalu_fuzz::product::Native;

libfuzzer_sys::fuzz_target!(|case: PredicateCase| check::predicates(&case, Native::Included));
