//! Random goals against Python's `decimal` and `fractions`, as terms and as compiled code.
//!
//! `PYTHON_GOALS` says how many of each kind, and `PYTHON_SEED` which.

use std::env;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use wamalu::text::{Answer, Query, Tree};
use wamalu::{Flags, Number, Unit};

#[test]
#[ignore = "needs python3"]
fn decimal_functions_agree_with_pythons() {
    compare("decimals");
}

#[test]
#[ignore = "needs python3"]
fn directed_floats_agree_with_exact_fractions() {
    compare("directed");
}

fn compare(kind: &str) {
    let setting = |name, default: &str| env::var(name).unwrap_or_else(|_| default.to_owned());
    let count = setting("PYTHON_GOALS", "600");
    let mut python = Command::new("python3")
        .args(["-B", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/python/cases.py"), kind, &count])
        .arg(setting("PYTHON_SEED", "1"))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut checked, mut wrong) = (0, 0);
    for line in BufReader::new(python.stdout.take().unwrap()).lines() {
        let line = line.unwrap();
        let [flags, goal, expected] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("this is no case: {line}");
        };
        // Python writes floats in other digits.
        let expected = expected.parse::<Number>().map_or(expected.to_owned(), |it| it.to_string());
        let answers = answers(flags, goal);
        if answers.iter().any(|it| *it != expected) {
            println!("{goal} under {flags}\n  expected {expected}\n  got {answers:?}");
            wrong += 1;
        }
        checked += 1;
    }
    assert!(python.wait().unwrap().success());
    assert_eq!((checked.to_string(), wrong), (count, 0));
}

fn answers(settings: &str, goal: &str) -> [String; 2] {
    let mut flags = Flags::DEFAULT;
    for (name, value) in settings.split(' ').filter_map(|it| it.split_once('=')) {
        flags.set(name, value).unwrap();
    }
    let unit = &mut Unit::new(flags);
    let query = Query::new(Tree::parse(goal, unit.limits()).unwrap()).unwrap();
    let line = |answer| match answer {
        Ok(Answer::Value(value)) => value.to_string(),
        Ok(other) => format!("{other:?}"),
        Err(error) => format!("error: {error}"),
    };
    [
        line(query.evaluate(unit, &mut []).map_err(|it| it.to_string())),
        line(query.compile(unit).run(unit, &mut []).map_err(|it| it.to_string())),
    ]
}
