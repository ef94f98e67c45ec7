//! Predicates with several answers, and the library: what they answer, what is refused, and what
//! code they get.

#[path = "support/calls.rs"]
mod calls;
#[path = "support/counting.rs"]
mod counting;
#[path = "support/heap.rs"]
mod heap;
#[path = "support/units.rs"]
mod units;

use calls::{Call, answers, assert_answers, database, instructions, is_shown};
use counting::measure;
use units::{on_a_stack_of, units};
use wamalu::{
    Database, ErrorKind, Flags, Host, Limits, Mode, Number, Numbers, Outcome, Reason, Refusal,
    Register, Unit, View, text,
};

const CLAUSES: &str = include_str!("generators/generators.pl");

/// Each goal is run as the body of a clause. One that is a plain call is also run by itself, where
/// the compiler cannot see its numbers.
fn assert_table(clauses: &str, table: &str) {
    let cases = table.lines().filter(|it| !it.starts_with('#'));
    for (goal, expected) in cases.map(|it| it.split_once('\t').unwrap()) {
        let mut shown = Vec::new();
        for word in goal.split(|it: char| !it.is_alphanumeric() && it != '_') {
            shown.extend((is_shown(word) && !shown.contains(&word)).then_some(word));
        }
        let head = if shown.is_empty() {
            "goal".to_owned()
        } else {
            format!("goal({})", shown.join(", "))
        };
        let Call { name, words, arguments } = Call::new(goal);
        let outputs: Vec<_> =
            words.iter().zip(arguments).filter(|it| it.1.is_none()).map(|it| *it.0).collect();
        let is_plain = outputs == shown
            && !name.contains(' ')
            && goal == format!("{name}({})", words.join(", "));
        for unit in &mut units() {
            *unit.flags_mut() = Flags::SWI;
            let clauses = &format!("{clauses} {head} :- {goal}.");
            for call in [&*head].into_iter().chain(is_plain.then_some(goal)) {
                assert_eq!(
                    answers(unit, clauses, call),
                    expected,
                    "{goal} on {:?}",
                    unit.backend()
                );
            }
        }
    }
}

#[test]
fn the_worked_cases_have_their_answers() {
    assert_table(CLAUSES, include_str!("generators/generators.tsv"));
}

#[test]
fn the_edges_of_the_library_and_of_control_have_their_answers() {
    assert_table(include_str!("generators/edges.pl"), include_str!("generators/edges.tsv"));
}

#[cfg(feature = "jit")]
#[test]
fn loops_and_choice_points_become_native_code() {
    let unit = &mut units().pop().unwrap();
    for call in ["triangle(120, A, B, C)", "pair(7, X, Y)", "divisor_sum(220, S)"].map(Call::new) {
        let generator = call.compile(unit, CLAUSES).unwrap();
        call.answers(unit, &generator);
        assert!(generator.has_native_code(), "{}", call.name);
    }
}

#[test]
fn the_units_own_kinds_have_their_classes() {
    let goals = [
        ("float(0f1.5)", "true"),
        ("number(0d1.5)", "true"),
        ("rational(0d1.5)", "false"),
        ("integer(0d1.0)", "false"),
        ("float(0d1.5)", "false"),
    ];
    assert_answers("", &goals);
}

#[test]
fn a_programs_own_definition_wins_whenever_it_is_added() {
    let unit = &mut Unit::default();
    let database =
        &mut database(unit, "p(X) :- succ(1, X). q(X) :- once(succ(1, X)). r(X) :- once(X).");
    let run = |unit: &mut Unit, database: &Database, name| {
        let generator = unit
            .compile_generator(database, name, &[Mode::Out])
            .map_err(|it| it.reason().clone())?;
        Ok(Call::new("p(X)").answers(unit, &generator))
    };
    let is = |answer: &str| Ok(answer.to_owned());
    assert_eq!(
        ["p", "q", "r"].map(|it| run(unit, database, it)),
        [is("X = 2"), is("X = 2"), Err(Reason::NotAGoal)]
    );
    text::add_clauses(unit, database, "succ(_, 7). once(8).").unwrap();
    assert_eq!(
        ["p", "q", "r"].map(|it| run(unit, database, it)),
        [is("X = 7"), Err(Reason::NotANumber), is("X = 8")]
    );
    database.remove("succ", 2);
    assert_eq!(run(unit, database, "p"), is("X = 2"));
}

#[test]
fn a_plain_database_knows_no_library() {
    let unit = &mut Unit::default();
    for (body, name, arity) in [
        ("succ(1, X)", "succ", 2),
        ("once(X = 1)", "once", 1),
        ("between(1, inf, X)", "between", 3),
    ] {
        let database = &mut Database::new();
        text::add_clauses(unit, database, &format!("p(X) :- {body}.")).unwrap();
        let refusal = unit.compile_generator(database, "p", &[Mode::Out]).unwrap_err();
        assert_eq!(refusal.reason(), &Reason::Calls { name: name.into(), arity });
    }
}

#[test]
fn what_is_beyond_the_border_is_refused_with_its_clause_and_a_true_reason() {
    let beyond = |name: &str, arity| Reason::BeyondTheLibrary { name: name.into(), arity };
    for (body, reason) in [
        ("forall(member(X, [1]), X > 0)", Reason::Calls { name: "member".into(), arity: 2 }),
        ("forall(_, X = 1)", Reason::NotAGoal),
        ("( X = 1 ; _ )", Reason::NotAGoal),
        ("X == foo", Reason::NotANumber),
        ("between(inf, 3, X)", Reason::NotANumber),
        ("q(foo), X = 1", Reason::NotANumber),
        ("aggregate_all(count, true, f(X))", Reason::NotANumber),
        ("aggregate_all(bag(Y), Y = 1, X)", beyond("aggregate_all", 3)),
        ("must_be(list, X)", beyond("must_be", 2)),
        ("( X = 1 ; true )", Reason::LeavesOutputFree),
    ] {
        let clauses = format!("p(0). p(X) :- {body}. q(0).");
        let refusal = Call::new("p(X)").compile(&mut Unit::default(), &clauses).unwrap_err();
        assert_eq!((refusal.clause(), refusal.reason()), (Some(1), &reason), "{body}");
    }
}

fn refusal_of_one_answer(unit: &mut Unit, clauses: &str, goal: &str) -> Option<Refusal> {
    let call = Call::new(goal);
    unit.compile_predicate(&database(unit, clauses), call.name, &call.modes()).err()
}

#[test]
fn a_predicate_may_make_choices_on_the_way_to_its_one_answer() {
    let clauses = &format!(
        "{CLAUSES} kind(X, 1) :- integer(X). kind(X, 2) :- float(X).
        same(X, Y, 1) :- X == Y. same(X, Y, 0) :- Y \\== X."
    );
    for goal in [
        "step(1, Y)",
        "leap(1)",
        "first_power(1, P)",
        "divisor_sum(1, S)",
        "divisor(4, 2)",
        "kind(1, K)",
        "same(1, 1, S)",
    ] {
        assert_eq!(refusal_of_one_answer(&mut Unit::default(), clauses, goal), None);
    }
}

#[test]
fn a_second_answer_is_traced_to_the_clause_that_may_give_it() {
    // The choice point reaches `even` only round the recursion.
    let clauses = &format!(
        "{CLAUSES} kind(X, 1) :- integer(X). kind(X, 2) :- rational(X).
        even(0, 0) :- !. even(N, X) :- M is N - 1, odd(M, Y), X is Y + 1.
        odd(N, X) :- N > 0, !, even(N, X). odd(N, X) :- both_signs(N, X)."
    );
    let overlap = Reason::MayHaveTwoAnswers { later: 1 };
    for (goal, name, clause, reason) in [
        ("pair(1, X, Y)", "upto", Some(0), overlap.clone()),
        ("kind(1, K)", "kind", Some(0), overlap),
        ("even(1, X)", "both_signs", Some(0), Reason::Disjunction),
        ("divisor(1, D)", "divisor", Some(0), Reason::Enumerates),
        ("between(1, 2, X)", "between", None, Reason::Enumerates),
    ] {
        let refusal = refusal_of_one_answer(&mut Unit::default(), clauses, goal).unwrap();
        assert_eq!((refusal.name(), refusal.clause(), refusal.reason()), (name, clause, &reason));
    }
}

/// A host that wants to stop at once.
struct Impatient(heap::Heap);

impl Host for Impatient {
    type Term = <heap::Heap as Host>::Term;

    fn view<'a>(&'a self, term: &'a Self::Term) -> View<'a> {
        self.0.view(term)
    }

    fn argument(&self, term: &Self::Term, index: usize) -> Self::Term {
        self.0.argument(term, index)
    }

    fn unify(&mut self, term: &mut Self::Term, value: Number) -> bool {
        self.0.unify(term, value)
    }

    fn is_interrupted(&mut self) -> bool {
        true
    }
}

#[test]
fn a_clause_whose_reading_was_interrupted_is_refused_for_that() {
    let (unit, database) = (&mut Unit::default(), &mut Database::new());
    let host = &mut Impatient(heap::Heap::new());
    let clause = host.0.read(unit, &format!("p :- {} true", "1 < 2, ".repeat(1000)));
    let error = unit.add_clause(database, host, &clause, |_, _| Register(0)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Interrupted);
    let refusal = unit.compile_generator(database, "p", &[]).unwrap_err();
    assert_eq!((refusal.clause(), refusal.reason()), (Some(0), &Reason::Interrupted));
}

#[test]
fn the_last_answer_leaves_no_choice_point() {
    let clauses =
        &format!("{CLAUSES} any(_, 1). any(0, 2). joined(X) :- ( X = 1 ; X = 2 ), X > 0.");
    for unit in &mut units() {
        for (goal, count) in [
            ("divisor(4, D)", 3),
            ("both_signs(1, Y)", 2),
            ("joined(X)", 2),
            ("any(0, X)", 2),
            ("any(1, X)", 1),
        ] {
            let call = Call::new(goal);
            let mut pending = call.compile(unit, clauses).unwrap().start();
            for answer in 1..=count {
                let outcome =
                    unit.next_answer(&mut pending, &mut Numbers, &mut call.arguments.clone());
                assert_eq!(
                    (outcome, pending.is_finished()),
                    (Ok(Outcome::True), answer == count),
                    "{goal}"
                );
            }
        }
    }
}

const LOOPS: &str = "
    driven(N) :- between(1, N, X), X < 0.
    zero(_).
    zero(0).
    after_a_call(N) :- ( N > 0 -> zero(N), M is N - 1, after_a_call(M) ; true ).
    after_a_range(N) :- ( N > 0 -> between(N, N, X), M is X - 1, after_a_range(M) ; true ).
    after_a_branch(N) :- ( N mod 7 =:= 9 ; N > 0 ), M is N - 1, after_a_branch(M).
    before_a_key(N) :- ( N > 0 -> M is N - 1 ), before_a_key(M).
    before_a_key(0).";

fn assert_constant_memory(goal: &str, expected: &str) {
    for unit in &mut units() {
        let call = Call::new(goal);
        let generator = call.compile(unit, LOOPS).unwrap();
        let (answers, usage) = measure(|| call.answers(unit, &generator));
        assert_eq!(answers, expected);
        assert!(usage.peak_bytes < 1 << 20, "{goal} took {} bytes", usage.peak_bytes);
    }
}

#[test]
fn a_loop_that_turns_out_to_leave_no_choice_takes_constant_memory() {
    assert_constant_memory("driven(100000)", "false");
    assert_constant_memory("after_a_call(100000)", "true");
    assert_constant_memory("after_a_range(100000)", "true");
    assert_constant_memory("after_a_branch(100000)", "false");
    assert_constant_memory("before_a_key(100000)", "true");
}

#[test]
#[ignore = "slow unless optimised"]
fn a_billion_failures_take_constant_memory_when_optimised() {
    assert_constant_memory("driven(1000000000)", "false");
}

#[test]
fn a_generator_and_its_test_are_a_loop() {
    assert_eq!(
        instructions("p(N) :- between(2, 9, D), N mod D =:= 0, !.", "p(1)")[3..].join("; "),
        "CONST 2; STORE v1; RECALL v1; CONST 9; LE; JUMP 16; \
         RECALL v1; CONST 9; LT; RECALL v1; CONST 1; ADD; STORE v1; \
         RECALL v0; RECALL v1; MOD; CONST 0; EQ else 9; RETURN 0"
    );
}

#[test]
fn recursion_with_one_answer_has_no_code_for_choice_points() {
    let code = instructions(CLAUSES, "digit_product(1, P)").join("; ");
    assert!(code.contains("CALL digit_product(+,-); STORE"), "{code}");
    assert!(["MARK", "REDO", "YIELD", "CUT"].iter().all(|it| !code.contains(it)), "{code}");
}

#[test]
fn an_output_that_nobody_uses_is_not_returned() {
    let clauses = "q(_). p(X) :- \\+ \\+ q(X), ( q(Y) ; Y = 1 ), X = 2.";
    assert_answers(clauses, &[("p(X)", "X = 2 ; X = 2")]);
}

#[test]
fn the_work_for_a_table_grows_with_its_rows() {
    let (unit, rows) = (&mut Unit::default(), 4000);
    let table: String = (0..rows).map(|it| format!("p({}, {it}). ", it % 2)).collect();
    let clauses = &format!("{table} p(X, _) :- X > 1, !.");
    unit.set_limits(Limits::DEFAULT.with_max_nodes(8 * rows));
    assert_eq!(refusal_of_one_answer(unit, clauses, "p(1, 1)"), None);
}

#[test]
fn a_proof_that_takes_too_long_costs_only_speed() {
    let unit = &mut Unit::default();
    unit.set_limits(Limits::DEFAULT.with_max_nodes(5000));
    let clauses: &String =
        &(0..100).map(|it| format!("p(X, {it}) :- X >= {it}, X < {}. ", it + 1)).collect();
    assert_eq!(answers(unit, clauses, "p(70, R)"), "R = 70");
    assert_eq!(
        refusal_of_one_answer(unit, clauses, "p(70, R)").unwrap().reason(),
        &Reason::TooLarge
    );
}

#[test]
fn large_bodies_compile_without_recursion_or_an_explosion() {
    on_a_stack_of(512 << 10, || {
        let sum: String = (0..40)
            .map(|it| {
                format!(
                    "( B{it} = 0 ; B{it} = 1 ), B{it} =:= X >> {it} /\\ 1, S{} is S{it} + B{it}, ",
                    it + 1
                )
            })
            .collect();
        assert_answers(
            &format!("p(X, S40) :- S0 = 0, {sum} true."),
            &[("p(1099511627774, R)", "R = 39")],
        );
        let nest = format!("p(X) :- {} X = 1 {}.", "once(".repeat(2000), ")".repeat(2000));
        assert_answers(&nest, &[("p(X)", "X = 1")]);
        let branches: String = (0..500).map(|it| format!("X = {it} ; ")).collect();
        assert_answers(
            &format!("p(X) :- ( {branches} fail ), X > 497."),
            &[("p(X)", "X = 498 ; X = 499")],
        );
    });
}
