//! Each target on seeded cases. `SEEDS=FIRST..END` chooses others, or more.

use std::ops::Range;
use std::{env, panic};

use wamalu_fuzz::check;
use wamalu_fuzz::generate::{Dice, OracleCase, RawProgram, RoutesCase};
use wamalu_fuzz::model::PredicateCase;
use wamalu_fuzz::product::Native;

const SEEDS: Range<u64> = 0..2000;

/// An unoptimised Cranelift is so slow that only one case in this many has native code.
const NATIVE_STRIDE: u64 = if cfg!(debug_assertions) { 16 } else { 1 };

const PIECES_OF_TEXT: &str = include_str!("../text.dict");

fn seeds() -> Range<u64> {
    let Ok(range) = env::var("SEEDS") else { return SEEDS };
    let (first, end) = range.split_once("..").expect("SEEDS is FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

fn for_each_seed(check: fn(&mut Dice, Native)) {
    for seed in seeds() {
        let native = if seed % NATIVE_STRIDE == 0 { Native::Included } else { Native::LeftOut };
        let outcome = panic::catch_unwind(|| check(&mut Dice::seeded(seed), native));
        assert!(outcome.is_ok(), "SEEDS={seed}..{} fails", seed + 1);
    }
}

#[test]
fn oracle() {
    for_each_seed(|dice, _| check::against_oracle(&OracleCase::new(dice).0));
}

#[test]
fn routes() {
    for_each_seed(|dice, native| check::between_routes(&RoutesCase::new(dice).0, native));
}

#[test]
fn programs() {
    for_each_seed(|dice, native| check::program(&RawProgram::new(dice), native));
}

#[test]
fn predicates() {
    for_each_seed(|dice, native| check::predicates(&PredicateCase::new(dice), native));
}

/// Random bytes alone are hardly ever read, so these are a goal's text with a few changes.
#[test]
fn text() {
    for_each_seed(|dice, _| {
        let RoutesCase(case) = RoutesCase::new(dice);
        let mut bytes = case.query.with_literals(&case.runs[0]).to_string().into_bytes();
        for _ in 0..dice.below(4) {
            let piece =
                dice.pick_from(PIECES_OF_TEXT.lines().filter_map(|it| it.split('"').nth(1)));
            let piece = if dice.one_in(3) { vec![dice.word() as u8] } else { piece.into() };
            let at = dice.below(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + dice.below(3)), piece);
        }
        check::text(&bytes);
    });
}
