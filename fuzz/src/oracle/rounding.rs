//! Rounding to whole numbers.

use malachite_base::num::arithmetic::traits::{Ceiling, Floor};
use malachite_base::num::basic::traits::OneHalf;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::arithmetic::subtract;
use super::{Stop, rational, widen};
use crate::model::{Direction, Flag, Kind, Settings, Value};

pub(super) fn whole(x: Rational, direction: Direction, settings: &Settings) -> Integer {
    match direction {
        Direction::Down => x.floor(),
        Direction::Up => x.ceiling(),
        Direction::TowardZero if x < 0 => x.ceiling(),
        Direction::TowardZero => x.floor(),
        Direction::Nearest if x < 0 && !settings.has(Flag::TiesTowardPositive) => {
            (x - Rational::ONE_HALF).ceiling()
        }
        Direction::Nearest => (x + Rational::ONE_HALF).floor(),
    }
}

pub(super) fn to_integer(
    x: &Value,
    direction: Direction,
    settings: &Settings,
) -> Result<Value, Stop> {
    Ok(Value::Integer(whole(rational(x)?, direction, settings)))
}

fn in_own_kind(x: &Value, direction: Direction, settings: &Settings) -> Result<Value, Stop> {
    match x {
        Value::Integer(_) if settings.has(Flag::RoundingRefusesInteger) => {
            Err(Stop::wrong_type("float", x))
        }
        Value::Decimal(_, ..0) => Ok(x.clone()),
        _ => widen(&to_integer(x, direction, settings)?, x.kind()),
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
    subtract(x, &integer_part(x, settings)?)
}
