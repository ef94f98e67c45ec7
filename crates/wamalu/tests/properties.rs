//! Laws that hold of every number, tried on seeded samples that lean to the edges.

use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use wamalu::text::{Answer, Query};
use wamalu::{BigInt, ConversionError, DBig, ErrorKind, Kind, Number, Sign, Unit};

const SAMPLES: usize = 3000;

fn integer(random: &mut Rng) -> BigInt {
    let magnitude: BigInt = match random.u8(0..4) {
        0 => random.i64(0..20).into(),
        1 => {
            (BigInt::from(1) << [24, 31, 53, 63, 64, 127, 128][random.usize(0..7)])
                + random.i64(-2..=2)
        }
        2 => (random.u64(..) >> random.u8(0..64)).into(),
        _ => BigInt::from(random.u128(..)) * random.u128(..) + random.u64(..),
    };
    if random.bool() { -magnitude } else { magnitude }
}

fn exact(random: &mut Rng) -> Number {
    let integer = integer(random).into();
    if random.bool() {
        integer
    } else {
        Number::from_decimal_parts(integer, random.i32(-25..45)).unwrap()
    }
}

fn any(random: &mut Rng) -> Number {
    let quarters = f64::from(random.i32(-99..99)) / 4.0;
    let float = match random.u8(0..8) {
        0 => Number::try_from(f64::from_bits(random.u64(..))),
        1 => Number::try_from(f32::from_bits(random.u32(..))),
        2 => Number::try_from(quarters),
        3 => Number::try_from(quarters as f32),
        4 => Number::try_from((random.f64() - 0.5) * 1e6),
        _ => return exact(random),
    };
    float.unwrap_or_default()
}

/// Checks a goal in X and Y on pairs of samples. A zero divisor or an overflow excuses a pair.
fn holds(law: &str, sample: fn(&mut Rng) -> Number) {
    let (unit, random) = (&mut Unit::default(), &mut Rng::with_seed(1));
    let query: Query = format!("X =:= X, Y =:= Y, {law}").parse().unwrap();
    let code = query.compile(unit);
    let mut excused = 0;
    for _ in 0..SAMPLES {
        let mut bindings = vec![Some(sample(random)), Some(sample(random))];
        bindings.resize(query.tree().variables().len(), None);
        match code.run(unit, &mut bindings).map_err(|error| error.kind()) {
            Err(ErrorKind::ZeroDivisor | ErrorKind::FloatOverflow) => excused += 1,
            answer => assert_eq!(answer, Ok(Answer::True), "{law} on {bindings:?}"),
        }
    }
    assert!(excused < SAMPLES / 5, "{law} was hardly tried");
}

/// `R is` twice demands the same kind, bits and scale.
#[test]
fn the_remainders_obey_their_equations() {
    let widened = "A is X + 0 * Y * 0, B is Y + 0 * X * 0";
    holds("R is X rem Y, R is X - (X // Y) * Y", exact);
    holds("R is X mod Y, R is X - (X div Y) * Y", exact);
    holds(&format!("{widened}, R is A rem B, R is A - (A // B) * B, R =:= X rem Y"), any);
    holds(&format!("{widened}, R is A mod B, R is A - (A div B) * B, R =:= X mod Y"), any);
}

#[test]
fn the_quotients_are_the_rounded_quotient() {
    holds("X =:= (X // Y) * Y + X rem Y, X =:= (X div Y) * Y + X mod Y", exact);
    let floats = "A is float(X), B is float(Y)";
    holds(&format!("{floats}, Q is A // B, Q is integer(truncate(A / B))"), any);
    holds(&format!("{floats}, Q is A div B, Q is integer(floor(A / B))"), any);
}

#[test]
fn exact_remainders_have_their_sign_and_bound() {
    holds("abs(X rem Y) < abs(Y), sign(X rem Y) * sign(X) >= 0", exact);
    holds("abs(X mod Y) < abs(Y), sign(X mod Y) * sign(Y) >= 0", exact);
}

#[test]
fn roundings_lie_beside_their_argument() {
    holds("floor(X) =< X, X =< ceiling(X), ceiling(X) - floor(X) =< 1", any);
    holds("abs(truncate(X)) =< abs(X), truncate(X) =:= integer(X)", any);
    holds("abs(decimal(round(X)) - decimal(X)) =< 0d0.5, round(-X) =:= -round(X)", any);
}

#[test]
fn each_number_has_one_form() {
    holds("A is X + Y, A is A + 2^200 - 2^200 + 0 * A, B is X * Y, B is Y * X", |random| {
        integer(random).into()
    });
    let (random, hasher) = (&mut Rng::with_seed(2), RandomState::new());
    for _ in 0..SAMPLES {
        let big = integer(random);
        let number = Number::from(&big);
        assert_eq!(number.as_i64(), i64::try_from(&big).ok());
        let mut padded = number.to_limbs().unwrap();
        padded.extend([0, 0]);
        let again = Number::from_limbs(number.sign(), &padded);
        assert_eq!((&again, hasher.hash_one(&again)), (&number, hasher.hash_one(&number)));
        assert_eq!(BigInt::try_from(again), Ok(big));
    }
    assert_eq!(Number::from_limbs(Sign::Minus, &[0]), Number::from(0));
    assert_eq!(Number::try_from(-0.0).unwrap().as_f64().map(f64::to_bits), Some(0));
}

#[test]
fn every_number_reads_back_as_printed() {
    let random = &mut Rng::with_seed(3);
    for number in (0..SAMPLES).map(|_| any(random)) {
        assert_eq!(number.to_string().parse(), Ok(number));
    }
    let long = format!("0.{}15e100001", "0".repeat(100_000));
    assert_eq!(long.parse::<Number>().unwrap().as_f64(), Some(1.5));
}

#[test]
fn numbers_sort_by_value_then_kind_then_scale() {
    let sorted = [
        "-0d1E+400",
        "-1.5",
        "0d0.1",
        "0.1",
        "0f0.1",
        "1",
        "0f1.0",
        "1.0",
        "0d1",
        "0d1.0",
        "9007199254740992.0",
        "9007199254740993",
    ];
    let sorted = sorted.map(|text| text.parse::<Number>().unwrap());
    assert!(sorted.is_sorted_by(|a, b| a < b && a != b));
}

#[test]
fn conversions_never_round() {
    assert_eq!(u128::try_from(Number::from(u128::MAX)), Ok(u128::MAX));
    assert_eq!(u8::try_from(Number::from(256)), Err(ConversionError::OutOfRange));
    assert_eq!(i64::try_from(Number::decimal(1, 0)), Err(ConversionError::WrongKind));
    assert_eq!(f64::try_from(Number::try_from(0.5_f32).unwrap()), Ok(0.5));
    assert_eq!(Number::try_from(f64::NAN), Err(ConversionError::NotFinite));
    assert_eq!(Number::try_from(DBig::INFINITY), Err(ConversionError::NotFinite));
    assert_eq!(Number::try_from(DBig::ZERO), Ok(Number::decimal(0, 0)));
    let dbig = DBig::try_from(Number::decimal(-1250, 3)).unwrap();
    assert_eq!(dbig.to_string(), "-1.25");
    let back = Number::try_from(dbig).unwrap();
    assert_eq!((back.kind(), back), (Kind::Decimal, Number::decimal(-125, 2)));
}
