//! The commands, their options and their exit statuses.

#[path = "../../wamalu/tests/support/cases.rs"]
mod cases;
#[path = "support/command.rs"]
mod command;

use std::fs;

use command::{MODES, wamalu};

fn output(arguments: &[&str]) -> String {
    wamalu(arguments, "").output
}

#[test]
fn every_case_gives_its_line_in_every_mode() {
    for group in cases::groups().into_iter().chain(cases::groups_of_more_numbers()) {
        let goals: String = group.cases.iter().map(|case| format!("{}\n", case.goal)).collect();
        for mode in MODES {
            let mut arguments = vec!["run", "--mode", mode];
            arguments.extend(group.options.iter().map(String::as_str));
            let run = wamalu(&arguments, &goals);
            assert_eq!(run.output.lines().count(), group.cases.len());
            group
                .cases
                .iter()
                .zip(run.output.lines())
                .for_each(|(case, line)| case.check(line, mode));
        }
    }
}

/// Runs the cases of a file in `wamalu/tests` on the clauses beside it.
fn assert_cases(name: &str, dialect: &str, expected: impl Fn(&str, &str) -> String) {
    let path = format!("{}/../wamalu/tests/{name}", env!("CARGO_MANIFEST_DIR"));
    let table = fs::read_to_string(format!("{path}.tsv")).unwrap();
    let cases: Vec<_> = table.lines().filter_map(|it| it.split_once('\t')).collect();
    let goals: String = cases.iter().map(|(goal, _)| format!("{goal}\n")).collect();
    let clauses = format!("--load={path}.pl");
    for mode in MODES {
        let options = ["run", &clauses, "--dialect", dialect, "--mode", mode, "--max-stack=256M"];
        let run = wamalu(&options, &goals);
        assert_eq!(run.output.lines().count(), cases.len());
        for ((goal, line), printed) in cases.iter().zip(run.output.lines()) {
            assert_eq!(printed, expected(goal, line), "{goal} as {mode}");
        }
    }
}

#[test]
fn every_case_for_predicates_gives_its_line_in_every_mode() {
    // The table is for the entry that promises at most one answer, and for a database without lists.
    assert_cases("predicates/predicates", "default", |goal, line| {
        match goal {
            "upto(1, 3, X)" => "X = 1 ; X = 2 ; X = 3",
            "len(0, N)" => "false",
            _ => line,
        }
        .to_owned()
    });
}

#[test]
fn every_case_for_generators_gives_its_line_in_every_mode() {
    assert_cases("generators/generators", "swi", |_, line| line.to_owned());
}

/// The cases on lists that `is_wanted` takes. A line may give several right answers.
fn assert_list_cases(table: &str, is_wanted: fn(&str) -> bool) {
    let folder = format!("{}/../wamalu/tests/lists", env!("CARGO_MANIFEST_DIR"));
    let table = fs::read_to_string(format!("{folder}/{table}")).unwrap();
    let (clauses, mut count) = (format!("--load={folder}/lists.pl"), 0);
    for group in table.split("# options:") {
        let stack =
            if group.contains("--max-stack 4M") { "--max-stack=4M" } else { "--max-stack=1G" };
        let cases = group.lines().filter_map(|it| it.split_once('\t'));
        let cases: Vec<_> = cases.filter(|it| is_wanted(it.0)).collect();
        let goals: String = cases.iter().map(|(goal, _)| format!("{goal}\n")).collect();
        // A predicate is compiled in the mode for terms too.
        for mode in MODES.iter().filter(|&&it| it != "term") {
            let run = wamalu(&["run", &clauses, "--dialect=swi", "--mode", mode, stack], &goals);
            assert_eq!(run.output.lines().count(), cases.len());
            for ((goal, lines), printed) in cases.iter().zip(run.output.lines()) {
                assert!(lines.split(" | ").any(|it| it == printed), "{goal} as {mode}: {printed}");
            }
        }
        count += cases.len();
    }
    assert!(count > 0);
}

#[test]
fn every_short_case_for_lists_gives_its_line() {
    assert_list_cases("lists.tsv", |goal| !goal.contains("(3000000,"));
}

#[test]
fn every_case_for_the_list_library_gives_its_line() {
    assert_list_cases("library.tsv", |_| true);
}

#[test]
#[ignore = "slow unless optimised"]
fn every_long_case_for_lists_gives_its_line_when_optimised() {
    assert_list_cases("lists.tsv", |goal| goal.contains("(3000000,"));
}

#[test]
fn eval_prints_a_line_for_each_goal_and_goes_on_after_an_error() {
    let run = wamalu(&["eval", "0d5.00 rem 2", "(-5) div 2"], "");
    assert_eq!((run.status, &*run.output, &*run.errors), (0, "0d1.00\n-3\n", ""));
    let run = wamalu(&["eval", "1 + 2 // 0", "3"], "");
    assert_eq!((run.status, &*run.output), (1, "error: evaluation_error(zero_divisor)\n3\n"));
    assert_eq!(
        run.errors,
        "goal 1, line 1, column 7: division by zero\n    1 + 2 // 0\n          ^^\n"
    );
    assert_eq!(wamalu(&["eval", "1 > 2"], "").status, 0);
}

#[test]
fn a_goal_may_start_with_a_minus_sign_among_options() {
    assert_eq!(
        output(&["eval", "-5 div 2", "-e < 0", "--iso", "-floor(2.5)", "- 1"]),
        "-3\ntrue\n-2\n-1\n"
    );
    assert_eq!(output(&["eval", "--", "-1"]), "-1\n");
}

#[cfg(not(feature = "jit"))]
#[test]
fn native_code_needs_its_feature() {
    let run = wamalu(&["eval", "--mode", "jit", "1"], "");
    assert_eq!((run.status, &*run.output), (2, ""));
    assert!(run.errors.contains("--features jit"));
}

#[test]
fn inputs_are_given_by_let() {
    for mode in MODES {
        let arguments = [
            "eval",
            "--mode",
            mode,
            "--let",
            "X=-7",
            "--let",
            "Y=X*2",
            "Q is Y div 4, X < 0",
            "X is 1",
        ];
        assert_eq!(output(&arguments), "Q = -4\nfalse\n");
    }
}

#[test]
fn flags_are_read_set_and_listed() {
    assert_eq!(
        output(&["eval", "--flag", "round_ties=away_from_zero", "--iso", "round(-3.5)"]),
        "-4\n"
    );
    for (goal, line) in [
        ("current_prolog_flag(F, exact)", "false"),
        ("current_prolog_flag(F, equation)", "F = float_remainder"),
        ("current_prolog_flag(colour, X)", "error: domain_error(prolog_flag,colour)"),
        ("set_prolog_flag(round_ties, X)", "error: instantiation_error"),
        ("set_prolog_flag(1, a)", "error: type_error(atom,1)"),
        (
            "set_prolog_flag(round_ties, f(1, 'A'))",
            "error: domain_error(flag_value,round_ties+f(1,'A'))",
        ),
    ] {
        assert_eq!(output(&["eval", goal]).trim_end(), line);
    }
    assert!(output(&["flags"]).contains("% 1 to 10000\n"));
    let precision = [
        "set_prolog_flag(decimal_precision, 5), current_prolog_flag(decimal_precision, P), Q is P + 1",
        "current_prolog_flag(F, 5)",
        "set_prolog_flag(decimal_precision, 0)",
    ];
    let run = wamalu(&[&["eval"], &precision[..]].concat(), "");
    assert_eq!(
        run.output,
        "P = 5, Q = 6\nF = decimal_precision\nerror: domain_error(flag_value,decimal_precision+0)\n"
    );
    assert!(run.errors.contains("its values are 1 to 10000"), "{run:?}");
    assert!(output(&["flags", "--iso"]).contains("round_ties = toward_positive"));
}

#[test]
fn functions_and_listings_show_the_opcodes() {
    assert!(
        output(&["functions"]).lines().any(|line| line.split_whitespace().eq(["div/2", "FDIV"]))
    );
    assert_eq!(output(&["disasm", "X div Y"]), "   0  LOAD    X\n   1  LOAD    Y\n   2  FDIV\n");
    assert!(output(&["--help"]).contains("wamalu eval '0d5.00 rem 2'"));
}

#[test]
fn bench_runs_the_recurrence_once_through() {
    for mode in MODES {
        let printed =
            output(&["bench", "S * 10 - I", "--init", "-1", "--steps", "3", "--mode", mode]);
        assert!(printed.starts_with("result: -1321\ntime: "), "{printed}");
        let run =
            wamalu(&["bench", "S // (I - 2)", "--init=1", "--steps", "3", "--mode", mode], "");
        assert_eq!((run.status, &*run.output), (1, "error: evaluation_error(zero_divisor)\n"));
    }
}

#[test]
fn bad_usage_is_status_2_with_its_cause() {
    let cases: [(&[&str], _); 7] = [
        (&["eval"], "GOAL"),
        (&["eval", "1", "--colour"], "--colour"),
        (&["eval", "1", "--flag", "round_ties=up"], "away_from_zero and toward_positive"),
        (&["eval", "1", "--flag", "integer_rounding_function=down"], "permission_error"),
        (&["eval", "1", "--let", "x=1"], "capital letter"),
        (&["eval", "1", "--let", "X=1//0"], "division by zero"),
        (&["run", "no-such-file"], "cannot read no-such-file"),
    ];
    for (arguments, cause) in cases {
        let run = wamalu(arguments, "");
        assert!(run.status == 2 && run.output.is_empty() && run.errors.contains(cause), "{run:?}");
    }
}
