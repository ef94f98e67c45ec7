//! Rounding as nodes: to a whole number, and to places.

use wamalu_value::float::Precision;
use wamalu_value::inline::Type;
use wamalu_value::word::Word;
use wamalu_value::{Division, FloatParts, Rounding, RoundingOperand, RoundingResult};

use super::builder::{Builder, Typed, Typing, power_of_ten, word};
use super::ir::Operand;
use crate::rules::Op;

impl<W: Word> Builder<'_, W> {
    /// The number that `float_integer_part` and `float_fractional_part` take apart, and the first.
    pub(super) fn split(&mut self, x: Typed<W>) -> Option<[Typed<W>; 2]> {
        let mut x = self.rounding_operand(x)?;
        if self.flags.float_parts == FloatParts::Float {
            x = self.converted(x, Type::Float(Precision::Double))?;
        }
        Some([x, self.round_in_own_kind(Rounding::TowardZero, x)?])
    }

    /// To a constant number of places, in the kind of an exact operand.
    pub(super) fn round_to_places(
        &mut self,
        rounding: Rounding,
        x: Typed<W>,
        places: Typed<W>,
    ) -> Option<Typed<W>> {
        let Operand::Word(places) = places.integer()? else { return None };
        let (scale, places) = (x.of_type.scale()?, places.to_i32()?);
        if scale <= places {
            return if x.of_type == Type::Integer {
                Some(x)
            } else {
                self.converted(x, Type::Decimal(places))
            };
        }
        let rounded =
            self.drop_digits(rounding, x.operand, power_of_ten(scale.abs_diff(places))?)?;
        let rounded = Type::Decimal(places).of(rounded);
        if x.of_type == Type::Integer {
            self.converted(rounded, Type::Integer)
        } else {
            Some(rounded)
        }
    }

    fn rounding_operand(&self, x: Typed<W>) -> Option<Typed<W>> {
        (x.of_type != Type::Integer || self.flags.rounding_operand == RoundingOperand::Number)
            .then_some(x)
    }

    pub(super) fn round(&mut self, rounding: Rounding, x: Typed<W>) -> Option<Typed<W>> {
        let x = self.rounding_operand(x)?;
        match self.flags.rounding_result {
            RoundingResult::ArgumentType => self.round_in_own_kind(rounding, x),
            RoundingResult::Integer => self.round_to_integer(rounding, x),
            _ => None,
        }
    }

    fn round_in_own_kind(&mut self, rounding: Rounding, x: Typed<W>) -> Option<Typed<W>> {
        Some(match x.of_type {
            Type::Float(_) => x.of_type.of(self.emit_unary(Op::FloatRound(rounding), x.operand)?),
            Type::Decimal(1..) => Type::Decimal(0).of(self.round_to_integer(rounding, x)?.operand),
            _ => x,
        })
    }

    pub(super) fn round_to_integer(&mut self, rounding: Rounding, x: Typed<W>) -> Option<Typed<W>> {
        Some(Type::Integer.of(match x.of_type {
            Type::Float(_) => self.emit_unary(Op::ToWord(rounding), x.operand)?,
            Type::Decimal(scale @ 1..) => {
                self.drop_digits(rounding, x.operand, power_of_ten(scale.unsigned_abs())?)?
            }
            _ => self.convert(x, Type::Integer)?,
        }))
    }

    /// Divides by `one`, a power of ten, after an offset that makes the division round as asked.
    fn drop_digits(&mut self, rounding: Rounding, x: Operand<W>, one: W) -> Option<Operand<W>> {
        let half = Operand::Word(one >> 1);
        let (division, offset) = match rounding {
            Rounding::TowardZero => (Division::Quotient, None),
            Rounding::Down => (Division::FlooredQuotient, None),
            Rounding::Up => (Division::FlooredQuotient, Some(Operand::Word(one - W::one()))),
            Rounding::HalfUp => (Division::FlooredQuotient, Some(half)),
            Rounding::HalfEven => {
                let below = self.divide_words(Division::FlooredQuotient, x, Operand::Word(one))?;
                let parity = self.emit(Op::And, below, word(1))?;
                (
                    Division::FlooredQuotient,
                    Some(self.emit(Op::Add, parity, Operand::Word((one >> 1) - W::one()))?),
                )
            }
            Rounding::HalfAway => {
                let sign = self.emit_unary(Op::Sign, x)?;
                (Division::Quotient, Some(self.multiply_words(sign, half)?))
            }
        };
        let dividend = offset.map_or(Some(x), |offset| self.emit(Op::Add, x, offset))?;
        self.divide_words(division, dividend, Operand::Word(one))
    }
}
