//! Each target on seeded cases. `SEEDS=FIRST..END` chooses others, or more.

use std::ops::Range;
use std::{env, panic};

use wamalu_fuzz::check;
use wamalu_fuzz::generate::{Dice, OracleCase, RoutesCase};
use wamalu_fuzz::model::PredicateCase;
use wamalu_fuzz::product::{Native, RawProgram};

/// In bytes. Clauses this short make little native code.
const SHORT_SOURCE: usize = 500;

const MOST_FAILURES: usize = 20;

const SWEPT_CASES: u64 = 1_000_000;

const PIECES_OF_TEXT: &str = include_str!("../text.dict");

fn seeds(count: u64) -> Range<u64> {
    let Ok(range) = env::var("SEEDS") else { return 0..count };
    let (first, end) = range.split_once("..").expect("SEEDS is FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

/// An unoptimised Cranelift is so slow that it is given only some of the cases.
fn native_if(is_chosen: bool) -> Native {
    if is_chosen || !cfg!(debug_assertions) { Native::Included } else { Native::LeftOut }
}

fn for_each_seed(count: u64, check: fn(&mut Dice)) {
    let fails = |&seed: &u64| panic::catch_unwind(|| check(&mut Dice::seeded(seed))).is_err();
    let failures = seeds(count).filter(fails).map(|it| format!("SEEDS={it}..{}", it + 1));
    let failures: Vec<_> = failures.take(MOST_FAILURES).collect();
    assert!(failures.is_empty(), "these fail: {}", failures.join(", "));
}

#[test]
fn oracle() {
    for_each_seed(2000, |dice| check::against_oracle(&OracleCase::new(dice).0));
}

#[test]
fn routes() {
    for_each_seed(6000, |dice| {
        let RoutesCase(case, native) = RoutesCase::new(dice);
        check::between_routes(&case, native_if(native == Native::Included));
    });
}

#[test]
fn sweep() {
    let tally = wamalu_fuzz::sweep::sweep(seeds(0).start, SWEPT_CASES, 2, |_| {});
    println!("{tally}");
    assert!(tally.failures.is_empty(), "{}", tally.failures.join("\n"));
    assert!(tally.errors < tally.total() / 4 && tally.native_programs > tally.programs / 2);
}

#[test]
fn programs() {
    for_each_seed(2000, |dice| check::program(&RawProgram::new(dice), native_if(dice.one_in(16))));
}

#[test]
fn predicates() {
    for_each_seed(400, |dice| check_predicates(PredicateCase::new(dice)));
}

#[test]
fn lists() {
    for_each_seed(400, |dice| {
        let costs = &mut dice.fork();
        check_predicates(PredicateCase::on_lists(dice, costs));
    });
}

fn check_predicates(mut case: PredicateCase) {
    if native_if(case.source().len() < SHORT_SOURCE) == Native::LeftOut {
        case.runs_before_promotion = None;
    }
    check::predicates(&case);
}

/// Random bytes alone are hardly ever read, so these are a goal's text with a few changes.
#[test]
fn text() {
    for_each_seed(2000, |dice| {
        let RoutesCase(case, _) = RoutesCase::new(dice);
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
