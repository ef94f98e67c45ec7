//! Precision and direction, where a case file cannot show them.

use wamalu::flags::{DecimalPrecision, FlagError, FloatRounding};
use wamalu::{Database, Flags, Mode, Number, Numbers, Outcome, Reason, Unit, text};

const CLAUSES: &str = "
    sum(0, S, S) :- !.
    sum(N, A, S) :- B is A + 1.0e-20, M is N - 1, sum(M, B, S).
    upper(0, S, S) :- !.
    upper(N, A, S) :- B is roundtoward(A + 1.0e-20, to_positive) + 1.0e-20, M is N - 1, upper(M, B, S).
    any_mode(M, X, Y) :- Y is roundtoward(X / 3, M).
    both(X, Y, 1) :- roundtoward(X / Y, to_positive) > 1 / 3.
    both(X, Y, 2) :- X / Y =< 1 / 3.
";

/// The third argument of a call, or why the predicate is refused.
fn call(rounding: FloatRounding, name: &str) -> Result<String, Reason> {
    let (unit, database) = (&mut Unit::default(), &mut Database::new());
    unit.flags_mut().float_rounding = rounding;
    #[cfg(feature = "jit")]
    wamalu::jit::enable(unit, wamalu::jit::When::AtOnce);
    text::add_clauses(unit, database, CLAUSES).unwrap();
    let predicate = unit.compile_predicate(database, name, &[Mode::In, Mode::In, Mode::Out]);
    let predicate = predicate.map_err(|refusal| refusal.reason().clone())?;
    let arguments = &mut [Some(100.into()), Some(Number::from_f64(1.0)), None];
    assert_eq!(unit.call(&predicate, &mut Numbers, arguments), Ok(Outcome::True));
    Ok(arguments[2].as_ref().unwrap().to_string())
}

#[test]
fn a_predicate_rounds_in_its_direction() {
    let a_hundred_steps_up = (1.0 + 100.0 * f64::EPSILON).to_string();
    assert_eq!(call(FloatRounding::ToNearest, "sum").unwrap(), "1.0");
    assert_eq!(call(FloatRounding::ToPositive, "sum").unwrap(), a_hundred_steps_up);
    assert_eq!(call(FloatRounding::ToNearest, "upper").unwrap(), a_hundred_steps_up);
}

#[test]
fn a_predicate_is_refused_if_its_mode_or_its_clause_is_in_doubt() {
    assert_eq!(call(FloatRounding::ToNearest, "any_mode"), Err(Reason::NotANumber));
    // Both clauses hold for 1 and 3.
    assert!(call(FloatRounding::ToNearest, "both").is_err());
}

#[test]
fn every_precision_up_to_the_limit_can_be_set_and_read() {
    let mut flags = Flags::DEFAULT;
    for digits in 1..=DecimalPrecision::MAX.digits() {
        flags.set("decimal_precision", &digits.to_string()).unwrap();
        assert_eq!(flags.decimal_precision.digits(), digits);
        assert_eq!(flags.get("decimal_precision").unwrap().value, digits.to_string());
    }
    for value in ["0", "10001", "-1", "65570", "4294967330", "3.5", "many", ""] {
        let refusal = flags.set("decimal_precision", value);
        assert!(matches!(refusal, Err(FlagError::IllegalValue { .. })), "{value}");
    }
    assert_eq!(flags.decimal_precision, DecimalPrecision::MAX);
}

#[test]
fn constants_fold_again_after_an_error_inside_roundtoward() {
    let (mut unit, mut database) = (Unit::default(), Database::new());
    let clauses = "p(0, X) :- X is roundtoward(_, to_zero). p(1, X) :- X is 2 + 3.";
    text::add_clauses(&unit, &mut database, clauses).unwrap();
    let code = unit.compile_predicate(&database, "p", &[Mode::In, Mode::Out]);
    assert!(code.unwrap().listing(&[]).to_string().contains("CONST   5"));
}
