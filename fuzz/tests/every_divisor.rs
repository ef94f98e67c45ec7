//! Division by a constant, which multiplies instead, against the processor's own division.

use wamalu::{Backend, Number, Numbers, Unit, jit, text};
use wamalu_value::Division::{FlooredQuotient, Modulo, Quotient, Remainder};
use wamalu_value::word::Reciprocal;
use wamalu_vm::inspect::Path;

/// All up to 2^16, and those within 16 of each greater power of two.
fn divisors() -> impl Iterator<Item = i64> {
    let around =
        |bit: u32| (-16_i128..=16).filter_map(move |by| i64::try_from((1_i128 << bit) + by).ok());
    (2..=(1 << 16) + 16).chain((17..=63).flat_map(around))
}

/// A reciprocal's error grows with the dividend, and shows first just below a multiple. So these
/// are beside the last multiples in each range that has a method of its own.
fn dividends(divisor: i64) -> impl Iterator<Item = i64> {
    let divisor = i128::from(divisor);
    let ends = [divisor, 1 << 32, (1 << 64) / divisor, 1 << 63];
    let turns = ends.into_iter().flat_map(move |end| {
        let last = end / divisor * divisor;
        [last - divisor, last, end]
    });
    let beside = turns.flat_map(|x| [x - 1, x, x + 1]).flat_map(|x| [x, -x]);
    beside.filter_map(|x| x.try_into().ok())
}

/// `//`, `rem`, `div` and `mod`, by a positive divisor.
fn expected(x: i64, divisor: i64) -> [i64; 4] {
    [x / divisor, x % divisor, x.div_euclid(divisor), x.rem_euclid(divisor)]
}

#[test]
fn the_shared_rule_divides_by_every_divisor() {
    let mut count = 0;
    for divisor in divisors() {
        let reciprocal = Reciprocal::of(divisor).unwrap();
        let (d, one) = (divisor as u128, 1_u128 << (64 + reciprocal.shift));
        let excess = u128::from(reciprocal.multiplier) * d - one;
        assert!((1..=d).contains(&excess) && d <= 2 << reciprocal.shift, "the bound for {divisor}");
        for x in dividends(divisor) {
            let divisions = [Quotient, Remainder, FlooredQuotient, Modulo];
            let found = divisions.map(|division| reciprocal.divide(division, x, divisor));
            assert_eq!(found, expected(x, divisor), "{x} by {divisor}");
            count += 1;
        }
    }
    println!("{} divisors, {count} pairs", divisors().count());
}

/// Through the public entry, which runs a lone operator inline, and on the path of words.
fn compiled_code_divides(unit: &mut Unit) {
    for divisor in divisors() {
        for (index, operator) in ["//", "rem", "div", "mod"].into_iter().enumerate() {
            let goal = format!("X {operator} {divisor}");
            let code = text::compile_expression(unit, &goal, &["X"]).unwrap();
            for x in dividends(divisor) {
                let (inputs, right) = (&[Some(Number::from(x))], expected(x, divisor)[index]);
                let on_the_path = Path::Narrow.run_expression(unit, &code, &mut Numbers, inputs);
                let by_the_entry = unit.run_expression(&code, &mut Numbers, inputs);
                for found in [on_the_path.expect("words stay on it"), by_the_entry] {
                    assert_eq!(found.unwrap().as_i64(), Some(right), "{goal} for {x}");
                }
            }
            assert_eq!(code.has_native_code(), unit.backend() == Backend::Native, "{goal}");
        }
    }
}

#[test]
#[ignore = "needs an optimised build"]
fn bytecode_divides_by_every_divisor_when_optimised() {
    compiled_code_divides(&mut Unit::default());
}

#[test]
#[ignore = "needs an optimised build"]
fn native_code_divides_by_every_divisor_when_optimised() {
    let unit = &mut Unit::default();
    assert_eq!(jit::enable(unit, jit::When::AtOnce), Backend::Native);
    compiled_code_divides(unit);
}
