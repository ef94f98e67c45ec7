//! Each dialect against the engine that it follows. `GOALS` and `SEED` in the environment change the
//! run; `.ci/engines` makes a long one.
//!
//! Every difference must be one of the engine's [faults], and our answer the right one.

mod dispute;
mod faults;
mod judge;
mod value;

use std::collections::BTreeSet;
use std::env;
use std::time::Duration;

use dispute::Dispute;
use faults::Fault;
use wamalu::{Flags, Unit};
use wamalu_diff::edges::Dice;
use wamalu_diff::edges::numbers::{self, Precision};
use wamalu_diff::{Answer, Diff, Engine, Goal, Group};

fn setting(name: &str, default: usize) -> usize {
    env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn compare_with(command: &str, flags: Flags, faults: &[Fault]) {
    let engine = Engine::new(command).unwrap();
    prints_alike(&engine, &flags);
    let diff = Diff::new(engine).with_seed(setting("SEED", 1983) as u64);
    let report = diff.clone().with_goals(setting("GOALS", 10_000)).run(|_| {}).unwrap();
    println!("{report}");

    let unit = &mut Unit::new(flags);
    assert_eq!(*report.profile().flags(), flags);
    let functions = unit.evaluables().filter(|it| it.0 != "roundtoward");
    let functions: BTreeSet<_> = functions.map(|(name, it)| (name, it.arity())).collect();
    assert_eq!(report.profile().functions().collect::<BTreeSet<_>>(), functions);

    let differences: Vec<_> = report.groups().iter().flat_map(Group::differences).collect();
    let disputes: Vec<_> = differences.iter().map(|it| Dispute::new(it, unit)).collect();
    let verdicts = differences.iter().zip(judge::explain(&diff, faults, &disputes));
    let unexplained: Vec<_> = verdicts.filter(|it| !it.1).map(|it| it.0.to_string()).collect();
    assert!(unexplained.is_empty(), "{} differ:\n{}", unexplained.len(), unexplained.join("\n"));
    assert!(differences.len() < report.goals() / 10);
}

/// A `Diff` compares values, and a dialect also promises their text.
fn prints_alike(engine: &Engine, flags: &Flags) {
    let dice = &mut Dice::seeded(0);
    let draw = |_| [numbers::any_float(dice, Precision::Double), numbers::any_rational(dice)];
    let facts: String =
        (0..1000).flat_map(draw).map(|it| format!("n({}).\n", Goal::from(it))).collect();
    let main =
        "main :- n(E), X is E, writeq(X), nl, fail.\nmain :- halt.\n:- initialization(main).\n";
    let run = engine.run(&(facts + main), Duration::from_secs(60)).unwrap();
    assert_eq!(run.lines.len(), 2000, "{}", run.transcript);
    for line in &run.lines {
        assert_eq!(Answer::read(line).value().unwrap().display(flags).to_string(), *line);
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn the_swi_dialect_answers_as_swipl_does() {
    compare_with("swipl -f none", Flags::SWI, faults::OF_SWI);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn the_swi_dialect_answers_as_swipl_does_with_infinities_and_nans() {
    let (mut flags, mut goals) = (Flags::SWI, String::new());
    for (name, value) in
        [("float_overflow", "infinity"), ("float_zero_div", "infinity"), ("float_undefined", "nan")]
    {
        flags.set(name, value).unwrap();
        goals += &format!("set_prolog_flag({name}, {value}), ");
    }
    compare_with(&format!(r#"swipl -f none -g "{goals}consult('{{}}')""#), flags, faults::OF_SWI);
}

#[test]
#[ignore = "needs Scryer Prolog, which is slow to build"]
fn the_scryer_dialect_answers_as_scryer_does() {
    compare_with("scryer-prolog -f", Flags::SCRYER, faults::OF_SCRYER);
}
