//! The cost of entry, of compiling, and of goals that leave the fastest path.

use std::hint::black_box;

use criterion::Criterion;
use wamalu::{Comparison, Evaluable, Goal, Number, Register, Unit};
use wamalu_benches::{Cell, Machine};

const TEN_OPERATIONS: &str = "(S + I div 4 - I div 100 + 13 * (I mod 12 + 4) // 5) mod 7";
const THREE_OPERATIONS: &str = "(S * S + I) mod 1000";

pub fn benchmark(criterion: &mut Criterion) {
    entry(criterion);
    compilation(criterion);
    detours(criterion);
}

fn entry(criterion: &mut Criterion) {
    let (unit, machine) = (&mut Unit::default(), &mut Machine::default());
    let mut registers = [Cell::Integer(41), Cell::Integer(0)];
    let mut group = criterion.benchmark_group("entry");

    let operands = [41, 1].map(Number::from);
    group.bench_function("apply", |b| {
        b.iter(|| {
            assert_eq!(unit.apply(Evaluable::ADD, black_box(&operands)).unwrap().as_i64(), Some(42))
        });
    });
    let term = machine.read("41 + 1");
    group.bench_function("term", |b| {
        b.iter(|| assert_eq!(unit.evaluate(machine, black_box(&term)).unwrap().as_i64(), Some(42)));
    });
    let code = machine.compile(unit, Cell::Variable(0));
    group.bench_function("expression", |b| {
        b.iter(|| {
            assert_eq!(
                unit.run_expression(&code, machine, black_box(&registers)).unwrap().as_i64(),
                Some(41)
            )
        });
    });
    let goals = [
        Goal::Compare(Comparison::Greater, Cell::Variable(0), Cell::Integer(0)),
        Goal::Is(Cell::Variable(1), machine.read("S + 1")),
    ];
    let register_of =
        |_: &Machine, cell: &Cell| Register(u32::from(matches!(cell, Cell::Variable(1))));
    let program = unit.compile(machine, &goals, register_of).unwrap();
    group.bench_function("guard and is", |b| {
        b.iter(|| {
            assert!(
                unit.run(&program, machine, black_box(&mut registers)).unwrap()
                    && matches!(registers[1], Cell::Integer(42))
            )
        });
    });
}

fn compilation(criterion: &mut Criterion) {
    let (unit, machine) = (&mut Unit::default(), &mut Machine::default());
    let term = machine.read(TEN_OPERATIONS);
    let mut group = criterion.benchmark_group("compile ten operations");
    group.bench_function("alone", |b| {
        b.iter(|| assert_eq!(machine.compile(unit, term).register_count(), 2))
    });
    group.bench_function("and specialise and run", |b| {
        b.iter(|| {
            let code = machine.compile(unit, term);
            let value =
                unit.run_expression(&code, machine, &[Cell::Integer(1), Cell::Integer(2026)]);
            assert_eq!(value.unwrap().as_i64(), Some(5));
        });
    });
}

/// One goal on a cycle of values of S, each with its answer when I is 1.
fn detours(criterion: &mut Criterion) {
    let scales: Vec<_> =
        (0..12).map(|n| (format!("0d3E-{n}"), format!("0d1.{:0>1$}", 9, 2 * n))).skip(1).collect();
    let cycles: [(_, Vec<(&str, &str)>); 5] = [
        ("one kind", vec![("3", "10")]),
        (
            "four kinds in turn",
            vec![("3", "10"), ("3.0", "10.0"), ("0d3.0", "0d10.00"), ("0f3.0", "0f10.0")],
        ),
        ("eleven scales in turn", scales.iter().map(|(s, answer)| (&**s, &**answer)).collect()),
        ("always past 64 bits", vec![("4000000003", "10")]),
        ("always past 128 bits", vec![("40000000000000000003", "10")]),
    ];
    for (name, cycle) in cycles {
        let (unit, machine) = (&mut Unit::default(), &mut Machine::default());
        let term = machine.read(THREE_OPERATIONS);
        let code = machine.compile(unit, term);
        let call = |(s, answer): (&str, &str)| {
            ([machine.read(s), Cell::Integer(1)], answer.parse::<Number>().unwrap())
        };
        let calls: Vec<_> = cycle.into_iter().map(call).collect();
        let mut calls = calls.iter().cycle();
        criterion.bench_function(&format!("detour/{name}"), |b| {
            b.iter(|| {
                let (registers, answer) = calls.next().unwrap();
                assert_eq!(unit.run_expression(&code, machine, registers).as_ref(), Ok(answer));
            });
        });
    }
}
