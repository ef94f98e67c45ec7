//! Each rounding and division opcode on each kind, as a whole call with run-time operands.

use std::hint::black_box;

use criterion::Criterion;
use wamalu::{Evaluable, Number, Numbers, Unit, text};

const OPCODES: [Evaluable; 9] = [
    Evaluable::INTEGER,
    Evaluable::TRUNCATE,
    Evaluable::FLOOR,
    Evaluable::CEILING,
    Evaluable::ROUND,
    Evaluable::IDIV,
    Evaluable::FDIV,
    Evaluable::REM,
    Evaluable::MOD,
];

/// A kind, X and Y, and what each opcode answers.
const ROWS: [(&str, [&str; 2], &str); 4] = [
    ("integer", ["-7", "2"], "-7 -7 -7 -7 -7 -3 -4 -1 1"),
    ("float32", ["-0f7.5", "0f2.0"], "-7 -0f7.0 -0f8.0 -0f7.0 -0f8.0 -3 -4 -0f1.5 0f0.5"),
    ("float", ["-7.5", "2.0"], "-7 -7.0 -8.0 -7.0 -8.0 -3 -4 -1.5 0.5"),
    ("decimal", ["-0d7.50", "0d2.0"], "-7 -0d7 -0d8 -0d7 -0d8 -3 -4 -0d1.50 0d0.50"),
];

pub fn benchmark(criterion: &mut Criterion) {
    let unit = &mut Unit::default();
    for (kind, operands, answers) in ROWS {
        let registers = operands.map(|text| text.parse().ok());
        for (opcode, answer) in OPCODES.into_iter().zip(answers.split(' ')) {
            let goal =
                format!("{}({})", opcode.name().unwrap(), ["X", "Y"][..opcode.arity()].join(","));
            let code = text::compile_expression(unit, &goal, &["X", "Y"]).unwrap();
            let mut run = || unit.run_expression(&code, &mut Numbers, black_box(&registers));
            assert_eq!(run(), Ok(answer.parse::<Number>().unwrap()), "{goal}");
            criterion.bench_function(&format!("opcode/{}/{kind}", opcode.mnemonic()), |b| {
                b.iter(&mut run)
            });
        }
    }
}
