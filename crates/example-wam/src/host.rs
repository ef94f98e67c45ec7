//! How wamalu sees this machine's terms.

use wamalu::{Host, List, ListItem, ListPart, Number, View};

use crate::arithmetic::number_cell;
use crate::term::{Cell, Heap};

impl Host for Heap {
    type Term = Cell;

    #[inline]
    fn view<'a>(&'a self, term: &'a Cell) -> View<'a> {
        let functor = match self.resolve(*term) {
            Cell::Integer(integer) => return View::Integer(integer),
            Cell::Float(float) => return View::Float(float),
            Cell::Boxed(index) => return View::Number(self.unbox(index)),
            Cell::Variable(_) | Cell::Vacant => return View::Unbound,
            Cell::Atom(functor) | Cell::Functor(functor) => functor,
            Cell::Structure(address) => self.functor_at(address),
        };
        let unknown = || View::Unknown { name: self.symbols.name(functor), arity: functor.arity() };
        self.symbols.evaluable(functor).map_or_else(unknown, View::Evaluable)
    }

    fn argument(&self, term: &Cell, index: usize) -> Cell {
        self.resolve(self.arguments(*term)[index])
    }

    fn unify(&mut self, register: &mut Cell, value: Number) -> bool {
        let value = number_cell(self, value);
        if *register == Cell::Vacant {
            *register = value;
        }
        self.unify_terms(*register, value)
    }

    fn as_list(&self, term: &Cell) -> Option<List<Cell>> {
        match self.parts(*term)? {
            ("[]", []) => Some(List::Empty),
            (".", &[head, tail]) => Some(List::Cell { head, tail }),
            _ => None,
        }
    }

    fn unify_list(&mut self, register: &mut Cell, items: &[ListItem]) -> bool {
        let (empty, cons) = (self.atom("[]"), self.symbols.intern(".", 2));
        let list = ListItem::build(items, |part| match part {
            ListPart::Number(number) => number_cell(self, number.clone()),
            ListPart::Empty => empty,
            ListPart::Cell { head, tail } => self.apply(cons, &[head, tail]),
        });
        list.is_some_and(|list| self.unify_terms(*register, list))
    }

    fn is_same(&self, left: &Cell, right: &Cell) -> bool {
        self.resolve(*left) == self.resolve(*right)
    }
}
