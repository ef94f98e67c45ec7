//! Each evaluable as nodes, for the types of its operands. One that is not here has only its general
//! rule.

use wamalu_opcode::{BuiltIn, Comparison};
use wamalu_value::float::{Elementary, Precision};
use wamalu_value::inline::Type;
use wamalu_value::word::{self, Word};
use wamalu_value::{
    DecimalFunctions, DecimalQuotient, Division, DivisionOperands, FloatParts, FloatRemainder,
    HugeOperands, IntegerQuotient, MinMax, PowerResult, PowmBase, Rounding,
};

use super::builder::{Builder, Typed, Typing, word};
use super::ir::{Operand, Routine};
use crate::host::names;
use crate::rules::Op;

const FLOAT: Type = Type::Float(Precision::Double);

/// One of the two ways on from a test.
#[derive(Clone, Copy)]
pub(super) enum Way {
    Holds,
    Otherwise,
}

/// The one of two operands that has this type.
fn of_type<W>(wanted: Type, x: Typed<W>, y: Typed<W>) -> Typed<W> {
    if x.of_type == wanted { x } else { y }
}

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
            _ if !names::has(self.flags, operation) => None,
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
            BuiltIn::Power | BuiltIn::FloatPower
                if self.flags.power_result == PowerResult::ExactIfPossible =>
            {
                self.exact_power_if_possible(x, y)
            }
            BuiltIn::Power => self.power(x, y),
            BuiltIn::Gcd => self.on_integers(Op::Gcd, x, y),
            BuiltIn::Lcm => {
                let common = self.on_integers(Op::Gcd, x, y)?;
                let cofactor = self.divide(Division::Quotient, x, common)?;
                let multiple = self.multiply(cofactor, y)?;
                self.keeping_type(Op::Abs, Op::FloatAbs, multiple)
            }
            BuiltIn::Integer => self.round_to_integer(self.flags.integer_rounding(), x),
            BuiltIn::Truncate => self.round(Rounding::TowardZero, x),
            BuiltIn::Floor => self.round(Rounding::Down, x),
            BuiltIn::Ceiling => self.round(Rounding::Up, x),
            BuiltIn::Round => self.round(self.flags.nearest(), x),
            BuiltIn::TruncatePlaces => self.round_to_places(Rounding::TowardZero, x, y),
            BuiltIn::FloorPlaces => self.round_to_places(Rounding::Down, x, y),
            BuiltIn::CeilingPlaces => self.round_to_places(Rounding::Up, x, y),
            BuiltIn::RoundPlaces => self.round_to_places(self.flags.nearest(), x, y),
            BuiltIn::DecimalPlaces => self.round_to_places(
                self.flags.nearest(),
                Type::Decimal(x.of_type.scale()?).of(x.operand),
                y,
            ),
            BuiltIn::IntegerPart => self.split(x).map(|[_, whole]| whole),
            BuiltIn::FractionalPart => {
                let [x, whole] = self.split(x)?;
                let rest = self.apply(BuiltIn::Subtract, x, whole)?;
                if !is_float || self.flags.float_parts != FloatParts::Signed {
                    return Some(rest);
                }
                Some(x.of_type.of(self.emit(Op::FloatCopySign, rest.operand, x.operand)?))
            }
            BuiltIn::Float => self.converted(x, FLOAT),
            BuiltIn::Float32 => self.converted(x, Type::Float(Precision::Single)),
            BuiltIn::Decimal => self.converted(x, Type::Decimal(x.of_type.scale()?)),
            BuiltIn::Plus => Some(x),
            BuiltIn::Negate if is_float => {
                Some(x.of_type.of(self.emit(Op::FloatMultiply, x.operand, Operand::Float(-1.0))?))
            }
            BuiltIn::Negate => self.apply(BuiltIn::Subtract, x.of_type.of(word(0)), x),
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

    /// `powm/3`, the one operation of three operands.
    pub(super) fn power_modulo(
        &mut self,
        [base, exponent, modulus]: [Typed<W>; 3],
    ) -> Option<Typed<W>> {
        base.integer().and(exponent.integer()).and(modulus.integer())?;
        names::has(self.flags, BuiltIn::PowerModulo).then_some(())?;
        // The rule on words takes no negative base.
        let base = match self.flags.powm_base {
            PowmBase::Natural => base,
            _ => self.divide(Division::Modulo, base, modulus)?,
        };
        let operands = [self.slot_of(base)?, self.slot_of(exponent)?, self.slot_of(modulus)?];
        self.routine(Routine::PowerModulo(operands))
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
            _ if x.of_type != y.of_type && self.flags.min_max != MinMax::Widened => None,
            _ => self.widened(exact, float, x, y),
        }
    }

    fn multiply(&mut self, x: Typed<W>, y: Typed<W>) -> Option<Typed<W>> {
        let of_type = match x.of_type.widen(y.of_type)? {
            Type::Float(_) => return self.widened(Op::Multiply, Op::FloatMultiply, x, y),
            Type::Decimal(_) => Type::Decimal(x.of_type.scale()?.checked_add(y.of_type.scale()?)?),
            Type::Integer => Type::Integer,
            Type::HeapWord => return None,
        };
        Some(of_type.of(self.multiply_words(x.operand, y.operand)?))
    }

    /// Goes on only if the operands are the same number. They are of one type.
    pub(super) fn test_identity(&mut self, x: Typed<W>, y: Typed<W>) -> Option<()> {
        let may_be_zero =
            |it: Typed<W>| matches!(it.operand, Operand::Slot(_) | Operand::Float(0.0));
        match x.of_type {
            // Two zeros may be equal and yet not the same.
            Type::Float(_) if self.keeps_the_sign_of_zero() && may_be_zero(x) && may_be_zero(y) => {
                self.test(Op::FloatIdentical, x.operand, y.operand)
            }
            _ => self.compare(Comparison::Equal, x, y),
        }
    }

    /// Whether the type of an operation's result depends on the values of its operands. A test
    /// must then come first, and each of its ways takes one type.
    pub(super) fn forks(&self, operation: BuiltIn, x: Typed<W>, y: Typed<W>) -> bool {
        match (operation, x.of_type, y.of_type) {
            (BuiltIn::Divide, ..) => self.may_divide_wholly(x, y),
            (BuiltIn::Min | BuiltIn::Max, Type::Integer, FLOAT)
            | (BuiltIn::Min | BuiltIn::Max, FLOAT, Type::Integer) => {
                self.flags.min_max != MinMax::Widened
            }
            _ => false,
        }
    }

    /// The test of an operation that [`forks`](Self::forks): whether a quotient is whole, or whether
    /// the float is chosen, as it is on a tie.
    pub(super) fn fork(&mut self, operation: BuiltIn, x: Typed<W>, y: Typed<W>) -> Option<()> {
        let (value, wanted) = match operation {
            BuiltIn::Divide => (self.divide(Division::Modulo, x, y)?, Type::Integer.of(word(0))),
            BuiltIn::Min => (self.widened(Op::Min, Op::FloatMin, x, y)?, of_type(FLOAT, x, y)),
            _ => (self.widened(Op::Max, Op::FloatMax, x, y)?, of_type(FLOAT, x, y)),
        };
        self.test_identity(value, wanted)
    }

    /// The result of such an operation on one way from its test.
    pub(super) fn apply_after(
        &mut self,
        operation: BuiltIn,
        way: Way,
        x: Typed<W>,
        y: Typed<W>,
    ) -> Option<Typed<W>> {
        match (operation, way) {
            (BuiltIn::Divide, Way::Holds) => self.divide(Division::FlooredQuotient, x, y),
            (BuiltIn::Divide, Way::Otherwise) => Some(FLOAT.of(self.exact_ratio(x, y)?)),
            (_, Way::Holds) => Some(of_type(FLOAT, x, y)),
            (_, Way::Otherwise) => Some(of_type(Type::Integer, x, y)),
        }
    }

    /// Whether the type of `X / Y` depends on the values.
    fn may_divide_wholly(&self, x: Typed<W>, y: Typed<W>) -> bool {
        self.flags.integer_quotient == IntegerQuotient::IntegerIfWhole
            && x.integer().and(y.integer()).is_some()
    }

    fn ratio(&mut self, x: Typed<W>, y: Typed<W>) -> Option<Typed<W>> {
        Some(FLOAT.of(match x.of_type.widen(y.of_type)? {
            Type::Float(_) => {
                let (x, y) = (self.convert(x, FLOAT)?, self.convert(y, FLOAT)?);
                self.emit(Op::FloatDivide, x, y)?
            }
            Type::Decimal(_) if self.flags.decimal_quotient == DecimalQuotient::Decimal => {
                return None;
            }
            // An operand may be too large for a float, though its coefficient is small.
            _ if self.flags.huge_operands == HugeOperands::Overflow
                && x.of_type.scale().min(y.of_type.scale()) < Some(0) =>
            {
                return None;
            }
            _ if self.may_divide_wholly(x, y) => return self.on_integers(Op::WholeQuotient, x, y),
            _ => self.exact_ratio(x, y).and_then(|it| self.unsigned(it))?,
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
        let whole = self.unsigned(whole)?;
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

    /// A float power is the usual one, but where the base is an exact 0 or 1, or the exponent zero.
    fn exact_power_if_possible(&mut self, x: Typed<W>, y: Typed<W>) -> Option<Typed<W>> {
        let Type::Float(_) = x.of_type.widen(y.of_type)? else { return self.power(x, y) };
        match x.integer() {
            Some(Operand::Word(base)) if base <= W::one() => return None,
            // `msb` falls back for an operand below 1.
            Some(base @ Operand::Slot(_)) => {
                let less_one = self.emit(Op::Add, base, word(-1))?;
                self.emit_unary(Op::Msb, less_one)?;
            }
            _ => {}
        }
        match self.convert(y, FLOAT)? {
            Operand::Float(0.0) => return None,
            // A quotient falls back for a zero divisor.
            exponent @ Operand::Slot(_) => {
                _ = self.emit(Op::FloatDivide, Operand::Float(1.0), exponent)?
            }
            _ => {}
        }
        self.elementary(Elementary::Power, Precision::Double, x, y)
    }

    fn elementary(
        &mut self,
        function: Elementary,
        precision: Precision,
        x: Typed<W>,
        y: Typed<W>,
    ) -> Option<Typed<W>> {
        let has_decimal = [x, y].iter().any(|it| matches!(it.of_type, Type::Decimal(_)));
        if has_decimal && self.flags.decimal_functions != DecimalFunctions::Float {
            return None;
        }
        let (x, y) = (self.convert(x, FLOAT)?, self.convert(y, FLOAT)?);
        Some(Type::Float(precision).of(self.emit_float(
            Op::Elementary(function),
            precision,
            x,
            y,
        )?))
    }
}
