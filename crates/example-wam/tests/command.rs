//! The command: what goes to which stream, and the exit status.

use std::fs;
use std::path::Path;
use std::process::Command;

/// The status, standard output and standard error.
fn run(arguments: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_example-wam"));
    let output = command.current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[track_caller]
fn assert_stops(arguments: &[&str], status: i32, message: &str) {
    let (actual, output, errors) = run(arguments);
    assert_eq!((actual, &*output), (status, ""), "{errors}");
    assert!(errors.contains(message), "{errors}");
}

const TAK: &str = "programs/tak.pl";

#[test]
fn success_prints_only_what_the_program_writes() {
    assert_eq!(run(&[TAK, "tak(6, 4, 2, A), write(A)."]), (0, "3".into(), String::new()));
}

#[test]
fn native_code_changes_no_output() {
    let arguments = ["--jit", TAK, "tak(18, 12, 6, A), write(A)"];
    if cfg!(feature = "jit") {
        assert_eq!(run(&arguments), (0, "7".into(), String::new()));
    } else {
        assert_stops(&arguments, 2, "no native code");
    }
}

#[test]
fn keeping_every_predicate_changes_no_output() {
    let arguments = ["--no-hand-over", TAK, "tak(18, 12, 6, A), write(A)"];
    assert_eq!(run(&arguments), (0, "7".into(), String::new()));
}

#[test]
fn iso_chooses_the_flags() {
    let goal = "X is round(-3.5), write(X)";
    assert_eq!(run(&[TAK, goal]).1, "-4.0");
    assert_eq!(run(&["--iso", TAK, goal]).1, "-3");
}

#[test]
fn what_was_written_before_a_failure_is_kept() {
    let expected = (1, "so far".into(), "example-wam: the goal failed\n".into());
    assert_eq!(run(&[TAK, "write('so far'), fail"]), expected);
}

#[test]
fn a_goal_that_goes_wrong_is_reported() {
    assert_stops(&[TAK, "throw('my ball')"], 2, "uncaught exception: 'my ball'");
    assert_stops(&[TAK, "throw(_)"], 2, "instantiation_error");
    assert_stops(&[TAK, "_ is 1 mod 0"], 2, "error(evaluation_error(zero_divisor),(mod)/2)");
    assert_stops(&[TAK, "tak(1)"], 2, "existence_error(procedure,tak/1)");
    assert_stops(&[TAK, "main nl"], 2, "goal:1:6: syntax_error(operator_expected)");
    assert_stops(&[TAK, ""], 2, "syntax_error(unexpected_end)");
}

#[test]
fn a_faulty_program_is_reported_with_the_place() {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("faulty.pl");
    for (clause, message) in [
        ("p :- q r.", "faulty.pl:2:8: syntax_error(operator_expected)"),
        ("p :- ( q ; 1 ).", "faulty.pl:2:1: a number cannot be a goal"),
        ("X :- q.", "faulty.pl:2:1: a head must be an atom or a structure"),
        ("write(_).", "faulty.pl:2:1: write/1 is built in"),
        ("p, q.", "faulty.pl:2:1: ','/2 is built in"),
        (":- p.", "faulty.pl:2:1: directives and grammar rules are not supported"),
    ] {
        fs::write(&file, format!("fine.\n{clause}\n")).unwrap();
        assert_stops(&[file.to_str().unwrap(), "fine"], 2, message);
    }
}

#[test]
fn misuse_is_explained() {
    assert_stops(&[TAK], 2, "usage:");
    assert_stops(&["--fast", TAK, "main"], 2, "unknown option --fast");
    assert_stops(&["absent.pl", "main"], 2, "cannot read absent.pl");
    assert!(matches!(run(&["--help"]), (0, usage, _) if usage.starts_with("usage:")));
}
