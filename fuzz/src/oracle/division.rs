//! `/`, and the four divisions with whole quotients.

use malachite_q::Rational;

use super::arithmetic::{multiply, subtract};
use super::exact::{aligned, float, integer_only, scaled, widen_both, wider_kind};
use super::rounding::whole;
use super::{Stop, rational, widen};
use crate::model::{Direction, Division, Flag, Kind, Precision, Settings, Value};

fn exact_quotient(x: &Value, y: &Value) -> Result<Rational, Stop> {
    if y.is_zero() {
        return Err(Stop::zero_divisor());
    }
    match wider_kind(x, y) {
        Kind::Float(_) => Ok(rational(x)? / rational(y)?),
        _ => aligned(x, y).map(|(x, y, _)| Rational::from_integers(x, y)),
    }
}

pub(super) fn divide(x: &Value, y: &Value) -> Result<Value, Stop> {
    let double = Kind::Float(Precision::Double);
    let quotient = match wider_kind(x, y) {
        Kind::Float(_) => exact_quotient(&widen(x, double)?, &widen(y, double)?)?,
        _ => exact_quotient(x, y)?,
    };
    float(&quotient, Precision::Double)
}

pub(super) fn divide_whole(
    division: Division,
    x: &Value,
    y: &Value,
    settings: &Settings,
) -> Result<Value, Stop> {
    if settings.has(Flag::DivisionNeedsIntegers) {
        integer_only(x).and(integer_only(y))?;
    }
    let (x, y) = &widen_both(x, y)?;
    let direction = match division {
        Division::Quotient | Division::Remainder => Direction::TowardZero,
        Division::FlooredQuotient | Division::Modulo => Direction::Down,
    };
    let whole = |quotient| whole(quotient, direction, settings);
    let exact = exact_quotient(x, y)?;
    let wants_quotient = matches!(division, Division::Quotient | Division::FlooredQuotient);
    match x.kind() {
        Kind::Float(precision) if !wants_quotient && settings.has(Flag::ExactRemainder) => {
            float(&(rational(x)? - Rational::from(whole(exact)) * rational(y)?), precision)
        }
        Kind::Float(precision) => {
            let quotient = Value::Integer(whole(rational(&float(&exact, precision)?)?));
            if wants_quotient { Ok(quotient) } else { subtract(x, &multiply(&quotient, y)?) }
        }
        _ if wants_quotient => Ok(Value::Integer(whole(exact))),
        kind => aligned(x, y).map(|(x, y, scale)| scaled(kind, x - whole(exact) * y, scale)),
    }
}
