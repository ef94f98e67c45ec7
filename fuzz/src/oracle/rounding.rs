//! Rounding to whole numbers and to decimal places.

use malachite_base::num::arithmetic::traits::{DivMod, Parity};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::arithmetic::subtract;
use super::exact::{as_float, integer_only, power_of_ten, rational, widen};
use super::floats;
use super::stop::Stop;
use crate::model::{Direction, Flag, Kind, Settings, Value};

pub(super) fn whole(x: Rational, direction: Direction, settings: &Settings) -> Integer {
    let is_negative = x < 0;
    let (numerator, denominator) = x.into_numerator_and_denominator();
    let (numerator, denominator) =
        (Integer::from_sign_and_abs(!is_negative, numerator), Integer::from(denominator));
    let (below, rest) = numerator.div_mod(&denominator);
    let goes_up = match direction {
        _ if rest == 0 => false,
        Direction::Down => false,
        Direction::Up => true,
        Direction::TowardZero => is_negative,
        Direction::Nearest if denominator != 2 => rest << 1_u8 > denominator,
        Direction::Nearest => {
            let ties = [Flag::TiesTowardPositive, Flag::TiesToEven];
            match settings.flags.iter().rfind(|flag| ties.contains(flag)) {
                Some(Flag::TiesToEven) => below.odd(),
                Some(_) => true,
                None => !is_negative,
            }
        }
    };
    below + Integer::from(goes_up)
}

pub(super) fn to_integer(
    x: &Value,
    direction: Direction,
    settings: &Settings,
) -> Result<Value, Stop> {
    Ok(Value::Integer(whole(rational(x)?, direction, settings)))
}

/// Rounds a float by its exact value. The sign stays, even on a zero.
fn as_the_float(
    x: &Value,
    rounded: impl FnOnce() -> Result<Value, Stop>,
    settings: &Settings,
) -> Result<Value, Stop> {
    match *x {
        Value::Float(precision, x) if x.is_finite() => floats::computed(
            precision,
            as_float(&rounded()?, precision, settings.float_rounding)?.copysign(x),
            settings,
        ),
        _ => Ok(x.clone()),
    }
}

fn in_own_kind(x: &Value, direction: Direction, settings: &Settings) -> Result<Value, Stop> {
    match x {
        Value::Integer(_) if settings.has(Flag::RoundingRefusesInteger) => {
            Err(Stop::wrong_type("float", x))
        }
        Value::Decimal(_, ..0) => Ok(x.clone()),
        Value::Float(..) => as_the_float(x, || to_integer(x, direction, settings), settings),
        _ => widen(&to_integer(x, direction, settings)?, x.kind(), settings),
    }
}

pub(super) fn round(x: &Value, direction: Direction, settings: &Settings) -> Result<Value, Stop> {
    if settings.has(Flag::RoundingGivesInteger) && x.kind() != Kind::Integer {
        to_integer(x, direction, settings)
    } else {
        in_own_kind(x, direction, settings)
    }
}

pub(super) fn integer_part(x: &Value, settings: &Settings) -> Result<Value, Stop> {
    in_own_kind(x, Direction::TowardZero, settings)
}

pub(super) fn fractional_part(x: &Value, settings: &Settings) -> Result<Value, Stop> {
    subtract(x, &integer_part(x, settings)?, settings)
}

/// The multiple of 10^−places that x rounds to, as a decimal of that scale.
pub(super) fn to_decimal(
    x: &Value,
    places: &Value,
    direction: Direction,
    settings: &Settings,
) -> Result<Value, Stop> {
    let places = i32::try_from(integer_only(places)?).map_err(|_| Stop::OutOfReach)?;
    let power = Rational::from(power_of_ten(places.unsigned_abs().into())?);
    let units = if places < 0 { rational(x)? / power } else { rational(x)? * power };
    Ok(Value::Decimal(whole(units, direction, settings), places))
}

pub(super) fn to_places(
    x: &Value,
    places: &Value,
    direction: Direction,
    settings: &Settings,
) -> Result<Value, Stop> {
    integer_only(places)?;
    let multiple = || to_decimal(x, places, direction, settings);
    match x.kind() {
        Kind::Decimal => multiple(),
        Kind::Float(_) => as_the_float(x, multiple, settings),
        Kind::Integer | Kind::Rational => widen(&multiple()?, Kind::Rational, settings),
    }
}
