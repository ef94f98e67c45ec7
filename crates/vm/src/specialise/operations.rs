//! Each evaluable as nodes, for the types of its operands. One that is not here has only its general
//! rule.

use wamalu_opcode::{BuiltIn, Comparison};
use wamalu_value::float::{Elementary, Precision};
use wamalu_value::inline::Type;
use wamalu_value::word::{self, Word};
use wamalu_value::{
    Division, DivisionOperands, FloatRemainder, Rounding, RoundingOperand, RoundingResult, ops,
};

use super::builder::{Builder, Typed, Typing, power_of_ten, word};
use super::form::Operand;
use crate::rules::Op;

const FLOAT: Type = Type::Float(Precision::Double);

impl<W: Word> Builder<'_, W> {
    /// An operation of one operand has it as both.
    pub(super) fn apply(
        &mut self,
        operation: BuiltIn,
        x: Typed<W>,
        y: Typed<W>,
    ) -> Option<Typed<W>> {
        let is_float = x.of_type.scale().is_none();
        match operation {
            // Sums have more handlers than differences, and this one overflows just as that does.
            BuiltIn::Subtract
                if let Operand::Word(constant) = y.operand
                    && let Some(negated) = word::subtract(W::zero(), constant)
                    && !is_float =>
            {
                self.apply(BuiltIn::Add, x, y.of_type.of(Operand::Word(negated)))
            }
            BuiltIn::Add | BuiltIn::Subtract => {
                self.widened(Op::on_integers(operation)?, Op::on_floats(operation)?, x, y)
            }
            BuiltIn::Multiply => self.multiply(x, y),
            BuiltIn::Divide => self.ratio(x, y),
            BuiltIn::Min => self.choose(Op::Min, Op::FloatMin, x, y),
            BuiltIn::Max => self.choose(Op::Max, Op::FloatMax, x, y),
            BuiltIn::Power => self.power(x, y),
            BuiltIn::Gcd => self.on_integers(Op::Gcd, x, y),
            BuiltIn::Lcm => {
                let common = self.on_integers(Op::Gcd, x, y)?;
                let cofactor = self.divide(Division::Quotient, x, common)?;
                let multiple = self.multiply(cofactor, y)?;
                self.keeping_type(Op::Abs, Op::FloatAbs, multiple)
            }
            BuiltIn::Integer => self.round_to_integer(Rounding::TowardZero, x),
            BuiltIn::Truncate => self.round(Rounding::TowardZero, x),
            BuiltIn::Floor => self.round(Rounding::Down, x),
            BuiltIn::Ceiling => self.round(Rounding::Up, x),
            BuiltIn::Round => self.round(ops::nearest(self.flags), x),
            BuiltIn::IntegerPart => {
                self.round_in_own_kind(Rounding::TowardZero, self.rounding_operand(x)?)
            }
            BuiltIn::FractionalPart => {
                let whole = self.apply(BuiltIn::IntegerPart, x, x)?;
                self.apply(BuiltIn::Subtract, x, whole)
            }
            BuiltIn::Float => self.converted(x, FLOAT),
            BuiltIn::Float32 => self.converted(x, Type::Float(Precision::Single)),
            BuiltIn::Decimal => self.converted(x, Type::Decimal(x.of_type.scale()?)),
            BuiltIn::Plus => Some(x),
            BuiltIn::Negate => {
                let zero = if is_float { Operand::Float(0.0) } else { word(0) };
                self.apply(BuiltIn::Subtract, x.of_type.of(zero), x)
            }
            BuiltIn::Abs => self.keeping_type(Op::Abs, Op::FloatAbs, x),
            BuiltIn::Sign => {
                let of_type =
                    if let Type::Decimal(_) = x.of_type { Type::Decimal(0) } else { x.of_type };
                self.keeping_type(Op::Sign, Op::FloatSign, of_type.of(x.operand))
            }
            BuiltIn::Not => self.on_integers(Op::Xor, x, Type::Integer.of(word(-1))),
            BuiltIn::Msb => self.on_integers(Op::Msb, x, x),
            BuiltIn::Lsb => self.on_integers(Op::Lsb, x, x),
            BuiltIn::Popcount => self.on_integers(Op::Popcount, x, x),
            _ => match Op::on_integers(operation) {
                Some(Op::Divide(division)) => self.divide(division, x, y),
                Some(op) => self.on_integers(op, x, y),
                None => self.elementary(Op::elementary(operation)?, Precision::Double, x, y),
            },
        }
    }

    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        x: Typed<W>,
        y: Typed<W>,
    ) -> Option<()> {
        match self.widen(x, y)? {
            (Type::Float(_), x, y) => self.test(Op::FloatTest(comparison), x, y),
            (_, x, y) => self.test(Op::Test(comparison), x, y),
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
        if !division.is_quotient() && self.flags.float_remainder == FloatRemainder::Exact {
            return Some(wider.of(self.emit_float(
                Op::FloatRemainder(division),
                precision,
                x,
                y,
            )?));
        }
        let quotient = self.emit_float(Op::FloatDivide, precision, x, y)?;
        if division.is_quotient() {
            return self.round_to_integer(division.rounding(), wider.of(quotient));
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

    fn converted(&mut self, x: Typed<W>, target: Type) -> Option<Typed<W>> {
        Some(target.of(self.convert(x, target)?))
    }

    fn rounding_operand(&self, x: Typed<W>) -> Option<Typed<W>> {
        (x.of_type != Type::Integer || self.flags.rounding_operand == RoundingOperand::Number)
            .then_some(x)
    }

    fn round(&mut self, rounding: Rounding, x: Typed<W>) -> Option<Typed<W>> {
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
