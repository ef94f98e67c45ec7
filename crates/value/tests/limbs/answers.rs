//! Every answer against num-bigint's, at lengths on each side of each change of method.

use std::time::{Duration, Instant};

use fastrand::Rng;
use num_bigint::BigUint;
use num_integer::Integer;
use wamalu_value::limbs::{self, InterruptCheck, trimmed};

use crate::operands::{PATTERNS, big, operand, pairs};

const ONE: BigUint = BigUint::ONE;

/// A buffer as an earlier operation may have left it.
fn used_buffer() -> Vec<u64> {
    vec![u64::MAX; 21]
}

/// Also checks that `ours` has no leading zeros.
#[track_caller]
fn agree(ours: &[u64], expected: &BigUint, operands: &[&BigUint]) {
    let bits: Vec<_> = operands.iter().map(|x| x.bits()).collect();
    assert!(ours == expected.to_u64_digits(), "wrong for operands of {bits:?} bits");
}

fn check_product(x: &BigUint, y: &BigUint) {
    let (m, n, mut product) = (x.to_u64_digits(), y.to_u64_digits(), used_buffer());
    limbs::multiply(&mut product, &m, if x == y { &m } else { &n }, InterruptCheck::NONE).unwrap();
    agree(trimmed(&product), &(x * y), &[x, y]);
}

fn check_division(x: &BigUint, y: &BigUint) {
    let (m, n) = (x.to_u64_digits(), y.to_u64_digits());
    let (mut quotient, mut remainder) = (used_buffer(), used_buffer());
    limbs::divide(&mut quotient, &mut remainder, &m, &n, InterruptCheck::NONE).unwrap();
    let remainder = big(&remainder);
    assert!(remainder < *y, "too much is left of {} by {} limbs", m.len(), n.len());
    agree(&m, &(big(&quotient) * y + remainder), &[x, y]);
}

/// Also the dividends that leave the least and the most, and the one whose quotient is all ones.
fn check_divisions(quotient: &BigUint, y: &BigUint) {
    let multiple = quotient * y;
    check_division(&(&multiple + (y - ONE)), y);
    check_division(&multiple, y);
    check_division(&((y << quotient.bits()) - ONE), y);
    check_division(&((quotient << y.bits()) + quotient), y);
}

fn check_gcd(x: &BigUint, y: &BigUint, expected: &BigUint) {
    let ours = limbs::gcd(&x.to_u64_digits(), &y.to_u64_digits(), InterruptCheck::NONE);
    agree(&ours.unwrap(), expected, &[x, y]);
}

fn check_power_modulo(base: &BigUint, exponent: &BigUint, modulus: &BigUint) {
    let operands = [base, exponent, modulus];
    let [x, y, z] = operands.map(BigUint::to_u64_digits);
    let ours = limbs::power_modulo(&x, &y, &z, InterruptCheck::NONE).unwrap();
    agree(&ours, &base.modpow(exponent, modulus), &operands);
}

/// The square of `root` and its neighbours, and the last number before the next square.
fn check_roots(root: &BigUint) {
    let ours = |x: BigUint| limbs::square_root(&x.to_u64_digits(), InterruptCheck::NONE).unwrap();
    let square = root * root;
    agree(&ours(&square - ONE), &(root - ONE), &[root]);
    agree(&ours(&square + ONE), root, &[root]);
    agree(&ours(&square + root + root), root, &[root]);
    agree(&ours(square), root, &[root]);
}

fn check_reading(digits: &str, radix: u32, expected: &BigUint) {
    agree(
        &limbs::parse(digits, radix, InterruptCheck::NONE).unwrap().unwrap(),
        expected,
        &[expected],
    );
}

fn check_digits(x: &BigUint) {
    let (ours, digits) =
        (limbs::decimal_digits(&x.to_u64_digits(), InterruptCheck::NONE), x.to_string());
    assert!(ours.unwrap() == digits, "wrong digits for {} bits", x.bits());
    check_reading(&digits, 10, x);
}

/// The coprime pair on which Euclid's algorithm meets these quotients.
fn with_quotients(quotients: &[BigUint]) -> [BigUint; 2] {
    fn matrix(quotients: &[BigUint]) -> [BigUint; 4] {
        if let [quotient] = quotients {
            return [quotient.clone(), ONE, ONE, BigUint::ZERO];
        }
        let (left, right) = quotients.split_at(quotients.len() / 2);
        let ([a, b, c, d], [e, f, g, h]) = (&matrix(left), &matrix(right));
        [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h]
    }
    let [x, _, y, _] = matrix(quotients);
    [x, y]
}

/// Checks a pair of about `length` limbs with a known divisor, among whose quotients some are huge.
fn check_built_gcd(length: usize, longest_quotient: usize, random: &mut Rng) {
    let (mut quotients, mut bits) = (Vec::new(), 0);
    while bits < 64 * length as u64 {
        let quotient = match random.usize(..40) {
            0 => big(&operand(random.usize(1..=longest_quotient), random.usize(..), random)),
            1 => BigUint::from(random.u64(..) >> random.u32(..64) | 1),
            _ => BigUint::from(random.u8(1..5)),
        };
        bits += quotient.bits();
        quotients.push(quotient);
    }
    let common = big(&operand([1, 2, 3, length / 2 + 1][random.usize(..4)], 7, random));
    let [x, y] = with_quotients(&quotients).map(|x| x * &common);
    check_gcd(&x, &y, &common);
    check_gcd(&y, &x, &common);
}

fn around(lengths: &[usize]) -> impl Iterator<Item = usize> {
    lengths.iter().flat_map(|&length| length - 1..=length + 1)
}

#[test]
fn products() {
    let short = (0..=18).flat_map(|x| (0..=x).map(move |y| (x, y)));
    let balanced = around(&[40, 64, 80, 128, 160, 950]).map(|length| (length, length));
    let lopsided =
        around(&[40, 80, 100, 512, 1024]).flat_map(|x| [0, 1, 39, 40, 50].map(|y| (x, y)));
    let transformed = around(&[475]).flat_map(|y| [(1425, y), (2500, y)]);
    for (x, y) in short.chain(balanced).chain(lopsided).chain(transformed) {
        for [x, y] in pairs(x, y) {
            check_product(&x, &y);
            check_product(&y, &x);
            check_product(&x, &x);
        }
    }
}

#[test]
fn transforms_cut_short_anywhere() {
    // All ones make the greatest coefficients. The count of values passes 2048 and 4096.
    for length in (950..2900).step_by(43).chain(1370..1380).chain(around(&[1024, 2048])) {
        pairs(length, length + 1).take(2).for_each(|[x, y]| check_product(&x, &y));
    }
    pairs(9000, 7000).take(2).for_each(|[x, y]| check_product(&x, &y));
}

#[test]
fn divisions() {
    let short = (1..=11).flat_map(|x| (1..=11).map(move |y| (x, y)));
    let balanced = around(&[32, 80, 160]).map(|length| (length, length));
    let lopsided = around(&[18, 80, 159]).flat_map(|x| [(x, 1), (1, x), (x, 200), (200, x)]);
    for (quotient, divisor) in short.chain(balanced).chain(lopsided) {
        pairs(quotient, divisor).for_each(|[quotient, y]| check_divisions(&quotient, &y));
    }
    for (x, y) in [(0, 1), (3, 4), (170, 171), (170, 170), (3000, 30), (70_000, 1)] {
        pairs(x, y).for_each(|[x, y]| check_division(&x, &y));
    }
}

#[test]
fn divisions_by_a_reciprocal() {
    // Each side of the threshold in two blocks and in one; then many blocks.
    let lengths = [(3596, 3600), (3600, 3600), (1797, 5500), (1800, 5500), (7500, 2000)];
    for (quotient, divisor) in lengths {
        let pairs = pairs(quotient, divisor).take(if quotient == 3600 { PATTERNS } else { 3 });
        pairs.for_each(|[quotient, y]| check_divisions(&quotient, &y));
    }
    // Halving these reciprocals' lengths ends on each side of Newton's threshold.
    for length in [3160, 3180] {
        pairs(length, 3 * length + 9)
            .take(1)
            .for_each(|[quotient, y]| check_divisions(&quotient, &y));
    }
}

#[test]
fn a_zero_divisor_leaves_everything() {
    let (mut quotient, mut remainder) = (used_buffer(), used_buffer());
    limbs::divide(&mut quotient, &mut remainder, &[1, 2], &[], InterruptCheck::NONE).unwrap();
    assert_eq!((quotient, remainder), (vec![], vec![1, 2]));
    assert_eq!(limbs::power_modulo(&[2], &[3], &[], InterruptCheck::NONE), Ok(vec![]));
}

#[test]
fn leading_zeros_change_nothing() {
    let ([x, y], check) = ([&[12, 0, 0], &[8, 0, 0]], InterruptCheck::NONE);
    let (mut high, mut low) = (used_buffer(), used_buffer());
    limbs::divide(&mut high, &mut low, x, y, check).unwrap();
    assert_eq!((trimmed(&high), trimmed(&low)), (&[1][..], &[4][..]));
    limbs::multiply(&mut high, x, y, check).unwrap();
    assert_eq!(trimmed(&high), [96]);
    assert_eq!(limbs::gcd(x, y, check), Ok(vec![4]));
    assert_eq!(limbs::power(x, 2, check), Ok(vec![144]));
    assert_eq!(limbs::power_modulo(y, &[2, 0], x, check), Ok(vec![4]));
    assert_eq!(limbs::square_root(x, check), Ok(vec![3]));
    assert_eq!(limbs::decimal_digits(x, check), Ok("12".into()));
}

#[test]
fn common_divisors() {
    let short = (0..=6).flat_map(|x| (0..=6).map(move |y| (x, y)));
    for (x, y) in short.chain([(48, 48), (49, 48), (60, 59), (90, 2), (300, 300), (330, 150)]) {
        for [x, y] in pairs(x, y) {
            check_gcd(&x, &y, &x.gcd(&y));
            check_gcd(&x, &x, &x);
            check_gcd(&(&x * &y), &(&x * &y + &x), &x);
        }
    }
}

#[test]
fn common_divisors_by_halves() {
    let random = &mut Rng::with_seed(1);
    for length in around(&[3, 300, 594]).chain([1300, 4000]) {
        for longest_quotient in [1, 3, length / 8 + 1, length / 2] {
            check_built_gcd(length, longest_quotient, random);
        }
    }
    // Neighbours among the Fibonacci numbers take the most steps.
    for steps in [100, 200, 27_600, 27_700, 70_000] {
        let [x, y] = with_quotients(&vec![ONE; steps]);
        check_gcd(&x, &y, &ONE);
    }
    let ones = |bits: u32| (ONE << bits) - ONE;
    check_gcd(&ones(77 * 1009), &ones(77 * 811), &ones(77));
}

#[test]
fn powers() {
    for (length, exponents) in [(0, 0..3), (1, 0..70), (2, 0..20), (40, 0..6), (9, 200..202)] {
        for [base, _] in pairs(length, 0) {
            for exponent in exponents.clone() {
                let ours =
                    limbs::power(&base.to_u64_digits(), exponent, InterruptCheck::NONE).unwrap();
                agree(&ours, &base.pow(exponent), &[&base]);
            }
        }
    }
    assert_eq!(limbs::power(&[1], u32::MAX, InterruptCheck::NONE), Ok(vec![1]));
}

#[test]
fn modular_powers() {
    for length in (1..=10).chain(around(&[40, 160])) {
        for ([base, modulus], extra) in pairs(length + length % 3 - 1, length).zip(0_u32..) {
            let exponent = BigUint::from(extra.pow(4));
            check_power_modulo(&base, &exponent, &(&modulus | ONE));
            check_power_modulo(&base, &exponent, &modulus);
            check_power_modulo(&(&base | ONE), &exponent, &(&modulus << (extra * 16)));
            check_power_modulo(&(&modulus - ONE), &exponent, &modulus);
        }
    }
    // Each width of window.
    for length in [1, 2, 5, 12, 30, 80] {
        for [exponent, modulus] in pairs(length, 2) {
            check_power_modulo(&BigUint::from(7_u8), &exponent, &modulus);
        }
    }
    let [base, modulus] = pairs(4000, 1800).next().unwrap();
    check_power_modulo(&base, &BigUint::from(5_u8), &modulus);
    // A power that the modulus divides.
    let three = BigUint::from(3_u8);
    check_power_modulo(&three, &BigUint::from(500_u32), &three.pow(200));
}

#[test]
fn square_roots() {
    for length in (1..=12).chain([63, 64, 65, 127, 128, 129, 230, 257]) {
        pairs(length, 0).for_each(|[root, _]| check_roots(&root));
    }
    (1..400).for_each(|bits: u32| check_roots(&((ONE << bits) - ONE)));
    pairs(7300, 0).take(2).for_each(|[root, _]| check_roots(&root));
}

#[test]
fn decimal_digits() {
    for length in (0..=22).chain(around(&[40, 47, 80, 95, 160])) {
        pairs(length, 0).for_each(|[x, _]| check_digits(&x));
    }
    pairs(10_500, 0).take(2).for_each(|[x, _]| check_digits(&x));
    // Runs of zeros and of nines, across the cuts.
    let ten = BigUint::from(10_u8);
    let groups = around(&[19 * 20, 19 * 40, 19 * 48, 19 * 96]);
    for count in (0..60).chain(groups).chain([5000, 60_000]) {
        let (power, middle) = (ten.pow(count as u32), ten.pow(count as u32 / 2));
        [&power - ONE, &power + ONE, &power - middle, power].iter().for_each(check_digits);
    }
}

#[test]
fn every_radix() {
    for radix in 2..=36 {
        for [x, _] in [1, 2, 44, 50, 200].into_iter().flat_map(|length| pairs(length, 0).take(3)) {
            let digits = x.to_str_radix(radix);
            check_reading(&digits, radix, &x);
            check_reading(&("0".repeat(digits.len() + 7) + &digits.to_uppercase()), radix, &x);
        }
        check_reading(&"0".repeat(4000), radix, &BigUint::ZERO);
    }
}

#[test]
fn what_is_no_number_is_refused() {
    let long = "1".repeat(3000);
    let (early, late) = (format!("1x{long}"), format!("{long}x"));
    let texts =
        ["", "+1", "-1", "1_0", " 1", "1\0", "a", "٣", &early, &late].map(|text| (text, 10));
    for (text, radix) in texts.into_iter().chain([("2", 2), ("0", 0), ("0", 1), ("0", 37)]) {
        assert_eq!(
            limbs::parse(text, radix, InterruptCheck::NONE),
            Ok(None),
            "{text:.9} in radix {radix}"
        );
    }
}

/// Runs for `LIMBS_SECONDS`, or three. It is not ignored, so that it meets each back end that is tested.
#[test]
fn random_operands_agree() {
    let seconds = std::env::var("LIMBS_SECONDS").map_or(3, |text| text.parse().unwrap());
    let (start, mut rounds) = (Instant::now(), 0);
    while start.elapsed() < Duration::from_secs(seconds) {
        let seed = fastrand::u64(..);
        println!("seed {seed}");
        let random = &mut Rng::with_seed(seed);
        let longest = 1 << random.u32(1..=14).min(random.u32(1..=14));
        let [x, y, z] =
            &[(); 3].map(|()| big(&operand(random.usize(1..=longest), random.usize(..), random)));
        check_product(x, y);
        check_product(x, x);
        check_division(x, y);
        check_divisions(x, y);
        check_roots(x);
        check_digits(x);
        let radix = random.u32(2..=36);
        check_reading(&y.to_str_radix(radix), radix, y);
        check_built_gcd(longest, random.usize(1..=longest), random);
        if longest <= 512 {
            check_gcd(&(x * z), &(y * z), &(x.gcd(y) * z));
            check_power_modulo(x, &(y % (ONE << (4096 / longest))), z);
        }
        rounds += 1;
    }
    println!("{rounds} rounds agree");
}
