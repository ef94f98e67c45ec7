//! Every case through the C API, by each way in. `c/cases.c` gives the answers, and describes the
//! commands that it is sent.

#[path = "support/c.rs"]
mod c;
#[path = "../../wamalu/tests/support/cases.rs"]
mod cases;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

use cases::{Case, Group};
use wamalu::text::{NodeId, Term, Tree};
use wamalu::{Flags, Goal, Limits};

const ROUTES: [&str; 4] = ["operations", "term", "compiled", "registers"];

fn unit_commands(group: &Group) -> String {
    let options = group.options.join(" ");
    format!("unit {options}\n").replace(" --", "\n").replace("max-bits", "bits")
}

/// The predicate, flag and value of a flag goal.
fn flag_goal(case: &Case) -> Option<(&str, &str, &str)> {
    let (predicate, arguments) = case.goal.strip_suffix(')')?.split_once("_prolog_flag(")?;
    let (name, value) = arguments.split_once(", ")?;
    Some((predicate, name, value))
}

fn case_commands(case: &Case, flags: &Flags) -> String {
    match flag_goal(case) {
        Some(("set", name, value)) => format!("set {name}={value}\n"),
        Some((_, name, _)) => format!("get {name}\n"),
        None => {
            let tree = Tree::parse_with(&case.goal, flags, &Limits::DEFAULT).expect(&case.goal);
            let names: String = tree.variables().iter().map(|it| format!("name {it}\n")).collect();
            names + &postfix(&case.goal, &tree, tree.root(), true) + "answer\n"
        }
    }
}

fn postfix(text: &str, tree: &Tree, node: NodeId, may_be_goal: bool) -> String {
    let each = |nodes: &[NodeId], are_goals| -> String {
        nodes.iter().map(|&node| postfix(text, tree, node, are_goals)).collect()
    };
    match tree.term(node) {
        Term::Variable(index) => format!("variable {index}\n"),
        Term::Compound(",", goals) if may_be_goal => each(goals, true),
        Term::Compound(name, sides @ [_, _])
            if may_be_goal && Goal::from_name(name, (), ()).is_some() =>
        {
            format!("{}goal {name}\n", each(sides, false))
        }
        Term::Compound(name, arguments) => {
            format!("{}compound {} {name}\n", each(arguments, false), arguments.len())
        }
        _ => format!("number {}\n", &text[tree.span(node)]),
    }
}

/// C gives only a flag's value; unifying it is the engine's work.
fn line_of(case: &Case, answer: &str) -> String {
    match flag_goal(case) {
        _ if answer.starts_with("error: ") => answer.to_owned(),
        Some(("current", _, "X")) => format!("X = {answer}"),
        Some(("current", _, value)) => (value == answer).to_string(),
        _ => answer.to_owned(),
    }
}

/// Sees that each case was answered once by each of its routes, and gives each line to `check`.
fn answer_every_case(command_for: fn(PathBuf) -> Command, check: fn(&Case, &str, &str)) {
    let groups: Vec<_> =
        cases::groups().into_iter().chain(cases::groups_of_more_numbers()).collect();
    let commands = |group: &Group| {
        let flags = *group.unit().flags();
        let cases = group.cases.iter().map(|case| case_commands(case, &flags));
        unit_commands(group) + &cases.collect::<String>()
    };
    let input = c::scratch("input.txt");
    fs::write(&input, groups.iter().map(commands).collect::<String>()).unwrap();
    let mut command = command_for(c::build_test("cases", c::Library::Shared, &[]));
    let output = c::output_of(command.stdin(File::open(input).unwrap()));

    let all: Vec<&Case> = groups.iter().flat_map(|group| &group.cases).collect();
    let mut counts = BTreeMap::new();
    for line in output.lines() {
        let [index, route, answer] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let case = all[index.parse::<usize>().unwrap()];
        check(case, &line_of(case, answer), route);
        *counts.entry(route).or_insert(0) += 1;
    }
    println!("{counts:?}");
    let flag_goals = all.iter().filter(|case| flag_goal(case).is_some()).count();
    let expected = ROUTES.map(|route| (route, all.len() - flag_goals));
    assert_eq!(counts, expected.into_iter().chain([("flags", flag_goals)]).collect());
}

#[test]
fn every_case_gives_its_line_by_every_route() {
    answer_every_case(c::plainly, Case::check);
}

#[test]
#[ignore = "needs valgrind"]
fn every_case_is_clean_under_valgrind() {
    // Only memory is judged here: valgrind rounds twice from a 64-bit integer to a float32, which
    // the processor does not.
    answer_every_case(c::under_valgrind, |_, _, _| {});
}
