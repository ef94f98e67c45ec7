//! `/`, and the four divisions with whole quotients.

use malachite_base::num::arithmetic::traits::{DivMod, DivRem};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::arithmetic::{multiply, subtract};
use super::digits::in_34_digits;
use super::exact::{
    aligned, as_float, decimal_parts, in_floats, integer_only, rational, scaled, to_float, widen,
    wider_kind,
};
use super::floats::{admitted, at_a_pole, computed};
use super::ieee::{Operator, rounded_float};
use super::rounding::{to_integer, whole};
use super::stop::Stop;
use crate::model::{Direction, Division, Flag, Kind, Precision, Settings, Value};

pub(super) fn divide(x: &Value, y: &Value, settings: &Settings) -> Result<Value, Stop> {
    let double = Precision::Double;
    match wider_kind(x, y) {
        Kind::Float(_) => divide_floats(x, y, settings),
        _ if y.is_zero() => Err(Stop::zero_divisor()),
        Kind::Rational => Ok(Value::ratio(rational(x)? / rational(y)?)),
        Kind::Decimal if settings.has(Flag::DecimalQuotient) => {
            let ((x, x_scale), (y, y_scale)) = (decimal_parts(x)?, decimal_parts(y)?);
            let scale = i64::from(x_scale) - i64::from(y_scale);
            in_34_digits(&Rational::from_integers(x, y), scale, settings)
        }
        _ if [x, y].iter().any(|it| matches!(it, Value::Float(_, it) if !it.is_finite())) => {
            divide_floats(x, y, settings)
        }
        _ => {
            let (x, y, _) = aligned(x, y)?;
            let quotient = Rational::from_integers(x, y);
            computed(double, rounded_float(&quotient, double, settings.float_rounding), settings)
        }
    }
}

/// Where a divisor lies, once it is taken as a float.
enum Divisor {
    Zero,
    /// Between a zero and the least float, both of which are tried.
    BesideZero,
    ClearOfZero,
}

impl Divisor {
    fn of(y: &Value, settings: &Settings) -> Result<Self, Stop> {
        let double = Precision::Double;
        Ok(match settings.float_rounding {
            // To the nearest it becomes one float first, so one that underflows is a zero.
            Direction::Nearest if to_float(y, double, settings)? == 0.0 => Self::Zero,
            Direction::Nearest => Self::ClearOfZero,
            _ if y.is_zero() => Self::Zero,
            _ if as_float(y, double, Direction::TowardZero)? == 0.0 => Self::BesideZero,
            _ => Self::ClearOfZero,
        })
    }
}

/// The value is found as for `+`, `-` and `*`. The divisor decides which flag must admit an
/// infinity or a NaN, and which error stands for it otherwise.
fn divide_floats(x: &Value, y: &Value, settings: &Settings) -> Result<Value, Stop> {
    let double = Precision::Double;
    // The operands become floats first, so an overflow there wins over a zero divisor.
    let quotient = in_floats(Operator::Divide, [x, y], double, settings)?;
    match Divisor::of(y, settings)? {
        // As in IEEE 754, an infinity over zero is no pole.
        Divisor::Zero if quotient.is_infinite() && to_float(x, double, settings)?.is_finite() => {
            at_a_pole(quotient, Stop::zero_divisor, settings)
        }
        // Zero by zero is no pole, so only a NaN can take the place of its error.
        Divisor::Zero => computed(double, quotient, settings).map_err(|_| Stop::zero_divisor()),
        // The true quotient is finite, so the error is an overflow, but either flag lifts it.
        Divisor::BesideZero => admitted(double, quotient, settings),
        Divisor::ClearOfZero => computed(double, quotient, settings),
    }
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
    let direction = match division {
        Division::Quotient | Division::Remainder => Direction::TowardZero,
        Division::FlooredQuotient | Division::Modulo => Direction::Down,
    };
    let wants_quotient = matches!(division, Division::Quotient | Division::FlooredQuotient);
    let of_whole_numbers = |x: &Integer, y: &Integer| match direction {
        Direction::Down => x.div_mod(y),
        _ => x.div_rem(y),
    };
    if let (Value::Integer(x), Value::Integer(divisor)) = (x, y)
        && !y.is_zero()
    {
        let (quotient, rest) = of_whole_numbers(x, divisor);
        return Ok(Value::Integer(if wants_quotient { quotient } else { rest }));
    }
    let kind = wider_kind(x, y);
    let (x, y) = (&widen(x, kind, settings)?, &widen(y, kind, settings)?);
    match (x, y) {
        _ if y.is_zero() => Err(Stop::zero_divisor()),
        (&Value::Float(precision, x), &Value::Float(_, y))
            if !wants_quotient && settings.has(Flag::ExactRemainder) =>
        {
            computed(precision, exact_remainder(precision, x, y, direction, settings), settings)
        }
        (&Value::Float(precision, dividend), &Value::Float(_, divisor)) => {
            let quotient =
                Operator::Divide.on_floats(dividend, divisor, precision, settings.float_rounding);
            if !wants_quotient && !quotient.is_finite() {
                return computed(precision, quotient, settings).and(computed(
                    precision,
                    f64::NAN,
                    settings,
                ));
            }
            let quotient =
                to_integer(&computed(precision, quotient, settings)?, direction, settings)?;
            if wants_quotient {
                return Ok(quotient);
            }
            subtract(x, &multiply(&quotient, y, settings)?, settings)
        }
        _ if kind == Kind::Rational => {
            let (x, y) = (rational(x)?, rational(y)?);
            let quotient = Rational::from(whole(&x / &y, direction, settings));
            Ok(Value::ratio(if wants_quotient { quotient } else { x - quotient * y }))
        }
        _ => {
            let (x, y, scale) = aligned(x, y)?;
            let (quotient, rest) = of_whole_numbers(&x, &y);
            Ok(if wants_quotient { Value::Integer(quotient) } else { scaled(kind, rest, scale) })
        }
    }
}

/// The signs of zeros and the special operands are as in C's `fmod`.
fn exact_remainder(
    precision: Precision,
    x: f64,
    y: f64,
    direction: Direction,
    settings: &Settings,
) -> f64 {
    let is_floored = direction == Direction::Down;
    match (Rational::try_from(x), Rational::try_from(y)) {
        (Ok(dividend), Ok(divisor)) => {
            let quotient = Rational::from(whole(&dividend / &divisor, direction, settings));
            let rest = dividend - quotient * divisor;
            if rest == 0 {
                0_f64.copysign(x)
            } else {
                rounded_float(&rest, precision, settings.float_rounding)
            }
        }
        (Ok(_), _) if y.is_infinite() && is_floored && x * y < 0.0 => y,
        (Ok(_), _) if y.is_infinite() => x,
        _ => f64::NAN,
    }
}
