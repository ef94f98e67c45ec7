//! Each dialect's whole table of operators, against its engine's.

extern crate std;

use std::collections::BTreeSet;
use std::format;
use std::process::{Command, Stdio};
use std::string::String;
use std::vec::Vec;

use wamalu_value::Flags;

use super::{COMMON, Operator, Operators, fixity};

const LIST_THEM: &str = "( current_op(P, S, N), write(P), write(' '), write(S), write(' '), write(N), nl, fail ; halt )";

/// The operators that only the engine has, and those that only the dialect has.
fn differences(engine: &str, options: &[&str], flags: &Flags) -> [Vec<String>; 2] {
    let run =
        Command::new(engine).args(options).args(["-g", LIST_THEM]).stdin(Stdio::null()).output();
    let printed = String::from_utf8(run.expect("the engine must be on the path").stdout).unwrap();
    let theirs: BTreeSet<_> = printed.lines().map(String::from).collect();

    let (table, mut ours) = (Operators::of(flags), BTreeSet::new());
    for &(priority, specifier, names) in table.dialect.iter().chain(COMMON) {
        let operator = Some(Operator::new(priority, specifier));
        let in_force =
            names.iter().filter(|name| table.find(fixity(specifier).unwrap(), name) == operator);
        ours.extend(in_force.map(|name| format!("{priority} {specifier} {name}")));
    }
    [&theirs - &ours, &ours - &theirs].map(Vec::from_iter)
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn the_swi_dialect_has_the_operators_that_swipl_does() {
    let [only_theirs, only_ours] = differences("swipl", &["-f", "none", "-q"], &Flags::SWI);
    assert_eq!(only_theirs, ["100 yfx ."]);
    assert_eq!(only_ours, [""; 0]);
}

#[test]
#[ignore = "needs Scryer Prolog, which is slow to build"]
fn the_scryer_dialect_has_the_operators_that_scryer_does() {
    let [only_theirs, only_ours] = differences("scryer-prolog", &["-f"], &Flags::SCRYER);
    assert_eq!(only_theirs, [""; 0]);
    // Text that uses these is a syntax error in Scryer, so no program of its own changes meaning.
    assert_eq!(only_ours, ["1050 xfy *->", "500 yfx xor"]);
}
