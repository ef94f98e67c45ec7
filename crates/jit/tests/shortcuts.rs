//! Where native code has a method of its own, or leaves out a check, it answers as threaded code
//! does, and falls back no more often.

use wamalu::{Backend, Flags, Number, Numbers, Unit, text};
use wamalu_jit::When;
use wamalu_vm::inspect::Path;

const DIVISIONS: [&str; 4] = ["//", "rem", "div", "mod"];

/// Each with its neighbours and their negatives.
fn around(centres: impl IntoIterator<Item = i128>) -> Vec<i128> {
    let neighbours = centres.into_iter().flat_map(|it| [it - 1, it, it + 1]);
    neighbours.flat_map(|it| [it, -it]).collect()
}

fn edges() -> Vec<i128> {
    around([0, 3, 64, 1 << 31, 1 << 32, 1 << 53, 1 << 62, 1 << 63])
}

fn check<T: Copy + Into<Number>>(goal: &str, xs: &[T], ys: &[T]) {
    let mut units = [(); 2].map(|()| Unit::new(Flags::SWI));
    assert_eq!(wamalu_jit::enable(&mut units[0], When::AtOnce), Backend::Native);
    let mut sides = units
        .map(|mut unit| (text::compile_expression(&mut unit, goal, &["X", "Y"]).unwrap(), unit));
    for (&x, &y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))) {
        let inputs = [Some(x.into()), Some(y.into())];
        for path in [Path::Narrow, Path::Wide] {
            let [native, interpreted] = sides.each_mut().map(|(code, unit)| {
                let answer = path.run_expression(unit, code, &mut Numbers, &inputs);
                answer.map(|it| it.unwrap().display(&Flags::SWI).to_string())
            });
            // Native code does not divide the least word by a divisor that may be negative.
            let is_excused = native.is_none() && inputs[0] == Some(i64::MIN.into());
            assert!(
                native == interpreted || is_excused,
                "{goal} on {inputs:?} by {path:?}: {native:?}"
            );
        }
    }
    assert!(sides[0].0.has_native_code(), "{goal}");
}

#[test]
fn a_word_by_a_constant() {
    for divisor in [2, 3, 7, 64, 641, (1 << 32) - 1, 1 << 32, (1 << 32) + 1, (1 << 62) + 1] {
        // One method holds while the greatest dividend times the divisor is below 2^64.
        let limit = (1 << 64) / divisor;
        let masks = [limit / 2, limit, limit * 2, 1 << 62].map(|it: i128| (1 << it.ilog2()) - 1);
        let last_multiples = masks.map(|mask| mask / divisor * divisor);
        let dividends = [edges(), around(last_multiples), around([divisor, limit])].concat();
        let bounded = masks.map(|mask| format!("(X /\\ {mask})"));
        let operands = bounded.into_iter().chain(["X".into(), format!("min(abs(X), {limit})")]);
        for operand in operands {
            for division in DIVISIONS {
                check(&format!("{operand} {division} {divisor}"), &dividends, &[0]);
            }
        }
    }
}

#[test]
fn two_words_by_a_constant() {
    let mut random = fastrand::Rng::with_seed(1);
    let large = [(1 << 62) + 5, 0x4000_0000_9E37_79B9, (1 << 63) - 25, 1 << 63, (1 << 63) + 9];
    for divisor in [0, 1, 2, 17, 1_000_003].into_iter().chain(large) {
        // The second correction is rare, and needs a great quotient and a small remainder.
        let quotients = (0..60).map(|_| (1 << 64) - i128::from(random.u64(..) >> 3));
        let quotients = quotients.chain([1 << 64, 1 << 63, 1]);
        let dividends = around(quotients.filter_map(|it| it.checked_mul(divisor)));
        let dividends = [dividends, vec![i128::MIN + 1]].concat();
        for division in DIVISIONS {
            check(&format!("X {division} {divisor}"), &dividends, &[0]);
        }
    }
}

#[test]
fn operands_of_a_known_size() {
    let operands = |name: &str| {
        [
            "#",
            "(# /\\ 4294967295)",
            "(# /\\ 63)",
            "(# mod 7 + 1)",
            "(# rem 7)",
            "(# >> 1)",
            "sign(#)",
        ]
        .map(|it| it.replace('#', name))
    };
    let inputs = around([0, 6, 1 << 32, 1 << 63]);
    let operators = DIVISIONS.into_iter().chain(["+", "-", "*", "<<", ">>"]);
    for operator in operators {
        for (x, y) in operands("X").iter().flat_map(|x| operands("Y").map(|y| (x, y))) {
            check(&format!("{x} {operator} {y}"), &inputs, &inputs);
        }
    }
}

#[test]
fn words_that_must_be_floats_exactly() {
    for operand in ["X", "(X >> 10)", "(X >> 9)", "abs(X)", "min(X, 0)"] {
        for goal in [format!("{operand} / 3"), format!("{operand} * 0.5")] {
            check(&goal, &[edges(), around([1 << 64])].concat(), &[0]);
        }
    }
}

#[test]
fn floats() {
    let inputs = [0.0, 0.49999999999999994, 0.5, 1.5, 2.5, 9.3e18, 1.0e308];
    let inputs: Vec<f64> = inputs.into_iter().flat_map(|it| [it, -it]).collect();
    let inputs: Vec<_> = inputs.into_iter().map(Float).collect();
    for goal in [
        "min(X, Y)",
        "max(X, Y)",
        "float_fractional_part(X * Y)",
        "round(X) + truncate(Y)",
        "X * X + Y",
        "floor(Y) + sign(X * X)",
        "X * X * 0 + floor(Y)",
    ] {
        check(goal, &inputs, &inputs);
    }
}

#[derive(Clone, Copy)]
struct Float(f64);

impl From<Float> for Number {
    fn from(Float(x): Float) -> Self {
        Self::from_f64(x)
    }
}
