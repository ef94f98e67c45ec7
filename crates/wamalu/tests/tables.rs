//! Long runs of clauses, which are held as data.

#[path = "support/calls.rs"]
mod calls;
#[path = "support/counting.rs"]
mod counting;
#[path = "support/units.rs"]
#[expect(dead_code, reason = "no test here needs a small stack")]
mod units;

use calls::{Call, answers, assert_answers, database, instructions};
use counting::measure;
use units::units;
use wamalu::{Flags, Limits, Mode, Numbers, Outcome, Reason, Unit};

fn rows(count: usize, row: impl Fn(usize) -> String) -> String {
    (0..count).map(|it| row(it) + " ").collect()
}

#[test]
fn keys_of_every_kind_share_a_table() {
    let keys =
        ["1", "1.0", "0f1.0", "0d1.0", "0d1.00", "1r3", "-2", "0d0.5", "0f2.5", "1.0e300", "7r2"];
    let table: String =
        keys.iter().enumerate().map(|(row, key)| format!("p({key}, {row}). ")).collect();
    for (row, key) in keys.iter().enumerate() {
        assert_answers(&table, &[(&format!("p({key}, X)"), &format!("X = {row}"))]);
    }
    assert_answers(
        &table,
        &[("p(2.5, X)", "false"), ("p(0d9.0, X)", "false"), ("p(0, X)", "false")],
    );
}

/// What a scan of the facts gives, and whether the call is finished with its last answer.
#[test]
fn random_facts_answer_as_a_scan_does_in_every_mode() {
    const VALUES: [&str; 9] =
        ["0", "1", "2", "3", "-9", "1.0", "0d1.0", "1r3", "99999999999999999999"];
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (kinds, wildcards) = (random.usize(2..=VALUES.len()), random.usize(..4));
        let is_input = [(); 3].map(|()| random.bool());
        let mut cell = |column: usize| match random.usize(..8) {
            roll if is_input[column] && roll < wildcards => "_",
            _ => VALUES[random.usize(..kinds)],
        };
        let facts: Vec<_> = (0..8 + seed).map(|_| [0, 1, 2].map(&mut cell)).collect();
        let table = rows(facts.len(), |it| format!("p({}, {it}).", facts[it].join(", ")));
        // Unoptimised, Cranelift takes seconds for the larger ones.
        for unit in units().iter_mut().take(if seed < 6 { 2 } else { 1 }) {
            let mut compiled = None;
            for _ in 0..12 {
                let goal = [0, 1, 2]
                    .map(|it| if is_input[it] { VALUES[random.usize(..kinds)] } else { "_" });
                let matches = |fact: &[&str; 3]| {
                    fact.iter().zip(goal).all(|(&x, y)| x == y || x == "_" || y == "_")
                };
                let text = format!("p({}, Row)", goal.join(", "));
                let call = Call::new(&text);
                let mut pending =
                    compiled.get_or_insert_with(|| call.compile(unit, &table).unwrap()).start();
                let mut expected = facts.iter().enumerate().filter(|it| matches(it.1)).peekable();
                let ends_with_its_answers = wildcards == 0 && expected.peek().is_some();
                for (row, fact) in expected {
                    assert!(!pending.is_finished(), "seed {seed}: {text}");
                    let mut arguments = call.arguments.clone();
                    assert_eq!(
                        unit.next_answer(&mut pending, &mut Numbers, &mut arguments),
                        Ok(Outcome::True)
                    );
                    let value =
                        |it: usize| if is_input[it] { goal[it] } else { fact[it] }.parse().ok();
                    assert_eq!(
                        arguments,
                        [value(0), value(1), value(2), Some((row as u64).into())],
                        "seed {seed}: {text}"
                    );
                }
                // A fact with a variable looks at only one input of the later ones.
                assert!(pending.is_finished() || !ends_with_its_answers, "seed {seed}: {text}");
                let outcome =
                    unit.next_answer(&mut pending, &mut Numbers, &mut call.arguments.clone());
                assert_eq!(outcome, Ok(Outcome::False), "seed {seed}: {text}");
            }
        }
    }
}

#[test]
fn the_code_for_like_clauses_does_not_grow_with_them() {
    let shapes: [fn(usize) -> String; 6] = [
        |it| format!("p({it}, {}).", it * it),
        |it| format!("p({it}.5, {}.0) :- !.", it * it),
        |it| format!("p(K, V) :- K = {it}, V = {}.", it * it),
        |it| format!("p({it}, V) :- V is {it} * sqrt({it})."),
        |it| if it % 4 == 0 { format!("p(_, {it}).") } else { format!("p({it}, {it}).") },
        |it| format!("p(K, {it}) :- K >= {it}, K < {}, !.", it + 1),
    ];
    for shape in shapes {
        let [short, long] =
            [20, 2000].map(|count| instructions(&rows(count, shape), "p(1, V)").len());
        assert_eq!(short, long, "{}", shape(1));
    }
}

#[test]
fn a_table_is_searched_by_the_inputs_that_tell_its_rows_apart() {
    let search = |row: fn(usize) -> String, goal| {
        instructions(&rows(40, row), goal).into_iter().find(|it| it.starts_with("FIND"))
    };
    let zone =
        |it: usize| format!("p({}, {it}, {it}).", if it.is_multiple_of(4) { "_" } else { "1" });
    assert_eq!(search(zone, "p(1, 1, V)").unwrap(), "FIND t0/2");
    assert_eq!(
        search(|it| format!("p(_, K, {it}) :- {it}.0 = K."), "p(1, 1, V)").unwrap(),
        "FIND t0/1"
    );
    // Integers with few gaps need no search.
    assert_eq!(search(|it| format!("p({}, {it}).", 4 * it), "p(1, V)"), None);
    assert_eq!(search(|it| format!("p({}, {it}).", 5 * it), "p(1, V)").unwrap(), "FIND t0/1");
}

#[test]
fn a_range_of_keys_has_no_row_past_its_ends_or_in_its_gaps() {
    for least in [i64::MIN, -5, i64::MAX - 18, i64::MAX - 19] {
        let table = rows(10, |it| format!("p({}, {it}).", least + 2 * it as i64));
        for step in -1..20 {
            let is_key = (0..19).contains(&step) && step % 2 == 0;
            let expected = if is_key { format!("V = {}", step / 2) } else { "false".to_owned() };
            assert_answers(&table, &[(&format!("p({}, V)", i128::from(least) + step), &expected)]);
        }
        assert_answers(&table, &[("p(-5.0, V)", "false")]);
    }
}

#[test]
fn rules_keep_their_order_and_their_cuts_among_the_rows() {
    let facts = |first| rows(10, |it| format!("p({it}, {}).", first + it));
    let clauses = format!(
        "p(K, -1) :- K > 8. {} p(3, 0) :- !. p(K, V) :- K < 5, V is 1 // (4 - K). {} p(K, K) :- K > 7.",
        facts(100),
        facts(200)
    );
    assert_answers(
        &clauses,
        &[
            ("p(9, V)", "V = -1 ; V = 109 ; V = 209 ; V = 9"),
            ("p(3, V)", "V = 103 ; V = 0"),
            ("p(2, V)", "V = 102 ; V = 0 ; V = 202"),
            ("p(4, V)", "V = 104 ; error: evaluation_error(zero_divisor)"),
            ("p(7.5, V)", "V = 7.5"),
            ("p(7, 207)", "true"),
        ],
    );
}

#[test]
fn what_follows_a_clause_that_takes_every_call_is_not_compiled() {
    let facts = rows(10, |it| format!("p({it}, {it})."));
    let clauses = format!("{facts} p(_, -1) :- !. p(20, _). p(_, _).");
    assert_answers(&clauses, &[("p(3, V)", "V = 3 ; V = -1"), ("p(20, V)", "V = -1")]);
    let clauses = format!("{facts} p(X, Y) :- X > Y. p(20, _). p(_, _).");
    assert_answers(&clauses, &[("p(3, V)", "V = 3 ; error: instantiation_error")]);
}

#[test]
fn one_answer_is_proved_from_the_keys_and_the_guards() {
    let unit = &mut Unit::default();
    let mut verdict = |more: &str| {
        let clauses =
            rows(30, |it| format!("p({}, {it}, {it}).", if it % 4 == 0 { "_" } else { "1" }))
                + more;
        let compiled = unit.compile_predicate(
            &database(unit, &clauses),
            "p",
            &[Mode::In, Mode::In, Mode::Out],
        );
        compiled.err().map(|it| (it.clause().unwrap(), it.reason().clone()))
    };
    assert_eq!(verdict(""), None);
    assert_eq!(verdict("p(2, 5, 0). p(_, K, 0) :- K > 29."), None);
    assert_eq!(verdict("p(2, 8, 0)."), Some((8, Reason::MayHaveTwoAnswers { later: 30 })));
    assert_eq!(verdict("p(_, 5, 0)."), Some((5, Reason::MayHaveTwoAnswers { later: 30 })));
    assert_eq!(
        verdict("p(_, K, 0) :- K > 28."),
        Some((29, Reason::MayHaveTwoAnswers { later: 30 }))
    );
}

#[test]
fn a_rival_of_one_row_leaves_no_choice_point_in_the_others() {
    let steps = rows(4, |it| {
        format!(
            "s({it}, N, R) :- N > 0, M is N - 1, s({}, M, R). s({it}, N, {it}) :- N =< 0.",
            (it + 1) % 3
        )
    });
    let brackets = rows(300, |it| format!("r(X, Y) :- X >= {it}, X < {}, Y = {it}.", it + 1));
    let count = "c(0, S, S) :- !. c(N, A, S) :- r(1, Y), B is A + Y, M is N - 1, c(M, B, S).";
    let unit = &mut Unit::default();
    unit.set_limits(Limits::DEFAULT.with_max_stack(1 << 16));
    assert_eq!(answers(unit, &(steps + "s(3, _, 99)."), "s(0, 20000, R)"), "R = 2");
    assert_eq!(answers(unit, &(brackets + count), "c(20000, 0, S)"), "S = 20000");
}

#[test]
fn a_type_test_of_a_written_number_is_settled_in_each_clause() {
    let clauses = rows(8, |it| format!("p({it}, Y) :- ( integer({it}) -> Y = {it} ; true )."));
    assert_answers(&clauses, &[("p(1, Y)", "Y = 1")]);
}

#[test]
fn the_zeros_are_one_key_unless_the_flags_tell_them_apart() {
    let clauses = rows(10, |it| format!("t({it}.0, {it}).")) + "p(X, V) :- K is -X, t(K, V).";
    for unit in &mut units() {
        assert_eq!(answers(unit, &clauses, "p(0.0, V)"), "V = 0");
        *unit.flags_mut() = Flags::SWI;
        assert_eq!(answers(unit, &clauses, "p(0.0, V)"), "false");
        assert_eq!(answers(unit, &(clauses.clone() + " t(-0.0, 7)."), "p(0.0, V)"), "V = 7");
    }
}

#[test]
fn a_number_past_the_limits_is_an_error_only_in_its_own_row() {
    let clauses = rows(10, |it| format!("p({it}, V) :- V is {} - 1.", 1_u128 << (10 * it)));
    let (unit, call) = (&mut Unit::default(), Call::new("p(2, V)"));
    let database = database(unit, &clauses);
    unit.set_limits(Limits::DEFAULT.with_max_bits(70));
    let generator = unit.compile_generator(&database, "p", &call.modes()).unwrap();
    assert_eq!(call.answers(unit, &generator), "V = 1048575");
    assert!(Call::new("p(9, V)").answers(unit, &generator).starts_with("error: resource_error"));
}

#[test]
fn a_fact_takes_little_more_room_than_its_numbers() {
    let count = 20_000;
    let table =
        rows(count, |it| format!("p({}, {it}, {it}).", if it % 4 == 0 { "_" } else { "1" }));
    let (answer, usage) = measure(|| answers(&mut Unit::default(), &table, "p(1, 19999, V)"));
    assert_eq!(answer, "V = 19999");
    let bytes_for_each = usage.peak_bytes as usize / count;
    assert!(bytes_for_each < 300, "{bytes_for_each}");
}

#[cfg(feature = "jit")]
#[test]
fn a_table_of_any_size_becomes_native_code() {
    let (unit, call) = (&mut units().pop().unwrap(), Call::new("p(19990, V)"));
    let generator =
        call.compile(unit, &rows(2000, |it| format!("p({}, {it}.5).", 10 * it))).unwrap();
    assert_eq!(call.answers(unit, &generator), "V = 1999.5");
    assert!(generator.has_native_code());
}
