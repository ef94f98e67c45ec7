//! Each opcode as nodes, for the types of its operands.

use wamalu_opcode::{Binary, Comparison, Unary};
use wamalu_value::float::{Elementary, Precision};
use wamalu_value::inline::Type;
use wamalu_value::word::Word;
use wamalu_value::{
    Division, DivisionOperands, FloatRemainder, Kind, Rounding, RoundingOperand, RoundingResult,
};

use super::builder::{Builder, Typed, Typing, power_of_ten, word};
use crate::fast::{Op, Operand};
use crate::operations::{BinaryRule, UnaryRule};

const FLOAT: Type = Type::Float(Precision::Double);

impl<W: Word> Builder<'_, W> {
    pub(super) fn unary(&mut self, operation: Unary, x: Typed<W>) -> Option<Typed<W>> {
        match (UnaryRule::of(operation, self.flags), operation) {
            (UnaryRule::Round(rounding), _) => self.round(rounding, self.rounding_operand(x)?),
            (UnaryRule::Convert(kind), _) => self.convert_kind(kind, x),
            (UnaryRule::Elementary(function), _) => {
                self.elementary(function, Precision::Double, x, FLOAT.of(Operand::Float(0.0)))
            }
            (_, Unary::IntegerPart) => {
                self.round_in_own_kind(Rounding::TowardZero, self.rounding_operand(x)?)
            }
            (_, Unary::FractionalPart) => {
                let whole = self.unary(Unary::IntegerPart, x)?;
                self.binary(Binary::Subtract, x, whole)
            }
            (_, Unary::Plus) => Some(x),
            (_, Unary::Negate) => {
                let is_float = x.of_type.scale().is_none();
                let zero = if is_float { Operand::Float(0.0) } else { word(0) };
                self.binary(Binary::Subtract, x.of_type.of(zero), x)
            }
            (_, Unary::Abs) => self.keeping_type(Op::Abs, Op::FloatAbs, x),
            (_, Unary::Sign) => {
                let of_type =
                    if let Type::Decimal(_) = x.of_type { Type::Decimal(0) } else { x.of_type };
                self.keeping_type(Op::Sign, Op::FloatSign, of_type.of(x.operand))
            }
            (_, Unary::Not) => self.on_integers(Op::Xor, x, Type::Integer.of(word(-1))),
            (_, Unary::Msb) => self.on_integers(Op::Msb, x, x),
            (_, Unary::Lsb) => self.on_integers(Op::Lsb, x, x),
            (_, Unary::Popcount) => self.on_integers(Op::Popcount, x, x),
            _ => None,
        }
    }

    pub(super) fn binary(
        &mut self,
        operation: Binary,
        x: Typed<W>,
        y: Typed<W>,
    ) -> Option<Typed<W>> {
        match (BinaryRule::of(operation), operation) {
            (BinaryRule::Divide(division), _) => self.divide(division, x, y),
            (BinaryRule::Elementary(function), _) => {
                self.elementary(function, Precision::Double, x, y)
            }
            (_, Binary::Add) => self.widened(Op::Add, Op::FloatAdd, x, y),
            (_, Binary::Subtract) => self.widened(Op::Subtract, Op::FloatSubtract, x, y),
            (_, Binary::Multiply) => self.multiply(x, y),
            (_, Binary::Divide) => self.ratio(x, y),
            (_, Binary::Min) => self.choose(Op::Min, Op::FloatMin, x, y),
            (_, Binary::Max) => self.choose(Op::Max, Op::FloatMax, x, y),
            (_, Binary::Power) => self.power(x, y),
            (_, Binary::And) => self.on_integers(Op::And, x, y),
            (_, Binary::Or) => self.on_integers(Op::Or, x, y),
            (_, Binary::Xor) => self.on_integers(Op::Xor, x, y),
            (_, Binary::ShiftLeft) => self.on_integers(Op::ShiftLeft, x, y),
            (_, Binary::ShiftRight) => self.on_integers(Op::ShiftRight, x, y),
            (_, Binary::Gcd) => self.on_integers(Op::Gcd, x, y),
            (_, Binary::Lcm) => {
                let common = self.on_integers(Op::Gcd, x, y)?;
                let cofactor = self.divide(Division::Quotient, x, common)?;
                let multiple = self.multiply(cofactor, y)?;
                self.unary(Unary::Abs, multiple)
            }
            _ => None,
        }
    }

    pub(super) fn test(
        &mut self,
        comparison: Comparison,
        x: Typed<W>,
        y: Typed<W>,
    ) -> Option<Operand<W>> {
        match self.widen(x, y)? {
            (Type::Float(_), x, y) => self.emit(Op::FloatTest(comparison), x, y),
            (_, x, y) => self.emit(Op::Test(comparison), x, y),
        }
    }

    fn on_integers(&mut self, op: Op, x: Typed<W>, y: Typed<W>) -> Option<Typed<W>> {
        Some(Type::Integer.of(self.emit(op, x.integer()?, y.integer()?)?))
    }

    fn keeping_type(&mut self, exact: Op, float: Op, x: Typed<W>) -> Option<Typed<W>> {
        let op = if let Type::Float(_) = x.of_type { float } else { exact };
        Some(x.of_type.of(self.emit_unary(op, x.operand)?))
    }

    fn widened(&mut self, exact: Op, float: Op, x: Typed<W>, y: Typed<W>) -> Option<Typed<W>> {
        let (wider, x, y) = self.widen(x, y)?;
        Some(wider.of(match wider {
            Type::Float(precision) => self.emit_float(float, precision, x, y)?,
            _ => self.emit(exact, x, y)?,
        }))
    }

    /// The chosen operand keeps its own scale, so the scales must agree for the type to be known.
    fn choose(&mut self, exact: Op, float: Op, x: Typed<W>, y: Typed<W>) -> Option<Typed<W>> {
        match (x.of_type.scale(), y.of_type.scale()) {
            (Some(left), Some(right)) if left != right => None,
            _ => self.widened(exact, float, x, y),
        }
    }

    fn multiply(&mut self, x: Typed<W>, y: Typed<W>) -> Option<Typed<W>> {
        let of_type = match x.of_type.widen(y.of_type)? {
            Type::Float(_) => return self.widened(Op::Multiply, Op::FloatMultiply, x, y),
            Type::Decimal(_) => Type::Decimal(x.of_type.scale()?.checked_add(y.of_type.scale()?)?),
            Type::Integer => Type::Integer,
        };
        Some(of_type.of(self.multiply_words(x.operand, y.operand)?))
    }

    fn ratio(&mut self, x: Typed<W>, y: Typed<W>) -> Option<Typed<W>> {
        Some(FLOAT.of(match x.of_type.widen(y.of_type)? {
            Type::Float(_) => {
                let (x, y) = (self.convert(x, FLOAT)?, self.convert(y, FLOAT)?);
                self.emit(Op::FloatDivide, x, y)?
            }
            _ => self.exact_ratio(x, y)?,
        }))
    }

    fn divide(&mut self, division: Division, x: Typed<W>, y: Typed<W>) -> Option<Typed<W>> {
        let (wider, x, y) = self.widen(x, y)?;
        if wider != Type::Integer && self.flags.division_operands == DivisionOperands::Integer {
            return None;
        }
        let Type::Float(precision) = wider else {
            let of_type = if division.is_quotient() { Type::Integer } else { wider };
            return Some(of_type.of(self.divide_words(division, x, y)?));
        };
        let quotient = self.emit_float(Op::FloatDivide, precision, x, y)?;
        if division.is_quotient() {
            return self.round_to_integer(division.rounding(), wider.of(quotient));
        }
        if self.flags.float_remainder != FloatRemainder::Equation {
            return None;
        }
        let whole = self.emit_unary(Op::FloatRound(division.rounding()), quotient)?;
        let product = self.emit_float(Op::FloatMultiply, precision, whole, y)?;
        Some(wider.of(self.emit_float(Op::FloatSubtract, precision, x, product)?))
    }

    fn power(&mut self, x: Typed<W>, y: Typed<W>) -> Option<Typed<W>> {
        match x.of_type.widen(y.of_type)? {
            Type::Float(precision) => self.elementary(Elementary::Power, precision, x, y),
            _ if y.integer()? == word(2) => self.multiply(x, x),
            _ => self.on_integers(Op::Power, x, y),
        }
    }

    fn elementary(
        &mut self,
        function: Elementary,
        precision: Precision,
        x: Typed<W>,
        y: Typed<W>,
    ) -> Option<Typed<W>> {
        let (x, y) = (self.convert(x, FLOAT)?, self.convert(y, FLOAT)?);
        Some(Type::Float(precision).of(self.emit_float(
            Op::Elementary(function),
            precision,
            x,
            y,
        )?))
    }

    fn convert_kind(&mut self, kind: Kind, x: Typed<W>) -> Option<Typed<W>> {
        let target = match kind {
            Kind::Integer => return self.round_to_integer(Rounding::TowardZero, x),
            Kind::Float32 => Type::Float(Precision::Single),
            Kind::Float => FLOAT,
            Kind::Decimal => Type::Decimal(x.of_type.scale()?),
            _ => return None,
        };
        Some(target.of(self.convert(x, target)?))
    }

    fn rounding_operand(&self, x: Typed<W>) -> Option<Typed<W>> {
        (x.of_type != Type::Integer || self.flags.rounding_operand == RoundingOperand::Number)
            .then_some(x)
    }

    fn round(&mut self, rounding: Rounding, x: Typed<W>) -> Option<Typed<W>> {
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
            Type::Decimal(_) | Type::Integer => x,
        })
    }

    fn round_to_integer(&mut self, rounding: Rounding, x: Typed<W>) -> Option<Typed<W>> {
        Some(Type::Integer.of(match x.of_type {
            Type::Float(_) => self.emit_unary(Op::ToWord(rounding), x.operand)?,
            Type::Decimal(scale @ 1..) => {
                self.drop_digits(rounding, x.operand, power_of_ten(scale.unsigned_abs())?)?
            }
            Type::Decimal(_) | Type::Integer => self.convert(x, Type::Integer)?,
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
            Rounding::HalfAway => {
                let sign = self.emit_unary(Op::Sign, x)?;
                (Division::Quotient, Some(self.multiply_words(sign, half)?))
            }
        };
        let dividend = offset.map_or(Some(x), |offset| self.emit(Op::Add, x, offset))?;
        self.divide_words(division, dividend, Operand::Word(one))
    }
}
