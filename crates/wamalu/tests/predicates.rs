//! Whole predicates: what is accepted, what it answers, and how it runs.

#[path = "support/counting.rs"]
mod counting;
#[path = "support/heap.rs"]
mod heap;
#[path = "support/units.rs"]
mod units;
#[path = "support/watcher.rs"]
mod watcher;

use std::time::{Duration, Instant};

use counting::measure;
use units::{on_a_stack_of, units};
use wamalu::{
    Database, Error, ErrorKind, Flags, Limits, Mode, Number, Numbers, Outcome, Predicate, Reason,
    Refusal, Unit, text,
};
use wamalu_vm::inspect::{Path, program_of};
use watcher::Watcher;

const CLAUSES: &str = include_str!("predicates/predicates.pl");

/// A goal is a name and its arguments, of which `_` is an output.
fn compile(
    unit: &mut Unit,
    clauses: &str,
    goal: &str,
) -> Result<(Predicate, Vec<Option<Number>>), Refusal> {
    let mut database = Database::new();
    text::add_clauses(unit, &mut database, clauses).unwrap();
    let mut words = goal.split(' ');
    let name = words.next().unwrap();
    let arguments: Vec<Option<Number>> = words.map(|word| word.parse().ok()).collect();
    let modes: Vec<_> =
        arguments.iter().map(|it| if it.is_some() { Mode::In } else { Mode::Out }).collect();
    Ok((unit.compile_predicate(&database, name, &modes)?, arguments))
}

fn line<T>(
    answer: Result<bool, Error<T>>,
    predicate: &Predicate,
    arguments: &[Option<Number>],
) -> String {
    let outputs = predicate.modes().iter().zip(arguments).filter(|it| *it.0 == Mode::Out);
    match answer {
        Ok(true) => {
            outputs.fold("true".to_owned(), |line, it| format!("{line} {}", it.1.as_ref().unwrap()))
        }
        Ok(false) => "false".to_owned(),
        Err(error) => error.to_string(),
    }
}

fn call(unit: &mut Unit, clauses: &str, goal: &str) -> String {
    let (predicate, mut arguments) = compile(unit, clauses, goal).unwrap();
    let answer = unit.call(&predicate, &mut Numbers, &mut arguments).map(|it| it == Outcome::True);
    line(answer, &predicate, &arguments)
}

/// On every back end, and in the general loop alone.
#[track_caller]
fn assert_answers(clauses: &str, goals: &[(&str, &str)]) {
    for &(goal, expected) in goals {
        for unit in &mut units() {
            let (predicate, arguments) = compile(unit, clauses, goal).unwrap();
            // A later call finds its code made, and enters it by a shorter way.
            for mut arguments in [arguments.clone(), arguments] {
                let answer = unit.call(&predicate, &mut Numbers, &mut arguments);
                let line = line(answer.map(|it| it == Outcome::True), &predicate, &arguments);
                assert_eq!(line, expected, "{goal} on {:?}", unit.backend());
            }
        }
        let unit = &mut Unit::default();
        let (predicate, mut arguments) = compile(unit, clauses, goal).unwrap();
        let answer =
            Path::General.run(unit, program_of(&predicate), &mut Numbers, &mut arguments).unwrap();
        assert_eq!(line(answer, &predicate, &arguments), expected, "{goal} in the general loop");
    }
}

#[track_caller]
fn assert_refused(clauses: &str, goal: &str, clause: Option<usize>, reason: Reason) {
    let refusal = compile(&mut Unit::default(), clauses, goal).unwrap_err();
    assert_eq!((refusal.clause(), refusal.reason()), (clause, &reason), "{clauses}");
}

#[test]
fn heads_unify_and_cuts_commit_as_in_prolog() {
    assert_answers(
        CLAUSES,
        &[
            ("steps 27 0 _", "true 111"),
            ("steps _ 0 _", "true 1 0"),
            ("zero 0.0", "false"),
            ("careless 3 1 _", "true 3"),
            ("careless 3 1 1", "true"),
            ("larger 0d1.0 1 _", "true 0d1.0"),
            ("even _", "true 0"),
            ("odd _", "instantiation_error"),
            ("harmonic 3 0 _", "evaluation_error(zero_divisor)"),
        ],
    );
}

#[test]
fn a_clause_that_ends_in_fail_leaves_the_call_to_the_next() {
    let clauses = "
        p(_, 1) :- fail.
        p(N, 2) :- 1 // N > 0, fail.
        p(_, 3).";
    assert_answers(clauses, &[("p 1 _", "true 3"), ("p 0 _", "evaluation_error(zero_divisor)")]);
}

#[test]
fn control_constructs_nest() {
    let clauses = "
        odd(N) :- N mod 2 =:= 1.
        p(N, R) :- ( odd(N), !, N > 5 -> R = 1 ; \\+ \\+ N = 2 -> R = 2 ; \\+ odd(N) -> R = 3 ).
        q(N, R) :- ( N > 0 -> X = 1 ; true ), ( N > 1 -> X = 1, R = X ; X = 7, R is X + 1 ).
        r(N, R) :- ( N > 0 -> !, N > 5, R = 1 ; fail ).
        r(_, 0).
        same(X, X).
        s(R) :- same(A, A), same(3, A), R = A.
        t(X, R) :- R is X + foo.";
    assert_answers(
        clauses,
        &[
            ("p 7 _", "true 1"),
            ("p 2 _", "true 2"),
            ("p 4 _", "true 3"),
            ("p 3 _", "false"),
            ("q 0 _", "true 8"),
            ("q 1 _", "false"),
            ("q 2 _", "true 1"),
            ("r 0 _", "true 0"),
            ("r 1 _", "false"),
            ("t 1 _", "type_error(evaluable,foo/0)"),
        ],
    );
    assert_refused(clauses, "s _", Some(0), Reason::LeavesOutputFree);
}

#[test]
fn a_number_may_change_its_size_or_its_kind_at_any_depth() {
    let clauses = "
        sum(0, 0) :- !.
        sum(N, S) :- M is N - 1, sum(M, T), S is T + 1 / N.
        swell(0, X, X) :- !.
        swell(N, X, R) :- M is N - 1, Y is X * 1000, swell(M, Y, S), R is S // 1000 + 1.
        scale(0, X, X) :- !.
        scale(N, X, R) :- M is N - 1, Y is X * 0d1.0, scale(M, Y, R).
        found(N) :- X is N << 200, X < 0.
        seek(0, 0) :- !.
        seek(N, R) :- M is N - 1, ( found(N) -> R = N ; seek(M, S), R is S + 1 ).";
    assert_answers(
        clauses,
        &[
            ("sum 4 _", "true 2.083333333333333"),
            ("swell 30 7 _", "true 8"),
            ("scale 12 2 _", "true 0d2.000000000000"),
            ("seek 50 _", "true 50"),
        ],
    );
    assert_answers(
        CLAUSES,
        &[
            ("steps 9223372036854775807 0 _", "true 862"),
            ("fact 25 _", "true 15511210043330985984000000"),
        ],
    );
}

#[test]
fn a_loop_is_typed_again_once_its_numbers_fit() {
    let clauses = "p(0, X, X) :- !.  p(N, X, R) :- Y is X >> 8, M is N - 1, p(M, Y, R).";
    for unit in &mut units() {
        let (predicate, _) = compile(unit, clauses, "p 0 0 _").unwrap();
        // The general loop asks the host at each step.
        let host = &mut Watcher::default();
        let arguments =
            &mut [Some(100_000.into()), Some((wamalu::BigInt::from(1) << 300_u32).into()), None];
        assert_eq!(unit.call(&predicate, host, arguments), Ok(Outcome::True));
        assert!((20..100).contains(&host.polls), "{} polls", host.polls);
    }
}

#[test]
fn what_shuts_out_the_later_clauses_is_accepted() {
    for clauses in [
        "p(0, 0). p(1, 1). p(N, 2) :- N > 1.",
        "p(N, 2) :- N > 1. p(0, 0). p(1, 1).",
        "p(N, 0) :- N < 0. p(N, 1) :- 0 =< N, N < 10. p(N, 2) :- N >= 10.",
        "p(N, 0) :- N mod 2 =:= 0. p(N, 1) :- N mod 2 =:= 1.",
        "p(N, 0) :- M is N mod 3, M = 0. p(N, 1) :- N mod 3 > 0.",
        "p(0, 0). p(N, 1) :- N mod 2 =:= 0, N > 0.",
        "p(N, 0) :- N < 0. p(N, 1) :- N > 0.5.",
        "p(N, N). p(_, _) :- fail.",
        "p(N, 0) :- N > 0. p(N, 1) :- \\+ N > 0.",
        "p(N, R) :- q(R), N > 0. p(N, 1) :- N =< 0. q(1).",
        "p(N, R) :- ( N < 0, R = 0 ; N =:= 0, R = 1 ; N > 0, R = 2 ).",
    ] {
        compile(&mut Unit::default(), clauses, "p 1 _")
            .unwrap_or_else(|it| panic!("{clauses}: {it}"));
    }
}

#[test]
fn what_may_answer_twice_or_raise_on_backtracking_is_refused() {
    for clauses in [
        "p(_, 1). p(_, 2).",
        "p(N, 0) :- N =< 0. p(N, 1) :- N >= 0.",
        // 1.5 passes both, and a float32 both of the next.
        "p(N, 0) :- N < 2. p(N, 1) :- N > 1.",
        "p(N, 0) :- N =:= 100000000. p(N, 1) :- N =:= 100000001.",
        "p(N, 0) :- N > 0. p(N, 1) :- 1 // (N - 5) > 0, N =< 0.",
        "p(N, 0) :- ( N > 0 -> ! ; true ). p(_, 1).",
    ] {
        assert_refused(clauses, "p 1 _", Some(0), Reason::MayHaveTwoAnswers { later: 1 });
    }
}

#[test]
fn what_is_not_arithmetic_is_refused_with_its_clause() {
    let calls = |name: &str, arity| Reason::Calls { name: name.into(), arity };
    assert_refused("p(0) :- !. p(X) :- write(X).", "p 1", Some(1), calls("write", 1));
    assert_refused("p(X) :- q(X). q(0) :- !. q([_]).", "p 1", Some(1), Reason::NotANumber);
    assert_refused("p(X) :- X.", "p 1", Some(0), Reason::NotAGoal);
    assert_refused("p(X) :- ( X > 0 ; X < 5 ).", "p 1", Some(0), Reason::Disjunction);
    assert_refused("p(_).", "p _", Some(0), Reason::LeavesOutputFree);
    assert_refused("p(_).", "p 1 1", None, Reason::Undefined);
    let refusal =
        compile(&mut Unit::default(), "p(X) :- q(X). q(X) :- write(X).", "p 1").unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "clause 1 of q/1 calls write/1, which is not an arithmetic predicate"
    );
}

#[test]
fn arguments_that_do_not_fit_the_mode_are_left_to_the_engine() {
    let (unit, heap) = (&mut Unit::default(), &mut heap::Heap::new());
    let (fact, _) = compile(unit, CLAUSES, "fact 1 _").unwrap();
    let [three, sum, free] = ["3", "1 + 2", "X"].map(|text| heap.read(unit, text));
    for arguments in [&mut [sum, free][..], &mut [free, free], &mut [three, three], &mut [three]] {
        assert_eq!(unit.call(&fact, heap, arguments), Ok(Outcome::Unfit));
    }
    assert_eq!(unit.call(&fact, heap, &mut [three, free]), Ok(Outcome::True));
    assert_eq!(heap.value('X').unwrap(), "6");
}

/// Last calls that swap, drop and pass on their outputs.
const LOOPS: &str = "
    count(0, S, S) :- !.
    count(N, S0, S) :- S1 is S0 + N, M is N - 1, count(M, S1, S).
    swap(0, 1, 2).
    swap(N, A, B) :- N > 0, M is N - 1, swap(M, B, A).
    pass(0, 0, 9).
    pass(N, N, R) :- N > 0, M is N - 1, pass(M, _, R).
    idle :- idle.
    forever(N) :- M is 1 - N, forever(M).
    churn(X) :- Y is (X * X + 1) mod (1 << 300), churn(Y).";

fn assert_constant_memory(goal: &str, expected: &str) {
    for unit in &mut units() {
        let (predicate, mut arguments) = compile(unit, LOOPS, goal).unwrap();
        let (answer, usage) = measure(|| unit.call(&predicate, &mut Numbers, &mut arguments));
        assert_eq!(line(answer.map(|it| it == Outcome::True), &predicate, &arguments), expected);
        assert!(usage.peak_bytes < 1 << 20, "{goal} took {} bytes", usage.peak_bytes);
    }
}

#[test]
fn every_last_call_is_a_jump() {
    assert_constant_memory("count 300000 0 _", "true 45000150000");
    assert_constant_memory("swap 300001 _ _", "true 2 1");
    assert_constant_memory("pass 300000 _ _", "true 300000 9");
}

#[test]
#[ignore = "slow unless optimised"]
fn a_billion_steps_take_constant_memory_when_optimised() {
    assert_constant_memory("count 1000000000 0 _", "true 500000000500000000");
}

#[test]
fn recursion_a_million_deep_needs_no_stack_of_the_hosts() {
    let deep = || assert_answers(CLAUSES, &[("depth 1000000 _", "true 1000000")]);
    on_a_stack_of(256 << 10, deep);
}

#[test]
fn runaway_recursion_is_a_resource_error_and_frees_its_stack() {
    for unit in &mut units() {
        unit.set_limits(Limits::DEFAULT.with_max_stack(1 << 20));
        for goal in ["runaway 0 _", "runaway 1000000000000000000000000000000000000000000 _"] {
            let (answer, usage) = measure(|| call(unit, CLAUSES, goal));
            assert_eq!(answer, "resource_error(stack)");
            assert!(
                usage.peak_bytes < 6 << 20 && usage.live_bytes < 1 << 19,
                "{} bytes",
                usage.peak_bytes
            );
        }
        assert_eq!(call(unit, CLAUSES, "depth 1000 _"), "true 1000");
    }
}

#[test]
fn an_endless_loop_stops_when_the_host_asks() {
    for unit in &mut units() {
        for goal in ["forever 0", "churn 3", "idle"] {
            let (predicate, mut arguments) = compile(unit, LOOPS, goal).unwrap();
            let host = &mut Watcher {
                deadline: Some(Instant::now() + Duration::from_millis(50)),
                ..Watcher::default()
            };
            assert_eq!(
                unit.call(&predicate, host, &mut arguments).unwrap_err().kind(),
                ErrorKind::Interrupted
            );
        }
    }
}

#[test]
fn a_predicate_may_call_the_hosts_functions() {
    let clauses = "p(0, X, X) :- !.  p(N, X, R) :- M is N - 1, p(M, X, S), R is twice(S) + 1.";
    for unit in &mut units() {
        unit.declare("twice", 1).unwrap();
        let (predicate, mut arguments) = compile(unit, clauses, "p 70 0 _").unwrap();
        let host = &mut Watcher::default();
        assert_eq!(unit.call(&predicate, host, &mut arguments), Ok(Outcome::True));
        assert_eq!(arguments[2], Some(((1_u128 << 70) - 1).into()));
    }
}

#[test]
fn large_predicates_compile_without_recursion() {
    let large = || {
        let table: String = (0..3000).map(|n| format!("p({n}, {}).\n", n * n)).collect();
        assert_answers(&table, &[("p 2999 _", "true 8994001"), ("p 3000 _", "false")]);
        let chain: String = (0..2000).map(|n| format!("( X =:= {n} -> R = {n} ; ")).collect();
        assert_answers(
            &format!("p(X, R) :- {chain} fail {}.", ")".repeat(2000)),
            &[("p 1999 _", "true 1999")],
        );
        let sum: String = (0..40)
            .map(|n| format!("( X >> {n} /\\ 1 =:= 1 -> S{} is S{n} + 1 ; S{0} = S{n} ), ", n + 1))
            .collect();
        assert_answers(
            &format!("p(X, R) :- S0 = 0, {sum} R = S40."),
            &[("p 1099511627774 _", "true 39")],
        );
    };
    on_a_stack_of(512 << 10, large);
}

#[test]
fn a_quotient_that_may_be_whole_takes_the_type_of_its_value() {
    let clauses = "
        steps(1, S, S) :- !.
        steps(N, S, R) :- ( N mod 2 =:= 0 -> M is N / 2 ; M is 3 * N + 1 ), T is S + 1, steps(M, T, R).
        halves(0, X, X) :- !.
        halves(N, X, R) :- Y is X / 2, M is N - 1, halves(M, Y, R).
        same(X, X).";
    for unit in &mut units() {
        *unit.flags_mut() = Flags::SWI;
        for (goal, expected) in [
            ("steps 27 0 _", "true 111"),
            ("halves 3 40 _", "true 5"),
            ("halves 5 40 _", "true 1.25"),
        ] {
            assert_eq!(call(unit, clauses, goal), expected);
        }
        let (same, _) = compile(unit, clauses, "same 0 0").unwrap();
        let zeros = &mut [0.0, -0.0].map(|it| Some(Number::from_f64(it)));
        assert_eq!(unit.call(&same, &mut Numbers, zeros), Ok(Outcome::False));
    }
}

#[test]
fn where_there_are_nans_unifying_does_not_shut_out_differing() {
    let (clauses, unit) = ("p(X, X, 1). p(X, Y, 2) :- X =\\= Y.", &mut Unit::default());
    assert!(compile(unit, clauses, "p 0 0 _").is_ok());
    unit.flags_mut().set("float_undefined", "nan").unwrap();
    assert_eq!(
        compile(unit, clauses, "p 0 0 _").unwrap_err().reason(),
        &Reason::MayHaveTwoAnswers { later: 1 }
    );
}

#[cfg(feature = "jit")]
#[test]
fn a_predicate_too_large_to_compile_soon_stays_with_the_interpreter() {
    let unit = &mut units().pop().unwrap();
    for (rows, is_native) in [(20, true), (600, false)] {
        let branches: String =
            (0..rows).map(|row| format!("X =:= {row} -> Y = {} ; ", row * row)).collect();
        let table = format!("square(X, Y) :- {branches} fail.");
        let (square, mut arguments) = compile(unit, &table, "square 19 _").unwrap();
        assert_eq!(unit.call(&square, &mut Numbers, &mut arguments), Ok(Outcome::True));
        assert_eq!((&arguments[1], square.has_native_code()), (&Some(361.into()), is_native));
    }
}

#[test]
fn a_clause_may_have_more_tests_than_a_path_has_room_for() {
    for (mut unit, count) in (250..258).flat_map(|it| units().into_iter().zip([it; 2])) {
        let tests: String = (1..=count).map(|bound| format!("X > -{bound}, ")).collect();
        let clauses = format!("p(0, 7) :- !. p(X, Y) :- {tests} Z is X - 1, p(Z, Y).");
        let (predicate, mut arguments) = compile(&mut unit, &clauses, "p 3 _").unwrap();
        assert_eq!(unit.call(&predicate, &mut Numbers, &mut arguments), Ok(Outcome::True));
        assert_eq!(arguments[1], Some(7.into()));
    }
}

#[test]
fn a_wide_head_does_not_crowd_out_a_proof() {
    let (any, same) = ("_, ".repeat(200), "Y, ".repeat(200));
    let clauses = format!("p(A, B, {any}1) :- A < B. p(X, X, {same}2).");
    assert_answers(&clauses, &[(&format!("p 1 2 {}_", "0 ".repeat(200)), "true 1")]);
}
