//! Every function on every pair from a table of hard numbers, so that a fault which needs one such
//! pair is found whatever the seed.

use wamalu::{BigInt, Number};

use super::{Answer, Family, Functor, Goal, Profile, Reference, read_number};
use crate::number::approximate;

/// Enough to tell the flags apart.
const FEW: &str = "0 1 -1 2 -2 3 4 0.0 -0.0 1.0 -1.0 0.5 2.5 -2.5 3.5 0.1 1.0e308 inf nan 1r3 -7r2";
const MORE: &str = "-3 7 -7 8 10 31 32 63 64 -64 2147483647 2147483648 -2147483648 4294967296 \
    9007199254740993 9223372036854775807 9223372036854775808 -9223372036854775808 \
    18446744073709551616 -18446744073709551617 \
    2.0 -0.5 9007199254740992.0 9223372036854775808.0 5.0e-324 -inf";
/// For functions of one operand, where numbers are cheap.
const MOST: &str = "-2.0 1.5 -1.5 -3.5 0.49999999999999994 4503599627370497.0 1.0e15 1.0e22 -1.0e22 \
    2.2250738585072014e-308 1.7976931348623157e308 -1.7976931348623157e308 5r2 100 710 -710";

/// The goals that the flags are fitted to.
pub fn for_fitting(profile: &Profile) -> Vec<Goal> {
    let huge = Goal::Number(BigInt::from(10).pow(400).into());
    let mut pool = admitted(profile, read(FEW).chain(huge.number().cloned()));
    let mut goals = products(profile, &pool, &pool);
    pool = vec![Number::from(1).into(), Goal::unknown(), Goal::Variable];
    if profile.has_terms {
        goals.extend(products(profile, &pool, &pool));
        goals.extend(pool.into_iter().map(|it| Goal::compound("foo", [it])));
    }
    goals
}

/// The goals that every run asks, if it has room.
pub fn for_testing(profile: &Profile) -> Vec<Goal> {
    let bounds = profile.integers.iter().flat_map(|it| [*it.start(), *it.end()]);
    let bounds = bounds.flat_map(|it| [it, it - it.signum()]).map(Number::from);
    let paired: Vec<_> = read(FEW).chain(read(MORE)).chain(bounds).collect();
    let powers = (0..=66).map(|bits| 1_i128 << bits).flat_map(|it| [it, -it]);
    let powers = powers.flat_map(|it| [it.into(), (it - 1).into(), Number::from_f64(it as f64)]);
    let alone = paired.iter().cloned().chain(read(MOST)).chain(powers);
    let mut goals =
        products(profile, &admitted(profile, alone), &admitted(profile, paired.iter().cloned()));
    let few: Vec<_> = read(FEW).collect();
    let mut count = 0;
    goals.retain(|goal| {
        count += 1;
        is_promising(goal, &few) || count % 7 == 0
    });
    goals.extend(across_tags(profile));
    goals
}

/// Single steps across each place where a tagged word may give way to a larger form.
fn across_tags(profile: &Profile) -> Vec<Goal> {
    let is_basic =
        |it: &&&Functor| it.arity == 2 && ["+", "-", "*", "//", "div"].contains(&&*it.name);
    let edges = (27..31).chain(55..63).map(|bits| 1_i64 << bits).flat_map(|it| [it - 1, it, -it]);
    let edges = admitted(profile, edges.map(Number::from));
    let mut goals = Vec::new();
    for functor in profile.functors.iter().filter(is_basic) {
        for (edge, step) in edges.iter().flat_map(|it| [(it, 1), (it, -1)]) {
            goals.push(Goal::compound(&functor.name, [edge.clone(), Number::from(step).into()]));
        }
    }
    goals
}

/// Whether its operands are those of the classic faults, which even a short run should look for.
pub fn is_foremost(goal: &Goal, profile: &Profile) -> bool {
    let is_a_bound =
        |x| profile.integers.as_ref().is_some_and(|it| [it.start(), it.end()].contains(&&x));
    goal.numbers().all(|it| match i128::try_from(it) {
        Ok(x) => (-2..=2).contains(&x) || [64, -1 << 63, 1 << 63].contains(&x) || is_a_bound(x),
        _ => [0.0, 2.5, 1e22, 2_f64.powi(63)].contains(&approximate(it).abs()),
    })
}

/// A maths library knows nothing of words, and kinds that are mixed matter most where they are close.
fn is_promising(goal: &Goal, few: &[Number]) -> bool {
    let is_plain = goal.numbers().all(|it| few.contains(it));
    match goal.operands() {
        _ if is_plain => true,
        _ if Family::is_elementary(goal.name()) => false,
        [Goal::Number(x), Goal::Number(y)] => {
            x.kind() == y.kind() || approximate(x).abs() == approximate(y).abs()
        }
        _ => true,
    }
}

fn read(numbers: &str) -> impl Iterator<Item = Number> {
    numbers.split_whitespace().filter_map(read_number)
}

fn admitted(profile: &Profile, numbers: impl Iterator<Item = Number>) -> Vec<Goal> {
    let mut numbers: Vec<_> = numbers.filter(|it| profile.admits(it)).collect();
    numbers.sort();
    numbers.dedup();
    numbers.into_iter().map(Goal::Number).collect()
}

fn products(profile: &Profile, alone: &[Goal], paired: &[Goal]) -> Vec<Goal> {
    let mut reference = Reference::new(profile);
    let mut goals = Vec::new();
    for &&Functor { ref name, arity, .. } in &profile.functors {
        let pool = if arity == 1 { alone } else { paired };
        let count = pool.len().pow(arity as u32);
        // A stride that is prime thins out what would be too many, and favours no operand.
        let stride = if arity > 2 && count > 100 { 101 } else { 1 };
        let mut refusals = 0;
        for index in (0..count).step_by(stride) {
            let operand = |place| pool[index / pool.len().pow(place) % pool.len()].clone();
            let goal = Goal::compound(name, (0..arity as u32).map(operand));
            // The many operands of a wrong kind all meet the same check.
            let answer = reference.answer(&goal);
            let is_refused =
                matches!(&answer, Some(Answer::Error(it)) if it.class == "type_error(integer)");
            refusals += usize::from(is_refused);
            if answer.is_some() && (!is_refused || refusals % 11 == 1) {
                goals.push(goal);
            }
        }
    }
    goals
}
