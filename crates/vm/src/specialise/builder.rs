//! Emits nodes, and widens typed operands as the value crate widens numbers.

use alloc::sync::Arc;
use alloc::vec::Vec;

use smallvec::SmallVec;
use wamalu_opcode::FieldIndex;
use wamalu_value::float::Precision;
use wamalu_value::inline::{Inline, Tag, Type};
use wamalu_value::word::{self, Word};
use wamalu_value::{Division, Flags, FloatZero, Number};

use super::ir::{
    Action, ActionIndex, Fetch, LiveValue, Move, Node, Operand, Routine, Slot, Transfer,
};
use crate::rules::Op;
use crate::table::{Field, Table};

/// How far back to look for a node that has already done the same work.
const REUSE_WINDOW: usize = 16;

/// A routine takes as long as this many of the slowest nodes.
const ROUTINE_COST: u8 = 8;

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

    /// Its operand, if it is a heap word.
    pub(super) fn heap_word(self) -> Option<Operand<W>> {
        (self.of_type == Type::HeapWord).then_some(self.operand)
    }

    /// Itself, unless it is a heap word.
    pub(super) fn number(self) -> Option<Self> {
        (self.of_type != Type::HeapWord).then_some(self)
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
            Self::Float(_) | Self::HeapWord => None,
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

/// The values as parameters, in the slots from the one of this index up.
pub(super) fn in_slots<W: Word>(
    values: &[LiveValue<W>],
    first: usize,
) -> Option<Vec<LiveValue<W>>> {
    let place = |(index, value): (usize, &LiveValue<W>)| LiveValue {
        operand: Operand::Slot(Slot::of_parameter(index)),
        ..*value
    };
    (first + values.len() <= Slot::VALUES).then(|| (first..).zip(values).map(place).collect())
}

/// Appends one block to the actions.
pub(super) struct Builder<'a, W> {
    actions: &'a mut Vec<Action<W>>,
    pub(super) flags: &'a Flags,
    /// The block's first action.
    start: usize,
    /// The actions on the way from the top of the block to here.
    path: SmallVec<[u16; 32]>,
    next_slot: usize,
}

/// A test, from which another path is to start.
#[derive(Clone, Copy)]
pub(super) struct Branch {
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
        let (start, next_slot) = (actions.len(), Slot::FIRST.index() + parameters);
        Self { actions, flags, start, path: SmallVec::new(), next_slot }
    }

    pub(super) fn action_count(&self) -> usize {
        self.actions.len()
    }

    pub(super) fn block_length(&self) -> usize {
        self.actions.len() - self.start
    }

    /// The fuel that the path takes, with the transfer that will end it.
    pub(super) fn path_cost(&self) -> u8 {
        let cost = |&index: &u16| match self.actions[usize::from(index)] {
            Action::Routine(..) => ROUTINE_COST,
            _ => 1,
        };
        self.path.iter().map(cost).fold(1, u8::saturating_add)
    }

    /// Whether the next instruction and a transfer might not fit the path, or the window.
    pub(super) fn is_nearly_full(&self) -> bool {
        self.path.len().max(self.next_slot) > Slot::LAST.index() - 32
    }

    /// Of the test that has just been emitted.
    pub(super) fn branch(&self) -> Branch {
        Branch { path_length: self.path.len(), next_slot: self.next_slot }
    }

    /// Ends the path, and starts the one for when the test of `next` does not hold.
    pub(super) fn end(&mut self, transfer: Transfer, moves: Vec<Move>, next: Option<Branch>) {
        // Nothing is gained by work that is sure to be done again.
        if transfer == Transfer::FallBack
            && next.is_none()
            && self.block_length() == self.path.len()
        {
            self.actions.truncate(self.start);
        }
        self.actions.push(Action::Transfer(transfer, moves));
        let Some(Branch { path_length, next_slot }) = next else { return };
        self.path.truncate(path_length);
        self.next_slot = next_slot;
        let here = ActionIndex(self.actions.len() as u16);
        match &mut self.actions[usize::from(self.path[path_length - 1])] {
            Action::Test(_, otherwise) => *otherwise = Some(here),
            Action::Pop(_, otherwise) | Action::Split(_, otherwise) => *otherwise = here,
            _ => {}
        }
    }

    /// What takes the values to the slots of [`in_slots`].
    pub(super) fn moves(&mut self, values: &[LiveValue<W>], first: usize) -> Option<Vec<Move>> {
        in_slots(values, first)?;
        let each = |(index, value): (usize, &LiveValue<W>)| {
            let from = self.slot_of(value.tag.to_type().of(value.operand))?;
            Some(Move { from, to: Slot::of_parameter(index) })
        };
        (first..).zip(values).map(each).collect()
    }

    #[inline]
    pub(super) fn push(&mut self, action: Action<W>) -> Option<()> {
        // This is what bounds a chain of handlers.
        (self.path.len() + 1 < u8::MAX.into()).then(|| {
            self.path.push(self.actions.len() as u16);
            self.actions.push(action);
        })
    }

    pub(super) fn fresh_slot(&mut self) -> Option<Slot> {
        let slot = u8::try_from(self.next_slot).ok().map(Slot).filter(|&it| it <= Slot::LAST)?;
        self.next_slot += 1;
        Some(slot)
    }

    fn node(&mut self, op: Op, left: Operand<W>, right: Operand<W>) -> Option<Slot> {
        let result = self.fresh_slot()?;
        self.push(Action::Compute(Node { op, left, right, result })).map(|()| result)
    }

    /// The height of the stack of choice points.
    pub(super) fn mark(&mut self) -> Option<Typed<W>> {
        let slot = self.fresh_slot()?;
        self.push(Action::Mark(slot)).map(|()| Type::Integer.of(Operand::Slot(slot)))
    }

    pub(super) fn routine(&mut self, routine: Routine) -> Option<Typed<W>> {
        let slot = self.fresh_slot()?;
        self.push(Action::Routine(routine, slot)).map(|()| Type::Integer.of(Operand::Slot(slot)))
    }

    /// `None` for a field whose numbers fit no word.
    pub(super) fn fetch(
        &mut self,
        table: &Arc<Table>,
        field: FieldIndex,
        row: Typed<W>,
    ) -> Option<Typed<W>> {
        let Field { offset, tag } = table.field(field)?;
        let (tag, row) = (tag?, row.integer().and_then(|_| self.slot_of(row))?);
        let result = self.fresh_slot()?;
        self.push(Action::Fetch(Fetch { table: table.clone(), row, offset, tag, result }))?;
        Some(tag.to_type().of(Operand::Slot(result)))
    }

    pub(super) fn find(
        &mut self,
        table: &Arc<Table>,
        after: Typed<W>,
        keys: &[Option<Typed<W>>],
    ) -> Option<Typed<W>> {
        let after = after.integer().and_then(|_| self.slot_of(after))?;
        let key = |&key: &Option<Typed<W>>| Some((self.slot_of(key?)?, Tag::of(key?.of_type)));
        let keys = keys.iter().map(key).collect::<Option<_>>()?;
        self.routine(Routine::Find { table: table.clone(), after, keys })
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
        // The processor rounds only to the nearest.
        if op.gives_float() && !self.flags.rounds_to_nearest() {
            return None;
        }
        let same = |&index: &u16| match self.actions[usize::from(index)] {
            Action::Compute(it) if (it.left, it.right, it.op) == (left, right, op) => {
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

    pub(super) fn converted(&mut self, x: Typed<W>, target: Type) -> Option<Typed<W>> {
        Some(target.of(self.convert(x, target)?))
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
            _ if !self.flags.rounds_to_nearest() => None,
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
            (Type::Decimal(_), Precision::Double) => self.exact_ratio(x, Type::Integer.of(word(1))),
            (Type::Decimal(_), Precision::Single) | (Type::HeapWord, _) => None,
        }
    }

    fn convert_exactly(&mut self, x: Operand<W>) -> Option<Operand<W>> {
        match x {
            Operand::Word(x) => wamalu_value::float::exactly(x.to_i64()?).map(Operand::Float),
            variable => self.emit_unary(Op::ToFloatExactly, variable),
        }
    }

    /// The quotient of two exact numbers, rounded once.
    pub(super) fn exact_ratio(&mut self, x: Typed<W>, y: Typed<W>) -> Option<Operand<W>> {
        let (_, x, y) = self.widen(x, y)?;
        let (x, y) = (self.convert_exactly(x)?, self.convert_exactly(y)?);
        self.emit(Op::FloatDivide, x, y)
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

    /// The slot of a value that the last action gives.
    pub(super) fn end_with(&mut self, value: Typed<W>) -> Option<Slot> {
        match self.actions.last() {
            Some(Action::Compute(last)) if value.operand == Operand::Slot(last.result) => {
                Some(last.result)
            }
            _ => self.copy(value),
        }
    }

    /// Sees that the path has an action of its own, for a test or an entry to go to.
    pub(super) fn fill_if_empty(&mut self) -> Option<()> {
        if let None | Some(Action::Transfer(..)) = self.actions.last() {
            self.copy(Type::Integer.of(word(0)))?;
        }
        Some(())
    }
}
