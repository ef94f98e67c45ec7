//! Numbers and views from dashu 0.4's integers and rationals.

#![cfg(target_pointer_width = "64")]

#[path = "support/counting.rs"]
mod counting;

use counting::measure;
use wamalu::{ConversionError, Host, Kind, Number, Sign, Unit, View, text};
use wamalu_value::dashu_04::{IBig, RBig};

/// Those beside each power of two at which either library changes its form.
fn integers() -> Vec<IBig> {
    let powers = [0, 48, 63, 64, 127, 128, 192, 4096].map(|bits: usize| IBig::ONE << bits);
    let beside = powers.iter().flat_map(|power| [power - 1, power.clone(), power + 1]);
    beside.flat_map(|it: IBig| [-&it, it]).collect()
}

fn number(text: impl ToString) -> Number {
    text.to_string().parse().unwrap()
}

struct Rationals;

impl Host for Rationals {
    type Term = RBig;

    fn view<'a>(&'a self, term: &'a RBig) -> View<'a> {
        term.into()
    }

    fn argument(&self, _: &RBig, _: usize) -> RBig {
        unreachable!()
    }

    fn unify(&mut self, _: &mut RBig, _: Number) -> bool {
        unreachable!()
    }
}

#[test]
fn an_integer_keeps_its_value_both_ways() {
    for x in integers() {
        assert_eq!(Number::from(&x), number(&x));
        assert_eq!(IBig::try_from(&number(&x)), Ok(x));
    }
}

#[test]
fn a_rational_keeps_its_value_both_ways() {
    for numerator in integers() {
        for denominator in integers().into_iter().filter(|it| !it.is_zero()) {
            let ours = Number::from_rational_parts(&number(&numerator), &number(&denominator));
            let (ours, theirs) =
                (ours.unwrap(), RBig::from_parts_signed(numerator.clone(), denominator));
            assert_eq!(Number::from(&theirs), ours);
            assert_eq!(ours.kind() == Kind::Integer, theirs.is_int());
            assert_eq!(RBig::try_from(&ours), Ok(theirs));
        }
    }
}

#[test]
fn another_kind_is_refused() {
    for text in ["1.0", "0f1.0", "0d1"] {
        assert_eq!(IBig::try_from(&number(text)), Err(ConversionError::WrongKind));
        assert_eq!(RBig::try_from(&number(text)), Err(ConversionError::WrongKind));
    }
    assert_eq!(IBig::try_from(&number("1r3")), Err(ConversionError::WrongKind));
}

#[test]
fn a_view_is_a_word_or_the_hosts_own_limbs() {
    for x in integers() {
        match (View::from(&x), i64::try_from(&x)) {
            (View::Integer(ours), Ok(theirs)) => assert_eq!(ours, theirs),
            (View::Limbs(sign, limbs), Err(_)) => {
                assert_eq!(sign == Sign::Minus, x < IBig::ZERO);
                assert!(std::ptr::eq(limbs, x.as_sign_words().1));
            }
            (view, _) => panic!("{x} views as {view:?}"),
        }
    }
}

#[test]
fn an_integer_is_taken_out_with_one_allocation() {
    let large = number(IBig::ONE << 4096);
    assert_eq!(measure(|| IBig::try_from(&large)).1.allocations, 1);
}

#[test]
fn compiled_code_agrees_with_dashu() {
    let unit = &mut Unit::default();
    let code = text::compile_expression(unit, "X * Y - X", &["X", "Y"]).unwrap();
    for x in integers() {
        for denominator in [1, 3] {
            let y = RBig::from_parts_signed(&x + 2, denominator.into());
            let registers @ [x, y] = &[RBig::from(x.clone()), y];
            let value = unit.run_expression(&code, &mut Rationals, registers).unwrap();
            assert_eq!(RBig::try_from(&value), Ok(x * y - x));
        }
    }
}
