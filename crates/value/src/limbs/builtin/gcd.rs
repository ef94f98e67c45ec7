//! The greatest common divisor, by the half-gcd method in the form that Möller gives it ("On
//! Schönhage's algorithm and subquadratic integer gcd computation").

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use dashu_int::ops::Gcd;

use super::division::divide;
use super::lehmer::SmallSteps;
use super::meter::Meter;
use super::multiplication::product;
use super::natural::{add_at, bits_from};
use crate::limbs::dashu;
use crate::limbs::interrupt::{InterruptCheck, Interrupted};
use crate::limbs::linear::{compare, subtract, trim, trimmed};

/// Up to this length dashu-int is as quick.
const LIBRARY_GCD: usize = 48;
/// The length of a leading part from which it pays to find its steps apart from the rest.
const BY_PARTS: usize = 100;
/// The time that it takes to find small steps, in products of limbs.
const FINDING_COST: usize = 400;

type Pair = [Vec<u64>; 2];
/// Steps of Euclid's algorithm, as [`SmallSteps`] are, but of any size.
type Steps = [Pair; 2];

pub(crate) fn gcd(
    x: &[u64],
    y: &[u64],
    check: InterruptCheck<'_>,
) -> Result<Vec<u64>, Interrupted> {
    if x.len().max(y.len()) <= LIBRARY_GCD {
        return Ok(short_gcd(x, y));
    }
    let (mut pair, meter) = ([x.to_vec(), y.to_vec()], &Meter::new(check));
    while length(&pair) > LIBRARY_GCD {
        if let Some(zero) = pair.iter().position(Vec::is_empty) {
            return Ok(mem::take(&mut pair[1 - zero]));
        }
        let part = length(&pair) / 3;
        if !take_leading_steps(&mut pair, part, 1, None, meter)? {
            divide_greater(&mut pair, meter)?;
        }
    }
    Ok(short_gcd(&pair[0], &pair[1]))
}

fn short_gcd(x: &[u64], y: &[u64]) -> Vec<u64> {
    // The library panics on two zeros.
    if x.is_empty() {
        return y.to_vec();
    }
    // Only for speed: machine integers need no converting.
    if x.len().max(y.len()) <= 2 {
        let divisor = bits_from(x, 0).gcd(bits_from(y, 0));
        return trimmed(&[divisor as u64, (divisor >> 64) as u64]).to_vec();
    }
    dashu::export(dashu::import(x).gcd(dashu::import(y)).as_words())
}

fn length([x, y]: &Pair) -> usize {
    x.len().max(y.len())
}

fn index_of_greater([x, y]: &Pair) -> usize {
    compare(x, y).is_lt().into()
}

/// Replaces the greater with its remainder by the lesser.
fn divide_greater(pair: &mut Pair, meter: &Meter<'_>) -> Result<(), Interrupted> {
    let greater = index_of_greater(pair);
    let dividend = mem::take(&mut pair[greater]);
    let mut remainder = Vec::new();
    divide(&mut Vec::new(), &mut remainder, &dividend, &pair[1 - greater], meter)?;
    pair[greater] = remainder;
    Ok(())
}

/// Takes all the steps that leave both numbers longer than half the pair's length and a limb. The
/// steps' entries are then shorter than either number.
fn halve(pair: &mut Pair, meter: &Meter<'_>) -> Result<Option<Steps>, Interrupted> {
    let floor = length(pair) / 2 + 1;
    let (mut steps, mut has_moved) = ([[vec![1], vec![]], [vec![], vec![1]]], false);
    while pair.iter().all(|x| x.len() > floor) {
        // Halving a part takes half its length off the whole.
        let part = floor.min(2 * (length(pair) - floor));
        if !take_leading_steps(pair, part, floor, Some(&mut steps), meter)?
            && !take_one_step(pair, floor, &mut steps, meter)?
        {
            break;
        }
        has_moved = true;
    }
    Ok(has_moved.then_some(steps))
}

/// Takes the steps that the top `part` limbs decide, or the top two if that is quicker, and tells
/// whether there were any. They leave both numbers above B^floor.
fn take_leading_steps(
    pair: &mut Pair,
    part: usize,
    floor: usize,
    earlier: Option<&mut Steps>,
    meter: &Meter<'_>,
) -> Result<bool, Interrupted> {
    let rows = earlier.into_iter().flatten();
    meter.spend(FINDING_COST + 8 * length(pair))?;
    if part < BY_PARTS {
        let Some(steps) = SmallSteps::find(pair, floor) else { return Ok(false) };
        steps.reduce(pair);
        rows.for_each(|row| steps.follow(row));
        return Ok(true);
    }
    let start = length(pair) - part;
    let mut leading = pair.each_ref().map(|x| x.get(start..).unwrap_or_default().to_vec());
    let Some([[a, b], [c, d]]) = &halve(&mut leading, meter)? else { return Ok(false) };

    // The leading parts are reduced already. The inverse of the steps is [[d, −b], [−c, a]].
    let [x, y] = pair.each_ref().map(|x| trimmed(&x[..start]));
    let reduced = |leading: &[u64], (own, kept): (&[u64], &[u64]), (other, taken): (&[u64], _)| {
        let mut whole = product(own, kept, meter)?;
        add_at(&mut whole, leading, start);
        subtract(&mut whole, &product(other, taken, meter)?);
        trim(&mut whole);
        Ok(whole)
    };
    *pair = [reduced(&leading[0], (x, d), (y, b))?, reduced(&leading[1], (y, a), (x, c))?];
    for row in rows {
        let times_column = |upper: &[u64], lower: &[u64]| {
            let mut sum = product(&row[0], upper, meter)?;
            add_at(&mut sum, &product(&row[1], lower, meter)?, 0);
            Ok(sum)
        };
        *row = [times_column(a, c)?, times_column(b, d)?];
    }
    Ok(true)
}

/// Takes the lesser from the greater as often as leaves B^floor, and tells whether that is at all.
fn take_one_step(
    pair: &mut Pair,
    floor: usize,
    earlier: &mut Steps,
    meter: &Meter<'_>,
) -> Result<bool, Interrupted> {
    let greater = index_of_greater(pair);
    let [mut quotient, mut remainder] = Pair::default();
    subtract(&mut pair[greater][floor..], &[1]);
    divide(&mut quotient, &mut remainder, trimmed(&pair[greater]), &pair[1 - greater], meter)?;
    add_at(&mut remainder, &[1], floor);
    pair[greater] = remainder;
    for row in earlier {
        let multiple = product(&row[greater], &quotient, meter)?;
        add_at(&mut row[1 - greater], &multiple, 0);
    }
    Ok(!quotient.is_empty())
}
