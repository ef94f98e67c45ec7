//! The roundings of every float32, against arithmetic on its bits.

use std::thread;

use wamalu::{Evaluable, Number, Unit};
use wamalu_value::Rounding::{self, Down, HalfAway, HalfEven, HalfUp, TowardZero, Up};
use wamalu_value::float;

const DIRECTIONS: [Rounding; 6] = [TowardZero, Down, Up, HalfAway, HalfUp, HalfEven];

/// For each of the [`DIRECTIONS`], unless the exponent leaves no fraction or marks a special value.
#[inline(always)]
fn rounded(bits: u32) -> Option<[i64; 6]> {
    let (is_negative, exponent) = (bits >> 31 == 1, bits >> 23 & 0xFF);
    let mantissa = i64::from(bits & 0x7F_FFFF) | i64::from(exponent != 0) << 23;
    // From 26 on, the number is nearer to zero than a half however far its point moves.
    let places = 149_u32.checked_sub(exponent)?.min(25) + 1;
    let (whole, rest, half) =
        (mantissa >> places, mantissa & ((1 << places) - 1), 1 << (places - 1));
    let nearest = |tie_grows: bool| rest > half || rest == half && tie_grows;
    let grows = [
        false,
        rest != 0 && is_negative,
        rest != 0 && !is_negative,
        nearest(true),
        nearest(!is_negative),
        nearest(whole % 2 == 1),
    ];
    Some(grows.map(|it| (whole + i64::from(it)) * if is_negative { -1 } else { 1 }))
}

#[inline(always)]
fn is_same(x: f64, y: f64) -> bool {
    x.to_bits() == y.to_bits()
}

/// Through the two functions that every path but native code rounds a float with: one gives an
/// integer, and the other a float. The directions are those of the five roundings under the three
/// rules for ties.
#[test]
#[ignore = "takes minutes even when optimised"]
fn the_shared_rule_rounds_every_float32_when_optimised() {
    let with_sign = |sign: u32| {
        for bits in (0..1 << 31).map(|magnitude: u32| sign | magnitude) {
            let (x, wholes) = (f64::from(f32::from_bits(bits)), rounded(bits));
            let is_right = |index: usize| {
                let (word, float) = match wholes {
                    Some(wholes) => (Some(wholes[index]), (wholes[index] as f64).copysign(x)),
                    None => ((bits >> 23 & 0xFF < 127 + 63).then_some(x as i64), x),
                };
                float::round_to_word(DIRECTIONS[index], x) == word
                    && is_same(float::round(DIRECTIONS[index], x), float)
            };
            // Spelled out, so that each direction is a constant.
            let are_right =
                is_right(0) & is_right(1) & is_right(2) & is_right(3) & is_right(4) & is_right(5);
            assert!(are_right, "the float32 with the bits {bits:#x}");
        }
    };
    thread::scope(|scope| {
        scope.spawn(|| with_sign(1 << 31));
        with_sign(0);
    });
}

/// Through `Unit::apply`, on the floats whose last 12 bits are clear and on their neighbours. These
/// include every tie below 2^11.
#[test]
#[ignore = "needs an optimised build"]
fn the_unit_rounds_a_sample_of_float32_when_optimised() {
    for (ties, nearest) in [("away_from_zero", 3), ("toward_positive", 4), ("to_even", 5)] {
        let mut unit = Unit::default();
        unit.flags_mut().set("round_ties", ties).unwrap();
        let sample =
            (0..=u32::MAX).step_by(1 << 12).flat_map(|it| [it.wrapping_sub(1), it, it + 1]);
        for (bits, wholes) in sample.filter_map(|bits| Some((bits, rounded(bits)?))) {
            let x = [Number::from_f32(f32::from_bits(bits))];
            assert_eq!(unit.apply(Evaluable::INTEGER, &x).unwrap().as_i64(), Some(wholes[0]));
            let functions =
                [Evaluable::TRUNCATE, Evaluable::FLOOR, Evaluable::CEILING, Evaluable::ROUND];
            for (function, index) in functions.into_iter().zip([0, 1, 2, nearest]) {
                let found = unit.apply(function, &x).unwrap().as_f32().map(f32::to_bits);
                assert_eq!(
                    found,
                    Some((wholes[index] as f32).to_bits()),
                    "{function:?} {x:?} {ties}"
                );
            }
        }
    }
}
