//! Expressions that are told as to a stack machine.

use wamalu::{
    BigInt, ConversionError, Evaluable, Flags, Number, Numbers, Postfix, Sign, Unit, View,
};

/// Words that begin with a capital are inputs, and an operator is `NAME/ARITY`.
fn postfix(text: &str) -> Postfix<&str> {
    let mut postfix = Postfix::default();
    for word in text.split_whitespace() {
        if let Some((name, arity)) = word.rsplit_once('/') {
            postfix.apply(Evaluable::built_in(name, arity.parse().unwrap()).unwrap());
        } else if let Ok(number) = word.parse() {
            postfix.push_constant(number);
        } else {
            postfix.push_input(word);
        }
    }
    postfix
}

fn line(flags: Flags, text: &str, inputs: &[i64]) -> String {
    let (unit, inputs) = (&mut Unit::new(flags), inputs.iter().map(|&it| Some(it.into())));
    let value = unit
        .compile_postfix(&postfix(text))
        .map_err(|it| it.for_host())
        .and_then(|code| unit.run_expression(&code, &mut Numbers, &Vec::from_iter(inputs)));
    value.map_or_else(|error| error.to_string(), |value| value.to_string())
}

#[test]
fn each_input_has_one_register() {
    let text = "Y X -/2 Y 2 3 +/2 */2 abs/1 -/2";
    assert_eq!((postfix(text).inputs(), postfix(text).depth()), (&["Y", "X"][..], 1));
    assert_eq!(line(Flags::DEFAULT, text, &[-7, 1]), "-43");
}

#[test]
fn operands_are_evaluated_in_the_order_of_the_dialect() {
    let text = "1 X mod/2 1.5 X >>/2 +/2";
    assert_eq!(line(Flags::ISO, text, &[0]), "evaluation_error(zero_divisor)");
    let mut flags = Flags::ISO;
    flags.evaluation_order = wamalu::flags::EvaluationOrder::RightToLeft;
    assert_eq!(line(flags, text, &[0]), "type_error(integer,1.5)");
}

#[test]
fn a_stack_out_of_balance_is_no_panic() {
    assert_eq!(line(Flags::DEFAULT, "", &[]), "instantiation_error");
    assert_eq!(line(Flags::DEFAULT, "1 mod/2", &[]), "type_error(evaluable,mod/1)");
    assert_eq!(line(Flags::DEFAULT, "1 -/2", &[]), "type_error(evaluable,-/1)");
    assert_eq!(line(Flags::DEFAULT, "1 2 3 */2", &[]), "6");
}

#[test]
fn a_long_one_takes_no_call_stack() {
    assert_eq!(line(Flags::DEFAULT, &format!("X {}", "X +/2 ".repeat(200_000)), &[2]), "400002");
}

#[test]
fn a_view_of_a_number_converts_to_it() {
    let (large, half) = (BigInt::from(-5) << 64_u32, Number::decimal(5, 1));
    for (view, text) in [
        (View::Integer(-3), "-3"),
        (View::Float(0.1), "0.1"),
        (View::Float32(0.1), "0f0.1"),
        (View::Number(&half), "0d0.5"),
        (View::Owned(half.clone()), "0d0.5"),
        (View::BigInt(&large), "-92233720368547758080"),
        (View::Limbs(Sign::Minus, &[0, 5, 0]), "-92233720368547758080"),
    ] {
        assert_eq!(Number::try_from(view), Ok(text.parse().unwrap()));
    }
    assert_eq!(Number::try_from(View::Unbound), Err(ConversionError::WrongKind));
}

#[test]
fn an_atom_is_the_mode_of_roundtoward() {
    let mut third = postfix("1 3 //2");
    third.push_atom("to_positive");
    third.apply(Evaluable::ROUNDTOWARD);
    let unit = &mut Unit::default();
    let code = unit.compile_postfix(&third).unwrap();
    let value = unit.run_expression(&code, &mut Numbers, &[]).unwrap();
    assert_eq!(value.to_string(), "0.33333333333333337");
}
