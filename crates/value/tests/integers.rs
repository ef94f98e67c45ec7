//! The general rules on integers, against num-bigint.

use num_integer::Integer;
use wamalu_value::{BigInt, Context, Number, Rules, Sign, ops};

/// Every integer of up to `length` limbs drawn from those on which carries and guesses turn.
fn edges(length: u32) -> impl Iterator<Item = Number> + Clone {
    const LIMBS: [u64; 5] = [0, 1, (1 << 63) - 1, 1 << 63, u64::MAX];
    (0..5_usize.pow(length)).map(move |code| {
        let limbs: Vec<_> = (0..length).map(|place| LIMBS[code / 5_usize.pow(place) % 5]).collect();
        Number::from_limbs(if code % 3 == 1 { Sign::Minus } else { Sign::Plus }, &limbs)
    })
}

fn check(x: &Number, y: &Number) {
    let rules = &Context::of(&Rules::DEFAULT);
    let [m, n] = [x, y].map(|it| BigInt::try_from(it).unwrap());
    let agree = |rule: fn(&Number, &Number, &Context<'_>) -> ops::Answer, expected: BigInt| {
        assert_eq!(rule(x, y, rules), Ok(expected.into()), "{x} and {y}");
    };
    agree(ops::add, &m + &n);
    agree(ops::subtract, &m - &n);
    agree(ops::multiply, &m * &n);
    agree(ops::and, &m & &n);
    agree(ops::or, &m | &n);
    agree(ops::xor, &m ^ &n);
    if n != BigInt::ZERO {
        agree(ops::quotient, &m / &n);
        agree(ops::remainder, &m % &n);
        agree(ops::floored_quotient, m.div_floor(&n));
        agree(ops::modulo, m.mod_floor(&n));
    }
    assert_eq!(ops::compare(x, y, &Context::of(&Rules::DEFAULT)), Some(m.cmp(&n)));
}

#[test]
fn carries_and_guesses_come_out_right() {
    let pairs = edges(4).flat_map(|x| edges(3).map(move |y| (x.clone(), y)));
    let long_pairs = edges(6).zip(edges(5).cycle().step_by(7));
    pairs.chain(long_pairs).chain(edges(5).zip(edges(5))).for_each(|(x, y)| check(&x, &y));
}

#[test]
fn operands_of_every_length_come_out_right() {
    let of_length = |base: i32, limbs: u32| Number::from(BigInt::from(base).pow(limbs * 20 + 1));
    for long in (1..130).step_by(3) {
        (1..=long).for_each(|short| check(&of_length(-9, long), &of_length(10, short)));
    }
}

#[test]
fn shifts_round_down() {
    let rules = &Context::of(&Rules::DEFAULT);
    for x in edges(4) {
        let m = BigInt::try_from(&x).unwrap();
        for count in [0_u32, 1, 63, 64, 65, 128, 191, 255, 256, 300] {
            assert_eq!(ops::shift_left(&x, &count.into(), rules), Ok((&m << count).into()));
            assert_eq!(ops::shift_right(&x, &count.into(), rules), Ok((&m >> count).into()));
        }
    }
}
