//! Native code runs, and gives what the general loop gives.

use wamalu::text::{self, Query};
use wamalu::{Backend, Comparison, Evaluable, Expression, Flags, Number, Numbers, Unit};
use wamalu_jit::When;
use wamalu_vm::backend::{self, CodeGenerator, Control, Native, TypedCode};
use wamalu_vm::inspect::Path;

const OPERANDS: &str = "0 1 -1 2 7 -7 63 64 -200 9007199254740993 9223372036854775807 \
    -9223372036854775808 18446744073709551619 -170141183460469231731687303715884105728 \
    0.0 0.5 -0.5 2.5 -3.5 0.49999999999999994 4503599627370497.0 9.3e18 -1.0e308 5.0e-324 \
    0f0.5 -0f2.5 0f3.0e38 0d0.50 -0d2.50 0d7.49";

fn native_unit(flags: Flags, when: When) -> Unit {
    let mut unit = Unit::new(flags);
    assert_eq!(wamalu_jit::enable(&mut unit, when), Backend::Native);
    unit
}

fn compile(unit: &mut Unit, text: &str) -> Expression {
    text::compile_expression(unit, text, &["X", "Y"]).unwrap()
}

fn registers<const N: usize>(values: [&str; N]) -> [Option<Number>; N] {
    values.map(|text| text.parse().ok())
}

fn operand_pairs() -> impl Iterator<Item = [&'static str; 2]> {
    OPERANDS.split_whitespace().flat_map(|x| OPERANDS.split_whitespace().map(move |y| [x, y]))
}

/// The kinds of some operands, as one piece of code has room for only so many.
fn kinds(operands: &[Option<Number>]) -> Vec<Option<wamalu::Kind>> {
    operands.iter().map(|operand| operand.as_ref().map(Number::kind)).collect()
}

/// Checks an expression on every pair of operands, and counts the answers from typed code of each width.
fn native_answers(unit: &mut Unit, text: &str) -> [usize; 2] {
    let mut by_kinds = std::collections::BTreeMap::new();
    let mut answers = [0; 2];
    for pair in operand_pairs() {
        let operands = registers(pair);
        let used = if text.contains('Y') { &operands[..] } else { &operands[..1] };
        for (path, count) in [Path::Narrow, Path::Wide].into_iter().zip(&mut answers) {
            let key = (path == Path::Wide, kinds(used));
            let code = &*by_kinds.entry(key).or_insert_with(|| compile(unit, text));
            if let Some(answer) = path.run_expression(unit, code, &mut Numbers, &operands) {
                assert!(code.has_native_code(), "{text} on {pair:?} was interpreted");
                let general = Path::General.run_expression(unit, code, &mut Numbers, &operands);
                assert_eq!(Some(answer), general, "{text} on {pair:?} by {path:?}");
                *count += 1;
            }
        }
    }
    answers
}

#[test]
fn every_opcode_runs_as_native_code_in_both_widths() {
    let unit = &mut native_unit(Flags::DEFAULT, When::AtOnce);
    let with_only_a_general_rule = "rdiv rational rationalize numerator denominator powm isqrt cmpr maxr minr \
                                    getbit copysign inf nan roundtoward";
    for evaluable in Evaluable::BUILT_IN {
        if with_only_a_general_rule.split_whitespace().any(|it| evaluable.name() == Some(it)) {
            continue;
        }
        let name = text::quote(evaluable.name().unwrap());
        let goal = match evaluable.arity() {
            0 => format!("X + {name}"),
            1 => format!("{name}(X)"),
            _ if evaluable.mnemonic().ends_with("_TO") => format!("{name}(X, 1) + {name}(X, -1)"),
            _ => format!("{name}(X, Y)"),
        };
        assert!(native_answers(unit, &goal).iter().all(|&count| count > 0), "{goal}");
    }
}

#[test]
fn constant_operands_and_iso_roundings_run_as_native_code() {
    let unit = &mut native_unit(Flags::ISO, When::AtOnce);
    let constants =
        ["// 7", "div 7", "rem 7", "mod 7", "// 4", "div 4", "mod 4", "<< 3", ">> 3", ">> 200"];
    let roundings = ["round", "floor", "ceiling", "truncate"].map(|name| format!("{name}(X)"));
    for goal in constants.map(|rest| format!("X {rest}")).iter().chain(&roundings) {
        assert!(native_answers(unit, goal).iter().all(|&count| count > 0), "{goal}");
    }
}

#[test]
fn an_overflow_on_the_way_is_never_lost() {
    let unit = &mut native_unit(Flags::DEFAULT, When::AtOnce);
    for goal in [
        "1 / (X * Y)",
        "min(X * Y, 1.0)",
        "atan(X * Y)",
        "X * Y * 0",
        "sign(X * Y)",
        "round(X * Y)",
    ] {
        assert!(native_answers(unit, goal).iter().all(|&count| count > 0), "{goal}");
    }
    let code = "X > 0, Y is X * X, X < 0".parse::<Query>().unwrap().compile(unit);
    let error = code.run(unit, &mut registers(["1.0e200", ""])).unwrap_err();
    assert_eq!(error.kind(), wamalu::ErrorKind::FloatOverflow);
}

#[test]
fn comparisons_and_outputs_run_as_native_code() {
    let unit = &mut native_unit(Flags::DEFAULT, When::AtOnce);
    for comparison in Comparison::ALL {
        let query: Query =
            format!("X {} Y, A is X - Y, B is A / 2", comparison.name()).parse().unwrap();
        for pair in [["1", "2"], ["2", "2"], ["3", "2"], ["1.5", "2"], ["2.0", "2"], ["0d2.5", "2"]]
        {
            let text::CompiledQuery::Goals(code) = query.compile(unit) else { unreachable!() };
            let [native, wide, general] = [Path::Narrow, Path::Wide, Path::General].map(|path| {
                let mut registers = registers([pair[0], pair[1], "", ""]);
                (path.run(unit, &code, &mut Numbers, &mut registers), registers)
            });
            assert!(code.has_native_code());
            assert_eq!([&native, &wide], [&general; 2], "{comparison:?} on {pair:?}");
        }
    }
}

/// The tests above take an answer from code that has native code to be that code's. This shows it.
#[test]
fn the_answer_is_the_generated_codes_own() {
    #[derive(Debug)]
    struct Always42;

    impl CodeGenerator for Always42 {
        fn narrow(&self, _: &TypedCode<i64>) -> Option<Native<i64>> {
            extern "C" fn answer(_: *mut i64, _: i64, _: Option<&mut Control>) -> i64 {
                42
            }
            Some(Native::new(answer, ()))
        }

        fn wide(&self, _: &TypedCode<i128>) -> Option<Native<i128>> {
            None
        }
    }

    let unit = &mut Unit::default();
    backend::install(unit, Some(std::sync::Arc::new(Always42)), 2);
    let code = compile(unit, "X + X - X + 1");
    let mut run =
        |x| unit.run_expression(&code, &mut Numbers, &registers([x])).unwrap().to_string();
    assert_eq!(["1"; 4].map(&mut run), ["2", "2", "42", "42"]);
    assert_eq!(["9223372036854775808"; 4].map(run), ["9223372036854775809"; 4]);
}

#[test]
fn code_is_compiled_after_the_set_number_of_runs_and_outlives_its_unit() {
    let mut unit = native_unit(Flags::DEFAULT, When::AfterRuns(3));
    let code = compile(&mut unit, "X * 3");
    let run = |unit: &mut Unit| {
        assert_eq!(unit.run_expression(&code, &mut Numbers, &registers(["5"])), Ok(15.into()));
        code.has_native_code()
    };
    assert_eq!([(); 5].map(|()| run(&mut unit)), [false, false, false, true, true]);
    wamalu_jit::disable(&mut unit);
    assert_eq!(unit.backend(), Backend::Interpreter);
    drop(unit);
    std::thread::scope(|threads| {
        threads.spawn(|| assert!(run(&mut native_unit(Flags::DEFAULT, When::AtOnce))));
    });
}

#[test]
fn what_native_code_cannot_answer_the_interpreter_does() {
    let unit = &mut native_unit(Flags::DEFAULT, When::AtOnce);
    let code = compile(unit, "X * X * X // Y");
    let mut line = |pair| match unit.run_expression(&code, &mut Numbers, &registers(pair)) {
        Ok(value) => value.to_string(),
        Err(error) => error.to_string(),
    };
    assert_eq!(line(["4", "2"]), "32");
    assert_eq!(line(["10000000000000", "1"]), format!("1{}", "0".repeat(39)));
    assert_eq!(line(["4", "0"]), "evaluation_error(zero_divisor)");
    assert_eq!(line(["4", ""]), "instantiation_error");
    assert_eq!(line(["4", "2"]), "32");
}

#[test]
fn a_large_program_stays_interpreted() {
    let unit = &mut native_unit(Flags::DEFAULT, When::AtOnce);
    for (terms, is_native) in [(250, true), (300, false)] {
        let code = compile(unit, &vec!["X"; terms].join(" + "));
        assert_eq!(unit.run_expression(&code, &mut Numbers, &registers(["1"])), Ok(terms.into()));
        assert_eq!(code.has_native_code(), is_native);
    }
}

#[test]
fn a_thread_with_a_small_stack_can_compile() {
    let work = || {
        let unit = &mut native_unit(Flags::DEFAULT, When::AtOnce);
        let code = compile(unit, "(X * X + 1) mod 7");
        assert_eq!(unit.run_expression(&code, &mut Numbers, &registers(["5"])), Ok(5.into()));
        assert!(code.has_native_code());
    };
    // The rest of an unoptimised build needs this much.
    std::thread::Builder::new().stack_size(96 << 10).spawn(work).unwrap().join().unwrap();
}
