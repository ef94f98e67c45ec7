//! The shortcuts that no [`Path`](wamalu_vm::inspect::Path) names. One that falls back gives no wrong
//! answer, so these tell by how the unit treats its host whether it was taken.

use std::cell::Cell;

use wamalu::text::{self, Query};
use wamalu::{
    BigInt, Database, Error, ErrorKind, Evaluable, Flags, Goal, Host, Limits, Mode, Number,
    Numbers, Sign, Unit, View,
};
use wamalu_value::Division::{FlooredQuotient, Modulo, Quotient, Remainder};
use wamalu_value::{Context, Recycler, Rules};
use wamalu_vm::backend;
use wamalu_vm::inspect::{self, Path};

#[derive(Clone, Debug)]
enum Term {
    Integer(i64),
    Float(f64),
    Float32(f32),
    Number(Number),
    Owned(Number),
    BigInt(BigInt),
    Limbs(Sign, Vec<u64>),
    Apply(Evaluable, Vec<Term>),
    Unbound,
}

/// It counts the looks at its terms, and interrupts whenever it is asked.
#[derive(Default)]
struct Impatient {
    looks: Cell<usize>,
}

impl Host for Impatient {
    type Term = Term;

    fn view<'a>(&'a self, term: &'a Term) -> View<'a> {
        self.looks.set(self.looks.get() + 1);
        match term {
            Term::Integer(x) => View::Integer(*x),
            Term::Float(x) => View::Float(*x),
            Term::Float32(x) => View::Float32(*x),
            Term::Number(x) => View::Number(x),
            Term::Owned(x) => View::Owned(x.clone()),
            Term::BigInt(x) => View::BigInt(x),
            Term::Limbs(sign, limbs) => View::Limbs(*sign, limbs),
            Term::Apply(evaluable, _) => View::Evaluable(*evaluable),
            Term::Unbound => View::Unbound,
        }
    }

    fn argument(&self, term: &Term, index: usize) -> Term {
        let Term::Apply(_, arguments) = term else { unreachable!() };
        arguments[index].clone()
    }

    fn unify(&mut self, term: &mut Term, value: Number) -> bool {
        *term = Term::Number(value);
        true
    }

    fn is_interrupted(&mut self) -> bool {
        true
    }
}

/// A number in each form that a host can show it in, the barest first.
fn forms(text: &str) -> Vec<Term> {
    let number: Number = text.parse().unwrap();
    let bare = (number.as_i64().map(Term::Integer))
        .or(number.as_f64().map(Term::Float))
        .or(number.as_f32().map(Term::Float32));
    let limbs = number.with_limbs(|sign, limbs| Term::Limbs(sign, limbs.to_vec()));
    let lent = [BigInt::try_from(&number).ok().map(Term::BigInt), limbs].into_iter().flatten();
    bare.into_iter()
        .chain([Term::Number(number.clone()), Term::Owned(number)])
        .chain(lent)
        .collect()
}

fn shown<T>(answer: Result<Number, Error<T>>) -> String {
    answer.map_or_else(|error| error.to_string(), |it| it.display(&Flags::SWI).to_string())
}

/// The looks that each of two runs takes. All must give the general loop's answer.
fn looks(flags: Flags, text: &str, inputs: &[Term; 2]) -> [usize; 2] {
    let unit = &mut Unit::new(flags);
    let code = text::compile_expression(unit, text, &["X", "Y"]).unwrap();
    let expected = Path::General.run_expression(unit, &code, &mut Impatient::default(), inputs);
    [(); 2].map(|()| {
        let host = &mut Impatient::default();
        let answer = shown(unit.run_expression(&code, host, inputs));
        assert_eq!(answer, shown(expected.clone().unwrap()), "{text} on {inputs:?}");
        host.looks.get()
    })
}

#[test]
fn one_operator_needs_no_variant() {
    // Its first run costs what the others do.
    for (text, x, y) in [
        ("X + Y", "7", "-2"),
        ("X mod Y", "7", "-2"),
        ("X // 7", "-100", "0"),
        ("7 - X", "100", "0"),
        ("X / Y", "6", "-2"),
        ("X / 2", "6", "0"),
        ("X * X", "7", "0"),
        ("X * X", "1.5", "0"),
        ("X ^ 2", "7", "0"),
        ("X << Y", "7", "2"),
        ("X >> 1", "7", "0"),
        ("X * Y", "1.5", "2.5"),
        ("X - Y", "1.5", "2"),
        ("X - Y", "2", "1.5"),
        ("X / 4", "1.5", "0"),
        ("X * 0.5", "3", "0"),
        ("float(X)", "3", "0"),
        ("floor(X)", "-1.5", "0"),
    ] {
        for (x, y) in forms(x).into_iter().zip(forms(y)).take(2) {
            let looks = looks(Flags::SWI, text, &[x.clone(), y]);
            assert_eq!(looks[0], looks[1], "{text} on {x:?}");
        }
    }
}

#[test]
fn one_operator_falls_back_for_what_it_was_not_planned_for() {
    let special = [f64::INFINITY, f64::NAN, -0.0].map(Term::Float);
    let numbers = ["0", "3", "9007199254740993", "1.0", "-2.5", "0f1.5", "0d1.50"];
    let operands: Vec<_> = numbers.into_iter().flat_map(forms).chain(special).collect();
    let texts =
        ["X + Y", "X / Y", "min(X, Y)", "X ^ Y", "X - X", "-X", "X mod 1", "1.5 + Y", "X + 0d1"];
    for (flags, text) in
        [Flags::DEFAULT, Flags::SWI].into_iter().flat_map(|it| texts.map(|text| (it, text)))
    {
        for (x, y) in operands.iter().flat_map(|x| operands.iter().step_by(2).map(move |y| (x, y)))
        {
            looks(flags, text, &[x.clone(), y.clone()]);
        }
    }
}

#[test]
fn a_goal_of_one_operator_needs_no_variant_either() {
    let unit = &mut Unit::default();
    for (goal, holds) in
        [("X < Y", true), ("X =:= 3", false), ("Z is X + Y", true), ("2 is X", true)]
    {
        let query: Query = goal.parse().unwrap();
        let text::CompiledQuery::Goals(code) = query.compile(unit) else { unreachable!() };
        let value = |name: &String| match &**name {
            "X" => Term::Integer(2),
            "Y" => Term::Integer(5),
            _ => Term::Unbound,
        };
        let mut registers: Vec<_> = query.tree().variables().iter().map(value).collect();
        let host = &mut Impatient::default();
        assert_eq!(unit.run(&code, host, &mut registers).ok(), Some(holds), "{goal}");
        assert_eq!(host.looks.get(), goal.matches(['X', 'Y']).count(), "{goal}");
    }
}

#[test]
fn only_one_operator_on_plain_operands_has_a_plan() {
    let unit = &mut Unit::default();
    for (text, expected) in [
        ("X + 1", [true, true]),
        ("X + 0.5", [false, true]),
        ("X >> Y", [true, false]),
        ("X + 0d1", [false, false]),
        ("+X + Y", [false, false]),
        ("X", [false, false]),
    ] {
        let code = text::compile_expression(unit, text, &["X", "Y"]).unwrap();
        let has_plan = |on_floats| backend::plan_of_expression(&code, on_floats).is_some();
        assert_eq!([false, true].map(has_plan), expected, "{text}");
    }
}

#[test]
fn a_missing_register_is_no_constant() {
    let unit = &mut Unit::default();
    let code = text::compile_expression(unit, "X + Y", &["X", "Y"]).unwrap();
    for registers in [&[][..], &[Term::Integer(1)], &[Term::Float(1.0)]] {
        let answer = unit.run_expression(&code, &mut Impatient::default(), registers);
        assert_eq!(answer.map_err(|it| it.kind()), Err(ErrorKind::MissingRegister));
    }
}

#[test]
fn a_second_run_goes_straight_to_the_first_variant() {
    let text = "X * 3 + Y * X";
    let [integers, floats, decimals] =
        [["7", "-2"], ["1.5", "2.5"], ["0d1.5", "0d2.25"]].map(|it| it.map(forms));
    for ([x, y], form, expected) in
        [(&integers, 0, 2), (&integers, 1, 4), (&floats, 0, 2), (&floats, 1, 2), (&decimals, 0, 2)]
    {
        assert_eq!(looks(Flags::DEFAULT, text, &[x[form].clone(), y[form].clone()])[1], expected);
    }
}

#[test]
fn the_first_variant_takes_only_its_own_kinds() {
    let unit = &mut Unit::default();
    let operands = || {
        let numbers = ["3", "2.5", "0f2.5", "0d2.5"].into_iter().flat_map(forms);
        numbers.chain([Term::Float(f64::INFINITY)])
    };
    for first in operands() {
        let code = text::compile_expression(unit, "min(X, 9) + 1", &["X"]).unwrap();
        for input in [first].into_iter().chain(operands()) {
            let (host, input) = (&mut Impatient::default(), &[input]);
            let expected = Path::General.run_expression(unit, &code, host, input).unwrap();
            assert_eq!(shown(unit.run_expression(&code, host, input)), shown(expected));
        }
    }
}

#[test]
fn every_form_of_a_number_takes_its_path() {
    let unit = &mut Unit::default();
    let (wide, large) = (u128::from(u64::MAX).to_string(), format!("-1{}", "0".repeat(99)));
    for (number, path) in [
        ("-7", Path::Narrow),
        ("2.5", Path::Narrow),
        ("0f2.5", Path::Narrow),
        (&wide, Path::Wide),
        (&large, Path::General),
    ] {
        let code = text::compile_expression(unit, "abs(X + X) // 3", &["X"]).unwrap();
        let expected = unit.run_expression(&code, &mut Numbers, &[number.parse().ok()]);
        for form in forms(number) {
            let answer = path.run_expression(unit, &code, &mut Impatient::default(), &[form]);
            assert_eq!(answer.map(shown), Some(shown(expected.clone())), "{number} by {path:?}");
        }
    }
}

#[test]
fn a_quotient_that_may_be_whole_has_typed_code_either_way() {
    let unit = &mut Unit::new(Flags::SWI);
    let code = text::compile_expression(unit, "X / Y + 12 / Y", &["X", "Y"]).unwrap();
    for ([x, y], expected) in [([6, 3], "6"), ([3, 2], "7.5"), ([8, 8], "2.5"), ([2, 8], "1.75")] {
        let inputs = &[x, y].map(|it| Some(it.into()));
        let by_path = Path::Narrow.run_expression(unit, &code, &mut Numbers, inputs);
        assert_eq!(by_path.map(shown).as_deref(), Some(expected));
        assert_eq!(shown(unit.run_expression(&code, &mut Numbers, inputs)), expected);
    }
}

#[test]
fn many_such_quotients_do_not_multiply_the_code() {
    let unit = &mut Unit::new(Flags::SWI);
    let code = text::compile_expression(unit, &["X / Y"; 40].join(" + "), &["X", "Y"]).unwrap();
    let inputs = &[1, 2].map(|it| Some(it.into()));
    let by_path = Path::Narrow.run_expression(unit, &code, &mut Numbers, inputs);
    assert_eq!(by_path.map(shown).as_deref(), Some("20.0"));
    let inputs = &[4, 2].map(|it| Some(it.into()));
    assert_eq!(shown(unit.run_expression(&code, &mut Numbers, inputs)), "80");
}

#[test]
fn a_window_takes_as_many_inputs_as_it_has_room_for() {
    let unit = &mut Unit::default();
    for count in 248..258 {
        let tests =
            (0..count).step_by(2).map(|it| format!("X{it} =< X{}", (it + 1).min(count - 1)));
        let query: Query = Vec::from_iter(tests).join(", ").parse().unwrap();
        let text::CompiledQuery::Goals(code) = query.compile(unit) else { unreachable!() };
        let mut registers: Vec<_> = (0..count).map(|it| Some(it.into())).collect();
        let answer = Path::Narrow.run(unit, &code, &mut Numbers, &mut registers);
        assert_eq!(answer, (count <= 252).then_some(Ok(true)), "{count}");
    }
}

fn apply(name: &str, arguments: &[Term]) -> Term {
    Term::Apply(Evaluable::built_in(name, arguments.len()).unwrap(), arguments.to_vec())
}

/// With this many nodes left a walk asks its host at once. A small term is never walked.
fn unit_that_polls() -> Unit {
    let mut unit = Unit::default();
    unit.set_limits(Limits::DEFAULT.with_max_nodes(1024));
    unit
}

#[test]
fn a_small_term_is_not_walked() {
    let (two, half) = (Term::Integer(2), Term::Float(0.5));
    let (sum, cents) =
        (apply("+", &[two.clone(), two.clone()]), Term::Number(Number::decimal(5, 2)));
    for (term, expected) in [
        (apply("-", &[apply("*", &[sum.clone(), half.clone()])]), "-2.0"),
        (apply("gcd", &[sum.clone(), two.clone()]), "2"),
        (apply("*", &[cents, two.clone()]), "0d0.10"),
        (apply("*", &[Term::Integer(i64::MAX), two.clone()]), "system_error(interrupted)"),
    ] {
        assert_eq!(shown(unit_that_polls().evaluate(&mut Impatient::default(), &term)), expected);
    }
}

#[test]
fn small_terms_count_against_the_limit_on_nodes() {
    let goal = Goal::Is(Term::Unbound, apply("+", &[Term::Integer(1), Term::Integer(2)]));
    let unit = &mut Unit::default();
    for (max_nodes, expected) in [(29, Err(ErrorKind::TermSize)), (30, Ok(true))] {
        unit.set_limits(Limits::DEFAULT.with_max_nodes(max_nodes));
        let answer = unit.solve(&mut Impatient::default(), &vec![goal.clone(); 10]);
        assert_eq!(answer.map_err(|it| it.kind()), expected);
    }
}

#[test]
fn lent_limbs_give_what_numbers_do() {
    let unit = &mut Unit::default();
    unit.set_limits(Limits::DEFAULT.with_max_bits(200));
    let limbs = [&[][..], &[7], &[5, 0, 9]];
    let views = || {
        limbs.into_iter().flat_map(|it| [Sign::Plus, Sign::Minus].map(|sign| View::Limbs(sign, it)))
    };
    for evaluable in Evaluable::BUILT_IN.iter().filter(|it| matches!(it.arity(), 1 | 2)) {
        for operands in views().flat_map(|x| views().map(move |y| [x.clone(), y])) {
            let operands = &operands[..evaluable.arity()];
            let numbers: Vec<_> =
                operands.iter().map(|it| it.clone().try_into().unwrap()).collect();
            let expected = unit.apply(*evaluable, &numbers);
            assert_eq!(
                unit.apply_to_views(*evaluable, operands),
                expected,
                "{evaluable:?} {numbers:?}"
            );
        }
    }
}

#[test]
fn work_on_limbs_keeps_to_the_limit_to_the_bit() {
    let unit = &mut Unit::default();
    unit.set_limits(Limits::DEFAULT.with_max_bits(192));
    let greatest = [Some(Number::from_limbs(Sign::Plus, &[u64::MAX; 3]))];
    for text in ["X + 1", "-1 - X", "X * 2", "X << 1", "X xor -1", "X * 1 + 1", "X * 1 * 2"] {
        let code = text::compile_expression(unit, text, &["X"]).unwrap();
        let answer = unit.run_expression(&code, &mut Numbers, &greatest);
        assert_eq!(answer.map_err(|it| it.kind()), Err(ErrorKind::Memory), "{text}");
    }
}

#[test]
fn a_word_changes_a_large_result_as_the_general_rule_would() {
    let unit = &mut Unit::default();
    let words = [0, 1, -1, 10, i64::MAX, i64::MIN].map(Number::from);
    let magnitudes = [&[0, 1][..], &[0, 0, 1], &[u64::MAX; 3], &[5, 0, 0, 1]];
    let signed = |it| [Sign::Plus, Sign::Minus].map(|sign| Number::from_limbs(sign, it));
    let larges = Vec::from_iter(magnitudes.into_iter().flat_map(signed));
    for evaluable in [Evaluable::ADD, Evaluable::SUB, Evaluable::MUL] {
        let operator = evaluable.name().unwrap();
        // Nothing else holds the digits of `X - 0`, but the host holds those of X.
        for (left, right) in [("(X - 0)", "Y"), ("X", "(Y - 0)"), ("X", "Y")] {
            let text = format!("{left} {operator} {right}");
            let code = text::compile_expression(unit, &text, &["X", "Y"]).unwrap();
            for (large, word) in larges.iter().flat_map(|x| words.iter().map(move |y| (x, y))) {
                for operands in [[large.clone(), word.clone()], [word.clone(), large.clone()]] {
                    let expected = shown(unit.apply(evaluable, &operands));
                    let (expected, inputs) = (expected.parse().ok(), &operands.map(Some));
                    let answer = Path::General.run_expression(unit, &code, &mut Numbers, inputs);
                    assert_eq!(answer.unwrap().ok(), expected, "{text} on {inputs:?}");
                }
            }
        }
    }
}

#[test]
fn both_results_of_a_division_come_from_one() {
    let (recycler, cx) = (&mut Recycler::default(), &Context::of(&Rules::DEFAULT));
    let (plus, minus) = (&*"7".repeat(60), &*format!("-{}", "7".repeat(60)));
    for (divisions, expected) in [
        ([(Quotient, minus), (Remainder, minus)], 1),
        ([(Modulo, minus), (FlooredQuotient, minus)], 1),
        ([(Modulo, plus), (Quotient, plus)], 1),
        ([(Modulo, minus), (Quotient, minus)], 2),
        ([(Quotient, plus), (Remainder, minus)], 2),
    ] {
        let mut count = 0;
        for (division, dividend) in divisions {
            let operands = [&mut dividend.parse().unwrap(), &mut 10.into()];
            let result = recycler.apply(Some(division), operands, |x, y, [result, other]| {
                count += 1;
                result.set_division(division, x, y, other, cx);
                Some(())
            });
            assert!(result.is_some());
        }
        assert_eq!(count, expected, "{divisions:?}");
        recycler.end_goal();
    }
}

#[test]
fn a_division_gives_its_own_result_whichever_came_before() {
    let unit = &mut Unit::default();
    let with_signs = |digits: [String; 2]| {
        digits.into_iter().flat_map(|it| [format!("-{it}"), it]).map(|it| it.parse().unwrap())
    };
    let dividends: Vec<Number> = with_signs(["7".repeat(60), "7".repeat(61)]).collect();
    let divisors: Vec<Number> = with_signs(["11".into(), "3".repeat(25)]).collect();
    let operators = [Evaluable::IDIV, Evaluable::REM, Evaluable::FDIV, Evaluable::MOD];
    for (first, second) in operators.into_iter().flat_map(|x| operators.map(|y| (x, y))) {
        let text = format!("X {} Y - Z {} W", first.name().unwrap(), second.name().unwrap());
        let code = text::compile_expression(unit, &text, &["X", "Y", "Z", "W"]).unwrap();
        let pairs =
            || dividends.iter().flat_map(|x| divisors.iter().map(|y| [x.clone(), y.clone()]));
        for (one, other) in pairs().flat_map(|one| pairs().map(move |other| (one.clone(), other))) {
            let sides = [(first, &one), (second, &other)].map(|it| unit.apply(it.0, it.1).unwrap());
            let inputs = Vec::from_iter(one.into_iter().chain(other).map(Some));
            let answer = unit.run_expression(&code, &mut Numbers, &inputs).unwrap();
            assert_eq!(Ok(answer), unit.apply(Evaluable::SUB, &sides), "{text} on {inputs:?}");
        }
    }
}

/// The operations of an expression's typed code on 64-bit words.
fn operations(flags: Flags, text: &str, inputs: [&str; 2]) -> String {
    let unit = &mut Unit::new(flags);
    let code = text::compile_expression(unit, text, &["X", "Y"]).unwrap();
    Path::Narrow.run_expression(unit, &code, &mut Numbers, &inputs.map(|it| it.parse().ok()));
    inspect::operations(&code).map_or("none".into(), |it| {
        it.iter().map(|op| format!("{op:?}")).collect::<Vec<_>>().join(" ")
    })
}

#[test]
fn the_specialiser_chooses_the_cheapest_operations() {
    for (text, x, expected) in [
        ("X mod 8", "5", "And"),
        ("X div 8", "5", "ShiftRight"),
        ("X rem 8", "5", "DivideByConstant(Remainder)"),
        ("X // 1", "5", "Divide(Quotient)"),
        ("X - 1", "5", "Add"),
        ("X - 1", "0.5", "FloatSubtract"),
        ("X * 1 + Y", "5", "Add"),
        ("X + 2", "0d0.5", "Add"),
        ("X * Y + X * Y", "5", "Multiply Add"),
        ("-X", "0.5", "FloatMultiply"),
        ("X / Y", "5", "ToFloatExactly ToFloatExactly FloatDivide"),
        ("popcount(X)", "5", "Popcount"),
        ("truncate(X, 1)", "0d0.25", "DivideByConstant(Quotient)"),
        ("X + 10 ^ 50", "5", "none"),
    ] {
        assert_eq!(operations(Flags::DEFAULT, text, [x, "3"]), expected, "{text}");
    }
    assert_eq!(operations(Flags::SWI, "2 ** X", ["0.5", "3"]), "FloatDivide Elementary(Power)");
}

#[test]
fn common_pairs_of_steps_share_a_handler() {
    let unit = &mut Unit::default();
    // A step is fused with the next on whichever side the latest value stands.
    for (goal, x, expected) in [
        ("Y is X * 3 + 1", "5", 1),
        ("Y is 1 + X * 3", "5", 1),
        ("0 < X * 3", "5", 1),
        ("Y is 1.5 * (X - 0.5)", "2.5", 1),
        ("0.5 > X * 1.5", "2.5", 1),
        ("Y is integer(X * 1.5)", "2.5", 1),
        ("Y is (X + 1) * 1.5", "5", 1),
        ("Y is gcd(X, 6) + 1", "5", 0),
    ] {
        let query: Query = goal.parse().unwrap();
        let text::CompiledQuery::Goals(code) = query.compile(unit) else { unreachable!() };
        let value = |name: &String| x.parse().ok().filter(|_| name == "X");
        let mut registers: Vec<_> = query.tree().variables().iter().map(value).collect();
        unit.run(&code, &mut Numbers, &mut registers).unwrap();
        assert_eq!(inspect::fused_steps(&code), Some(expected), "{goal}");
    }
    let mut database = Database::new();
    text::add_clauses(unit, &mut database, "p(N) :- N > 0, M is N - 1, p(M).").unwrap();
    let count = unit.compile_predicate(&database, "p", &[Mode::In]).unwrap();
    unit.call(&count, &mut Numbers, &mut [Some(3.into())]).unwrap();
    // The test with the subtraction, and that with the jump.
    assert_eq!(inspect::fused_steps(inspect::program_of(&count)), Some(2));
}

#[test]
fn small_operands_need_no_general_rule() {
    for (evaluable, operands, expected) in [
        (Evaluable::MOD, ["-7", "2"], "1"),
        (Evaluable::MUL, ["1.5", "2"], "3.0"),
        (Evaluable::DIVIDE, ["3", "2.0"], "1.5"),
        (Evaluable::ADD, ["1r3", "1r6"], "1r2"),
        (Evaluable::SUB, ["1r3", "1"], "-2r3"),
        (Evaluable::MUL, ["2r3", "3r2"], "1"),
        (Evaluable::RDIV, ["6", "-4"], "-3r2"),
    ] {
        let result = inspect::apply_to_words(evaluable, &operands.map(|it| it.parse().unwrap()));
        assert_eq!(result, expected.parse().ok(), "{evaluable:?} {operands:?}");
    }
}
