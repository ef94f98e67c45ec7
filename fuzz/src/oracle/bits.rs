//! Integers as endless two's complement.

use malachite_base::num::logic::traits::{BitAccess, CountOnes, SignificantBits};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::stop::Stop;
use crate::model::Settings;

/// x × 2^count, rounded down.
pub(super) fn shift(x: &Integer, count: &Integer, settings: &Settings) -> Result<Integer, Stop> {
    if *x == 0 || -count > x.significant_bits() {
        Ok(Integer::from(if *x < 0 { -1 } else { 0 }))
    } else if *count > settings.max_bits {
        Err(Stop::memory())
    } else {
        Ok(x << i64::try_from(count).unwrap())
    }
}

pub(super) fn most_significant(x: &Integer) -> Result<u64, Stop> {
    Ok(positive(x)?.significant_bits() - 1)
}

pub(super) fn least_significant(x: &Integer) -> Result<u64, Stop> {
    Ok(positive(x)?.trailing_zeros().unwrap())
}

pub(super) fn ones(x: &Integer) -> Result<u64, Stop> {
    Ok(natural(x)?.count_ones())
}

pub(super) fn bit(x: &Integer, index: &Integer) -> Result<bool, Stop> {
    let (index, x) = (natural(index)?, natural(x)?);
    Ok(u64::try_from(index).is_ok_and(|index| x.get_bit(index)))
}

pub(super) fn natural(x: &Integer) -> Result<&Natural, Stop> {
    if *x < 0 { Err(Stop::outside("not_less_than_zero", x)) } else { Ok(x.unsigned_abs_ref()) }
}

pub(super) fn positive(x: &Integer) -> Result<&Natural, Stop> {
    if *x < 1 { Err(Stop::outside("not_less_than_one", x)) } else { Ok(x.unsigned_abs_ref()) }
}
