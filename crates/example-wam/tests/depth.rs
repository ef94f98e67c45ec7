//! Deep, long and cyclic terms, on a stack far too small for recursing over them.

#[path = "support/engine.rs"]
mod engine;

use std::thread;

const DEPTH: usize = 50_000;

const TERMS: &str = "
    list(0, []) :- !.
    list(N, [x|Rest]) :- M is N - 1, list(M, Rest).

    sum(0, 0) :- !.
    sum(N, Sum + 1) :- M is N - 1, sum(M, Sum).

    size([], 0).
    size([_|Rest], N) :- size(Rest, M), N is M + 1.
";

fn output(goal: String) -> String {
    let small_stack = thread::Builder::new().stack_size(256 << 10);
    small_stack.spawn(move || engine::output(TERMS, &goal)).unwrap().join().unwrap()
}

fn list() -> String {
    format!("[{}]", vec!["x"; DEPTH].join(","))
}

#[test]
fn a_deep_term_is_unified_thrown_and_written() {
    for (make, text) in [("list", list()), ("sum", format!("0{}", "+1".repeat(DEPTH)))] {
        let goal = format!("{make}({DEPTH}, A), {make}({DEPTH}, B), catch(throw(A), B, write(B))");
        assert!(output(goal) == text, "{make}");
    }
}

#[test]
fn a_deep_term_is_evaluated() {
    assert_eq!(output(format!("sum({DEPTH}, Sum), N is Sum, write(N)")), DEPTH.to_string());
}

#[test]
fn a_long_clause_is_compiled_and_a_deep_recursion_returns() {
    assert_eq!(output(format!("size({}, N), write(N)", list())), DEPTH.to_string());
    assert_eq!(output(format!("{}nl", "list(1, _), ".repeat(DEPTH))), "\n");
}

#[test]
fn a_cyclic_term_is_unified_thrown_and_written() {
    let goal = "A = f(A), B = f(f(B)), A = B, L = [1|L], catch(throw(A-L), Ball, write(Ball))";
    assert_eq!(output(goal.to_owned()), "f(...)-[1|...]");
}
