//! Scryer Prolog's terms and numbers, as the unit takes and gives them.

use std::{cell::RefCell, sync::atomic::Ordering::Relaxed};

use dashu::base::BitTest;
use wamalu::{Error, ErrorKind, Evaluable, Flags, Host, Unit, View, View::Other};

use super::{INTERRUPT, machine_errors::*, machine_state::MachineState};
use crate::{atom_table::*, forms::*, types::*};

thread_local!(pub(super) static UNIT: RefCell<Unit> = Unit::new(Flags::SCRYER).into());

impl Host for MachineState {
    type Term = HeapCellValue;

    #[inline(always)]
    fn with_view<R>(&self, cell: &HeapCellValue, look: impl FnOnce(View<'_>) -> R) -> R {
        let cell = self.resolve(*cell);
        let functor = match (Number::try_from((cell, &self.arena.f64_tbl)), cell.get_tag()) {
            // dashu would reduce the result again, which costs more than Scryer's whole operation.
            (Ok(Number::Rational(x)), _) if x.denominator().bit_len() > 64 => return look(Other),
            (Ok(number), _) => return look(view(&number)),
            (_, HeapCellValueTag::Str) => self.heap[cell.get_value() as usize],
            (_, HeapCellValueTag::Atom) if cell_as_atom_cell!(cell).get_arity() == 0 => cell,
            _ => return look(Other),
        };
        let (name, arity) = cell_as_atom_cell!(functor).get_name_and_arity();
        look(Evaluable::built_in(&name.as_str(), arity).map_or(Other, View::Evaluable))
    }

    #[inline(always)]
    fn argument(&self, cell: &HeapCellValue, index: usize) -> HeapCellValue {
        self.heap[self.resolve(*cell).get_value() as usize + 1 + index]
    }

    fn unify(&mut self, _: &mut HeapCellValue, _: wamalu::Number) -> bool {
        unreachable!("the unit is given expressions, never goals")
    }

    fn is_same(&self, left: &HeapCellValue, right: &HeapCellValue) -> bool {
        self.resolve(*left) == self.resolve(*right)
    }

    fn is_interrupted(&mut self) -> bool {
        INTERRUPT.swap(false, Relaxed)
    }
}

#[inline(always)]
pub(super) fn view(number: &Number) -> View<'_> {
    match number {
        Number::Fixnum(x) => View::Integer(x.get_num()),
        Number::Float(x) => View::Float(x.0),
        Number::Integer(x) => View::from(&**x),
        Number::Rational(x) => View::from(&**x),
    }
}

impl MachineState {
    #[inline(always)]
    pub(super) fn resolve(&self, cell: HeapCellValue) -> HeapCellValue {
        if cell.is_var() { self.store(self.deref(cell)) } else { cell }
    }

    #[inline(always)]
    pub(super) fn import(&mut self, x: &wamalu::Number) -> Option<Number> {
        Some(match (x.as_i64(), x.as_f64()) {
            (Some(x), _) => Number::arena_from(x, &mut self.arena),
            (_, Some(x)) => Number::Float(x.into()),
            _ => match dashu::Integer::try_from(x) {
                Ok(x) => Number::arena_from(x, &mut self.arena),
                _ => Number::arena_from(dashu::Rational::try_from(x).ok()?, &mut self.arena),
            },
        })
    }

    /// `None` leaves the expression to Scryer's own code, which so raises its own errors.
    #[inline(always)]
    pub(super) fn ask_unit(
        &mut self,
        ask: impl FnOnce(&mut Unit, &mut Self) -> Result<wamalu::Number, Error<HeapCellValue>>,
    ) -> Option<Result<Number, MachineStub>> {
        Some(Ok(match UNIT.with_borrow_mut(|unit| ask(unit, self)) {
            Ok(x) => self.import(&x)?,
            Err(error) if error.kind() != ErrorKind::Interrupted => return None,
            Err(_) => {
                let ball = self.interrupt_error();
                return Some(Err(self.error_form(ball, functor_stub(atom!("repl"), 0))));
            }
        }))
    }
}
