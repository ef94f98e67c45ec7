//! Conversions to and from num-rational.

#![cfg(feature = "num-rational")]

use num_rational::BigRational;
use wamalu_value::{ConversionError, Number};

#[test]
fn rationals_and_integers_go_there_and_back() {
    for text in [
        "0",
        "-5",
        "1r3",
        "-255r128",
        "-340282366920938463463374607431768211457r18446744073709551616",
    ] {
        let (ours, theirs): (Number, BigRational) =
            (text.parse().unwrap(), text.replace('r', "/").parse().unwrap());
        assert_eq!(BigRational::try_from(&ours).as_ref(), Ok(&theirs));
        assert_eq!(Number::try_from(&theirs), Ok(ours));
    }
}

#[test]
fn a_raw_one_is_reduced_or_refused() {
    let raw = |above: i32, below: i32| {
        Number::try_from(&BigRational::new_raw(above.into(), below.into()))
    };
    assert_eq!(raw(6, -4), Ok("-3r2".parse().unwrap()));
    assert_eq!(raw(1, 0), Err(ConversionError::NotFinite));
    assert_eq!(BigRational::try_from(&Number::from_f64(0.5)), Err(ConversionError::WrongKind));
}
