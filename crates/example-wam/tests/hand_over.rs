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
    upto(L, H, L) :- L =< H.
    upto(L, H, X) :- L < H, M is L + 1, upto(M, H, X).
    share(D, X) :- upto(-2, 2, D), X is 12 // D.
    power(1).
    power(P) :- power(Q), P is Q << 40.
    either(X, Y) :- ( Y = X ; Y is -X ).
    doubled([], []).
    doubled([X|Xs], [[X, Y]|Ys]) :- Y is 2 * X, doubled(Xs, Ys).
    joined([], L, L).
    joined([X|Xs], L, [X|Ys]) :- joined(Xs, L, Ys).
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
        "upto(1, 3, X), upto(X, 3, Y), write(X - Y), fail",
        "upto(1, 9, X), X > 3, !, write(X), fail",
        "( upto(1, 9, X), X > 3 -> write(X) ; write(none) ), fail",
        "\\+ upto(1, 3, _)",
        "upto(1, 3, 2), write(yes), fail",
        "T = f(X, Y), share(X, Y), write(T), fail",
        "catch(share(_, X), error(Formal, _), X = Formal), write(X), fail",
        "catch((upto(1, 9, X), X > 2, throw(X)), Ball, write(Ball)), fail",
        "power(P), write(P), P > 1 << 100, !",
        "either(0d1.5, Y), either(Y, Z), write(Z), fail",
        "doubled([1, 2.5, 0d1.50], L), write(L)",
        "doubled([1, a], _)",
        "doubled([1, []], _)",
        "doubled([1|T], L), !, write(T - L)",
        "doubled([1, 2], [[_, A]|_]), write(A)",
        "joined(A, B, [1, [2], 3]), write(A - B), fail",
        "joined([1], 2, L), write(L)",
        "joined([1], T, L), T = [x], write(L)",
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
fn a_predicate_with_several_answers_is_handed_over() {
    let program = "count(0).  count(N) :- N > 0, one(K), M is N - K, count(M).  one(1).
        counted(X) :- ( X = 1 ; X = 2 ), count(200000).";
    let [on, off] = [true, false].map(|hands_over| {
        let mut engine = loaded(program);
        engine.set_hand_over(hands_over);
        counting::measure(|| attempt(&mut engine, "counted(X), X > 1").unwrap()).1.peak_bytes
    });
    assert!(on * 5 < off, "{on} bytes against {off}");
}

#[test]
fn a_cut_or_an_exception_drops_a_pending_call() {
    for ending in ["( upto(1, 9, _) -> true )", "catch((upto(1, 9, _), throw(ball)), ball, true)"] {
        let [few, many] = [10, 10_000].map(|rounds| {
            let (mut engine, goal) =
                (loaded(PROGRAM), format!("upto(1, {rounds}, N), {ending}, N = {rounds}"));
            counting::measure(|| attempt(&mut engine, &goal).unwrap()).1.peak_bytes
        });
        assert!(many < few + 1000, "{ending}: {few} bytes grew to {many}");
    }
}

#[test]
fn the_soft_cut_is_refused_since_only_the_unit_has_it() {
    let problem = loaded("").consult("p(X) :- ( X = 1 *-> true ; X = 2 ).").unwrap_err();
    assert!(problem.to_string().contains("soft cut"), "{problem}");
}

#[test]
fn a_recursion_past_the_units_limit_is_run_again_and_offered_only_once() {
    let mut unit = wamalu::Unit::default();
    unit.set_limits(unit.limits().with_max_stack(1 << 16));
    let mut engine = example_wam::Engine::new(unit);
    engine.consult("deep(0, 0) :- !.  deep(N, R) :- M is N - 1, deep(M, S), R is S + 1.").unwrap();
    assert_eq!(attempt(&mut engine, "deep(20000, R), write(R)").unwrap(), "20000");
    assert_eq!(attempt(&mut engine, "deep(9, R), write(R)").unwrap(), "9");
    let [status] = &engine.report()[..] else { panic!("there is one predicate") };
    assert_eq!((status.calls, status.declined), (2, 1));
}

#[test]
fn a_predicate_on_lists_runs_in_the_unit_unless_copying_them_does_not_pay() {
    let mut engine = loaded(
        "down(0, []) :- !.  down(N, [N|Ns]) :- M is N - 1, down(M, Ns).
         first([X|_], X).
         peek(0, _) :- !.  peek(N, L) :- first(L, X), a = a, M is N - X // X, peek(M, L).",
    );
    attempt(&mut engine, "down(20000, L), peek(20000, L)").unwrap();
    let calls = |name: &str| engine.report().into_iter().find(|it| it.name == name).unwrap().calls;
    assert_eq!(calls("down"), 1);
    assert!((1..20).contains(&calls("first")), "{}", calls("first"));
}
