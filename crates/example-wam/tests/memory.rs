//! Loops that must run in constant memory, and ones that must be stopped.

#[path = "../../wamalu/tests/support/counting.rs"]
mod counting;
#[path = "support/engine.rs"]
mod engine;

const LOOPS: &str = "
    between(Low, High, Low) :- Low =< High.
    between(Low, High, N) :- Low < High, Next is Low + 1, between(Next, High, N).

    bigints(Count) :-
        Big is 7 ^ 100, between(1, Count, N), Square is (Big + N) * (Big + N),
        N =:= Count, Root is (Square - N * N) // Big - Big, write(Root).

    by_cut(0) :- !.
    by_cut(N) :- M is N - 1, by_cut(M).

    by_condition(N) :- ( N > 0 -> M is N - 1, by_condition(M) ; true ).

    with_environment(0) :- !.
    with_environment(N) :- step, M is N - 1, step, with_environment(M).

    not_last(0) :- !.
    not_last(N) :- M is N - 1, not_last(M), step.

    step.

    double(N) :- M is N * 2, double(M).
";

/// What a goal writes, and the most bytes that it holds at once.
fn run(goal: &str) -> (String, isize) {
    let mut engine = engine::loaded(LOOPS);
    // It is the machine's own memory that is under test.
    engine.set_hand_over(false);
    let (output, usage) = counting::measure(|| engine::attempt(&mut engine, goal).unwrap());
    (output, usage.peak_bytes)
}

/// Covers the longer text of a larger count.
const SLACK_BYTES: isize = 256;

fn assert_bigints_are_freed(count: u64) {
    let (_, short_peak) = run("bigints(100)");
    let (output, peak) = run(&format!("bigints({count})"));
    println!("peak: {short_peak} bytes in 100 rounds, {peak} in {count}");
    assert_eq!(output, (2 * count).to_string());
    assert!(peak <= short_peak + SLACK_BYTES, "{short_peak} bytes grew to {peak}");
}

#[test]
fn backtracking_frees_bigints() {
    assert_bigints_are_freed(100_000);
}

#[test]
#[ignore = "slow without --release"]
fn backtracking_frees_ten_million_bigints_when_optimised() {
    assert_bigints_are_freed(10_000_000);
}

fn growth(predicate: &str) -> isize {
    run(&format!("{predicate}(100000)")).1 - run(&format!("{predicate}(100)")).1
}

#[test]
fn a_last_call_takes_no_memory() {
    for predicate in ["by_cut", "by_condition", "with_environment"] {
        assert!(growth(predicate) <= SLACK_BYTES, "{predicate}");
    }
    assert!(growth("not_last") > 1_000_000, "the measure must see a stack that grows");
}

#[test]
fn a_runaway_recursion_is_an_error_to_catch() {
    let (output, _) = run("catch(double(1 << 1000000), error(Formal, _), write(Formal))");
    assert_eq!(output, "resource_error(memory)");
}
