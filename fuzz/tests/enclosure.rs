//! Rounded down and up, the four operations enclose the exact result. This holds the product to
//! the purpose of directed rounding, whatever rule it follows for operands that are no floats.

use wamalu::{Evaluable, Unit};
use wamalu_fuzz::generate::{Dice, Palette};
use wamalu_fuzz::model::{Direction, Flag, Precision, Settings};
use wamalu_fuzz::{oracle, product};

const PAIRS: u64 = 2000;

#[test]
fn the_two_directions_enclose_the_exact_result() {
    let mut units = [Direction::Down, Direction::Up].map(|float_rounding| {
        let flags = vec![Flag::OverflowGivesInfinity];
        product::unit(&Settings { flags, float_rounding, ..Settings::DEFAULT })
    });
    let mut checked = 0;
    for seed in 0..PAIRS {
        let dice = &mut Dice::seeded(seed);
        let floats = Palette::Floats(dice.pick(&[Precision::Double, Precision::Single]));
        let mut operands = [floats.value(dice), Palette::AnyKind.value(dice)];
        dice.shuffle(&mut operands);
        let [x, y] = operands.each_ref().map(|it| oracle::rational(it).unwrap());
        let quotient = (y != 0).then(|| ("/", &x / &y));
        let numbers = operands.each_ref().map(product::number);
        for (name, exact) in
            [("+", &x + &y), ("-", &x - &y), ("*", &x * &y)].into_iter().chain(quotient)
        {
            let bound = |unit: &mut Unit| {
                let result = unit.apply(Evaluable::built_in(name, 2).unwrap(), &numbers).ok()?;
                result.as_f64().or(result.as_f32().map(f64::from))
            };
            let [Some(low), Some(high)] = units.each_mut().map(bound) else { continue };
            let [x, y] = &operands;
            assert!(exact >= low && exact <= high, "{x} {name} {y} is not in {low:e}..={high:e}");
            checked += 1;
        }
    }
    assert!(checked > 2 * PAIRS, "only {checked} results are floats");
}
