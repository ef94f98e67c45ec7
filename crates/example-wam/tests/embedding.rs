//! What the glue adds: error terms, kinds of number, and its own brevity.

#[path = "support/engine.rs"]
mod engine;

use std::fs;
use std::path::{Path, PathBuf};

use engine::output;

#[test]
fn an_arithmetic_error_is_an_iso_term() {
    for (goal, ball) in [
        ("_ is 1 // 0", "error(evaluation_error(zero_divisor), (//) / 2)"),
        ("_ is 1.0e308 * 10", "error(evaluation_error(float_overflow), (*) / 2)"),
        ("X = 0d1.50, _ is X << 1", "error(type_error(integer, 0d1.50), (<<) / 2)"),
        ("_ is msb(0)", "error(domain_error(not_less_than_one, 0), msb / 1)"),
        ("_ is 2 ^ 2 ^ 40", "error(resource_error(memory), (^) / 2)"),
        ("_ is _ + 1", "error(instantiation_error, none)"),
        ("X is X + 1", "error(instantiation_error, none)"),
        ("X = foo(1), X > 0", "error(type_error(evaluable, foo / 1), none)"),
        ("X = X + 1, _ is X", "error(representation_error(acyclic_term), none)"),
    ] {
        let program = format!("goal :- {goal}.");
        assert_eq!(output(&program, &format!("catch(goal, {ball}, write(caught))")), "caught");
    }
}

#[test]
fn goals_before_an_error_decide_whether_it_is_raised() {
    let program = "share(N, Each) :- N > 0, Each is 12 // N.  share(_, none).";
    assert_eq!(output(program, "share(0, A), share(4, B), write(A-B)"), "none-3");
}

#[test]
fn numbers_unify_only_with_the_same_kind_and_scale() {
    let program = "
        kind(1, integer).  kind(0f1.0, float32).  kind(1.0, float).
        kind(0d1.0, tenths).  kind(0d1.00, hundredths).
        show(E) :- X is E, kind(X, Kind), write(Kind), write(' '), fail.
        show(_).";
    let goal = "show(2 - 1), show(0f0.5 * 2), show(2 / 2), show(0d0.5 * 2), show(0d0.25 * 4)";
    assert_eq!(output(program, goal), "integer float32 float tenths hundredths ");
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

#[test]
fn the_glue_is_three_files_of_under_a_hundred_lines_each() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let glue = ["arithmetic.rs", "hand_over.rs", "host.rs"].map(|name| folder.join(name));
    assert!(glue.iter().all(|file| fs::read_to_string(file).unwrap().lines().count() < 100));

    let mut callers = sources(&folder);
    callers.retain(|path| {
        let source = fs::read_to_string(path).unwrap();
        let calls = [
            "Host",
            "unit.compile",
            "unit.run",
            "unit.evaluate",
            "unit.solve",
            "unit.apply",
            "unit.call",
            "unit.next_answer",
        ];
        calls.iter().any(|call| source.contains(call))
    });
    callers.sort();
    assert_eq!(callers, glue);
}
