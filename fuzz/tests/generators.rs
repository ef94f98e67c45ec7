//! The generators reach what they are meant to, so that a quiet fuzzer means something.

use wamalu_fuzz::generate::{Dice, OracleCase, RawProgram, RoutesCase};
use wamalu_fuzz::model::{Case, Expression, Outcome};
use wamalu_fuzz::{oracle, product};
use wamalu_value::Rules;
use wamalu_vm::inspect::{Assembly, Path};

const SAMPLES: u64 = 2000;

fn samples<T>(new: impl Fn(&mut Dice) -> T) -> Vec<T> {
    (0..SAMPLES).map(|seed| new(&mut Dice::seeded(seed))).collect()
}

#[track_caller]
fn at_least<T>(percent: usize, samples: &[T], what: &str, holds: impl Fn(&T) -> bool) {
    let found = 100 * samples.iter().filter(|sample| holds(sample)).count() / samples.len();
    println!("{found}% {what}");
    assert!(found >= percent, "only {found}% {what}");
}

fn operations(case: &Case) -> usize {
    let mut count = 0;
    case.query.clone().visit(|node| {
        count += usize::from(matches!(node, Expression::Unary(..) | Expression::Binary(..)));
    });
    count
}

fn answers_on(path: Path, case: &Case) -> bool {
    let replies = product::replies(case, product::Native::LeftOut).next().unwrap();
    replies.iter().any(|reply| reply.route == "bytecode" && reply.path == Some(path))
}

#[test]
fn oracle_cases_are_within_reach_and_mostly_have_values() {
    let answers = samples(|dice| {
        let OracleCase(case) = OracleCase::new(dice);
        oracle::answer(&case.query, &case.runs[0], &case.settings)
    });
    let is_error = |answer: &Option<_>| matches!(answer, Some(Outcome::Error(_)));
    at_least(97, &answers, "are within reach", Option::is_some);
    at_least(70, &answers, "raise no error", |answer| !is_error(answer));
    at_least(4, &answers, "raise an error", is_error);
}

#[test]
fn routes_cases_run_long_on_the_fast_paths() {
    let cases = samples(|dice| RoutesCase::new(dice).0);
    at_least(30, &cases, "run 3 operations or more on the narrow path", |case| {
        operations(case) >= 3 && answers_on(Path::Narrow, case)
    });
    at_least(12, &cases, "run 10 operations or more on the narrow path", |case| {
        operations(case) >= 10 && answers_on(Path::Narrow, case)
    });
    at_least(5, &cases, "need the wide path", |case| {
        answers_on(Path::Wide, case) && !answers_on(Path::Narrow, case)
    });
}

#[test]
fn raw_programs_are_both_accepted_and_refused() {
    let accepted = samples(|dice| {
        let raw = RawProgram::new(dice);
        let constants = raw.constants.iter().map(product::number).collect();
        let assembly = Assembly { instructions: raw.instructions, constants, error: None };
        assembly.clone().into_program(Rules::default()).is_ok()
            || assembly.into_expression(Rules::default()).is_ok()
    });
    at_least(60, &accepted, "are accepted", |&accepted| accepted);
    at_least(10, &accepted, "are refused", |&accepted| !accepted);
}
