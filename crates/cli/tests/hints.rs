//! Advice is given where following it mends the goal, and nowhere else.

#[path = "support/command.rs"]
mod command;

use command::{MODES, wamalu};

/// Each row is some advice, goals that get it, and goals that must not.
#[track_caller]
fn assert_advice(options: &[&str], rows: &[(&str, &[&str], &[&str])]) {
    for &(advice, apt, inapt) in rows {
        for goal in apt.iter().chain(inapt) {
            let run = wamalu(&[&["eval", goal], options].concat(), "");
            assert!(run.status == 1, "{advice}: {run:?}");
            assert!(run.errors.contains(advice) == apt.contains(goal), "{advice}: {run:?}");
        }
    }
}

#[test]
fn marks_between_digits_are_explained() {
    assert_advice(
        &[],
        &[
            (
                "1.5, not 1,5",
                &["1,5", "X is 1,5 + 2,5", "sqrt(2,25)", "max(1,5, 2)"],
                &["X is 5, write(X)", "max(1,2,3)", "1,000,000", "1, 5", "(a,b) * 2", "foo(1,5)"],
            ),
            (
                "1_000_000",
                &["1 000 000", "1,000,000 + 1", "12\u{202f}345", "1'000'000"],
                &["1 2", "1,5", "1 0000", "max(1,200,300)"],
            ),
            ("write 0.5", &[".5", "1+.5"], &["1.000.000", "1.2.3"]),
            ("as in 5.0", &["5. + 1"], &["1. 2", "X. Y"]),
        ],
    );
}

#[test]
fn other_languages_names_get_ours() {
    assert_advice(
        &[],
        &[
            ("write `X ^ Y`", &["pow(2, 3)", "Pow(2, 3)", "pow(2, 3) + ln(2)"], &["pow(2)", "pow"]),
            ("write `X ** Y`", &["pow(2, -1)"], &["pow(2, 3)"]),
            ("write `ceiling`", &["ceil(2.5)", "X is ceil(ln(9))"], &["ceil(a)"]),
            ("write `truncate`", &["trunc(2.5)"], &["trunc"]),
            ("write `log`", &["ln(2)"], &["ln(0)"]),
            ("write `sqrt`", &["Sqrt(4)", "SQRT(4)"], &["Sqrt(4, 5, 6)", "Foo(4)"]),
            ("write `pi`", &["2 * Pi", "PI", "π"], &["Price"]),
            ("with `is` or --let", &["X + 1", "E"], &["Pi", "_ + 1"]),
        ],
    );
}

#[test]
fn other_languages_operators_get_ours() {
    assert_advice(
        &[],
        &[
            ("write `=\\=`", &["1 != 2", "1 \\= 2", "1 <> 2, 3 <= 4"], &["5!", "5! + 1", "1 !="]),
            ("no factorial", &["5!"], &["1 != 2"]),
            (
                "write `*`",
                &["2(3)", "(1)(2)", "2 x 3", "X = 2, Y is X(3)"],
                &["Sqrt(4)", "sqrt (4)", "2 x"],
            ),
            ("no space", &["sqrt (4)"], &["Sqrt(4)", "2 (3)"]),
            ("write `/`", &["6 : 3", "6 ÷ 3"], &["lists:sum(X)"]),
            ("write `=:=`", &["1 == 1"], &["a == a"]),
            ("write `is`", &["X = 1 + 2", "X := 3"], &["X = a + b"]),
        ],
    );
}

#[test]
fn a_flag_that_would_mend_the_goal_is_named() {
    let apt = ["floor(2.5) >> 1", "X is round(2.5), Y is gcd(X, 6)"];
    assert_advice(&[], &[("rounding_result=integer", &apt, &["2.5 >> 1", "floor(2.5) >> 1.5"])]);
    assert_advice(&["--iso"], &[("division_operands=number", &["5.0 mod 2"], &["5.0 mod 0"])]);
}

#[test]
fn a_function_of_another_dialect_names_it() {
    let apt = ["powm(2, 3, 5)", "X is 1 + getbit(5, 2)"];
    assert_advice(&["--dialect=scryer"], &[("--dialect swi", &apt, &["foo(1)", "powm(2, 3)"])]);
    assert_advice(&["--dialect=swi"], &[("--dialect default", &["decimal(1)"], &["decimal(a)"])]);
}

#[test]
fn trying_a_hint_changes_no_flag() {
    let goals = ["X is ln(1), set_prolog_flag(rounding_result, integer)", "floor(2.5) >> 1"];
    let run = wamalu(&["eval", goals[0], goals[1], "floor(2.5)"], "");
    assert!(run.errors.contains("write `log`") && run.output.ends_with("\n2.0\n"), "{run:?}");
}

#[test]
fn a_bad_option_gets_its_own_cause() {
    for (option, advice, inapt) in [
        ("--let=X=3,Y=4", "its own --let", "1,5"),
        ("--let=X=3,5", "1.5, not 1,5", "its own"),
        ("--flag=round_ties=toward_positive,float_remainder=exact", "its own --flag", "1,5"),
        ("--max-bits=0", "from 1 to 2147483648", "18446744073709551615"),
        ("--max-stack=lots", "such as 65536", "18446744073709551615"),
    ] {
        let run = wamalu(&["eval", "1", option], "");
        assert!(
            run.status == 2 && run.errors.contains(advice) && !run.errors.contains(inapt),
            "{run:?}"
        );
    }
}

#[test]
fn a_decimal_comma_that_reads_as_places_warns() {
    let run = wamalu(&["eval", "round(2,5)"], "");
    assert!(run.output == "2\n" && run.errors.contains("1.5, not 1,5"), "{run:?}");
    assert_eq!(wamalu(&["eval", "round(2, 5)", "round(2.5,1)", "round(25,-1)"], "").errors, "");
}

#[test]
fn unifying_two_formulas_of_one_value_warns() {
    let run = wamalu(&["eval", "1 + 2 = 3"], "");
    assert!(run.status == 0 && run.output == "false\n" && run.errors.contains("`=:=`"), "{run:?}");
    assert_eq!(wamalu(&["eval", "1 + 2 = 4", "1 = 1.0", "f(1) = 1"], "").errors, "");
}

#[test]
fn a_remainder_outside_its_range_warns() {
    for mode in MODES {
        for goal in [
            "1.0e17 mod 11.0",
            "1.7 mod 0.1",
            "1.7 rem 0.1",
            "0f1.0e9 mod 7",
            "X is 10 ^ 17 / 1, Y is 1 + X mod 11",
            "E = F mod 11, E > 0",
        ] {
            let arguments = ["eval", goal, "--mode", mode, "--let", "F=1.0e17"];
            let run = wamalu(&arguments, "");
            assert!(
                run.status == 0 && run.errors.contains("float_remainder=exact it is"),
                "{run:?}"
            );
            assert_eq!(
                wamalu(&[&arguments[..], &["--flag=float_remainder=exact"]].concat(), "").errors,
                ""
            );
        }
    }
    assert_eq!(wamalu(&["eval", "1.0e17 mod 11.0"], "").output, "16.0\n");
    let run = wamalu(&["eval", "1 + 1.5 mod 0"], "");
    assert!(run.errors.contains("column 9: division by zero"), "{run:?}");
    let within =
        ["eval", "5.5 mod -2", "-5.5 rem 2", "4.0 mod 2", "7 mod 2", "1 > 2, 1.7 mod 0.1 > 0"];
    assert_eq!(wamalu(&within, "").errors, "");
}

#[test]
fn a_power_that_loses_digits_as_a_float_warns() {
    let errors = |value: &str, goal| {
        wamalu(&["eval", &format!("--flag=decimal_functions={value}"), goal], "").errors
    };
    let warning = errors("decimal", "0d1.05 ** 0d3.0");
    assert!(warning.contains("decimal_functions=all it is 0d1.157625"), "{warning}");
    assert_eq!(errors("all", "0d1.05 ** 0d3.0"), "");
    assert_eq!(errors("decimal", "0d1.5 ** 2 + 0d1.05 ^ 3 + 1.05 ** 3 + 0d2 ** 0d0.5"), "");
}
