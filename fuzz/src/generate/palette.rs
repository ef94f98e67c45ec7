//! Numbers and functions that go together. Drawing from all at once would end nearly every long
//! expression in an error, or push it off the fast paths.

use super::{Dice, integers, numbers};
use crate::model::{Binary, Direction, Division, Precision, Unary, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Palette {
    SmallIntegers,
    SmallFloats,
    SmallDecimals,
    SmallRationals,
    Rationals,
    /// Infinities, NaNs and signed zeros among other numbers.
    Specials,
    /// Integers and decimals around 64 and 128 bits.
    WordEdges,
    Floats(Precision),
    AnyKind,
    ExtremeScales,
    Huge,
}

impl Palette {
    pub fn value(self, dice: &mut Dice) -> Value {
        match self {
            Self::SmallIntegers if dice.one_in(8) => Value::Integer(integers::up_to(dice, 63)),
            Self::SmallIntegers => Value::Integer(integers::small(dice)),
            Self::SmallFloats | Self::SmallDecimals | Self::SmallRationals if dice.one_in(5) => {
                Value::Integer(integers::small(dice))
            }
            Self::SmallFloats => {
                let precision = dice.weighted(&[(7, Precision::Double), (1, Precision::Single)]);
                numbers::modest_float(dice, precision)
            }
            Self::SmallDecimals => numbers::small_decimal(dice),
            Self::SmallRationals => numbers::small_rational(dice),
            Self::Rationals if dice.one_in(4) => Self::AnyKind.value(dice),
            Self::Rationals => numbers::any_rational(dice),
            Self::Specials => match dice.below(10) {
                0..4 => numbers::special(dice, Precision::Double),
                4 => numbers::special(dice, Precision::Single),
                5 => Value::integer(dice.between(-2, 2)),
                6 | 7 => Self::SmallFloats.value(dice),
                _ => Self::AnyKind.value(dice),
            },
            Self::WordEdges if dice.one_in(6) => {
                Value::Decimal(integers::near_words(dice), dice.between(-2, 20) as i32)
            }
            Self::WordEdges => Value::Integer(integers::near_words(dice)),
            Self::Floats(_) if dice.one_in(5) => Value::Integer(integers::any(dice)),
            Self::Floats(precision) => numbers::any_float(dice, precision),
            Self::AnyKind => match dice.below(8) {
                0 | 1 => Value::Integer(integers::any(dice)),
                2 | 3 => numbers::any_decimal(dice),
                4 | 5 => numbers::any_float(dice, Precision::Double),
                6 => numbers::any_float(dice, Precision::Single),
                _ => numbers::any_rational(dice),
            },
            Self::ExtremeScales | Self::Huge if dice.one_in(4) => Self::AnyKind.value(dice),
            Self::ExtremeScales => numbers::extreme_decimal(dice),
            Self::Huge if dice.one_in(5) => {
                Value::Decimal(integers::huge(dice), dice.between(-3000, 9000) as i32)
            }
            Self::Huge if dice.one_in(8) => {
                numbers::fraction(integers::huge(dice), integers::huge(dice))
            }
            Self::Huge => Value::Integer(integers::huge(dice)),
        }
    }

    pub(super) fn unary(self, dice: &mut Dice) -> Unary {
        use Unary::*;
        let rounding = Round(dice.pick_from(Direction::all()));
        match self {
            Self::SmallIntegers => dice.pick(&[Negate, Negate, Abs, Sign, Not, Msb, Lsb, Popcount]),
            Self::SmallDecimals | Self::SmallRationals if dice.one_in(2) => rounding,
            Self::SmallRationals => {
                dice.pick(&[Negate, Abs, Sign, Integer, FractionalPart, Numerator, Denominator])
            }
            Self::Huge if dice.one_in(2) => IntegerSqrt,
            Self::SmallDecimals => {
                dice.pick(&[Negate, Abs, Sign, Decimal, Integer, IntegerPart, FractionalPart])
            }
            _ => match dice.below(4) {
                0 => rounding,
                1 => dice.pick(&[Float, Float, Float32, Decimal, Integer, Negate, Abs]),
                _ => dice.pick_from(Unary::all()),
            },
        }
    }

    pub(super) fn binary(self, dice: &mut Dice) -> Binary {
        use Binary::{
            Add, And, DecimalPlaces, Divide, ExactDivide, Gcd, Lcm, Max, Min, Multiply, Or, Places,
            Power, ShiftLeft, ShiftRight, Subtract, Xor,
        };
        match (dice.below(10), self) {
            (0..=3, _) => dice.pick(&[Add, Subtract, Multiply]),
            (4..=6, _) => Binary::Division(dice.pick_from(Division::all())),
            (7, Self::SmallIntegers) if dice.one_in(6) => Divide,
            (7 | 8, Self::SmallDecimals) => {
                let places = Places(dice.pick_from(Direction::all()));
                dice.pick(&[places, places, Places(Direction::Nearest), DecimalPlaces, Divide])
            }
            (_, Self::SmallRationals) => {
                dice.pick(&[ExactDivide, Divide, Min, Max, Power, Places(Direction::Nearest)])
            }
            (7, Self::Huge) => Gcd,
            (_, Self::SmallIntegers) => {
                dice.pick(&[And, Or, Xor, ShiftLeft, ShiftRight, Min, Max, Gcd, Lcm, Power])
            }
            (_, Self::SmallDecimals) => dice.pick(&[Add, Subtract, Multiply, Min, Max]),
            (7, _) => Divide,
            _ => dice.pick_from(Binary::all()),
        }
    }

    /// Whether the palette is for long expressions on the fast paths.
    pub(super) fn is_small(self) -> bool {
        matches!(
            self,
            Self::SmallIntegers | Self::SmallFloats | Self::SmallDecimals | Self::SmallRationals
        )
    }

    /// Against rounding floats in a direction, which matters little where there are few.
    pub(super) fn odds_of_a_direction(self) -> usize {
        match self {
            Self::SmallFloats
            | Self::Floats(_)
            | Self::Specials
            | Self::AnyKind
            | Self::Rationals => 5,
            _ => 20,
        }
    }

    /// Whether an expression may go on from this value.
    pub(super) fn keeps(self, value: &Value) -> bool {
        !self.is_small() || value.bits() < 64
    }

    /// A limit that bounds the time of a case, and that its numbers seldom meet.
    pub(super) fn roomy_bits(self) -> u64 {
        if self == Self::Huge { 1 << 20 } else { 20_000 }
    }
}
