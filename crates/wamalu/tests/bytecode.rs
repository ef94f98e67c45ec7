//! What the compiler emits and which path runs it, so that a lost optimisation fails a test.

use wamalu::text::{CompiledQuery, Query};
use wamalu::{Flags, Numbers, Unit};
use wamalu_vm::inspect::Path;

fn instructions(goal: &str) -> String {
    let query: Query = goal.parse().unwrap();
    let names: Vec<_> = query.tree().variables().iter().map(String::as_str).collect();
    let listing = query.compile(&mut Unit::default()).listing(&names).to_string();
    let words = |line: &str| line.split_whitespace().skip(1).collect::<Vec<_>>().join(" ");
    listing.lines().map(words).collect::<Vec<_>>().join("; ")
}

#[test]
fn goals_compile_to_stack_code() {
    assert_eq!(instructions("X div Y"), "LOAD X; LOAD Y; FDIV");
    assert_eq!(
        instructions("X > 0, Y is round(X), 1 is Y mod 2"),
        "LOAD X; CONST 0; GT; LOAD X; ROUND; UNIFY Y; RECALL Y; CONST 2; MOD; CONST 1; MATCH"
    );
}

#[test]
fn constants_fold_but_errors_and_huge_numbers_wait() {
    assert_eq!(instructions("X * (2 ^ 64 - 1)"), "LOAD X; CONST 18446744073709551615; MUL");
    assert_eq!(instructions("1 // (2 - 2)"), "CONST 1; CONST 0; IDIV");
    assert_eq!(instructions("1 << 1000000"), "CONST 1; CONST 1000000; SHL");
    assert_eq!(instructions("1 + foo(X) + 2"), "CONST 1; RAISE type_error(evaluable,foo/1)");
}

/// The first path that answers, given values for the first variables.
fn path(flags: Flags, goal: &str, inputs: &[&str]) -> Path {
    let unit = &mut Unit::new(flags);
    let code = goal.parse::<Query>().unwrap().compile(unit);
    let mut registers: Vec<_> =
        inputs.iter().map(|text| text.parse().ok()).chain([None, None]).collect();
    let answers = |path: &Path| match &code {
        CompiledQuery::Expression(code) => {
            path.run_expression(unit, code, &mut Numbers, &registers).is_some()
        }
        CompiledQuery::Goals(code) => path.run(unit, code, &mut Numbers, &mut registers).is_some(),
    };
    Path::ALL.into_iter().find(answers).unwrap()
}

#[test]
fn small_numbers_of_every_kind_run_as_typed_code() {
    for (goal, inputs) in [
        ("X > Y, Z is X div Y + X rem 7, W is max(Z, abs(Y)) << 3 xor X >> 1", ["9", "-4"]),
        ("gcd(X, Y) + lcm(X, Y) + X ^ Y + msb(X) + popcount(\\ -Y) + sign(X)", ["6", "4"]),
        ("round(X * 0.37) + floor(Y / 3) + X mod 0.3 + sin(X) ** 2", ["2.5", "7"]),
        ("X * Y + float_fractional_part(X)", ["0f2.5", "7"]),
        ("round((X * 0d1.0425 + Y) * 100) mod 0d1000.00 + X // 3", ["0d10.00", "7"]),
    ] {
        assert_eq!(path(Flags::DEFAULT, goal, &inputs), Path::Narrow, "{goal}");
    }
    assert_eq!(path(Flags::ISO, "ceiling(X) mod truncate(X * -1.5)", &["2.5"]), Path::Narrow);
}

#[test]
fn overflow_moves_to_the_next_path() {
    let max = "9223372036854775807";
    assert_eq!(path(Flags::ISO, "X * X mod 1000003", &[max]), Path::Wide);
    assert_eq!(path(Flags::ISO, "(X * 5 + 1) mod 2^64", &["18446744073709551615"]), Path::Wide);
    assert_eq!(path(Flags::ISO, "X * X * X", &[max]), Path::General);
    assert_eq!(path(Flags::ISO, "X << 5000", &[max]), Path::General);
    assert_eq!(path(Flags::ISO, "1 // X", &["0"]), Path::General);
}
