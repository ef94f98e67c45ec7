//! One short program with two pools of operands. Every pair from the pools is a case, so that
//! neither compiling nor drawing costs much beside the checks.

use std::collections::HashSet;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_nz::integer::Integer;

use super::settings::settings;
use super::{Dice, Palette, integers, numbers, operands};
use crate::model::{
    Binary, Comparison, Direction, Division, Expression, Flag, Goal, Precision, Query, Settings,
    Value, Variable,
};

/// The numbers in a batch's pools.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Words,
    Floats,
    Float32s,
    WordsAndFloats,
    Decimals,
    Rationals,
    DoubleWords,
    Specials,
    AnyKind,
    ExtremeScales,
    Huge,
}

/// The share of batches and the length of a pool. Few expensive operands are generated.
const FAMILIES: [(usize, (Family, usize)); 11] = [
    (40, (Family::Words, 512)),
    (16, (Family::Floats, 320)),
    (6, (Family::Float32s, 256)),
    (8, (Family::WordsAndFloats, 320)),
    (12, (Family::Decimals, 96)),
    (10, (Family::Rationals, 48)),
    (8, (Family::DoubleWords, 64)),
    (10, (Family::Specials, 32)),
    (16, (Family::AnyKind, 20)),
    (2, (Family::ExtremeScales, 6)),
    (3, (Family::Huge, 3)),
];

pub struct Batch {
    pub family: Family,
    pub settings: Settings,
    /// In the variables 0 and 1.
    pub expression: Expression,
    pub usage: Usage,
    /// For each variable, without repeats. A variable that does not occur has one value.
    pub pools: [Vec<Value>; 2],
}

/// What a program does with its expression.
#[derive(Clone, Debug)]
pub enum Usage {
    Value,
    /// Binds [`Batch::RESULT`].
    Is,
    /// With the expression on the left.
    Compare(Comparison, Expression),
}

impl Batch {
    pub const RESULT: Variable = Variable(2);

    pub fn new(dice: &mut Dice) -> Self {
        let (family, length) = dice.weighted(&FAMILIES);
        let palette = family.palette();
        let mut settings = settings(dice, palette);
        // A long batch would only repeat one error.
        if family < Family::Rationals {
            settings.max_bits = settings.max_bits.max(63);
            settings
                .flags
                .retain(|&flag| flag != Flag::DivisionNeedsIntegers || family == Family::Words);
        }
        // Compiled code is specialised for a scale, so a pool keeps to one.
        let scales = [(); 2].map(|()| dice.pick(&[2, 2, 2, 0, 1, 3, 4, 9, 18, 19, -1]));
        let side = dice.below(2);
        let draw = |dice: &mut Dice, index: usize| family.value(dice, index == side, scales[index]);
        let function = family.binary(dice);
        let is_steered = matches!(
            function,
            Binary::Power
                | Binary::ShiftLeft
                | Binary::ShiftRight
                | Binary::GetBit
                | Binary::Places(_)
                | Binary::DecimalPlaces
        );
        let is_expensive = matches!(
            function,
            Binary::Power | Binary::Lcm | Binary::Gcd | Binary::Divide | Binary::Places(_)
        );
        let length = match settings.float_rounding {
            Direction::Nearest if is_expensive => length.min(128),
            Direction::Nearest => length,
            _ => length.min(48),
        };
        let mut lefts: Vec<_> = (0..length).map(|_| draw(dice, 0)).collect();
        let rights: Vec<_> = (lefts.iter())
            .map(|x| match is_steered || dice.one_in(4) {
                true => Some(operands::right_operand(dice, palette, function, x))
                    .filter(|y| if is_steered { y.bits() < 10 } else { family.suits(y) })
                    .unwrap_or(Value::integer(2)),
                false => draw(dice, 1),
            })
            .collect();

        let [x, y] = [0, 1].map(|index| Expression::Variable(Variable(index)));
        let literal = |value| Expression::Literal(unsigned(value));
        let inner = Expression::binary(function, x.clone(), y.clone());
        let mut usage = dice.pick(&[Usage::Value, Usage::Is]);
        let mut sole_right = None;
        let expression = match dice.below(16) {
            0..5 => inner,
            5 | 6 => {
                usage = Usage::Compare(dice.pick_from(Comparison::all()), y);
                x
            }
            7 => {
                usage = Usage::Compare(dice.pick_from(Comparison::all()), literal(draw(dice, 0)));
                inner
            }
            8 | 9 => Expression::unary(palette.unary(dice), inner),
            10 | 11 => {
                let outer = Binary::Division(dice.pick_from(Division::all()));
                let divisor = if family == Family::Words {
                    Value::Integer(integers::divisor(dice))
                } else {
                    draw(dice, 1)
                };
                Expression::binary(outer, inner, literal(divisor))
            }
            12 => {
                let outer =
                    dice.pick(&[Binary::Add, Binary::Subtract, Binary::Multiply, Binary::Max]);
                let operand = literal(draw(dice, 0));
                Expression::binary(outer, dice.pick(&[x, y, operand]), inner)
            }
            13 if family == Family::AnyKind || family == Family::Huge => {
                let [exponent, modulus] = operands::exponent_and_modulus(dice, palette);
                sole_right = Some(modulus);
                Expression::PowerModulo(Box::new([x, literal(exponent), y]))
            }
            13 | 14 => {
                let constant = unsigned(dice.pick(&rights));
                let multiples =
                    (0..length).filter_map(|_| operands::dividend(dice, palette, &constant));
                lefts.extend(multiples.filter(|it| family.suits(it)));
                sole_right = Some(constant.clone());
                Expression::binary(function, x, literal(constant))
            }
            _ => {
                let function = palette.unary(dice);
                lefts.extend((0..length).map(|_| operands::sole_operand(dice, palette, function)));
                sole_right = Some(Value::integer(0));
                Expression::unary(function, x)
            }
        };
        let pools = [lefts, sole_right.map_or(rights, |it| vec![it])].map(without_repeats);
        Self { family, settings, expression, usage, pools }
    }

    pub fn query(&self) -> Query {
        let expression = self.expression.clone();
        Query::Goals(vec![match &self.usage {
            Usage::Value => return Query::Expression(expression),
            Usage::Is => Goal::Is(Expression::Variable(Self::RESULT), expression),
            Usage::Compare(comparison, right) => {
                Goal::Compare(*comparison, expression, right.clone())
            }
        }])
    }
}

impl Family {
    fn palette(self) -> Palette {
        match self {
            Self::Words => Palette::SmallIntegers,
            Self::Floats | Self::WordsAndFloats => Palette::Floats(Precision::Double),
            Self::Float32s => Palette::Floats(Precision::Single),
            Self::Decimals => Palette::SmallDecimals,
            Self::Rationals => Palette::Rationals,
            Self::DoubleWords => Palette::WordEdges,
            Self::Specials => Palette::Specials,
            Self::AnyKind => Palette::AnyKind,
            Self::ExtremeScales => Palette::ExtremeScales,
            Self::Huge => Palette::Huge,
        }
    }

    fn value(self, dice: &mut Dice, is_chosen_side: bool, scale: i32) -> Value {
        match self {
            Self::Words => Value::Integer(word(dice)),
            Self::WordsAndFloats if is_chosen_side => Value::Integer(word(dice)),
            Self::Floats | Self::WordsAndFloats => numbers::any_float(dice, Precision::Double),
            Self::Float32s => numbers::any_float(dice, Precision::Single),
            Self::Decimals if dice.one_in(4) => {
                let tie = Integer::from(5) * Integer::from(10).pow(dice.below(4) as u64);
                Value::Decimal(integers::small(dice) * tie, scale)
            }
            Self::Decimals => Value::Decimal(word(dice), scale),
            _ => self.palette().value(dice),
        }
    }

    fn suits(self, value: &Value) -> bool {
        self >= Self::Rationals || value.bits() <= 64
    }

    fn binary(self, dice: &mut Dice) -> Binary {
        use Binary::{Add, And, Max, Min, Multiply, Or, Subtract, Xor};
        match self {
            Self::Words if dice.one_in(3) => dice.pick(&[Add, Subtract, And, Or, Xor, Min, Max]),
            Self::Floats | Self::Float32s | Self::WordsAndFloats if !dice.one_in(4) => {
                dice.pick(&[Add, Subtract, Multiply, Binary::Divide, Min, Max])
            }
            Self::Floats | Self::Float32s | Self::WordsAndFloats if !dice.one_in(4) => {
                Binary::Division(dice.pick_from(Division::all()))
            }
            Self::Specials | Self::AnyKind if dice.one_in(2) => dice.pick_from(Binary::all()),
            _ => self.palette().binary(dice),
        }
    }
}

fn word(dice: &mut Dice) -> Integer {
    loop {
        let x = match dice.below(4) {
            0 => integers::small(dice),
            1 => integers::up_to(dice, 33),
            _ => integers::near_words(dice),
        };
        if i64::try_from(&x).is_ok() {
            return x;
        }
    }
}

/// Not every flag lets a literal be −0.0.
fn unsigned(value: Value) -> Value {
    match value {
        Value::Float(precision, x) => Value::Float(precision, x + 0.0),
        _ => value,
    }
}

fn without_repeats(mut pool: Vec<Value>) -> Vec<Value> {
    let mut seen = HashSet::new();
    pool.retain(|value| seen.insert(format!("{value:?}")));
    pool
}
