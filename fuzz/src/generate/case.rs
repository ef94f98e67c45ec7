//! Whole cases: settings, a query, and the inputs of each run.

use libfuzzer_sys::arbitrary::{Arbitrary, Result, Unstructured};
use wamalu::flags::FloatZero;

use super::expression::Builder;
use super::settings::{settings, sometimes_a_dialect};
use super::{Dice, Palette, one_operator, operands, ranges};
use crate::model::{Bindings, Case, Expression, Precision, PredicateCase, Query, Settings, Value};
use crate::product::{self, Native, RawProgram};

/// A case that leans to hard numbers, under limits that the oracle models.
#[derive(Debug)]
pub struct OracleCase(pub Case);

/// A case that leans to long expressions on the fast paths, and to many runs. Native code takes
/// longer to generate than all the other routes to run, so only some cases have it.
#[derive(Debug)]
pub struct RoutesCase(pub Case, pub Native);

impl OracleCase {
    pub fn new(dice: &mut Dice) -> Self {
        let palette = dice.weighted(&[
            (40, Palette::AnyKind),
            (28, Palette::WordEdges),
            (14, Palette::Floats(Precision::Double)),
            (10, Palette::Floats(Precision::Single)),
            (10, Palette::SmallIntegers),
            (8, Palette::SmallFloats),
            (12, Palette::SmallDecimals),
            (8, Palette::SmallRationals),
            (14, Palette::Rationals),
            (14, Palette::Specials),
            (2, Palette::ExtremeScales),
            (4, Palette::Huge),
        ]);
        let (settings, reruns) = (settings(dice, palette), dice.below(2));
        Self(with_readable_zeros(match dice.below(12) {
            9 | 10 => one_operator::case(dice, settings),
            11 => ranges::case(dice, settings),
            _ => case(dice, palette, settings, reruns),
        }))
    }
}

impl RoutesCase {
    pub fn new(dice: &mut Dice) -> Self {
        let palette = dice.weighted(&[
            (140, Palette::SmallIntegers),
            (44, Palette::SmallFloats),
            (26, Palette::SmallDecimals),
            (36, Palette::WordEdges),
            (7, Palette::Floats(Precision::Double)),
            (5, Palette::Floats(Precision::Single)),
            (10, Palette::AnyKind),
            (12, Palette::SmallRationals),
            (6, Palette::Rationals),
            (10, Palette::Specials),
            (4, Palette::ExtremeScales),
        ]);
        let mut settings = settings(dice, palette);
        sometimes_a_dialect(dice, &mut settings);
        settings.max_nodes = dice.one_in(24).then(|| dice.between(1, 40) as u64);
        // Now and then, more combinations of kinds than compiled code keeps variants for.
        let reruns = if dice.one_in(16) { 20 } else { dice.below(4) };
        let (case, odds_of_native) = match dice.below(8) {
            5 => (one_operator::case(dice, settings), 64),
            6 | 7 => (ranges::case(dice, settings), 16),
            _ => (case(dice, palette, settings, reruns), 64),
        };
        let native = if dice.one_in(odds_of_native) { Native::Included } else { Native::LeftOut };
        Self(with_readable_zeros(case), native)
    }
}

/// Implements `Arbitrary` by a type's `new`, on all of the fuzzer's bytes.
macro_rules! from_dice {
    ($($name:ty),*) => {$(
        impl<'a> Arbitrary<'a> for $name {
            fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
                Ok(Self::new(&mut Dice::new(input.bytes(input.len())?)))
            }
        }
    )*};
}

from_dice!(OracleCase, RoutesCase, PredicateCase, RawProgram);

/// The reader drops the sign of a zero unless the flags keep it, so inputs must be without it too.
fn with_readable_zeros(mut case: Case) -> Case {
    if product::unit(&case.settings).flags().float_zero != FloatZero::Signed {
        let unsign = |value: &mut Value| {
            if let Value::Float(_, x) = value {
                *x += 0.0;
            }
        };
        case.runs.iter_mut().flatten().flatten().for_each(unsign);
        case.query.visit(|node| {
            if let Expression::Literal(value) = node {
                unsign(value);
            }
        });
    }
    case
}

fn operation_count(dice: &mut Dice, palette: Palette) -> usize {
    let (fewest, most) = match palette {
        // More values than the frame of a fast path holds.
        _ if palette.is_small() && dice.one_in(200) => (100, 400),
        _ if palette.is_small() => (3, 20),
        Palette::Huge => (1, 2),
        _ => dice.pick(&[(1, 1), (1, 1), (1, 3), (2, 8)]),
    };
    dice.between(fewest, most) as usize
}

fn case(dice: &mut Dice, palette: Palette, settings: Settings, reruns: usize) -> Case {
    let operations = operation_count(dice, palette);
    let goal_count = dice.pick(&[0, 0, 0, 0, 1, 1, 2, 3, 5]);
    let sizes: Vec<_> = (0..goal_count).map(|_| dice.below(operations / goal_count + 2)).collect();
    let mut builder = Builder::new(dice, palette, &settings);
    let query = match goal_count {
        0 => Query::Expression(builder.expression(operations)),
        _ => Query::Goals(sizes.into_iter().map(|size| builder.goal(size)).collect()),
    };
    let Builder { inputs, results, .. } = builder;
    let mut runs = vec![inputs.clone()];
    runs.extend((0..reruns).map(|_| rerun(dice, palette, &inputs, &results)));
    Case { settings, query, runs }
}

/// Other inputs: mostly of the same types, sometimes of others, and seldom bound where they were
/// unbound or the reverse.
fn rerun(dice: &mut Dice, palette: Palette, inputs: &Bindings, results: &Bindings) -> Bindings {
    let changes_types = dice.one_in(3);
    let other =
        dice.pick(&[palette, Palette::SmallFloats, Palette::SmallDecimals, Palette::AnyKind]);
    let mut inputs = inputs.clone();
    for (input, result) in inputs.iter_mut().zip(results) {
        *input = match input.take() {
            None if dice.one_in(16) => Some(palette.value(dice)),
            None if dice.one_in(8) => result.clone(),
            None => None,
            Some(_) if changes_types && dice.one_in(24) => None,
            Some(_) if changes_types && dice.one_in(2) => Some(other.value(dice)),
            Some(value) if dice.one_in(2) => Some(operands::same_type(dice, palette, &value)),
            Some(value) => Some(value),
        };
    }
    inputs
}
