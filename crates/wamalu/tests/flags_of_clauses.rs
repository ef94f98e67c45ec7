//! Clauses that are added under some flags and limits, and compiled under others.

#[path = "support/units.rs"]
mod units;

use units::{on_a_stack_of, units};
use wamalu::{Database, Flags, Limits, Mode, Numbers, Outcome, Unit, text};

const ORDERS: [&str; 2] = ["evaluation_order=left_to_right", "evaluation_order=right_to_left"];

/// The default flags, but for these assignments.
fn flags(assignments: &str) -> Flags {
    let mut flags = Flags::DEFAULT;
    for (name, value) in assignments.split(' ').filter_map(|it| it.split_once('=')) {
        flags.set(name, value).unwrap();
    }
    flags
}

fn database(flags: Flags, clauses: &str) -> Database {
    let mut database = Database::with_library();
    text::add_clauses(&Unit::new(flags), &mut database, clauses).unwrap();
    database
}

/// What `p(5, 3, R)` gives for R, as its only answer.
fn answer(unit: &mut Unit, database: &Database) -> String {
    let predicate = match unit.compile_predicate(database, "p", &[Mode::In, Mode::In, Mode::Out]) {
        Ok(predicate) => predicate,
        Err(refusal) => return format!("{:?}", refusal.reason()),
    };
    let mut arguments = [Some(5.into()), Some(3.into()), None];
    match unit.call(&predicate, &mut Numbers, &mut arguments) {
        Ok(Outcome::True) => arguments[2].take().unwrap().to_string(),
        Ok(outcome) => format!("{outcome:?}"),
        Err(error) => error.to_string(),
    }
}

#[track_caller]
fn assert_answer(added: &str, compiled: &str, body: &str, expected: &str) {
    let database = database(flags(added), &format!("p(A, B, R) :- {body}."));
    for unit in &mut units() {
        *unit.flags_mut() = flags(compiled);
        assert_eq!(answer(unit, &database), expected, "{body}, from {added} to {compiled}");
    }
}

#[test]
fn operands_keep_their_places_in_either_order() {
    for (body, expected) in [
        ("R is A - B", "2"),
        ("R is 7 - 2", "5"),
        ("R is (A - B) ^ (A * 4 // B - -(B - 4)) - (100 >> B)", "20"),
        ("R is powm(A - B, A, 10 - B)", "4"),
        ("A - B > B - A, A // B =:= 4 - B, \\+ A - 1 < B, R = 1", "1"),
        ("( A - B > 0, R = 1 ; A - B =< 0, R = 2 )", "1"),
        ("( 7 - 2 > 0, R = 1 ; 2 - 7 > 0, R = 2 )", "1"),
        ("R is roundtoward(1.0 / B, to_positive) - 0", "0.33333333333333337"),
        ("R is roundtoward(A - roundtoward(B - 1, to_zero), to_positive) - 1", "2"),
        ("aggregate_all(sum(A - X), between(1, B, X), R)", "9"),
        ("aggregate_all(max(X - A), between(1, B, X), R)", "-2"),
        ("aggregate_all(count, (between(1, A, X), X - B > 0), R)", "2"),
        ("plus(B, X, A), divmod(A, X, Q, _), succ(R, Q)", "1"),
        // Neither division is by zero, so the only error is the functor's.
        ("R is 0 // A + foo + 0 // B", "type_error(evaluable,foo/0)"),
        ("R is roundtoward(0 // A + foo + 0 // B, to_zero)", "type_error(evaluable,foo/0)"),
        ("0 // A > foo, R = 1", "type_error(evaluable,foo/0)"),
        ("A // 0 > foo, R = 1", "evaluation_error(zero_divisor)"),
    ] {
        for added in ORDERS {
            ORDERS.iter().for_each(|compiled| assert_answer(added, compiled, body, expected));
        }
    }
}

#[test]
fn the_order_at_compile_time_says_which_error_wins() {
    for added in ORDERS {
        assert_answer(added, ORDERS[0], "R is A // 0 + _", "evaluation_error(zero_divisor)");
        assert_answer(added, ORDERS[1], "R is A // 0 + _", "instantiation_error");
    }
}

#[test]
fn a_deep_expression_changes_its_order_without_recursion() {
    on_a_stack_of(512 << 10, || {
        let clause = format!("p(A, B, R) :- R is A{}.", " - B".repeat(20_000));
        let unit = &mut Unit::new(flags(ORDERS[1]));
        assert_eq!(answer(unit, &database(Flags::DEFAULT, &clause)), "-59995");
    });
}

#[test]
fn the_flags_at_compile_time_judge_a_number() {
    let (signed, infinite) = ("float_zero=signed", "float_overflow=infinity");
    assert_answer(signed, signed, "R = -0.0", "-0.0");
    assert_answer(signed, "", "R = -0.0", "0.0");
    assert_answer(signed, "", "R is copysign(2.0, -0.0)", "2.0");
    for added in ["", infinite] {
        assert_answer(added, infinite, "A < 1.0Inf, R = 1", "1");
        assert_answer(added, "", "A < 1.0Inf, R = 1", "evaluation_error(float_overflow)");
        assert_answer(added, infinite, "R = 1.0Inf", "1.0Inf");
        assert_answer(added, "", "R = 1.0Inf", "NotANumber");
    }
}

#[test]
fn a_zero_keeps_its_sign_until_it_is_compiled() {
    let (unit, mut database) = (&mut Unit::default(), Database::new());
    let signed = flags("float_zero=signed");
    for tree in text::Clauses::new_with("p(_, _, -0.0).", &signed, &Limits::DEFAULT) {
        let tree = &tree.unwrap();
        let host = &mut text::TreeHost::new(tree, unit);
        unit.add_clause(&mut database, host, &tree.root(), text::TreeHost::register_of).unwrap();
    }
    assert_eq!(answer(unit, &database), "0.0");
    assert_eq!(answer(&mut Unit::new(signed), &database), "-0.0");
}

#[test]
fn the_limit_at_compile_time_judges_a_number() {
    let unit = &mut Unit::default();
    unit.set_limits(Limits::DEFAULT.with_max_bits(8));
    for (clause, expected) in
        [("p(_, _, R) :- R is 1000.", "resource_error(memory)"), ("p(_, _, 1000).", "NotANumber")]
    {
        assert_eq!(answer(unit, &database(Flags::DEFAULT, clause)), expected);
    }
}

#[test]
fn what_follows_a_number_counts_where_the_flags_admit_that() {
    let body = "R is 1.0Inf + roundtoward(1.0 / 3, B)";
    assert_answer("", "float_overflow=infinity", body, "NotANumber");
}

#[test]
fn nothing_counts_after_a_number_that_is_an_error() {
    for unreached in ["any(Y), R is 1.0Inf + Y", "R is 1.0Inf + roundtoward(1.0 / 3, B)"] {
        for (guard, expected) in [("A > 0", "5"), ("A < 0", "evaluation_error(float_overflow)")] {
            let clauses = format!("any(_). p(A, B, R) :- ( {guard} -> R = A ; {unreached} ).");
            let answer = answer(&mut Unit::default(), &database(Flags::DEFAULT, &clauses));
            assert_eq!(answer, expected, "{clauses}");
        }
    }
}
