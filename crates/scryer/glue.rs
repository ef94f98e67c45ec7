//! Scryer Prolog's terms, numbers and errors, as the unit takes and gives them.

use std::cell::RefCell;
use std::sync::atomic::Ordering::Relaxed;

use dashu::base::BitTest;
use wamalu::{Culprit, Error, ErrorKind, Evaluable, Flags, Host, Limits, Unit, View};

use super::machine_errors::{MachineStub, functor_stub};
use super::{INTERRUPT, heap::Heap, machine_state::MachineState};
use crate::{atom_table::*, forms::*, functor_macro::*, parser::ast::RegType, types::*};

thread_local!(pub(super) static UNIT: RefCell<Unit> = {
    let mut unit = Unit::new(Flags::SCRYER);
    // Scryer has no limits of its own.
    unit.set_limits(Limits::DEFAULT.with_max_bits(u64::MAX).with_max_nodes(u64::MAX));
    unit.into()
});

/// A term of the running machine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Term {
    Cell(HeapCellValue),
    Register(RegType),
}

pub(super) struct Terms<'a>(pub(super) &'a MachineState);

impl Terms<'_> {
    #[inline(always)]
    fn resolve(&self, term: &Term) -> HeapCellValue {
        let cell = match *term {
            Term::Cell(cell) => cell,
            Term::Register(register) => self.0[register],
        };
        if cell.is_var() { self.0.store(self.0.deref(cell)) } else { cell }
    }

    #[inline(always)]
    pub(super) fn is_rational(&self, term: &Term) -> bool {
        let (cell, floats) = (self.resolve(term), &self.0.arena.f64_tbl);
        cell.get_tag() == HeapCellValueTag::Cons
            && matches!(Number::try_from((cell, floats)), Ok(Number::Rational(_)))
    }
}

impl Host for Terms<'_> {
    type Term = Term;

    #[inline(always)]
    fn with_view<R>(&self, term: &Term, look: impl FnOnce(View<'_>) -> R) -> R {
        let cell = self.resolve(term);
        if let Ok(number) = Number::try_from((cell, &self.0.arena.f64_tbl)) {
            return view_number(number, look);
        }
        let functor = match cell.get_tag() {
            HeapCellValueTag::Str => self.0.heap[cell.get_value() as usize],
            HeapCellValueTag::Atom if cell_as_atom_cell!(cell).get_arity() == 0 => cell,
            _ => return look(if cell.is_var() { View::Unbound } else { View::Other }),
        };
        let (name, arity) = cell_as_atom_cell!(functor).get_name_and_arity();
        let name = &*name.as_str();
        look(
            Evaluable::built_in(name, arity).map_or(View::Unknown { name, arity }, View::Evaluable),
        )
    }

    #[inline(always)]
    fn argument(&self, term: &Term, index: usize) -> Term {
        Term::Cell(self.0.heap[self.resolve(term).get_value() as usize + 1 + index])
    }

    fn unify(&mut self, _: &mut Term, _: wamalu::Number) -> bool {
        unreachable!("the unit is given expressions, never goals")
    }

    fn is_same(&self, left: &Term, right: &Term) -> bool {
        self.resolve(left) == self.resolve(right)
    }

    fn is_interrupted(&mut self) -> bool {
        INTERRUPT.load(Relaxed)
    }
}

#[inline(always)]
pub(super) fn view_number<R>(number: Number, look: impl FnOnce(View<'_>) -> R) -> R {
    look(match &number {
        Number::Fixnum(x) => View::Integer(x.get_num()),
        Number::Float(x) => View::Float(x.0),
        Number::Integer(x) => View::from(&**x),
        // dashu would reduce the result again, which costs more than Scryer's whole operation.
        Number::Rational(x) if x.denominator().bit_len() > 64 => View::Other,
        Number::Rational(x) => View::from(&**x),
    })
}

/// `None` leaves the expression to Scryer's own code.
pub(super) type Answer = Option<Result<Number, MachineStub>>;

impl MachineState {
    pub(super) fn evaluate_in_unit(&mut self, location: usize) -> Answer {
        let term = Term::Cell(self.heap[location]);
        match UNIT.with_borrow_mut(|unit| unit.evaluate(&mut Terms(self), &term)) {
            Ok(value) => Some(Ok(self.import_number(&value))),
            Err(error) => self.import_error(error).map(Err),
        }
    }

    #[inline(always)]
    pub(super) fn import_number(&mut self, value: &wamalu::Number) -> Number {
        if let Some(x) = value.as_i64() {
            Number::arena_from(x, &mut self.arena)
        } else if let Some(x) = value.as_f64() {
            Number::Float(x.into())
        } else if let Ok(x) = dashu::Integer::try_from(value) {
            Number::arena_from(x, &mut self.arena)
        } else {
            let x = dashu::Rational::try_from(value).expect("the dialect has no other kind");
            Number::arena_from(x, &mut self.arena)
        }
    }

    #[cold]
    pub(super) fn import_error<T>(&mut self, error: Error<T>) -> Option<MachineStub> {
        let table = self.atom_tbl.clone();
        let (kind, intern) = (error.kind(), |name: &str| AtomTable::build_with(&table, name));
        let (name, detail) = (intern(kind.functor()), kind.detail().map(intern));
        let formal = match (kind, detail, error.culprit()) {
            (ErrorKind::CyclicTerm, ..) | (.., Some(Culprit::Term(_))) => return None,
            (ErrorKind::Interrupted, ..) => {
                INTERRUPT.store(false, Relaxed);
                let interrupt = self.interrupt_error();
                return Some(self.error_form(interrupt, functor_stub(atom!("repl"), 0)));
            }
            (_, Some(detail), Some(Culprit::Number(culprit))) => {
                let culprit = self.import_number(culprit);
                functor!(name, [atom_as_cell(detail), number(culprit, (&mut self.arena))])
            }
            (_, Some(detail), Some(Culprit::Functor { name: culprit, arity })) => {
                let culprit = functor_stub(intern(culprit), *arity);
                functor!(name, [atom_as_cell(detail), functor(culprit)])
            }
            (_, Some(detail), _) => functor!(name, [atom_as_cell(detail)]),
            (_, None, _) => functor!(name),
        };
        let context = match error.evaluable().and_then(|it| Some((it.name()?, it.arity()))) {
            Some((name, arity)) if is_blamed_on_operation(kind, name) => (intern(name), arity),
            _ => (atom!("is"), 2),
        };
        let context = functor_stub(context.0, context.1);
        Some(functor!(atom!("error"), [functor(formal), functor(context)]))
    }
}

/// Scryer names `is/2` as the context of the rest.
fn is_blamed_on_operation(kind: ErrorKind, operation: &str) -> bool {
    use ErrorKind::*;
    matches!(kind, NotAnInteger | NotAFloat | ZeroDivisor) || matches!(operation, "/" | "**")
}
