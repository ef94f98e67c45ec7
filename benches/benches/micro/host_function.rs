//! A goal that calls a host's function between other operations, on the public entry and in the
//! general loop.

use std::hint::black_box;

use criterion::Criterion;
use wamalu::{Number, Unit};
use wamalu_benches::{Cell, Machine};
use wamalu_vm::inspect::Path;

const GOAL: &str =
    "(low_byte(S * 31 + I) + I div 4 - I div 100 + I div 400 + 13 * (I mod 12 + 4) // 5 - S) mod 7";

pub fn benchmark(criterion: &mut Criterion) {
    let (unit, machine) = (&mut Unit::default(), &mut Machine::default());
    machine.declare_low_byte(unit);
    let term = machine.read(GOAL);
    let code = machine.compile(unit, term);
    let (s, i) = (41, 2026);
    let registers = [s, i].map(Cell::Integer);
    let answer = Ok(Number::from(
        ((s * 31 + i) % 256 + i / 4 - i / 100 + i / 400 + 13 * (i % 12 + 4) / 5 - s) % 7,
    ));

    let mut group = criterion.benchmark_group("host function");
    group.bench_function("public entry", |b| {
        b.iter(|| assert_eq!(unit.run_expression(&code, machine, black_box(&registers)), answer));
    });
    group.bench_function("general loop", |b| {
        b.iter(|| {
            let value = Path::General.run_expression(unit, &code, machine, black_box(&registers));
            assert_eq!(value.as_ref(), Some(&answer));
        });
    });
}
