//! Whatever the command writes reads back as the same term.

#[path = "support/command.rs"]
mod command;

use std::collections::HashMap;
use std::fs;

use command::wamalu;
use fastrand::Rng;
use wamalu::text::{NodeId, Operators, Term, Tree};
use wamalu::{Flags, Limits, Number};

const NAMES: &str = r"+ - * / // ** ^ \ \+ = =.. < is mod rdiv xor , ; -> *-> :- ?- --> | : $ => as
    dynamic table . [] {} ! a f B π é .. =. ++ ~ squared of";

const LEAVES: [&str; 20] = [
    "0",
    "1",
    "-1",
    "1r3",
    "-2r7",
    "0.5",
    "-0.0",
    "1.0e22",
    "-1.0e-7",
    "0d1.50",
    "0f2.5",
    "1.0Inf",
    "123456789012345678901234567890",
    "A",
    "B",
    "''",
    "'a b'",
    r"'\n\xfffd\'",
    "'/*'",
    "\"ab\"",
];

/// What a loaded file may do to the table.
const DEFINED: [(u16, &str, &str); 10] = [
    (450, "xfx", ".."),
    (700, "xfx", "=."),
    (200, "yfx", "++"),
    (500, "xfy", "of"),
    (300, "fy", "~"),
    (100, "yf", "squared"),
    (100, "xf", "!"),
    (1100, "xfy", "|"),
    (600, "xfy", "-"),
    (0, "yfx", "mod"),
];

/// In functional notation, which no table of operators changes.
fn random_term(random: &mut Rng, depth: u32) -> String {
    if random.u32(..=depth) == 0 && random.bool() {
        return random.choice(LEAVES).unwrap().to_owned();
    }
    let names: Vec<_> = NAMES.split_whitespace().collect();
    let name = format!("'{}'", random.choice(names).unwrap().replace('\\', r"\\"));
    let arity = if depth == 0 { 0 } else { random.choice([0, 1, 1, 2, 2, 2, 2, 3]).unwrap() };
    let arguments: Vec<_> = (0..arity).map(|_| random_term(random, depth - 1)).collect();
    if arity == 0 { name } else { format!("{name}({})", arguments.join(",")) }
}

/// The same for two terms that differ only in their variables' names. Scryer has no literal for a
/// rational, so one is taken as its `rdiv` term.
fn canonical(tree: &Tree, node: NodeId, seen: &mut HashMap<usize, usize>) -> String {
    match tree.term(node) {
        Term::Number(number) => number_or_quotient(number),
        Term::Variable(index) => {
            let fresh = seen.len();
            format!("_{}", seen.entry(index).or_insert(fresh))
        }
        Term::Compound(name, arguments) => {
            let arguments: Vec<_> = arguments.iter().map(|&it| canonical(tree, it, seen)).collect();
            format!("{name:?}({})", arguments.join(","))
        }
        other => panic!("unexpected {other:?}"),
    }
}

fn number_or_quotient(number: &Number) -> String {
    let text = number.to_string();
    text.split_once('r').map_or(text.clone(), |(above, below)| format!("\"rdiv\"({above},{below})"))
}

fn assert_read_back(dialect: &str, operators: &Operators, options: &[&str]) {
    let flags = Flags::dialect(dialect).unwrap();
    let read = |text: &str| {
        let tree = Tree::parse_with_operators(text, operators, &flags, &Limits::DEFAULT);
        let tree =
            tree.unwrap_or_else(|error| panic!("{dialect}: {text}: {}", error.explanation()));
        canonical(&tree, tree.root(), &mut HashMap::new())
    };
    let random = &mut Rng::with_seed(1983);
    let terms: Vec<_> = (0..1500).map(|index| random_term(random, index % 5)).collect();
    let goals: String = terms.iter().map(|term| format!("f(X) = f({term})\n")).collect();
    let run = wamalu(&[&["run", "--dialect", dialect], options].concat(), goals);
    assert_eq!((run.output.lines().count(), &*run.errors), (terms.len(), ""));
    for (term, line) in terms.iter().zip(run.output.lines()) {
        assert_eq!(read(line), read(&format!("'='(X, {term})")), "{dialect}: {line}");
    }
}

#[test]
fn random_terms_read_back_in_every_dialect() {
    for dialect in Flags::DIALECTS {
        assert_read_back(dialect, &Operators::of(&Flags::dialect(dialect).unwrap()), &[]);
    }
}

#[test]
fn random_terms_read_back_under_a_file_s_operators() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/operators.pl");
    let directives = DEFINED
        .map(|(priority, specifier, name)| format!(":- op({priority}, {specifier}, '{name}').\n"));
    fs::write(path, directives.concat()).unwrap();
    for (dialect, flags) in [("swi", Flags::SWI), ("scryer", Flags::SCRYER)] {
        let mut operators = Operators::of(&flags);
        let declarations = [(1150, "fx", "dynamic"), (1150, "fx", "table")];
        for (priority, specifier, name) in DEFINED.into_iter().chain(declarations) {
            assert!(operators.define(priority, specifier, name));
        }
        assert_read_back(dialect, &operators, &["--load", path]);
    }
}

#[test]
fn rationals_shared_variables_and_errors_read_back() {
    for (goal, line) in [
        (
            "X is 1 rdiv 3, Y = 2 / X, Z = X ^ 2 + X",
            "X = 1 rdiv 3, Y = 2/(1 rdiv 3), Z = (1 rdiv 3)^2+1 rdiv 3",
        ),
        ("X = f(_, _)", "X = f(_,_)"),
        ("X = f(_), Y = g(X, _, _1)", "X = f(__1), Y = g(f(__1),_,_1)"),
        ("X is (+)", "error: type_error(evaluable,(+)/0)"),
        ("set_prolog_flag(round_ties, a + b)", "error: domain_error(flag_value,round_ties+(a+b))"),
    ] {
        assert_eq!(wamalu(&["eval", "--dialect=scryer", goal], "").output.trim_end(), line);
    }
}
