//! Emits nodes, and widens typed operands as the value crate widens numbers.

use alloc::vec::Vec;

use smallvec::SmallVec;
use wamalu_value::float::Precision;
use wamalu_value::inline::{Inline, Type};
use wamalu_value::word::{self, Word};
use wamalu_value::{Division, Flags, FloatZero, Number};

use super::form::{Action, ActionIndex, Move, Node, Operand, Slot, Transfer};
use crate::rules::Op;

/// How far back to look for a node that has already done the same work.
const REUSE_WINDOW: usize = 16;

/// An operand and its type.
#[derive(Clone, Copy)]
pub(super) struct Typed<W> {
    pub(super) operand: Operand<W>,
    pub(super) of_type: Type,
}

impl<W: Word> Typed<W> {
    pub(super) fn constant(number: &Number) -> Option<Self> {
        let Inline { tag, bits } = Inline::<W>::of(number)?;
        let operand =
            if tag.is_float() { Operand::Float(bits.held_float()) } else { Operand::Word(bits) };
        Some(tag.to_type().of(operand))
    }

    /// Its operand, if it is an integer.
    pub(super) fn integer(self) -> Option<Operand<W>> {
        (self.of_type == Type::Integer).then_some(self.operand)
    }
}

/// What the specialiser asks of a [`Type`].
pub(super) trait Typing: Sized {
    fn of<W>(self, operand: Operand<W>) -> Typed<W>;

    /// The scale of an exact type.
    fn scale(self) -> Option<i32>;

    /// The type that both widen to, with decimals at the larger scale. A float that widens to a
    /// decimal has no scale that is known beforehand.
    fn widen(self, other: Self) -> Option<Self>;
}

impl Typing for Type {
    fn of<W>(self, operand: Operand<W>) -> Typed<W> {
        Typed { operand, of_type: self }
    }

    fn scale(self) -> Option<i32> {
        match self {
            Self::Integer => Some(0),
            Self::Decimal(scale) => Some(scale),
            Self::Float(_) => None,
        }
    }

    fn widen(self, other: Self) -> Option<Self> {
        match (self, other) {
            _ if self == other => Some(self),
            (Self::Float(_), Self::Float(_)) => Some(Self::Float(Precision::Double)),
            (float @ Self::Float(_), Self::Integer) | (Self::Integer, float @ Self::Float(_)) => {
                Some(float)
            }
            _ => Some(Self::Decimal(self.scale()?.max(other.scale()?))),
        }
    }
}

pub(super) fn word<W: Word>(value: i64) -> Operand<W> {
    Operand::Word(value.into())
}

pub(super) fn power_of_ten<W: Word>(exponent: u32) -> Option<W> {
    word::power(10.into(), i64::from(exponent).into())
}

pub(super) struct Builder<'a, W> {
    actions: &'a mut Vec<Action<W>>,
    pub(super) flags: &'a Flags,
    /// The actions on the way from the top of the block to here.
    path: SmallVec<[u32; 32]>,
    next_slot: usize,
}

/// A point on a path, to branch from later.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    path_length: usize,
    next_slot: usize,
}

impl<'a, W: Word> Builder<'a, W> {
    /// One for a block whose parameters take this many slots.
    pub(super) fn new(
        actions: &'a mut Vec<Action<W>>,
        flags: &'a Flags,
        parameters: usize,
    ) -> Self {
        Self { actions, flags, path: SmallVec::new(), next_slot: Slot::FIRST.index() + parameters }
    }

    pub(super) fn action_count(&self) -> usize {
        self.actions.len()
    }

    /// With the transfer that will end it.
    pub(super) fn path_length(&self) -> u8 {
        self.path.len() as u8 + 1
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { path_length: self.path.len(), next_slot: self.next_slot }
    }

    /// Starts another path from a mark, as the way on for a test that does not hold.
    pub(super) fn resume(&mut self, mark: Mark, test: Option<usize>) -> Option<()> {
        self.path.truncate(mark.path_length);
        self.next_slot = mark.next_slot;
        let here = ActionIndex(self.actions.len().try_into().ok()?);
        if let Some(Action::Test(_, otherwise)) = test.map(|test| &mut self.actions[test]) {
            *otherwise = Some(here);
        }
        Some(())
    }

    pub(super) fn end(&mut self, transfer: Transfer, moves: Vec<Move>) {
        self.actions.push(Action::Transfer(transfer, moves));
    }

    #[inline]
    fn push(&mut self, action: Action<W>) -> Option<()> {
        // This is what bounds a chain of handlers.
        (self.path.len() + 1 < u8::MAX.into()).then(|| {
            self.path.push(self.actions.len() as u32);
            self.actions.push(action);
        })
    }

    fn node(&mut self, op: Op, left: Operand<W>, right: Operand<W>) -> Option<Slot> {
        let result = u8::try_from(self.next_slot).ok().map(Slot).filter(|&it| it <= Slot::LAST)?;
        self.next_slot += 1;
        self.push(Action::Compute(Node { op, left, right, result })).map(|()| result)
    }

    pub(super) fn test(&mut self, op: Op, left: Operand<W>, right: Operand<W>) -> Option<()> {
        self.push(Action::Test(Node { op, left, right, result: Slot::ZERO }, None))
    }

    pub(super) fn emit(
        &mut self,
        op: Op,
        left: Operand<W>,
        right: Operand<W>,
    ) -> Option<Operand<W>> {
        let same = |&index: &u32| match self.actions[index as usize] {
            Action::Compute(it) if (it.op, it.left, it.right) == (op, left, right) => {
                Some(it.result)
            }
            _ => None,
        };
        let earlier = self.path.iter().rev().take(REUSE_WINDOW).find_map(same);
        earlier.or_else(|| self.node(op, left, right)).map(Operand::Slot)
    }

    pub(super) fn emit_unary(&mut self, op: Op, operand: Operand<W>) -> Option<Operand<W>> {
        self.emit(op, operand, if op.takes_floats() { Operand::Float(0.0) } else { word(0) })
    }

    /// A float operation, rounded to its precision.
    pub(super) fn emit_float(
        &mut self,
        op: Op,
        precision: Precision,
        x: Operand<W>,
        y: Operand<W>,
    ) -> Option<Operand<W>> {
        let result = self.emit(op, x, y)?;
        self.round_to(precision, result)
    }

    fn round_to(&mut self, precision: Precision, x: Operand<W>) -> Option<Operand<W>> {
        match precision {
            Precision::Single => self.emit_unary(Op::ToSingle, x),
            Precision::Double => Some(x),
        }
    }

    pub(super) fn multiply_words(&mut self, x: Operand<W>, y: Operand<W>) -> Option<Operand<W>> {
        match (x, y) {
            (Operand::Word(x), Operand::Word(y)) => word::multiply(x, y).map(Operand::Word),
            (one, other) | (other, one) if one == word(1) => Some(other),
            _ => self.emit(Op::Multiply, x, y),
        }
    }

    /// Divides by a constant without a division instruction, where there is a way.
    pub(super) fn divide_words(
        &mut self,
        division: Division,
        x: Operand<W>,
        y: Operand<W>,
    ) -> Option<Operand<W>> {
        let divisor = match (x, y) {
            (Operand::Slot(_), Operand::Word(divisor)) if divisor > W::one() => divisor,
            _ => return self.emit(Op::Divide(division), x, y),
        };
        match (division, divisor.count_ones()) {
            (Division::Modulo, 1) => self.emit(Op::And, x, Operand::Word(divisor - W::one())),
            (Division::FlooredQuotient, 1) => {
                self.emit(Op::ShiftRight, x, word(divisor.trailing_zeros().into()))
            }
            _ if W::BITS == i64::BITS => self.emit(Op::DivideByConstant(division), x, y),
            _ => self.emit(Op::Divide(division), x, y),
        }
    }

    /// Both operands in their wider type, and that type.
    #[inline]
    pub(super) fn widen(
        &mut self,
        x: Typed<W>,
        y: Typed<W>,
    ) -> Option<(Type, Operand<W>, Operand<W>)> {
        let wider = x.of_type.widen(y.of_type)?;
        Some((wider, self.convert(x, wider)?, self.convert(y, wider)?))
    }

    /// Converts to a float, or exactly to a scale that is no smaller.
    #[inline]
    pub(super) fn convert(&mut self, x: Typed<W>, target: Type) -> Option<Operand<W>> {
        match target {
            _ if x.of_type == target => Some(x.operand),
            Type::Float(precision) => self.convert_to_float(x, precision),
            exact => {
                let places = exact.scale()?.checked_sub(x.of_type.scale()?)?.try_into().ok()?;
                self.multiply_words(x.operand, Operand::Word(power_of_ten(places)?))
            }
        }
    }

    fn convert_to_float(&mut self, x: Typed<W>, precision: Precision) -> Option<Operand<W>> {
        match (x.of_type, precision) {
            (Type::Float(_), _) => self.round_to(precision, x.operand),
            (Type::Integer, Precision::Double) => match x.operand {
                Operand::Word(constant) => Some(Operand::Float(constant.to_i64()? as f64)),
                variable => self.emit_unary(Op::ToFloat, variable),
            },
            // The way to a float32 leads through a float, which must not round too.
            (Type::Integer, Precision::Single) => {
                let exact = self.convert_exactly(x.operand)?;
                self.round_to(precision, exact)
            }
            (Type::Decimal(_), Precision::Double) => {
                self.exact_ratio(Op::FloatDivide, x, Type::Integer.of(word(1)))
            }
            (Type::Decimal(_), Precision::Single) => None,
        }
    }

    fn convert_exactly(&mut self, x: Operand<W>) -> Option<Operand<W>> {
        match x {
            Operand::Word(x) => wamalu_value::float::exactly(x.to_i64()?).map(Operand::Float),
            variable => self.emit_unary(Op::ToFloatExactly, variable),
        }
    }

    /// The quotient of two exact numbers, rounded once.
    pub(super) fn exact_ratio(&mut self, op: Op, x: Typed<W>, y: Typed<W>) -> Option<Operand<W>> {
        let (_, x, y) = self.widen(x, y)?;
        let (x, y) = (self.convert_exactly(x)?, self.convert_exactly(y)?);
        self.emit(op, x, y)
    }

    pub(super) fn keeps_the_sign_of_zero(&self) -> bool {
        self.flags.float_zero == FloatZero::Signed
    }

    /// A float that stands for an exact number, whose zero has no sign.
    pub(super) fn unsigned(&mut self, x: Operand<W>) -> Option<Operand<W>> {
        if self.keeps_the_sign_of_zero() {
            self.emit(Op::FloatAdd, x, Operand::Float(0.0))
        } else {
            Some(x)
        }
    }

    pub(super) fn slot_of(&mut self, value: Typed<W>) -> Option<Slot> {
        match value.operand {
            Operand::Slot(slot) => Some(slot),
            _ => self.copy(value),
        }
    }

    fn copy(&mut self, value: Typed<W>) -> Option<Slot> {
        match value.of_type {
            Type::Float(_) => self.node(Op::FloatMultiply, value.operand, Operand::Float(1.0)),
            _ => self.node(Op::Add, value.operand, word(0)),
        }
    }

    /// Sees that there is a last action, and that it gives the expression's value, if there is one.
    pub(super) fn finish(&mut self, value: Option<Typed<W>>) -> Option<()> {
        match (self.actions.last(), value) {
            (Some(Action::Compute(last)), Some(value))
                if value.operand == Operand::Slot(last.result) => {}
            (Some(Action::Test(..)), _) | (Some(_), None) => {}
            (_, value) => _ = self.copy(value.unwrap_or(Type::Integer.of(word(0))))?,
        }
        Some(())
    }
}
