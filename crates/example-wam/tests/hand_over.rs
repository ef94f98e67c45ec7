//! A program cannot tell whether its predicates were handed to the unit, except by what it saves.

#[path = "../../wamalu/tests/support/counting.rs"]
mod counting;
#[path = "support/engine.rs"]
mod engine;

use engine::{attempt, loaded};

const PROGRAM: &str = "
    fact(0, 1).
    fact(N, F) :- N > 0, M is N - 1, fact(M, G), F is N * G.
    divide(N, D, Q, R) :- Q is N // D, R is N rem D.
    copy(X, Y) :- Y is X.
    late(X, Y) :- Y is 1, X > 0, Y is foo + 1.
    never(X) :- X > 0, false.
    digit(0).  digit(1).
    noisy(X, Y) :- write(X), Y is X + 1.
    lost(X) :- missing(X).
    signum(X, S) :- ( X < 0 -> S = -1 ; \\+ X > 0 -> S = 0 ; S = 1 ).
";

#[test]
fn answers_failures_and_errors_are_the_same_either_way() {
    let (mut on, mut off) = (loaded(PROGRAM), loaded(PROGRAM));
    off.set_hand_over(false);
    for goal in [
        "fact(30, F), write(F)",
        "fact(5, 120), \\+ fact(5, 121), \\+ fact(0.0, _), write(yes)",
        "fact(2 + 1, F), write(F)",
        "fact(-1, _)",
        "fact(3, F), write(f(F, _))",
        "divide(7, 2, Q, R), write(Q - R)",
        "divide(8, 3, X, X), write(X)",
        "divide(7, 2, X, X)",
        "divide(7, 0, _, _)",
        "divide(0d7.50, 2, Q, R), write(Q - R)",
        "catch(divide(_, 1, _, _), Ball, write(Ball))",
        "copy(X, X)",
        "copy(a, _)",
        "late(1, _)",
        "never(1)",
        "digit(D), write(D), fail",
        "noisy(1, Y), write(Y)",
        "lost(1)",
        "digit(D), call(signum(D, S)), write(S), fail",
    ] {
        let [on, off] = [&mut on, &mut off].map(|engine| {
            let mut output = Vec::new();
            let outcome = engine.solve(goal, &mut output).map_err(|it| it.to_string());
            (outcome, String::from_utf8(output).unwrap())
        });
        assert_eq!(on, off, "{goal}");
    }
}

#[test]
fn a_new_clause_reaches_code_that_was_already_compiled() {
    let mut engine = loaded("outer(X, Y) :- inner(X, Y).  inner(0, 1).");
    assert!(attempt(&mut engine, "outer(1, _)").is_err());
    engine.consult("inner(1, 2).").unwrap();
    assert_eq!(attempt(&mut engine, "outer(1, Y), write(Y)").unwrap(), "2");
}

#[test]
fn a_predicate_that_is_handed_over_leaves_nothing_on_the_heap() {
    let [on, off] = [true, false].map(|hands_over| {
        let mut engine =
            loaded("count(0) :- !.  count(N) :- one(K), M is N - K, count(M).  one(1).");
        engine.set_hand_over(hands_over);
        counting::measure(|| attempt(&mut engine, "count(200000)").unwrap()).1.peak_bytes
    });
    assert!(on * 10 < off, "{on} bytes against {off}");
}

#[test]
fn a_runaway_recursion_in_the_unit_is_the_error_that_the_machine_raises() {
    let mut unit = wamalu::Unit::default();
    unit.set_limits(unit.limits().with_max_stack(1 << 16));
    let mut engine = example_wam::Engine::new(unit);
    engine.consult("deep(N, R) :- deep(N, S), R is S + 1.").unwrap();
    let caught = attempt(&mut engine, "catch(deep(1, _), error(Formal, _), write(Formal))");
    assert_eq!(caught.unwrap(), "resource_error(memory)");
}
