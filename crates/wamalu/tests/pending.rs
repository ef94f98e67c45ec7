//! Calls that backtrack, as they run: what a pending call holds, what stops it, and that it keeps to
//! typed code.

#[path = "support/counting.rs"]
mod counting;
#[path = "support/units.rs"]
#[expect(dead_code, reason = "no test here needs a small stack")]
mod units;
#[path = "support/watcher.rs"]
mod watcher;

use std::panic::{AssertUnwindSafe, catch_unwind};

use counting::measure;
use units::units;
use wamalu::{
    Database, Error, ErrorKind, Flags, Generator, Limits, Mode, Outcome, Pending, Unit, text,
};
use watcher::Watcher;

/// `p(+,-)`.
fn compile(unit: &mut Unit, clauses: &str) -> Generator {
    let mut database = Database::with_library();
    text::add_clauses(unit, &mut database, clauses).unwrap();
    unit.compile_generator(&database, "p", &[Mode::In, Mode::Out]).unwrap()
}

fn next(
    unit: &mut Unit,
    call: &mut Pending,
    host: &mut Watcher,
    input: &str,
) -> Result<Option<String>, ErrorKind> {
    let mut arguments = [input.parse().ok(), None];
    let outcome = unit.next_answer(call, host, &mut arguments).map_err(|it: Error<_>| it.kind())?;
    let output = arguments[1].take().filter(|_| outcome == Outcome::True);
    Ok(output.map(|it| it.display(&Flags::SWI).to_string()))
}

const UPTO: &str = "p(X, X). p(X, Y) :- Z is X + 1, p(Z, Y).";

#[test]
fn pending_calls_share_a_unit_and_outlive_it() {
    for mut unit in units() {
        let (host, upto) = (&mut Watcher::default(), compile(&mut unit, UPTO));
        let (mut small, mut large) = (upto.start(), upto.start());
        drop(upto);
        for step in 0..4_u128 {
            let expected = [1 + step, (1 << 100) + step].map(|it| Ok(Some(it.to_string())));
            let one = next(&mut unit, &mut small, host, "1");
            let other = next(&mut unit, &mut large, host, &(1_u128 << 100).to_string());
            assert_eq!([one, other], expected);
            unit = unit.clone();
        }
    }
}

#[test]
fn a_pending_call_is_small_and_frees_all_when_dropped() {
    let (unit, host) = (&mut Unit::default(), &mut Watcher::default());
    let (upto, large) = (compile(unit, UPTO), "9".repeat(100));
    let mut suspend = || {
        let mut call = upto.start();
        next(unit, &mut call, host, &large).unwrap();
        call
    };
    drop(suspend());
    let (_call, usage) = measure(&mut suspend);
    assert!(usage.live_bytes < 1024, "{} bytes", usage.live_bytes);
    assert_eq!(measure(|| drop(suspend())).1.live_bytes, 0);
}

#[test]
fn an_answer_that_the_host_refuses_leaves_the_next() {
    for unit in &mut units() {
        let upto = compile(
            unit,
            "p(X, Y) :- q(X, Y). p(_, 0). q(X, Y) :- between(X, 2, Y). q(_, _) :- fail.",
        );
        // The second call enters its code directly.
        for refused in [1, 1, 2] {
            let host = &mut Watcher { refuses: Some(refused.into()), ..Watcher::default() };
            let (call, mut answers) = (&mut upto.start(), Vec::new());
            while !call.is_finished() {
                answers.push(next(unit, call, host, "1").unwrap());
            }
            let expected = [1, 2, 0].map(|it| (it != refused).then(|| it.to_string()));
            assert_eq!(answers, expected);
        }
    }
}

#[test]
fn an_endless_generator_can_be_interrupted_within_an_answer_and_between_two() {
    for unit in &mut units() {
        for clauses in [
            "p(X, Y) :- between(X, inf, Y), Y < 0.",
            "p(X, Y) :- q(X, Y), Y < 0. q(X, X). q(X, Y) :- Z is X + 1, q(Z, Y).",
            UPTO,
        ] {
            let call = &mut compile(unit, clauses).start();
            let host = &mut Watcher { stops_after: Some(9), ..Watcher::default() };
            let error = (0..20).find_map(|_| next(unit, call, host, "1").err());
            assert_eq!((error, call.is_finished()), (Some(ErrorKind::Interrupted), true));
            assert_eq!(next(unit, call, host, "1"), Ok(None));
        }
    }
}

#[test]
fn the_digits_in_frames_and_choice_points_count_toward_the_stack() {
    const LIMIT: u64 = 1 << 20;
    let frames = "p(X, R) :- Y is X * 3, p(Y, S), R is S + X.";
    let shared =
        "p(X, R) :- Y is X * 3, Z = Y, q(Y, Z, S), R is S + X. q(X, Y, R) :- p(X, S), R is S + Y.";
    let choices = "p(X, R) :- Y is X * 3, p(Y, R). p(X, X).";
    let one_for_each_answer = "p(X, X). p(X, R) :- Y is X * 3, p(Y, R). p(X, X).";
    for unit in &mut units() {
        unit.set_limits(Limits::DEFAULT.with_max_stack(LIMIT));
        for clauses in [frames, shared, choices, one_for_each_answer] {
            let generator = compile(unit, clauses);
            for input in ["1", "1r7", "0d1.5"] {
                let (error, usage) = measure(|| {
                    let (call, host) = (&mut generator.start(), &mut Watcher::default());
                    let mut run = || unit.next_answer(call, host, &mut [input.parse().ok(), None]);
                    (0..100_000).find_map(|_| run().err()).map(|error| error.kind())
                });
                assert_eq!(error, Some(ErrorKind::Stack), "{clauses} on {input}");
                assert!((usage.peak_bytes as u64) < 3 * LIMIT, "{} bytes", usage.peak_bytes);
            }
        }
    }
}

#[test]
fn digits_that_frames_share_or_have_let_go_are_not_counted_again() {
    let clauses = "
        p(N, R) :- X is 1 << 80000, down(N, X, R).
        down(0, _, 0) :- !.
        down(N, X, R) :- M is N - 1, T is X + N, T > 0, down(M, X, S), R is S + X mod 7.";
    for unit in &mut units() {
        unit.set_limits(Limits::DEFAULT.with_max_stack(1 << 20));
        let call = &mut compile(unit, clauses).start();
        assert_eq!(next(unit, call, &mut Watcher::default(), "1000"), Ok(Some("4000".into())));
    }
}

#[test]
fn a_call_may_leave_any_number_of_kinds_of_choice_point() {
    for (clauses, inputs) in [(30, 8), (32, 8), (60, 4), (16, 16), (100, 1)] {
        let names: Vec<_> = (0..inputs).map(|it| format!("V{it}")).collect();
        let (head, sum) = (names.join(", "), names.join(" + "));
        let mut text: String = (0..clauses)
            .map(|it| format!("g({head}, X) :- V0 > -{it}, X is {sum} + {it}. "))
            .collect();
        text +=
            &format!("p(N, X) :- g({}X), X >= {inputs} * N + {clauses} - 1.", "N, ".repeat(inputs));
        for unit in &mut units() {
            let call = &mut compile(unit, &text).start();
            let host = &mut Watcher { stops_after: Some(10_000), ..Watcher::default() };
            assert_eq!(next(unit, call, host, "1"), Ok(Some((inputs + clauses - 1).to_string())));
        }
    }
}

#[test]
fn a_unit_is_sound_after_its_host_has_panicked() {
    for unit in &mut units() {
        for input in ["1".to_owned(), "9".repeat(50)] {
            let (call, host) = (
                &mut compile(unit, UPTO).start(),
                &mut Watcher { panics: true, ..Watcher::default() },
            );
            assert!(catch_unwind(AssertUnwindSafe(|| next(unit, call, host, &input))).is_err());
            for (clause, expected) in [("p(X, X) :- X < 0.", None), ("p(X, X).", Some(&input))] {
                let call = &mut compile(unit, clause).start();
                assert_eq!(
                    next(unit, call, &mut Watcher::default(), &input),
                    Ok(expected.cloned())
                );
                assert!(call.is_finished());
            }
        }
    }
}

#[test]
fn a_further_answer_keeps_to_typed_code() {
    for unit in &mut units() {
        for clauses in
            [UPTO, "p(X, Y) :- between(X, inf, Y).", "p(_, Y) :- q(Y). q(Y) :- between(1, inf, Y)."]
        {
            let (call, host) = (&mut compile(unit, clauses).start(), &mut Watcher::default());
            next(unit, call, host, "1").unwrap();
            host.polls = 0;
            for answer in 2..=1001 {
                assert_eq!(next(unit, call, host, "1"), Ok(Some(answer.to_string())));
            }
            assert_eq!(host.polls, 1000, "{clauses}");
        }
    }
}

/// Each takes tens of thousands of steps.
#[test]
fn common_shapes_keep_to_typed_code() {
    let upto = "u(L, H, L) :- L =< H. u(L, H, X) :- L < H, M is L + 1, u(M, H, X).";
    let table: String = (0..2000).map(|key| format!("t({key}, {}). ", key % 7)).collect();
    for (body, more, expected) in [
        ("aggregate_all(sum(X), u(1, N, X), R)", upto, "200010000"),
        ("aggregate_all(sum(X), u(0.5, N, X), R)", upto, "200000000.0"),
        ("aggregate_all(sum(X), (between(1, N, I), once(u(I, N, X))), R)", upto, "200010000"),
        // One value outgrows a word on the way.
        (
            "aggregate_all(count, (u(1, N, X), ( X =:= 9 -> X << 200 > 0 ; true )), R)",
            upto,
            "20000",
        ),
        ("aggregate_all(sum(V), (between(1, N, I), K is I mod 2000, t(K, V)), R)", &table, "59950"),
        ("X is float(N), z(X, R)", "z(0.0, 0) :- !. z(X, R) :- Y is X - 1, z(Y, R).", "0"),
        ("aggregate_all(sum(X), (between(1, N, I), X is max(0, I - 19999.5)), R)", "", "0.5"),
        ("aggregate_all(max(X), (between(2, N, I), X is floor(I ** 0.5)), R)", "", "141"),
        // Each answer goes straight to the fold, and not through every level.
        (
            "aggregate_all(count, d(N, _), R)",
            "d(N, X) :- N > 0, M is N - 1, d(M, X). d(N, N).",
            "20001",
        ),
    ] {
        for unit in &mut units() {
            *unit.flags_mut() = Flags::SWI;
            let call = &mut compile(unit, &format!("p(N, R) :- {body}. {more}")).start();
            let host = &mut Watcher { stops_after: Some(200), ..Watcher::default() };
            assert_eq!(next(unit, call, host, "20000"), Ok(Some(expected.into())), "{body}");
        }
    }
}
