//! Ties each opcode to its definition in the value crate.

use std::f64::consts;

use wamalu_opcode::{Binary, Nullary, Operation, Unary};
use wamalu_value::float::{Elementary, Precision};
use wamalu_value::ops::{self, Answer};
use wamalu_value::{Division, Fault, Flags, Kind, Number, Rounding, Rules, inline};

/// A built-in operation on the last of `values`.
#[inline]
pub(crate) fn apply(operation: Operation, values: &[Number], rules: &Rules) -> Answer {
    match (operation, values) {
        (Operation::Binary(operation), [.., x, y]) => binary(operation, x, y, rules),
        (Operation::Unary(operation), [.., x]) => unary(operation, x, rules),
        (Operation::Nullary(operation), _) => nullary(operation),
        _ => Err(Fault::Undefined),
    }
}

pub(crate) fn nullary(operation: Nullary) -> Answer {
    let value = match operation {
        Nullary::Pi => consts::PI,
        Nullary::E => consts::E,
        Nullary::Epsilon => f64::EPSILON,
    };
    inline::import_float(Precision::Double, value)
}

fn unary(operation: Unary, x: &Number, rules: &Rules) -> Answer {
    match UnaryRule::of(operation, &rules.flags) {
        UnaryRule::Round(rounding) => ops::round(rounding, x, rules),
        UnaryRule::Convert(kind) => ops::convert(kind, x, rules),
        UnaryRule::Elementary(function) => ops::elementary(function, x, x),
        UnaryRule::Other(definition) => definition(x, rules),
    }
}

fn binary(operation: Binary, x: &Number, y: &Number, rules: &Rules) -> Answer {
    match BinaryRule::of(operation) {
        BinaryRule::Divide(division) => ops::divide(division, x, y, rules),
        BinaryRule::Elementary(function) => ops::elementary(function, x, y),
        BinaryRule::Other(definition) => definition(x, y, rules),
    }
}

/// The meaning of a unary opcode, with the families that the specialiser treats alike kept apart.
pub(crate) enum UnaryRule {
    Round(Rounding),
    Convert(Kind),
    Elementary(Elementary),
    Other(fn(&Number, &Rules) -> Answer),
}

impl UnaryRule {
    #[inline]
    pub(crate) fn of(operation: Unary, flags: &Flags) -> Self {
        match operation {
            Unary::Truncate => Self::Round(Rounding::TowardZero),
            Unary::Floor => Self::Round(Rounding::Down),
            Unary::Ceiling => Self::Round(Rounding::Up),
            Unary::Round => Self::Round(ops::nearest(flags)),
            Unary::Integer => Self::Convert(Kind::Integer),
            Unary::Float32 => Self::Convert(Kind::Float32),
            Unary::Float => Self::Convert(Kind::Float),
            Unary::Decimal => Self::Convert(Kind::Decimal),
            Unary::IntegerPart => Self::Other(ops::integer_part),
            Unary::FractionalPart => Self::Other(ops::fractional_part),
            Unary::Plus => Self::Other(|x, _| Ok(x.clone())),
            Unary::Negate => Self::Other(|x, _| ops::negate(x)),
            Unary::Abs => Self::Other(|x, _| ops::abs(x)),
            Unary::Sign => Self::Other(|x, _| ops::sign(x)),
            Unary::Not => Self::Other(ops::not),
            Unary::Msb => Self::Other(|x, _| ops::msb(x)),
            Unary::Lsb => Self::Other(|x, _| ops::lsb(x)),
            Unary::Popcount => Self::Other(|x, _| ops::popcount(x)),
            Unary::Sqrt => Self::Elementary(Elementary::Sqrt),
            Unary::Exp => Self::Elementary(Elementary::Exp),
            Unary::Log => Self::Elementary(Elementary::Log),
            Unary::Log2 => Self::Elementary(Elementary::Log2),
            Unary::Log10 => Self::Elementary(Elementary::Log10),
            Unary::Sin => Self::Elementary(Elementary::Sin),
            Unary::Cos => Self::Elementary(Elementary::Cos),
            Unary::Tan => Self::Elementary(Elementary::Tan),
            Unary::Asin => Self::Elementary(Elementary::Asin),
            Unary::Acos => Self::Elementary(Elementary::Acos),
            Unary::Atan => Self::Elementary(Elementary::Atan),
            Unary::Sinh => Self::Elementary(Elementary::Sinh),
            Unary::Cosh => Self::Elementary(Elementary::Cosh),
            Unary::Tanh => Self::Elementary(Elementary::Tanh),
            Unary::Asinh => Self::Elementary(Elementary::Asinh),
            Unary::Acosh => Self::Elementary(Elementary::Acosh),
            Unary::Atanh => Self::Elementary(Elementary::Atanh),
        }
    }
}

/// The meaning of a binary opcode, likewise.
pub(crate) enum BinaryRule {
    Divide(Division),
    Elementary(Elementary),
    Other(fn(&Number, &Number, &Rules) -> Answer),
}

impl BinaryRule {
    #[inline]
    pub(crate) fn of(operation: Binary) -> Self {
        match operation {
            Binary::Quotient => Self::Divide(Division::Quotient),
            Binary::FlooredQuotient => Self::Divide(Division::FlooredQuotient),
            Binary::Remainder => Self::Divide(Division::Remainder),
            Binary::Modulo => Self::Divide(Division::Modulo),
            Binary::FloatPower => Self::Elementary(Elementary::Power),
            Binary::LogBase => Self::Elementary(Elementary::LogBase),
            Binary::Atan2 | Binary::AtanYx => Self::Elementary(Elementary::Atan2),
            Binary::Add => Self::Other(ops::add),
            Binary::Subtract => Self::Other(ops::subtract),
            Binary::Multiply => Self::Other(ops::multiply),
            Binary::Divide => Self::Other(|x, y, _| ops::ratio(x, y)),
            Binary::Min => Self::Other(ops::min),
            Binary::Max => Self::Other(ops::max),
            Binary::Power => Self::Other(ops::power),
            Binary::And => Self::Other(ops::and),
            Binary::Or => Self::Other(ops::or),
            Binary::Xor => Self::Other(ops::xor),
            Binary::ShiftLeft => Self::Other(ops::shift_left),
            Binary::ShiftRight => Self::Other(ops::shift_right),
            Binary::Gcd => Self::Other(|x, y, _| ops::gcd(x, y)),
            Binary::Lcm => Self::Other(ops::lcm),
        }
    }
}
