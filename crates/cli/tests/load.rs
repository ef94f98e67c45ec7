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

const ANSWERS: [(&str, &str); 11] = [
    ("double(4, Y)", "Y = 8"),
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
    assert_eq!(ask("reason", "", "absent").0, "error: existence_error(procedure,absent/0)");
}

#[test]
fn a_refusal_names_its_cause() {
    for (file, cause) in [
        ("p(N) :- N < 3, p(N + 1).", "in its call of p/1; a call evaluates nothing"),
        ("p(N) :- q(N + 1).\nq(N) :- p(N - 1).", "in its call of q/1"),
        ("p(N) :- q(N).", "calls q/1, which is in no loaded file"),
    ] {
        let (_, errors) = ask("cause", file, "p(1)");
        assert!(errors.contains(cause), "{errors}");
    }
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
}

#[test]
fn what_would_hide_the_rest_of_a_file_stops_the_command() {
    for (rest, cause) in [
        ("/* f(1, 2).", "line 2: this comment lacks"),
        ("g :-\n  h /* i\nf(1, 2).", "line 3: this comment lacks"),
        (":- if(a) /* i\nf(1, 2).", "line 2: this comment lacks"),
        ("\x1b[32mf(1, 2).", "line 2: `\\u{1b}` is not text"),
        ("\x1a\nf(1, 2).", "line 2: `\\u{1a}` is not text"),
    ] {
        let run = loading("hidden", &[format!("f(0, 1).\n{rest}\n").as_bytes()], &["eval", "1"]);
        assert!(run.status == 2 && run.errors.contains(cause), "{run:?}");
    }
}

/// The line for one goal, and what goes to standard error.
fn ask(test: &str, file: &str, goal: &str) -> (String, String) {
    let run = loading(test, &[file.as_bytes()], &["eval", goal]);
    (run.output.trim_end().to_owned(), run.errors)
}

const VIA: &str = "via(X, Y) :- Y is X + 1.\n";
const REFUSED: &str = "error: domain_error(arithmetic_predicate,via/2)";

#[test]
fn a_loaded_clause_follows_a_later_order_of_evaluation() {
    let goal = "set_prolog_flag(evaluation_order, right_to_left), d(5, 3, X)";
    assert_eq!(ask("order", "d(A, B, C) :- C is A - B.", goal).0, "X = 2");
}

#[test]
fn operators_and_modules_are_read() {
    for start in [
        ":- op(700, xfx, via).\n0 via 9 :- !.",
        "?- op(700, xfx, [by, via]), op(200, xf, !).\n0 via 9 :- !.",
        ":- module(m, [via/2, op(700, xfx, via)]).\n0 via 9 :- !.",
        ":- op(200, xf, twice).\nX twice :- X > 0.\nvia(0, 9) :- 1 twice, !.",
        ":- op(200, xfy, -).\nvia(0, Y) :- !, Y is 10 - 3 - 2.",
        "user:(via(0, 9) :- !).",
        "user:via(0, 9) :- !.",
        "nine(9).\nvia(0, Y) :- !, user:nine(Y).",
        ":- module(m, []).\nm:nine(9).\nm:(via(0, Y) :- m:(nine(Y), !)).",
    ] {
        let answer = ask("read", &format!("{start}\n{VIA}"), "via(0, R)");
        assert_eq!(answer, ("R = 9".into(), String::new()), "{start}");
    }
    let file = format!(":- op(700, xfx, via).\n{VIA}");
    assert_eq!(ask("read", &file, "1 via R, T = (R via 1)").0, "R = 2, T = (2 via 1)");
}

#[test]
fn a_predicate_that_may_lack_a_clause_is_refused() {
    for (start, cause) in [
        (":- op(700, xfx, via).\n0 via Y :- Y #= 9.", "line 2) cannot be read at `#=`"),
        ("user:(via(0, Y) :- Y #= 9).", "line 1) cannot be read"),
        ("other:via(0, 9).", "line 2) is in another module"),
        ("via(0, user:9).", "has a term"),
        ("via(0, Y) :- other:via(0, Y).", "calls :/2"),
        ("via(X, Y), X > 0 => Y = 9.", "line 1)"),
        (":- op(1200, xfx, =>).\nvia(X, Y), X > 0 => Y = 9.", "is a `=>` rule"),
        (":- dynamic via/2.\n:- asserta((via(0, 9) :- !)).", "line 2), and a directive"),
        (":- forall(between(0, 3, X), assertz(user:via(X, 9))).", "is changed by a goal"),
        (":- initialization(main).\nmain :- retractall(via(_, _)).", "is changed by a goal"),
        (
            ":- dynamic via/2.\n:- initialization(main).\nmain :- read(T), assertz(T).",
            "may be changed by a goal",
        ),
        (":- dynamic via/2.\n:- maplist(asserta, [via(0, 9)]).", "may be changed by a goal"),
        (":- if(false).\n:- endif\nvia(0, 9).", "line 2) cannot be read"),
        (":- if(false).\n:- else\nvia(0, 9).\n:- endif.", "line 2) cannot be read"),
        (":- if(true)\nvia(0, 9).\n:- endif.", "line 1) cannot be read"),
        (":- abolish(via/2).", "is changed by a goal"),
        (":- if(fail).\n:- elif(true).\nvia(0, 9).\n:- endif.", "line 3) is under an `:- if`"),
    ] {
        let (line, errors) = ask("lacking", &format!("{start}\n{VIA}"), "via(0, R)");
        assert!(line == REFUSED && errors.contains(cause), "{start}: {line}\n{errors}");
    }
}

#[test]
fn what_may_change_an_answer_unseen_gets_a_warning_with_its_line() {
    for (second_line, warning) in [
        ("0 via 9 :- !.", "this clause cannot be read at `via`"),
        ("X via Y.", "this clause cannot be read at `via`"),
        ("g(X) :- X #= 1\n0 via 9.", "this clause cannot be read at `#=`"),
        ("M:via(0, 9) :- M = user.", "a variable stands for its head"),
        ("q :- write(\"a).\nvia(0, 9).\nr :- write(\"b).", "this clause cannot be read"),
        ("q :- write('a). via(0, 9). r :- write('b).", "this clause cannot be read"),
        ("[via(0, 8), via(0, 9)].", "a list or several goals"),
        ("via(0, 8), via(0, 9).", "a list or several goals"),
        (":- if(a). end_of_file. :- endif.", "this `end_of_file` is passed over"),
        (":- module(m, []). succ(_, 7).", "this succ/2 replaces the library's"),
        (":- module(m, []). :- dynamic plus/3.", "this plus/3 replaces the library's"),
        ("m:once(_).", "this once/1 replaces the library's"),
        (":- foo bar.", "this clause cannot be read at `bar`"),
        (":- table via/2.", "table/1 is skipped"),
        (":- initialization(set_up).", "initialization/1 is skipped"),
        (":- set_prolog_flag(prefer_rationals, true).", "there is no such flag"),
        (":- set_prolog_flag(double_quotes, atom).", "set_prolog_flag/2 is skipped"),
        (":- op(1300, xfx, via).", "no operator can be defined so"),
        (":- if(a). :- op(700, xfx, via). :- endif.", "it is under an `:- if`"),
        (":- include(absent).", "there is no file"),
        (":- include('unseen-0').", "a file includes itself"),
        ("term_expansion(a, b).", "clauses are not expanded"),
    ] {
        let (line, errors) = ask("unseen", &format!("a.\n{second_line}\n{VIA}"), "via(0, R)");
        assert_eq!(line, "R = 1", "{second_line}");
        assert!(errors.contains("line 2: warning") && errors.contains(warning), "{errors}");
    }
    let (line, errors) = ask("unseen", &format!("{VIA}:- if(a).\n"), "via(0, R)");
    assert!(line == "R = 1" && errors.contains("line 2: warning: this `:- if` lacks"), "{errors}");
    // Of the shop's faulty clauses, only the one with a string over several lines is in doubt.
    let (line, errors) = ask("unseen", SHOP, "fact(3, F)");
    assert_eq!(line, "F = 6");
    assert!(errors.lines().count() == 1 && errors.contains("line 22: warning"), "{errors}");
}

#[test]
fn directives_are_honoured() {
    let folder = format!("{}/parts", env!("CARGO_TARGET_TMPDIR"));
    fs::create_dir_all(&folder).unwrap();
    for (name, text) in [
        ("first.pl", ":- include(nine).\n"),
        ("nine.pl", "via(0, 9) :- !.\n"),
        ("module.pl", ":- module(m, [ten/1]).\n:- op(200, xfy, -).\n:- [module].\nten(10).\n"),
    ] {
        fs::write(format!("{folder}/{name}"), text).unwrap();
    }
    for (start, goal, line) in [
        (":- include('parts/first').", "via(0, R)", "R = 9"),
        (":- include(parts/first).", "via(0, R)", "R = 9"),
        (":- multifile user:via//0.\n:- [parts/nine].", "via(0, R)", "R = 9"),
        // A predicate of a file that is loaded, and not included, gives way to a later one.
        (":- ensure_loaded('parts/nine.pl').", "via(0, R)", "R = 1"),
        (":- multifile via/2.\n:- ['parts/nine'].", "via(0, R)", "R = 9"),
        (":- use_module('parts/module').", "ten(T), R is T - 3 - 2", "T = 10, R = 5"),
        (":- dynamic via/2, seen/1.\nnew(X) :- \\+ seen(X).", "new(1), via(1, R)", "R = 2"),
        (":- set_prolog_flag(rounding_result, integer).", "floor(2.5)", "2"),
    ] {
        let answer = ask("honoured", &format!("{start}\n{VIA}"), goal);
        assert_eq!(answer, (line.into(), String::new()), "{start}");
    }
}

#[test]
fn files_that_define_one_predicate_take_turns() {
    for (name, text) in [("one", "p(1).\n"), ("two", "p(2).\n")] {
        fs::write(format!("{}/turns_{name}.pl", env!("CARGO_TARGET_TMPDIR")), text).unwrap();
    }
    let ask = |file| ask("turns", file, "p(X)");
    for (file, line) in [
        (":- consult(turns_one), consult(turns_two), consult(turns_one).", "X = 1"),
        (":- [turns_one, turns_two, turns_one].", "X = 1"),
        (":- [turns_one, turns_two], ensure_loaded(turns_one).", "X = 2"),
    ] {
        assert_eq!(ask(file), (line.into(), String::new()), "{file}");
    }
    let (line, errors) = ask(":- multifile p/1.\n:- [turns_one, turns_two, turns_one].");
    assert!(line == "X = 1 ; X = 2" && errors.contains("line 2: warning"), "{line}\n{errors}");
    let (line, errors) = ask("p(0).\n:- consult(turns_two).\np(3).");
    assert_eq!(line, "error: domain_error(arithmetic_predicate,p/1)");
    assert!(errors.contains("line 3) is parted from earlier ones"), "{errors}");
}

#[test]
fn a_file_s_own_definition_wins_over_the_library_s() {
    let file = "between(_, _, 7).\nonce(1).\ninteger(X) :- X = 2.\nsucc(X, Y) :- Y #= X + 2.\n";
    assert_eq!(ask("own", file, "between(1, 3, X), once(Y), integer(Z)").0, "X = 7, Y = 1, Z = 2");
    assert_eq!(ask("own", file, "aggregate_all(sum(X), between(1, 3, X), S)").0, "S = 7");
    assert_eq!(
        ask("own", file, "succ(1, X)").0,
        "error: domain_error(arithmetic_predicate,succ/2)"
    );
    assert_eq!(ask("own", file, "1 == 1.0").0, "false");
}

#[test]
fn a_call_can_be_listed_for_a_mode() {
    let listing = |goal| loading("mode", &[SHOP.as_bytes()], &["disasm", goal]);
    for goal in ["fact(+, -)", "fact(+N, -F)", "fact(+, F)"] {
        assert_eq!(listing(goal), listing("fact(5, F)"), "{goal}");
    }
    assert!(listing("fact(+,+)").output.contains("fact(+,+)"));
    assert!(listing("fact(N, F)").errors.contains("give other modes as in fact(+,-)"));
    assert_eq!(listing("fact(+)").output, "error: existence_error(procedure,fact/1)\n");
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
