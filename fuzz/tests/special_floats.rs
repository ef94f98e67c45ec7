//! Every function on every special float, since chance seldom brings a given pair together.

use malachite_q::Rational;
use wamalu_fuzz::check;
use wamalu_fuzz::model::{
    Binary, Case, Comparison, Direction, Expression, Flag, Goal, Precision, Query, Settings, Unary,
    Value, Variable,
};

fn values() -> Vec<Value> {
    let doubles = [0.0, -0.0, f64::INFINITY, f64::NEG_INFINITY, f64::NAN, -0.5, 1.0, f64::MAX];
    let singles = [-0.0, f64::INFINITY, f64::NAN];
    let third = Value::ratio(Rational::from_signeds(-1, 3));
    (doubles.map(|x| Value::Float(Precision::Double, x)).into_iter())
        .chain(singles.map(|x| Value::Float(Precision::Single, x)))
        .chain([Value::integer(0), Value::integer(-1), Value::Decimal(15.into(), 1), third])
        .collect()
}

#[test]
fn every_route_gives_the_oracles_answer() {
    use Flag::*;
    let [x, y] = [0, 1].map(|index| move || Expression::Variable(Variable(index)));
    let singly: Vec<_> = values().into_iter().map(|it| vec![Some(it)]).collect();
    let with_each = |x: Value| values().into_iter().map(move |y| vec![Some(x.clone()), Some(y)]);
    let pairs: Vec<_> = values().into_iter().flat_map(with_each).collect();
    let others =
        [&Flag::IEEE[..], &[ExactRemainder, RoundingGivesInteger, DecimalQuotient]].concat();
    for (flags, float_rounding) in [
        (&Flag::IEEE[..], Direction::Nearest),
        (&others, Direction::Nearest),
        (&[SignedZero, OverflowGivesInfinity], Direction::Nearest),
        (&[SignedZero, PoleGivesInfinity, UndefinedGivesNan], Direction::Nearest),
        (&Flag::IEEE, Direction::Down),
        (&others, Direction::Up),
        (&[SignedZero], Direction::TowardZero),
    ] {
        let settings = Settings { flags: flags.to_vec(), float_rounding, ..Settings::DEFAULT };
        let check = |query, runs: &Vec<_>| {
            check::against_oracle(&Case { settings: settings.clone(), query, runs: runs.clone() });
        };
        Unary::all().for_each(|it| check(Query::Expression(Expression::unary(it, x())), &singly));
        for function in Binary::all() {
            check(Query::Expression(Expression::binary(function, x(), y())), &pairs);
        }
        for comparison in Comparison::all() {
            check(Query::Goals(vec![Goal::Compare(comparison, x(), y())]), &pairs);
        }
    }
}
