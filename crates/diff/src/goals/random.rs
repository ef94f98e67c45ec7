//! Random goals within a profile. Each operand is drawn to suit its function and the other operand.

use wamalu::{BigInt, Evaluable, Kind, Number};

use super::{Functor, Goal, Profile, Reference};
use crate::edges::numbers::{self, Precision};
use crate::edges::{Dice, integers, operands};
use crate::number::apply;

/// How often a number or a goal is drawn before the last one is taken as it is.
const ATTEMPTS: usize = 6;

/// A goal that is within any engine's memory. It mostly has a value, and is mostly of one operation.
pub fn fair_goal(dice: &mut Dice, reference: &mut Reference) -> Goal {
    loop {
        let goal = any_goal(dice, reference);
        if reference.answer(&goal).is_some() {
            return goal;
        }
    }
}

fn any_goal(dice: &mut Dice, reference: &mut Reference) -> Goal {
    let depth = dice.weighted(&[(6, 1), (3, 2), (1, 3)]);
    let palette = dice.weighted(&[
        (2, Palette::SmallIntegers),
        (4, Palette::Integers),
        (3, Palette::Floats),
        (3, Palette::AnyKind),
    ]);
    let functors = reference.profile.functors.clone();
    let functions = functors.iter().copied().filter(|it| it.function.is_some()).collect();
    Builder { dice, reference, palette, functions }.compound(&functors, depth)
}

/// Numbers that go together. Drawing from all at once would end most goals in a type error.
#[derive(Clone, Copy)]
enum Palette {
    SmallIntegers,
    Integers,
    Floats,
    AnyKind,
}

impl Palette {
    fn number(self, dice: &mut Dice, profile: &Profile) -> Number {
        let mut drawn = (0..ATTEMPTS).map(|_| self.any(dice, profile));
        drawn.find(|it| profile.admits(it)).unwrap_or_default()
    }

    fn any(self, dice: &mut Dice, profile: &Profile) -> Number {
        match (self, dice.below(10)) {
            (Self::SmallIntegers, 0..7) => dice.between(-20, 20).into(),
            (Self::SmallIntegers, _) | (_, 0) => integers::small(dice).into(),
            (Self::Integers, 1..4) => edge(dice, profile).into(),
            (Self::Integers, 4) => integers::divisor(dice).into(),
            (Self::Integers, 5) => integers::up_to(dice, 64).into(),
            (Self::Integers, _) => integers::any(dice).into(),
            (Self::Floats, 1) => numbers::special(dice, Precision::Double),
            (Self::Floats, 2) => numbers::modest_float(dice, Precision::Double),
            (Self::Floats, _) => numbers::any_float(dice, Precision::Double),
            (Self::AnyKind, 1..4) => Self::Integers.any(dice, profile),
            (Self::AnyKind, 4..6) => Self::Floats.any(dice, profile),
            (Self::AnyKind, 6) => numbers::small_rational(dice),
            (Self::AnyKind, 7) => numbers::any_rational(dice),
            (Self::AnyKind, 8) => numbers::any_decimal(dice),
            (Self::AnyKind, _) => numbers::any_float(dice, Precision::Single),
        }
    }
}

/// Beside a place where the engine may change its representation, or overflow.
fn edge(dice: &mut Dice, profile: &Profile) -> BigInt {
    match (&profile.integers, dice.below(3)) {
        (Some(range), 0) => dice.pick(&[*range.start(), *range.end()]) + integers::nudge(dice),
        (_, 1) => integers::tagged_edge(dice),
        _ => integers::word_edge(dice),
    }
}

struct Builder<'a, 'b, 'c> {
    dice: &'a mut Dice<'b>,
    reference: &'a mut Reference<'c>,
    palette: Palette,
    functions: Vec<&'static Functor>,
}

impl Builder<'_, '_, '_> {
    fn compound(&mut self, functors: &[&Functor], depth: usize) -> Goal {
        let attempts = if self.dice.one_in(6) { 1 } else { ATTEMPTS };
        let mut goal = Goal::Number(Number::default());
        for _ in (0..attempts).take_while(|_| !functors.is_empty()) {
            // Functions of two operands have more ways to go wrong.
            let [first, second] = [(); 2].map(|()| self.dice.pick(functors));
            let functor = if first.arity == 2 { first } else { second };
            goal = Goal::compound(&functor.name, self.operands(functor, depth - 1));
            if !matches!(self.reference.answer(&goal), None | Some(super::Answer::Error(_))) {
                break;
            }
        }
        goal
    }

    fn operands(&mut self, functor: &Functor, depth: usize) -> Vec<Goal> {
        // `min` steers its operands to be nearly equal.
        let function = functor.function.unwrap_or(Evaluable::MIN);
        let (palette, profile) = (self.palette, self.reference.profile);
        let any = |dice: &mut Dice| palette.number(dice, profile);
        match (functor.arity, self.dice.below(6)) {
            (1, 0 | 1) if depth == 0 => {
                let hard = operands::sole(self.dice, function);
                vec![self.steered(Some(hard))]
            }
            (2, 0..3) => {
                let left = self.operand(depth);
                let right = self.reference.operand(&left).and_then(|x| {
                    let (edge, like) = (edge(self.dice, profile), any(self.dice));
                    match function {
                        Evaluable::MIN | Evaluable::MAX => operands::near(self.dice, &x, &like),
                        _ => operands::count(self.dice, function, &x)
                            .or_else(|| operands::right(self.dice, function, &x, edge, &any)),
                    }
                });
                vec![left, self.steered(right)]
            }
            (2, 3) => {
                let (right, edge) = (self.operand(depth), edge(self.dice, profile));
                let y = self.reference.operand(&right);
                let left = y.and_then(|y| operands::dividend(self.dice, &y, edge, &any));
                vec![self.steered(left), right]
            }
            (arity, _) => (0..arity).map(|_| self.operand(depth)).collect(),
        }
    }

    /// The number, as a float if the engine lacks its kind; or else any operand.
    fn steered(&mut self, number: Option<Number>) -> Goal {
        let profile = self.reference.profile;
        let number = number.and_then(|it| match it.kind() {
            Kind::Float32 | Kind::Decimal if !profile.admits(&it) => apply(Evaluable::FLOAT, [&it]),
            _ => Some(it),
        });
        number.filter(|it| profile.admits(it)).map_or_else(|| self.operand(0), Goal::Number)
    }

    fn operand(&mut self, depth: usize) -> Goal {
        let profile = self.reference.profile;
        if depth > 0 {
            self.compound(&self.functions.clone(), depth)
        } else if profile.has_terms && self.dice.one_in(150) {
            self.dice.pick(&[Goal::Variable, Goal::unknown()])
        } else {
            self.palette.number(self.dice, profile).into()
        }
    }
}
