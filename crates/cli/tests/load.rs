//! `--load`, on files as people write and save them.

#[path = "support/command.rs"]
mod command;

use std::fs;

use command::{MODES, Run, wamalu};

const SHOP: &str = include_str!("files/shop.pl");

/// Runs the command with a `--load` for each of the files, which are named after the test.
fn loading(test: &str, files: &[&[u8]], arguments: &[&str]) -> Run {
    let save = |(index, bytes)| {
        let path = format!("{}/{test}-{index}.pl", env!("CARGO_TARGET_TMPDIR"));
        fs::write(&path, bytes).unwrap();
        format!("--load={path}")
    };
    let options: Vec<_> = files.iter().enumerate().map(save).collect();
    wamalu(&[arguments, &options.iter().map(String::as_str).collect::<Vec<_>>()].concat(), "")
}

const ANSWERS: [(&str, &str); 10] = [
    ("fact(5, F)", "F = 120"),
    ("N = 2, fact(N, F), G is F + 1", "N = 2, F = 2, G = 3"),
    ("total(10, 0d2.50, T)", "T = 0d24.00"),
    ("digit(0'7, V)", "V = 7"),
    ("low_byte(511, Y)", "Y = 255"),
    ("bounds(2.0, X, X)", "X = 2.0"),
    ("bounds(2.5, X, X)", "false"),
    ("X = Y, bounds(2.5, X, Y)", "false"),
    ("die(_F), _F >= 1, _F =< 6", "true"),
    ("\\+ fact(3, 7)", "true"),
];

#[track_caller]
fn assert_answers(test: &str, file: &[u8], mode: &str) {
    let arguments = [&["eval", "--mode", mode], &ANSWERS.map(|it| it.0)[..]].concat();
    let run = loading(test, &[file], &arguments);
    assert_eq!(run.output.lines().collect::<Vec<_>>(), ANSWERS.map(|it| it.1), "{run:?}");
}

#[test]
fn arithmetic_predicates_are_found_among_the_rest() {
    MODES.iter().for_each(|mode| assert_answers("found", SHOP.as_bytes(), mode));
}

#[test]
fn a_file_loads_the_same_however_it_was_saved() {
    let marked = format!("\u{feff}{SHOP}");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let variants: [Vec<u8>; 9] = [
        marked.clone().into(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(SHOP, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(SHOP).0.into(),
        SHOP.replace('\n', "\r\n").into(),
        SHOP.replace('\n', "\r").into(),
        SHOP.replace(' ', "\u{a0}").into(),
        format!("{}\x1a", SHOP.trim_end()).into(),
    ];
    variants.iter().for_each(|variant| assert_answers("saved", variant, "bytecode"));
}

#[test]
fn a_predicate_that_was_passed_over_gives_the_reason() {
    for (goal, culprit, reason) in [
        ("main", "main/0", "line 16) cannot be read at `#=`"),
        ("stock(1, N)", "stock/2", "has a term where a variable or a number is due"),
        ("digit(1, 2, 3)", "digit/3", "is a grammar rule"),
        ("double(1, Y)", "double/2", "cannot be read at `:`"),
        ("word(W)", "word/1", "under an `:- if`"),
        ("fact(2 + 3, F)", "fact/2", "needs `is` first"),
    ] {
        let run = loading("reason", &[SHOP.as_bytes()], &["eval", goal]);
        assert_eq!(run.output, format!("error: domain_error(arithmetic_predicate,{culprit})\n"));
        assert!(run.errors.contains(reason), "{run:?}");
    }
    let run = loading("reason", &[SHOP.as_bytes()], &["eval", "total(1, T)"]);
    assert_eq!(run.output, "error: existence_error(procedure,total/2)\n");
    assert!(run.errors.contains("one defines total/3"), "{run:?}");
}

#[test]
fn a_broken_clause_is_never_silently_left_out() {
    for (text, cause) in [
        ("g(1)\nf(0, a) :- !.\nf(_, 2).\n", "lack a `.`"),
        ("  g(X) :- X > 1\n  f(0, 1) :- !.\n  f(_, 2).\n", "lack a `.`"),
        (":- dynamic g/1\nf(0, 1) :- !.\nf(_, 2).\n", "line 1"),
        ("g(1).f(0, 1) :- !.\nf(_, 2).\n", "line 1"),
        ("f(1, 2).\nf(0, 1)", "line 2) lacks its closing `.`"),
        ("f(X, 1) :- X <= 0, !.\nf(_, 2).\n", "write `=<`"),
        ("g('it).\nf(0, 1) :- (1 > 0, !.\nf(_, 2).\n", "line 2"),
    ] {
        let run = loading("broken", &[text.as_bytes()], &["eval", "f(0, Y)"]);
        assert_eq!(run.output, "error: domain_error(arithmetic_predicate,f/2)\n", "{text}");
        assert!(run.errors.contains(cause), "{run:?}");
    }
    let run = loading("broken", &[b"f(0, 1).\n/* f(1, 2).\n"], &["eval", "1"]);
    assert!(run.status == 2 && run.errors.contains("line 2: this comment lacks"), "{run:?}");
    let run = loading("broken", &[b"f(0, 1).\n\x1b[32mf(1, 2).\n"], &["eval", "1"]);
    assert!(run.status == 2 && run.errors.contains("line 2: `\\u{1b}` is not text"), "{run:?}");
}

#[test]
fn files_call_each_other_and_a_later_one_redefines() {
    let first = b"rate(1).\ntaxed(X, Y) :- rate(R), twice(X, Z), Y is Z + R.\n";
    let second = b"rate(5).\ntwice(X, Y) :- Y is 2 * X.\nend_of_file.\nrate(6).\n";
    assert_eq!(loading("several", &[first, second], &["eval", "taxed(10, Y)"]).output, "Y = 25\n");
}

#[test]
fn a_call_is_listed_for_the_modes_it_has() {
    let listing = |goal| loading("listed", &[SHOP.as_bytes()], &["disasm", goal]);
    let run = listing("N is 5, fact(N, F)");
    assert!(
        run.status == 0 && run.output.contains("CALL") && run.output.contains("MUL"),
        "{run:?}"
    );
    assert_eq!(listing("N = 5, fact(N, F)").output, listing("fact(5, F)").output);
    assert_eq!(listing("main").status, 1);
}

#[test]
fn the_stack_has_a_settable_limit() {
    let depth = |limit| loading("stack", &[SHOP.as_bytes()], &["eval", "depth(50000, D)", limit]);
    assert_eq!(depth("--max-stack=64M").output, "D = 50000\n");
    let run = depth("--max-stack=64K");
    assert_eq!(run.output, "error: resource_error(stack)\n");
    assert!(run.errors.contains("--max-stack is 65536"), "{run:?}");
}
