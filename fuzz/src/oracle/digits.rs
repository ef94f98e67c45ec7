//! Rounding to a number of significant decimal digits.

use malachite_base::num::arithmetic::traits::{Abs, Pow};
use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::stop::Stop;
use crate::model::{Direction, Settings, Value};

/// `divide` of General Decimal Arithmetic, given the quotient of the coefficients and the ideal
/// scale. An exact result comes as near to that scale as it can.
pub(super) fn in_34_digits(
    quotient: &Rational,
    scale: i64,
    settings: &Settings,
) -> Result<Value, Stop> {
    let mode = match settings.float_rounding {
        Direction::Nearest => RoundingMode::Nearest,
        Direction::Up => RoundingMode::Ceiling,
        Direction::Down => RoundingMode::Floor,
        Direction::TowardZero => RoundingMode::Down,
    };
    let (ten, too_long) = (Integer::from(10), Integer::from(10).pow(34));
    let shifted = |places: i64| quotient * Rational::from(10).pow(places);
    let (mut coefficient, mut places) = (Integer::from(0), 0);
    if *quotient != 0 {
        // From an estimate that is too high.
        places = 36 - (quotient.floor_log_base_2_abs() as f64 * 2_f64.log10()) as i64;
        let rounded = |places| Integer::rounding_from(shifted(places), mode).0;
        while rounded(places).abs() >= too_long {
            places -= 1;
        }
        coefficient = rounded(places);
        let is_exact = shifted(places) == coefficient;
        while is_exact && places > 0 && &coefficient % &ten == 0 {
            (coefficient, places) = (coefficient / &ten, places - 1);
        }
    }
    let scale = i32::try_from(scale.saturating_add(places)).map_err(|_| Stop::decimal_scale())?;
    Ok(Value::Decimal(coefficient, scale))
}
