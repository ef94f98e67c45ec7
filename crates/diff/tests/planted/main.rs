//! Each of an engine's planted faults is one line of the report, whatever the seed.
//!
//! This program is the engine too, which is why it has no test harness.

mod engine;

use std::time::Duration;
use std::{env, thread};

use wamalu_diff::{Answer, Diff, Engine, Known, Report, Route};

/// Unoptimised, each takes seconds. `.ci/release` runs them all.
const SEEDS: u64 = if cfg!(debug_assertions) { 2 } else { 20 };

fn main() {
    match &env::args().collect::<Vec<_>>()[1..] {
        [faults, file] if file.ends_with(".pl") => engine::run(file, faults),
        _ => {
            every_fault_is_found_on_every_seed();
            known_faults_are_passed_over();
            a_crash_that_only_the_fit_meets_is_reported();
        }
    }
}

fn diff(faults: &str, seed: u64) -> Diff {
    let command = format!("'{}' {faults}", env::current_exe().unwrap().display());
    let diff = Diff::new(Engine::new(&command).unwrap()).with_timeout(Duration::from_millis(250));
    // Room for the whole table of hard operands.
    diff.with_seed(seed).with_goals(6000)
}

fn run(diff: Diff) -> Report {
    diff.run(|_| {}).unwrap()
}

fn every_fault_is_found_on_every_seed() {
    // Most of the time is spent in waiting for hangs.
    thread::scope(|scope| {
        for first in 0..4 {
            scope.spawn(move || (first..SEEDS).step_by(4).for_each(check_seed));
        }
    });
}

fn check_seed(seed: u64) {
    let sound = run(diff("sound", seed));
    assert!(sound.groups().is_empty() && sound.goals() == 6000, "{sound}");

    let report = run(diff("faulty", seed));
    let mut found: Vec<_> =
        report.groups().iter().map(|it| (it.functions(), it.smallest())).collect();
    assert_eq!(found.len(), 6, "{report}");
    let mut take = |functions: &[&str]| {
        let is_it = |it: &(Vec<_>, _)| {
            it.0.len() == functions.len() && functions.iter().all(|name| it.0.contains(name))
        };
        found.remove(found.iter().position(is_it).unwrap_or_else(|| panic!("{report}"))).1
    };
    let crash = take(&["//"]);
    assert_eq!(crash.goal.to_string(), "(-9223372036854775808) // -1");
    assert_eq!(crash.actual, Answer::Crash("exit status 70".into()));
    assert_eq!(take(&["gcd"]).to_string(), "gcd(-1, 0) gives no answer, and should give 1");
    assert_eq!(take(&["xor"]).goal.to_string(), "xor(2147483648, -1)");
    assert!(["(-1) mod 2", "1 mod -2"].contains(&&*take(&["mod"]).goal.to_string()), "{report}");
    assert_eq!(take(&["+", "*"]).expected, Answer::error("evaluation_error(int_overflow)"));
    let compiled = take(&["//"]);
    assert_eq!(compiled.goal.to_string(), "(-1) // 2");
    assert_ne!(compiled.route, Route::Term);
}

fn known_faults_are_passed_over() {
    let saved = run(diff("faulty", 1)).to_known();
    let with = |text: &str| run(diff("faulty", 2).with_known(text.parse::<Known>().unwrap()));
    assert!(with(&saved).groups().is_empty());

    let without_mod: String =
        saved.split_inclusive('\n').filter(|it| !it.contains("mod")).collect();
    let report = with(&without_mod);
    let functions: Vec<_> = report.groups().iter().map(|it| it.functions()).collect();
    assert_eq!(functions, [["mod"]], "{report}");
}

fn a_crash_that_only_the_fit_meets_is_reported() {
    let report = run(diff("fragile", 1).with_goals(10));
    let found: Vec<_> = report.groups().iter().map(|it| it.smallest().goal.to_string()).collect();
    assert_eq!(found, ["xor(_, foo)"], "{report}");
}
