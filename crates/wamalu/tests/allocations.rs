//! What running and compiling allocate.

#[path = "support/counting.rs"]
mod counting;

use counting::measure;
use wamalu::text::{CompiledQuery, Query};
use wamalu::{Database, Evaluable, Mode, Number, Numbers, Sign, Unit, View, text};
use wamalu_vm::inspect::Path;

const SMALL_GOALS: [(&str, &str, &str); 11] = [
    ("(X + Y div 4 - 13 * (Y mod 12 + 4) // 5) rem 7", "3", "-2026"),
    ("(X * 6364136223846793005 + Y) mod 9223372036854775783", "4611686018427387904", "7"),
    ("X > 0, Z is gcd(X, Y) << 2, W is max(Z, X) ^ 3", "12", "18"),
    ("round(X * 0.37) + floor(Y / -3.0) + sqrt(X) + X mod 0.3", "2.5", "7"),
    ("X * Y + truncate(X) + X // Y", "0f2.5", "3"),
    ("(round((X * 0d1.0425 + Y * 0d0.01) * 100) * 0d0.01) mod 0d100000.00", "0d1000.00", "5"),
    ("max(X, Y) + X ^ 3 + X div Y", "0d1.25", "0d0.5"),
    ("X / Y + float(X) + float32(Y)", "0d9223372036.854775807", "0d0.3"),
    ("(Y rdiv 7 + 1r3) * 2r5 - X + floor(X)", "-22r7", "2026"),
    ("round(X * 0d0.9875, 2) + decimal(X rdiv Y, 2)", "0d1000.01", "3"),
    ("X < Y", "0d0.000000000000000001", "9223372036854775807"),
];

fn bindings(query: &Query, x: &str, y: &str) -> Vec<Option<Number>> {
    let value = |name: &String| [("X", x), ("Y", y)].iter().find(|it| it.0 == name)?.1.parse().ok();
    query.tree().variables().iter().map(value).collect()
}

#[test]
fn a_goal_on_small_numbers_allocates_nothing_once_it_is_specialised() {
    let unit = &mut Unit::default();
    for (goal, x, y) in SMALL_GOALS {
        let query: Query = goal.parse().unwrap();
        let code = query.compile(unit);
        let first = code.run(unit, &mut bindings(&query, x, y)).unwrap();
        let bindings = &mut bindings(&query, x, y);
        let (again, usage) = measure(|| code.run(unit, bindings).unwrap());
        assert_eq!((again, usage.allocations), (first, 0), "{goal}");
    }
}

#[test]
fn the_general_loop_and_the_term_walk_allocate_nothing_on_small_numbers() {
    let unit = &mut Unit::default();
    // The second goal's product is a bigint on these paths.
    for (goal, x, y) in SMALL_GOALS.into_iter().filter(|&case| case != SMALL_GOALS[1]) {
        let query: Query = goal.parse().unwrap();
        let (code, bindings) = (query.compile(unit), &mut bindings(&query, x, y));
        let ((), usage) = measure(|| {
            query.evaluate(unit, bindings).unwrap();
            assert!(match &code {
                CompiledQuery::Expression(code) => Path::General
                    .run_expression(unit, code, &mut Numbers, bindings)
                    .unwrap()
                    .is_ok(),
                CompiledQuery::Goals(code) =>
                    Path::General.run(unit, code, &mut Numbers, bindings).unwrap().is_ok(),
            });
        });
        assert_eq!(usage.allocations, 0, "{goal}");
    }
}

#[test]
fn the_general_loop_reuses_the_digits_of_large_integers() {
    let (unit, database) = (&mut Unit::default(), &mut Database::new());
    let clauses = "mirror(0, R, R) :- !.
                   mirror(N, A, R) :- B is A * 10 + N mod 10, M is N // 10, mirror(M, B, R).";
    text::add_clauses(unit, database, clauses).unwrap();
    let mirror =
        unit.compile_predicate(database, "mirror", &[Mode::In, Mode::In, Mode::Out]).unwrap();
    let digits = "1234567".repeat(80);
    let mut call = || {
        let mut arguments = [digits.parse().ok(), Some(0.into()), None];
        let (_, usage) = measure(|| unit.call(&mirror, &mut Numbers, &mut arguments).unwrap());
        assert_eq!(arguments[2], String::from_iter(digits.chars().rev()).parse().ok());
        usage.allocations
    };
    call();
    // Each of the 560 rounds makes four large integers.
    assert!(call() < 56, "{} allocations", call());
}

#[test]
fn a_unit_keeps_no_large_digits_after_a_goal() {
    let unit = &mut Unit::default();
    let code = text::compile_expression(unit, "(X + 1) * 3 mod 7 + (0 << Y)", &["X", "Y"]).unwrap();
    let ((), usage) = measure(|| {
        let inputs = [Number::from_limbs(Sign::Plus, &[1; 20_000]), 60_000_000.into()];
        unit.run_expression(&code, &mut Numbers, &inputs.map(Some)).unwrap();
    });
    assert!(usage.live_bytes < 4096, "{} bytes", usage.live_bytes);
    assert!(usage.peak_bytes < 1 << 20, "{} bytes", usage.peak_bytes);
}

#[test]
fn a_word_changes_a_large_result_in_its_own_digits() {
    let unit = &mut Unit::default();
    let code =
        text::compile_expression(unit, "5 + (1 << 62) * ((X - 1) * 3 - 2) * (1 << 62) + 4", &["X"])
            .unwrap();
    let limbs = [u64::MAX; 20_000];
    let inputs = [Some(Number::from_limbs(Sign::Plus, &limbs))];
    let (_sum, usage) = measure(|| unit.run_expression(&code, &mut Numbers, &inputs).unwrap());
    // A buffer, the number that shares it, and its growing once.
    assert!(usage.allocations <= 3, "{} allocations", usage.allocations);
    assert!((usage.live_bytes as usize) < size_of_val(&limbs) * 5 / 4, "{}", usage.live_bytes);
}

#[test]
fn a_short_remainder_does_not_keep_the_room_of_its_dividend() {
    let unit = &mut Unit::default();
    let code = text::compile_expression(unit, "X mod Y", &["X", "Y"]).unwrap();
    let inputs = [&[1; 20_000][..], &[3, 5, 7]].map(|it| Some(Number::from_limbs(Sign::Plus, it)));
    let (_remainder, usage) =
        measure(|| unit.run_expression(&code, &mut Numbers, &inputs).unwrap());
    assert!(usage.live_bytes < 1024, "{} bytes", usage.live_bytes);
}

#[test]
fn the_shortcut_for_small_terms_makes_no_large_number() {
    let (unit, query) = (&mut Unit::default(), "1 << 100000".parse::<Query>().unwrap());
    let (_, usage) = measure(|| query.evaluate(unit, &mut []).unwrap());
    // The limbs and what shares them, once.
    assert_eq!(usage.allocations, 2);
}

#[test]
fn a_program_of_ten_operations_takes_under_a_kibibyte() {
    let unit = &mut Unit::default();
    let goal = "(S + I div 4 - I div 100 + 13 * (I mod 12 + 4) // 5) mod 7";
    let (_code, usage) = measure(|| {
        let code = text::compile_expression(unit, goal, &["S", "I"]).unwrap();
        unit.run_expression(&code, &mut Numbers, &[Some(1.into()), Some(2.into())]).unwrap();
        code
    });
    assert!(usage.live_bytes < 1024, "{} bytes", usage.live_bytes);
}

#[test]
fn lent_limbs_are_not_copied() {
    let (unit, limbs) = (&mut Unit::default(), vec![u64::MAX / 3; 4000]);
    let views = [View::Limbs(Sign::Minus, &limbs), View::Limbs(Sign::Plus, &limbs[1..])];
    let numbers =
        [Number::from_limbs(Sign::Minus, &limbs), Number::from_limbs(Sign::Plus, &limbs[1..])];
    let mut takes_one_buffer = |name, views: &[View<'_>]| {
        let evaluable = Evaluable::built_in(name, views.len()).unwrap();
        let (_, usage) = measure(|| unit.apply_to_views(evaluable, views).unwrap());
        let peak = usage.peak_bytes as usize;
        assert!(peak <= size_of_val(&limbs[..]) + 256, "{name} takes {peak} bytes");
    };
    ["+", "-", "/\\", "\\/", "xor"].into_iter().for_each(|name| takes_one_buffer(name, &views));
    ["-", "abs"].into_iter().for_each(|name| takes_one_buffer(name, &views[..1]));
    for name in ["<<", ">>"] {
        takes_one_buffer(name, &[views[1].clone(), View::Integer(3)]);
    }

    for &evaluable in Evaluable::BUILT_IN {
        for (view, number) in [
            (&views[1], &numbers[1]),
            (&View::Integer(0), &0.into()),
            (&View::Integer(-3), &(-3).into()),
        ] {
            let count = evaluable.arity().min(2);
            let expected = unit.apply(evaluable, &[numbers[0].clone(), number.clone()][..count]);
            assert_eq!(
                unit.apply_to_views(evaluable, &[views[0].clone(), view.clone()][..count]),
                expected
            );
        }
    }
}
