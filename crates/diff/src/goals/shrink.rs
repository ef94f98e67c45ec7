//! Goals that are like a given one, but simpler.

use num_traits::Signed;
use wamalu::{BigInt, Evaluable, Kind, Number, Sign};

use super::{Goal, Reference};
use crate::edges::integers::power_of_2;
use crate::edges::numbers::fraction;
use crate::number::{apply, approximate, exact, float_of};

/// Takes the first of the `simpler` cases that still `fails`, until none does.
pub fn shrink<T, I: IntoIterator<Item = T>>(
    mut case: T,
    mut simpler: impl FnMut(&T) -> I,
    mut fails: impl FnMut(&T) -> bool,
) -> T {
    while let Some(next) = simpler(&case).into_iter().find(&mut fails) {
        case = next;
    }
    case
}

/// Less is easier to read. Every step of shrinking lowers it, and so shrinking ends.
pub fn size(goal: &Goal) -> (usize, u64) {
    let operations = goal.parts().filter(|it| !it.operands().is_empty()).count();
    let cost = |leaf: &Goal| leaf.number().map_or(1000, cost);
    (operations, goal.parts().filter(|it| it.operands().is_empty()).map(cost).sum())
}

/// Mostly the length of its text, and then its magnitude.
fn cost(x: &Number) -> u64 {
    let (text, float) = (x.to_string(), approximate(x).abs());
    let sign = if x.sign() == Sign::Minus { 5 } else { 0 };
    let magnitude = match float_of(x) {
        Some(special) if !special.is_finite() => 4000,
        Some(0.0) => 0,
        Some(_) => 1 + (4.0 * float.log2().abs()) as u64,
        None if float < 4.0 && x.kind() == Kind::Integer => float as u64,
        None => 3 * x.bits(),
    };
    16 * text.trim_start_matches('-').len() as u64 + magnitude + sign
}

/// Goals of fewer operations or fewer kinds, one of which is to blame if this goal is wrong.
pub fn parts_to_blame(goal: &Goal, reference: &mut Reference) -> Vec<Goal> {
    let mut parts: Vec<_> = goal.parts().skip(1).filter(|it| may_be_wrong(it)).cloned().collect();
    parts.extend(Some(reference.flattened(goal)).filter(|it| it != goal));
    parts.sort_by_cached_key(size);
    parts.extend(conversions(goal, reference));
    parts
}

/// Any engine reads a small integer rightly.
fn may_be_wrong(goal: &Goal) -> bool {
    goal.number().and_then(Number::as_i64).is_none_or(|it| it.unsigned_abs() > 1000)
}

/// `float(X)`, for each operand that the goal rounds to a float before it does anything else.
fn conversions(goal: &Goal, reference: &mut Reference) -> Vec<Goal> {
    if goal.name() == "float" || !reference.profile.has(Evaluable::FLOAT) {
        return Vec::new();
    }
    let is_rounded_first = |&(position, operand): &(usize, &Goal)| {
        let Some(x) = operand.number().filter(|it| float_of(it).is_none()) else { return false };
        let float = Number::from_f64(approximate(x));
        exact(&float) != exact(x)
            && reference.answer(&goal.with_part(position, float.into())) == reference.answer(goal)
    };
    let operands = goal.parts().enumerate().skip(1).filter(is_rounded_first);
    operands.map(|(_, it)| Goal::compound("float", [it.clone()])).collect()
}

/// Smaller goals with the same function at the top, the smallest first.
pub fn simpler(goal: &Goal, reference: &mut Reference) -> Vec<Goal> {
    let mut goals = Vec::new();
    for (position, part) in goal.parts().enumerate() {
        let replacements: Vec<_> = match part {
            Goal::Number(x) => simpler_numbers(x).into_iter().map(Goal::Number).collect(),
            _ if position == 0 => continue,
            _ => [reference.folded(part), Number::from(1).into()]
                .into_iter()
                .chain(part.operands().iter().cloned())
                .collect(),
        };
        goals.extend(replacements.into_iter().map(|it| goal.with_part(position, it)));
    }
    goals.extend(in_step(goal));
    let limit = size(goal);
    goals.retain(|it| it.numbers().all(|it| reference.profile.admits(it)) && size(it) < limit);
    goals.sort_by_cached_key(|it| (size(it), it.to_string()));
    goals.dedup();
    goals
}

/// Changes to both operands at once, for a fault that needs them to be equal or in proportion.
fn in_step(goal: &Goal) -> Vec<Goal> {
    let [Goal::Number(x), Goal::Number(y)] = goal.operands() else { return Vec::new() };
    let like = |model: &Number, integer: &BigInt| match float_of(model) {
        Some(_) => Number::from_f64(approximate(&integer.into())),
        None if model.kind() == Kind::Rational => fraction(2 * integer + 1, 2.into()),
        None => integer.into(),
    };
    let sign = if x.sign() == Sign::Minus { -1 } else { 1 };
    let edges = [0, 1, 31, 32, 53, 63, 64].map(|bits| power_of_2(bits) * sign);
    let beside =
        |it: &BigInt| [(0, 0), (1, 0), (0, 1)].map(|(a, b)| [it + a * sign, it + b * sign]);
    let mut pairs = Vec::new();
    if (approximate(x) / approximate(y) - 1.0).abs() < 1e-6 {
        pairs.extend(edges.iter().flat_map(beside).map(|[a, b]| [like(x, &a), like(y, &b)]));
    }
    for bits in [1, 8, 64] {
        let shifted = |it| apply(Evaluable::SHR, [it, &bits.into()]);
        pairs.extend(shifted(x).zip(shifted(y)).map(<[_; 2]>::from));
    }
    let magnitude = |it| apply(Evaluable::ABS, [it]);
    pairs.extend(magnitude(x).zip(magnitude(y)).map(<[_; 2]>::from));
    pairs.into_iter().map(|it| Goal::compound(goal.name(), it.map(Goal::Number))).collect()
}

/// Numbers that are easier to read. None is negative unless `x` is.
pub fn simpler_numbers(x: &Number) -> Vec<Number> {
    let mut numbers: Vec<_> = [0, 1, 2, 3].map(Number::from).into();
    let magnitude = apply(Evaluable::ABS, [x]);
    match (BigInt::try_from(x), x.to_rational_parts()) {
        (Ok(x), _) => numbers.extend(simpler_magnitudes(&x.abs()).map(Number::from)),
        (_, Some((above, below))) => {
            let [above, below] = [above, below].map(|it| BigInt::try_from(it).unwrap_or_default());
            let above = above.abs();
            numbers.extend([(1, 2), (1, 3), (3, 2)].map(|(a, b)| fraction(a.into(), b.into())));
            numbers.extend(simpler_magnitudes(&above).map(|it| fraction(it, below.clone())));
            numbers.extend(simpler_magnitudes(&below).map(|it| fraction(above.clone(), it)));
            numbers.push((above / below).into());
        }
        _ => numbers.extend(simpler_floats(approximate(x).abs()).map(Number::from_f64)),
    }
    if x.sign() == Sign::Minus {
        let negated: Vec<_> = numbers.iter().filter_map(negative).collect();
        numbers.extend(negated.into_iter().chain(magnitude));
    }
    let limit = cost(x);
    numbers.retain(|it| cost(it) < limit);
    numbers.sort_by_cached_key(|it| (cost(it), it.clone()));
    numbers.dedup();
    numbers
}

fn negative(x: &Number) -> Option<Number> {
    x.as_f64().map(|it| Number::from_f64(-it)).or_else(|| apply(Evaluable::NEG, [x]))
}

fn simpler_magnitudes(x: &BigInt) -> impl Iterator<Item = BigInt> + use<> {
    let bits = x.bits().max(1);
    let lengths = [3, 4, 5, 6, 8, 16, 31, 32, 53, 63, 64, 128, 1024, bits / 2, bits - 1];
    let powers = lengths.into_iter().filter(|&it| it < bits).map(power_of_2);
    let mut simpler: Vec<_> = powers.flat_map(|it| [&it + 1, it]).collect();
    simpler.extend([1, 4, bits / 4, bits / 2].map(|it| x >> it));
    simpler.extend([x - 1, x - 2, x * 3 / 4]);
    simpler.into_iter()
}

fn simpler_floats(x: f64) -> impl Iterator<Item = f64> {
    let mut simpler = vec![0.0, 1.0, 2.0, 0.5, 1.5, 2.5, 0.1, 10.0, 1e19, 1e308];
    if x.is_normal() {
        let exponent = x.log10().floor() as i32;
        let exponents = [exponent / 2, exponent - exponent / 4, exponent - exponent.signum()];
        let rounded = [0, 1, 3, 7].map(|places| format!("{x:.places$e}"));
        let texts = exponents.map(|it| format!("1e{it}")).into_iter().chain(rounded);
        simpler.extend(texts.filter_map(|it| it.parse::<f64>().ok()));
        simpler.extend([x.trunc(), x / 2.0, x.log2().floor().exp2()]);
    } else {
        simpler.push(5e-324);
    }
    simpler.into_iter()
}
