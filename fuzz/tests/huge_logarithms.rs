//! Logarithms of exact numbers beyond the normal floats, whose last bit the oracle leaves open.

use malachite_q::Rational;
use wamalu::{Evaluable, Unit};
use wamalu_fuzz::generate::{Dice, Palette};
use wamalu_fuzz::model::{Precision, Value};
use wamalu_fuzz::{oracle, product};

#[test]
fn they_are_right_to_within_a_few_last_places() {
    let (mut unit, mut checked) = (Unit::default(), 0);
    for seed in 0..2000 {
        let dice = &mut Dice::seeded(seed);
        let value = match Palette::AnyKind.value(dice) {
            // Many of these are subnormal.
            Value::Integer(x) if dice.one_in(4) => Value::Decimal(x, dice.between(310, 345) as i32),
            Value::Integer(x) => Value::Decimal(x, dice.between(-3000, 3000) as i32),
            Value::Rational(x) => Value::ratio(*x << dice.between(-9000, 9000)),
            other => other,
        };
        let exact: Rational = oracle::rational(&value).unwrap();
        if exact <= 0 || oracle::nearest_float(&exact, Precision::Double).is_normal() {
            continue;
        }
        let twos = exact.floor_log_base_2_abs();
        let binary =
            twos as f64 + oracle::nearest_float(&(exact >> twos), Precision::Double).log2();
        for (name, of_two) in [("log2", 1.0), ("log", 2_f64.ln()), ("log10", 2_f64.log10())] {
            let function = Evaluable::built_in(name, 1).unwrap();
            let found = unit.apply(function, &[product::number(&value)]).unwrap().as_f64().unwrap();
            let error = (found / (binary * of_two) - 1.0).abs();
            assert!(error <= 3.0 * f64::EPSILON, "{name}({value}) gives {found}");
        }
        checked += 1;
    }
    assert!(checked > 200, "only {checked} are beyond the normal floats");
}
