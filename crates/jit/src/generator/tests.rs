//! What is emitted. A node that is left to the interpreter, or a check too many, only costs time.

use std::sync::{Arc, Mutex};

use wamalu::{Flags, Numbers, Unit, text};
use wamalu_vm::backend;
use wamalu_vm::inspect::Path;

use super::*;

/// Keeps the text of a function, and makes no code.
#[derive(Debug)]
struct Listing(Cranelift, Mutex<String>);

impl Listing {
    fn keep<W: Word>(&self, typed: &TypedCode<W>) -> Option<Native<W>> {
        *self.1.lock().unwrap() = self.0.translate(typed).unwrap().to_string();
        None
    }
}

impl CodeGenerator for Listing {
    fn narrow(&self, typed: &TypedCode<i64>) -> Option<Native<i64>> {
        self.keep(typed)
    }

    fn wide(&self, typed: &TypedCode<i128>) -> Option<Native<i128>> {
        self.keep(typed)
    }
}

/// How often each of these words is in the function for an expression, with X and Y as `input`.
fn count<const N: usize>(path: Path, goal: &str, input: &str, words: [&str; N]) -> [usize; N] {
    let listing = Arc::new(Listing(Cranelift::for_this_machine().unwrap(), Mutex::default()));
    let unit = &mut Unit::new(Flags::SWI);
    backend::install(unit, Some(listing.clone()), 0);
    let code = text::compile_expression(unit, goal, &["X", "Y"]).unwrap();
    path.run_expression(unit, &code, &mut Numbers, &[input.parse().ok(), input.parse().ok()]);
    let text = listing.1.lock().unwrap();
    assert!(!text.is_empty(), "{goal} has no typed code");
    words.map(|word| text.matches(word).count())
}

#[test]
fn common_operations_do_not_call_the_interpreter() {
    let on_words = "X + Y; X - Y; X * Y; X div Y; X mod 7; X /\\ Y; X \\/ Y; X xor Y; X << 3; \
                    min(X, Y); max(X, Y); abs(X); sign(X); X * 0.5; X / Y";
    let on_floats = "X + Y; X - Y; X * Y; X / Y; abs(X); sqrt(X); min(X, Y); max(X, Y); \
                     floor(X); float_fractional_part(X)";
    for (goals, input) in [(on_words, "3"), (on_floats, "1.5"), ("X + Y", "0f1.5")] {
        for goal in goals.split(';') {
            assert_eq!(count(Path::Narrow, goal, input, ["call"]), [0], "{goal}");
        }
    }
}

#[test]
fn wide_operations_call_it_only_for_rare_operands() {
    for (goal, instruction) in [("X * Y", "imul"), ("X mod 1000003", "umulhi"), ("X >> Y", "sshr")]
    {
        assert_ne!(count(Path::Wide, goal, "3", [instruction]), [0], "{goal}");
    }
}

#[test]
fn what_is_known_to_be_small_is_not_checked() {
    let small = |goal: &str| goal.replace('X', "(X rem 256)").replace('Y', "(Y /\\ 15)");
    let words = ["overflow", "icmp"];
    for goal in ["X + Y", "X - Y", "X * Y", "X << Y", "abs(X)", "X * 0.5"] {
        assert_eq!(count(Path::Narrow, &small(goal), "3", words), [0, 0], "{goal}");
    }
    assert_eq!(count(Path::Narrow, "X * 0.5", "3", words), [0, 0]);
    // Only whether the quotient is whole is tested, in each of the two copies of the code.
    assert_eq!(count(Path::Narrow, &small("X / 3"), "3", words), [0, 2]);
    // Only the divisor's being zero is left to test.
    assert_eq!(count(Path::Narrow, "X // (Y /\\ 15)", "3", words), [0, 0]);
    // The short method takes two products for a remainder, in each of the two copies of the code.
    assert_eq!(count(Path::Narrow, &small("Y mod 7"), "3", ["umulhi", "isub"]), [2, 0]);
}
