//! The unit as an engine meets it: registers, host functions, odd terms and errors.

#[path = "support/heap.rs"]
mod heap;

use std::thread;

use heap::{Cell, Heap, register_of, variable};
use wamalu::{
    BigInt, Culprit, Error, ErrorKind, Evaluable, Expression, Flags, Goal, Limits, Number, Numbers,
    Program, Sign, Unit, text,
};

type Outcome = Result<bool, Error<usize>>;

/// Solves goals as terms, and again as code compiled before `bind` gave the variables their values.
fn by_both_routes(
    unit: &mut Unit,
    goals: &[&str],
    bind: impl Fn(&mut Heap, &Unit),
    check: impl Fn(Outcome, &Heap),
) {
    for compiled in [false, true] {
        let mut heap = Heap::new();
        let goals = heap.goals(unit, goals);
        let program = unit.compile(&mut heap, &goals, register_of).unwrap();
        assert!(heap.calls.is_empty(), "compiling called a host function");
        bind(&mut heap, unit);
        let registers = &mut heap.registers();
        let outcome = if compiled {
            unit.run(&program, &mut heap, registers)
        } else {
            unit.solve(&mut heap, &goals)
        };
        check(outcome, &heap);
    }
}

/// What `Y is X + 1` gives, or its error, where `make` gives X's cell.
fn assert_successor(unit: &mut Unit, make: impl Fn(&mut Heap, &Unit) -> usize, expected: &str) {
    let bind = |heap: &mut Heap, unit: &Unit| {
        let cell = make(heap, unit);
        heap.bind('X', cell);
    };
    by_both_routes(unit, &["Y is X + 1"], bind, |outcome, heap| {
        assert_eq!(outcome.map_or_else(|e| e.to_string(), |_| heap.value('Y').unwrap()), expected);
    });
}

#[test]
fn a_register_may_hold_a_term_or_nothing() {
    let unit = &mut Unit::default();
    assert_successor(unit, |heap, unit| heap.read(unit, "2 * 3"), "7");
    assert_successor(unit, |heap, unit| heap.read(unit, "2 * foo"), "type_error(evaluable,foo/0)");
    assert_successor(unit, |_, _| variable('Z'), "instantiation_error");
    assert_successor(unit, |heap, _| heap.add(Cell::String), "type_error(evaluable,_)");
}

#[test]
fn a_functor_that_is_shown_by_its_name_is_looked_up_in_the_dialect() {
    let by_name = |name: &'static str| {
        move |heap: &mut Heap, unit: &Unit| {
            let operand = heap.read(unit, "-2");
            heap.add(Cell::Compound(name.to_owned(), None, vec![operand]))
        }
    };
    assert_successor(&mut Unit::default(), by_name("abs"), "3");
    assert_successor(&mut Unit::new(Flags::SWI), by_name("ceil"), "-1");
    assert_successor(
        &mut Unit::new(Flags::SWI),
        by_name("decimal"),
        "type_error(evaluable,decimal/1)",
    );
}

#[test]
fn a_host_may_hand_in_numbers_in_any_form() {
    let unit = &mut Unit::default();
    let mut check =
        |cell: fn() -> Cell, expected| assert_successor(unit, |heap, _| heap.add(cell()), expected);
    check(|| Cell::BigInt(BigInt::from(-1)), "0");
    check(|| Cell::BigInt(BigInt::from(u128::MAX)), "340282366920938463463374607431768211456");
    check(|| Cell::Limbs(Sign::Minus, vec![3, 0, 0]), "-2");
    check(|| Cell::Limbs(Sign::Minus, vec![]), "1");
    check(|| Cell::Limbs(Sign::Minus, vec![1, 1]), "-18446744073709551616");
    check(|| Cell::Float(-0.0), "1.0");
    check(|| Cell::Float(f64::NEG_INFINITY), "evaluation_error(float_overflow)");
    check(|| Cell::Float(f64::NAN), "evaluation_error(undefined)");
}

#[test]
fn a_hosts_number_past_the_limit_is_refused() {
    let unit = &mut Unit::default();
    unit.set_limits(Limits::DEFAULT.with_max_bits(64));
    assert_successor(
        unit,
        |heap, _| heap.add(Cell::Limbs(Sign::Minus, vec![0, 1])),
        "resource_error(memory)",
    );
    assert_successor(
        unit,
        |heap, _| heap.add(Cell::BigInt(-(BigInt::from(1) << 64_u8))),
        "resource_error(memory)",
    );
    let error = unit.apply(Evaluable::SIGN, &[u128::MAX.into()]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Memory);
}

#[test]
fn a_binding_is_seen_through_an_alias() {
    let alias = |heap: &mut Heap, _: &Unit| heap.bind('Y', variable('X'));
    by_both_routes(&mut Unit::default(), &["X is 4", "Z is Y * Y"], alias, |outcome, heap| {
        assert_eq!((outcome, heap.value('Z')), (Ok(true), Some("16".into())));
    });
}

#[test]
fn a_bound_left_side_fails_before_a_later_error() {
    let bind = |heap: &mut Heap, unit: &Unit| heap.bind_text(unit, 'X', "5");
    by_both_routes(&mut Unit::default(), &["X is 4", "Y is 1 // (X - 4)"], bind, |outcome, _| {
        assert_eq!(outcome, Ok(false));
    });
}

#[test]
fn a_host_function_is_called_once_for_each_occurrence_in_order() {
    let unit = &mut Unit::default();
    unit.declare("next", 1).unwrap();
    let bind = |heap: &mut Heap, unit: &Unit| {
        heap.bind_text(unit, 'M', "9223372036854775807");
        heap.bind_text(unit, 'T', "next(30)");
    };
    let goals = ["X is next(10) + M + next(next(20))", "Y is T - T", "1 > 2", "Z is next(40)"];
    by_both_routes(unit, &goals, bind, |outcome, heap| {
        assert_eq!(outcome, Ok(false));
        assert_eq!(heap.calls, [10, 20, 2, 30, 30].map(|argument| [Number::from(argument)]));
    });
}

#[test]
fn a_host_function_can_throw() {
    let unit = &mut Unit::default();
    let next = unit.declare("next", 1);
    by_both_routes(
        unit,
        &["X is 1 + next(-1)"],
        |_, _| {},
        |outcome, heap| {
            let error = outcome.unwrap_err();
            assert_eq!((error.kind(), error.evaluable()), (ErrorKind::Thrown, next));
            assert_eq!(error.culprit(), Some(&Culprit::Term(heap.cells.len() - 1)));
        },
    );
}

#[test]
fn declared_evaluables_are_listed_after_the_built_in_ones() {
    let mut unit = Unit::default();
    let random = unit.declare("random", 1).unwrap();
    assert_eq!(unit.declare("random", 1), Some(random));
    assert_eq!((unit.declare("floor", 1), unit.declare("wide", 256)), (None, None));
    assert_eq!(unit.evaluables().nth(Evaluable::BUILT_IN.len()), Some(("random", random)));
    assert_eq!(
        unit.apply(random, &[1.into()]).unwrap_err().to_string(),
        "type_error(evaluable,random/1)"
    );
    assert_eq!(
        unit.apply(Evaluable::ADD, &[]).unwrap_err().to_string(),
        "type_error(evaluable,+/0)"
    );
}

#[test]
fn an_error_names_its_kind_culprit_and_operation() {
    by_both_routes(
        &mut Unit::new(Flags::ISO),
        &["X is 1 + 2.5 mod 2"],
        |_, _| {},
        |outcome, _| {
            let error = outcome.unwrap_err();
            assert_eq!(
                (error.kind().functor(), error.kind().detail()),
                ("type_error", Some("integer"))
            );
            assert_eq!(error.culprit(), Some(&Culprit::Number("2.5".parse().unwrap())));
            assert_eq!(error.evaluable(), Some(Evaluable::MOD));
        },
    );
}

#[test]
fn a_cyclic_term_gets_its_own_error_within_one_poll() {
    for cycle in ["X + 1", "1 + X", "-(abs(2 * (3 - sin(X))))"] {
        let bind = |heap: &mut Heap, unit: &Unit| {
            heap.bind_text(unit, 'X', cycle);
            heap.polls_left = 1;
        };
        by_both_routes(&mut Unit::default(), &["Y is 1 + X"], bind, |outcome, _| {
            assert_eq!(outcome.unwrap_err().kind(), ErrorKind::CyclicTerm);
        });
    }
}

/// A term of 2^61 - 1 nodes in 61 cells.
fn doubled_sixty_times(heap: &mut Heap, _: &Unit) -> usize {
    let one = heap.add(Cell::Number(1.into()));
    (0..60).fold(one, |half, _| {
        heap.add(Cell::Compound("+".into(), Some(Evaluable::ADD), vec![half, half]))
    })
}

#[test]
fn a_shared_subterm_counts_at_each_use() {
    let unit = &mut Unit::default();
    unit.set_limits(Limits::DEFAULT.with_max_nodes(100_000));
    assert_successor(unit, doubled_sixty_times, "resource_error(term_size)");
    unit.set_limits(Limits::DEFAULT.with_max_nodes(5));
    assert_successor(unit, |heap, unit| heap.read(unit, "2 * 3"), "7");
    assert_successor(unit, |heap, unit| heap.read(unit, "2 * -(3)"), "resource_error(term_size)");
}

#[test]
fn the_host_can_interrupt_a_walk() {
    let (unit, heap) = (&mut Unit::default(), &mut Heap::new());
    let huge = doubled_sixty_times(heap, unit);
    heap.polls_left = 3;
    assert_eq!(unit.evaluate(heap, &huge).unwrap_err().kind(), ErrorKind::Interrupted);
    let compiled = unit.compile(heap, &[Goal::Is(variable('X'), huge)], register_of);
    assert_eq!(compiled.unwrap_err().kind(), ErrorKind::Interrupted);
}

#[test]
fn too_few_registers_are_an_error() {
    let (unit, heap) = (&mut Unit::default(), &mut Heap::new());
    let goals = heap.goals(unit, &["C is 1"]);
    let program = unit.compile(heap, &goals, register_of).unwrap();
    assert_eq!(program.register_count(), 3);
    assert_eq!(
        unit.run(&program, heap, &mut [0, 1]).unwrap_err().to_string(),
        "existence_error(register,2)"
    );
}

#[test]
fn a_missing_register_is_an_error_though_a_later_goal_fails() {
    let (unit, heap) = (&mut Unit::default(), &mut Heap::new());
    let goals = heap.goals(unit, &["C is A + 1", "A > 5"]);
    let program = unit.compile(heap, &goals, register_of).unwrap();
    let registers = &mut [heap.read(unit, "1")];
    assert_eq!(
        unit.run(&program, heap, registers).unwrap_err().to_string(),
        "existence_error(register,2)"
    );
}

#[test]
fn code_keeps_the_flags_that_it_was_compiled_under() {
    let floor = text::compile_expression(&mut Unit::new(Flags::ISO), "floor(X)", &["X"]).unwrap();
    let value = Unit::default().run_expression(&floor, &mut Numbers, &["2.5".parse().ok()]);
    assert_eq!(value, Ok(2.into()));
}

#[test]
fn threads_share_code_while_its_inputs_change_kind() {
    fn is_shareable<T: Send + Sync + Clone>() {}
    is_shareable::<(Program, Expression, Number, Error)>();

    let double = text::compile_expression(&mut Unit::default(), "X + X", &["X"]).unwrap();
    thread::scope(|scope| {
        for first_scale in 0..4 {
            let double = &double;
            scope.spawn(move || {
                let mut unit = Unit::default();
                for scale in first_scale..40 {
                    let value = unit.run_expression(
                        double,
                        &mut Numbers,
                        &[Some(Number::decimal(21, scale))],
                    );
                    assert_eq!(value, Ok(Number::decimal(42, scale)));
                }
            });
        }
    });
}

#[test]
fn a_program_never_calls_another_units_function_by_mistake() {
    let ([own, alike, other], heap) = (&mut <[Unit; 3]>::default(), &mut Heap::new());
    let next = own.declare("next", 1).unwrap();
    assert_eq!((alike.declare("next", 1), other.declare("other", 1)), (Some(next), Some(next)));
    assert_eq!([own.name_of(next), own.name_of(Evaluable::MOD)], [Some("next"), Some("mod")]);
    let term = heap.read(own, "next(5)");
    let code = own.compile_expression(heap, &term, register_of).unwrap();
    let error = other.run_expression(&code, heap, &[]).unwrap_err();
    assert_eq!((error.to_string(), heap.calls.len()), ("type_error(evaluable,next/1)".into(), 0));
    assert_eq!(alike.run_expression(&code, heap, &[]), Ok(1.into()));
}

#[test]
fn an_error_prints_without_the_hosts_terms() {
    struct Unprintable;
    let error = wamalu::Error::thrown(Unprintable);
    assert_eq!(
        format!("{error:?}"),
        "Error { formal: system_error(thrown,_), evaluable: None, .. }"
    );
}

#[test]
fn what_hosts_share_is_send_and_sync() {
    fn shareable<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>(_: &T) {}
    let mut unit = Unit::default();
    let code = wamalu::text::compile_expression(&mut unit, "2 ^ 64", &[]).unwrap();
    let value = unit.run_expression(&code, &mut wamalu::Numbers, &[]);
    shareable(&(&unit, &code, &value));
    assert_eq!(value.unwrap().bits(), 65);
}

#[test]
fn a_hosts_function_takes_the_place_of_a_later_built_in_one() {
    let unit = &mut Unit::default();
    let own = unit.declare("rdiv", 2).unwrap();
    assert_eq!((unit.evaluable("rdiv", 2), own.name()), (Some(own), None));
    assert_eq!(unit.evaluables().filter(|it| it.0 == "rdiv").count(), 1);
    assert_successor(unit, |heap, unit| heap.read(unit, "7 rdiv 2"), "2");
    // Even where the host looks among the built-in ones first.
    assert_successor(unit, |heap, _| heap.read(&Unit::default(), "7 rdiv 2"), "2");
    assert_eq!(unit.declare("log2", 1), None);
    assert!(Unit::new(Flags::SWI).declare("log2", 1).is_some());
}

#[test]
fn the_host_can_interrupt_work_on_large_numbers_and_many_short_goals() {
    let unit = &mut Unit::default();
    for goals in [&["1 < 2"; 5000][..], &["Y is 3 ^ 3000000 * 3 * 3 * 3"]] {
        let mut heap = Heap::new();
        let goals = heap.goals(unit, goals);
        heap.polls_left = 2;
        assert_eq!(unit.solve(&mut heap, &goals).unwrap_err().kind(), ErrorKind::Interrupted);
    }
}

#[test]
fn a_predicate_that_lost_a_clause_to_an_interrupt_is_refused() {
    let (unit, heap, database) =
        (&mut Unit::default(), &mut Heap::new(), &mut wamalu::Database::new());
    let long = format!("p(X) :- X > 0{}", " + 1".repeat(600));
    let [long, short] = [&long, "p(X)"].map(|text| heap.read(unit, text));
    heap.polls_left = 1;
    assert_eq!(
        unit.add_clause(database, heap, &long, register_of).unwrap_err().kind(),
        ErrorKind::Interrupted
    );
    heap.polls_left = u64::MAX;
    unit.add_clause(database, heap, &short, register_of).unwrap();
    assert_eq!(
        unit.compile_predicate(database, "p", &[wamalu::Mode::In]).unwrap_err().clause(),
        Some(0)
    );
}

#[test]
fn roundtoward_reaches_terms_in_registers_and_past_host_functions() {
    let unit = &mut Unit::default();
    unit.declare("next", 1).unwrap();
    let bind = |heap: &mut Heap, unit: &Unit| {
        heap.bind_text(unit, 'T', "1 / 3.0");
        heap.bind_text(unit, 'U', "roundtoward(1 / 3.0, to_positive)");
        heap.bind_text(unit, 'M', "to_positive");
    };
    let goals = [
        "A is roundtoward(next(1 / 3.0) * 1.0 * 1.0 * 1.0 * 1.0 * 1.0 * 1.0 * 1.0 / 3, to_positive)",
        "B is roundtoward(T, M)",
        "C is U",
        "D is T",
    ];
    by_both_routes(unit, &goals, bind, |outcome, heap| {
        let (up, nearest) = ("0.33333333333333337", "0.3333333333333333");
        assert_eq!(outcome, Ok(true));
        assert_eq!(heap.calls, [[up.parse().unwrap()]]);
        assert_eq!(['A', 'B', 'C', 'D'].map(|it| heap.value(it).unwrap()), [up, up, up, nearest]);
    });
}

#[test]
fn a_bad_mode_is_blamed_and_leaves_no_direction_behind() {
    let unit = &mut Unit::default();
    for (mode, error) in [
        ("upward", "domain_error(round,upward)"),
        ("1 + 2", "domain_error(round,+/2)"),
        ("Z", "instantiation_error"),
    ] {
        let bind = |heap: &mut Heap, unit: &Unit| heap.bind_text(unit, 'M', mode);
        let goals = ["X is roundtoward(roundtoward(1, M), to_positive)"];
        by_both_routes(unit, &goals, bind, |outcome, _| {
            assert_eq!(outcome.unwrap_err().to_string(), error);
        });
        assert_successor(unit, |heap, unit| heap.read(unit, "1.0e-20 * pi"), "1.0");
    }
}
