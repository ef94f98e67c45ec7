//! Goals as Prolog users type them.

#[path = "support/command.rs"]
mod command;

use command::{MODES, wamalu};

#[track_caller]
fn assert_lines(cases: &[(&str, &str)]) {
    let (goals, lines): (String, String) =
        cases.iter().map(|(goal, line)| (format!("{goal}\n"), format!("{line}\n"))).unzip();
    for mode in MODES {
        assert_eq!(wamalu(&["run", "--mode", mode], &goals).output, lines, "{mode}");
    }
}

#[test]
fn typed_cases_give_their_lines() {
    let cases = include_str!("files/typed.tsv").lines().filter_map(|it| it.split_once('\t'));
    let cases: Vec<_> = cases.map(|(goal, any)| (goal, any.split(" | ").next().unwrap())).collect();
    assert!(cases.len() >= 8);
    assert_lines(&cases);
}

#[test]
fn terms_unify_and_print_as_they_read() {
    assert_lines(&[
        ("3 = X", "X = 3"),
        ("X = 1, X = 1.0", "false"),
        ("X = Y", "X = Y"),
        ("X = _", "true"),
        ("X = Y, X is 1, Y > 0", "X = 1, Y = 1"),
        ("X = Y, X is 1, Y is 2, Z is 1 // 0", "false"),
        ("E = X + 1, X is 2, Y is E * E", "E = 2+1, X = 2, Y = 9"),
        ("E = 1 + 2, E is 3", "false"),
        ("p(X, [Y|T]) = p(1, \"ab\")", "X = 1, Y = 97, T = [98]"),
        ("X = (1 - -2) * - Y mod 'A b', true", "X = (1- -2)* -Y mod 'A b'"),
        ("X = f(-(1), (a, b), [1|Z], 2 - (3 - 4))", "X = f(-(1),(a,b),[1|Z],2-(3-4))"),
        ("X = {a, b}, Y = (mod), Z = [-]", "X = {a,b}, Y = (mod), Z = [-]"),
        ("X = foo, Y is X", "error: type_error(evaluable,foo/0)"),
        ("X = X + 1, true", "error: representation_error(acyclic_term)"),
    ]);
}

#[test]
fn a_deep_term_unifies_and_prints() {
    let deep = format!("{}1{}", "f(".repeat(100_000), ")".repeat(100_000));
    let run = wamalu(&["run"], format!("X = {deep}, X = {deep}\n"));
    assert!(run.output == format!("X = {deep}\n"));
}

#[test]
fn control_constructs_choose_and_cut() {
    assert_lines(&[
        ("true", "true"),
        ("X is 1, fail", "false"),
        ("X = 1 ; X = 2", "X = 1 ; X = 2"),
        ("X = 1 ; X = 1", "X = 1 ; X = 1"),
        ("1 < 2 ; 2 < 3", "true ; true"),
        (
            "(X = 2 ; X = 0 ; X = 1), Y is 4 // X",
            "X = 2, Y = 2 ; error: evaluation_error(zero_divisor)",
        ),
        ("(X is 1 ; X is 2), Y is X * 2, Y > 2", "X = 2, Y = 4"),
        ("(X = 1 ; X = 2), !", "X = 1"),
        ("(1 > 2 -> X = a ; 2 > 1 -> X = b ; X = c)", "X = b"),
        (
            "((X = 1 ; X = 2) -> Y is X), (Z = 3 ; Z = 4)",
            "X = 1, Y = 1, Z = 3 ; X = 1, Y = 1, Z = 4",
        ),
        ("(!, fail -> X = 1 ; X = 2)", "X = 2"),
        ("1 > 2 -> true", "false"),
        ("\\+ 1 > 2, \\+ \\+ X = 1", "true"),
        ("\\+ 2 > 1", "false"),
    ]);
}

#[test]
fn a_goal_may_use_the_library() {
    assert_lines(&[
        ("between(1, 3, X)", "X = 1 ; X = 2 ; X = 3"),
        ("between(1, 3, X), between(X, 2, Y)", "X = 1, Y = 1 ; X = 1, Y = 2 ; X = 2, Y = 2"),
        ("between(1, inf, X), X * X > 50, !", "X = 8"),
        ("between(1, X, X)", "error: instantiation_error"),
        ("succ(X, 4), plus(X, Y, 10), divmod(Y, X, Q, R)", "X = 3, Y = 7, Q = 2, R = 1"),
        ("divmod(8, 3, X, X)", "X = 2"),
        (
            "between(1, 3, N), aggregate_all(sum(X * X), between(1, N, X), S)",
            "N = 1, S = 1 ; N = 2, S = 5 ; N = 3, S = 14",
        ),
        ("E = X mod 2, aggregate_all(count, (between(1, 9, X), E =:= 1), C)", "E = X mod 2, C = 5"),
        (
            "between(2, 9, N), _M is N - 1, forall(between(2, _M, D), N mod D > 0)",
            "N = 2 ; N = 3 ; N = 5 ; N = 7",
        ),
        ("once(between(1, 3, X)), ignore(between(1, 0, Y)), not(X = a)", "X = 1"),
        ("ignore((between(1, 3, X), X > 1))", "X = 2"),
        ("(between(1, 2, X) *-> Y = some ; Y = none)", "X = 1, Y = some ; X = 2, Y = some"),
        ("(between(1, 0, X) *-> Y = some ; Y = none)", "Y = none"),
        ("(between(1, 3, X), ! *-> true), (Y = 1 ; Y = 2)", "X = 1, Y = 1 ; X = 1, Y = 2"),
        (
            "var(X), X = 2.0, nonvar(X), number(X), float(X), \\+ integer(X), \\+ rational(X)",
            "X = 2.0",
        ),
        ("integer(2.5)", "2"),
        ("X = 0, must_be(positive_integer, X)", "error: type_error(positive_integer,0)"),
        ("X = f(Y), X == f(Y), X \\== f(Z), X \\= g(Y), \\+ X \\= f(1), 1 \\== 1.0", "X = f(Y)"),
        ("between(1, 2 + 3, X)", "error: domain_error(arithmetic_predicate,between/3)"),
        (
            "aggregate_all(bag(X), between(1, 2, X), L)",
            "error: domain_error(arithmetic_predicate,aggregate_all/3)",
        ),
        ("forall(between(1, 2, X), write(X))", "error: existence_error(procedure,write/1)"),
        (
            "between(-1, 1, D), X is 6 // D",
            "D = -1, X = -6 ; error: evaluation_error(zero_divisor)",
        ),
        (
            "(F = integer ; F = argument_type), set_prolog_flag(rounding_result, F), X is floor(2.5)",
            "F = integer, X = 2 ; F = argument_type, X = 2.0",
        ),
    ]);
}

#[test]
fn only_a_list_of_one_element_has_a_value() {
    assert_lines(&[
        ("X = 2, Y is [X + 1] * `a`", "X = 2, Y = 291"),
        ("[1] is 1", "false"),
        ("\"ab\" + 1", "error: type_error(evaluable,'.'/2)"),
        ("\"\" + 1", "error: type_error(evaluable,[]/0)"),
    ]);
    assert!(wamalu(&["eval", "[1, 2]"], "").errors.contains("exactly one element"));
}

#[test]
fn flag_goals_stand_among_others() {
    assert_lines(&[
        ("set_prolog_flag(bounded, true)", "error: permission_error(modify,flag,bounded)"),
        (
            "X is floor(2.5), V = integer, set_prolog_flag(rounding_result, V), Y is floor(2.5)",
            "X = 2.0, V = integer, Y = 2",
        ),
    ]);
    let table = wamalu(&["flags"], "").output;
    let solutions: Vec<_> = (table.lines().map(|line| line.split(' ').collect::<Vec<_>>()))
        .map(|words| format!("F = {}, V = {}", words[0], words[2]))
        .collect();
    assert!(solutions.len() > 6);
    assert_lines(&[("current_prolog_flag(F, V)", &solutions.join(" ; "))]);
}

#[test]
fn a_direction_may_come_from_a_variable_or_a_flag() {
    assert_lines(&[
        (
            "(M = to_negative ; M = to_positive), X is roundtoward(1 / 3.0, M)",
            "M = to_negative, X = 0.3333333333333333 ; M = to_positive, X = 0.33333333333333337",
        ),
        ("current_prolog_flag(float_rounding, _M), X is roundtoward(1 / 4.0, _M)", "X = 0.25"),
        (
            "M = to_positive, aggregate_all(sum(roundtoward(1 / 3.0, M)), true, S)",
            "M = to_positive, S = 0.33333333333333337",
        ),
        ("X is roundtoward(1, M)", "error: instantiation_error"),
        ("M = up, X is roundtoward(1, M)", "error: domain_error(round,up)"),
        // The equation's product rounds up, where to the nearest it is exactly 1.0.
        ("roundtoward(1.0 rem 0.1, to_positive) =\\= 1.0 rem 0.1", "true"),
        (
            "set_prolog_flag(float_rounding, to_positive), 1.0 rem 0.1 =:= roundtoward(1.0 rem 0.1, to_positive)",
            "true",
        ),
    ]);
}

#[test]
fn a_goal_runs_over_several_lines() {
    assert_lines(&[
        ("X is 1 +\n2", "X = 3"),
        ("?- X = 2, % two\n   % and then\n   Y is\n   X * 3.", "X = 2, Y = 6"),
        ("max(1\n  + 2,\n  0\n)", "3"),
        ("7 mod\n4", "3"),
        ("/* a\n\n   comment */\n5", "5"),
        (&format!("{}1", "1 +\n".repeat(20_000)), "20001"),
        (&format!("(0\n{})", "+ 1\n".repeat(20_000)), "20000"),
    ]);
    let run = wamalu(&["run"], "1\nX is 1 +\n  2 // 0\nfoo\n");
    assert!(run.errors.contains("line 3, column 5") && run.errors.contains("line 4, column 1"));
}

#[test]
fn a_broken_line_does_not_swallow_the_goals_after_it() {
    const END: &str = "error: syntax_error(unexpected_end)";
    for (text, after) in [
        ("max(1, 2\n3 + 4\n5\n", "7\n5\n"),
        ("max(1,\n3 + 4\n5\n", "7\n5\n"),
        ("(1 +\n2\n", "2\n"),
        ("1 +\n\n2\n", "2\n"),
        ("1 + .\n2\n", "2\n"),
        ("1 +\n?- 2.\n", "2\n"),
        ("1 +\nX is 2\n", "X = 2\n"),
        ("X is 1 +\nY is 2\n", "Y = 2\n"),
        ("X is 1,\n2 + 2\n", "4\n"),
        ("max(1,\nX is 1 +\n2\n", "X = 3\n"),
        ("1 +", ""),
    ] {
        assert_eq!(wamalu(&["run"], text).output, format!("{END}\n{after}"), "{text}");
    }
    let run = wamalu(&["run"], format!("/* open\n{}", "1\n".repeat(500)));
    assert_eq!(run.output, format!("error: syntax_error(unclosed_comment)\n{}", "1\n".repeat(500)));
}

#[test]
fn every_line_is_written_as_the_dialect_does() {
    let swi = |words: &[&str]| wamalu(&[words, &["--dialect=swi"]].concat(), "").output;
    assert_eq!(
        swi(&["eval", "X is 1.0e22, Y = f(-0.0)", "1.0e22 >> 1", "random(1) + [4] / 2"]),
        "X = 1.0e+22, Y = f(-0.0)\nerror: type_error(integer,1.0e+22)\n2\n"
    );
    assert_eq!(swi(&["bench", "S", "--init=1.0e22", "--steps=0"]), "result: 1.0e+22\n");
    assert_eq!(swi(&["eval", "round(2.5)", "--flag=round_ties=to_even"]), "2\n");
}

#[test]
fn goals_need_no_command() {
    assert_eq!(wamalu(&["1 + 2", "X = 1"], "").output, "3\nX = 1\n");
    assert_eq!(wamalu(&["--iso", "-floor(2.5)"], "").output, "-2\n");
    assert_eq!(wamalu(&["pi"], "").output, "3.141592653589793\n");
    for (word, advice) in [("evl", "'eval'"), ("Cargo.toml", "wamalu run Cargo.toml")] {
        let run = wamalu(&[word], "");
        assert!(run.status == 2 && run.errors.contains(advice), "{run:?}");
    }
}

#[test]
fn random_numbers_and_clocks_have_their_ranges() {
    assert_lines(&[
        ("random(1)", "0"),
        ("_X is random(2 ^ 200), _X > 2 ^ 130, _X < 2 ^ 200", "true"),
        ("random(2 ^ 62) =\\= random(2 ^ 62)", "true"),
        ("_X is random_float, 0 < _X, _X < 1, _X =\\= random_float", "true"),
        ("_T is cputime, _T > 0, _T =< cputime, _T < 60, realtime > 10 ^ 9", "true"),
        ("random(0)", "error: domain_error(not_less_than_one,0)"),
        ("random(-(2 ^ 64))", "error: domain_error(not_less_than_one,-18446744073709551616)"),
        ("random(2.5)", "error: type_error(integer,2.5)"),
    ]);
    for mode in MODES {
        let bench = |expression| wamalu(&["bench", expression, "--steps=999", "--mode", mode], "");
        assert!(bench("S \\/ 1 << random(4)").output.starts_with("result: 15\n"));
        assert!(bench("S \\/ 1 << (random(4 << 64) >> 64)").output.starts_with("result: 15\n"));
        assert_eq!(bench("1 // random(9)").output, "error: evaluation_error(zero_divisor)\n");
    }
}
