//! Holds an answer back from the engine, until it is known that all of it will be given.

use alloc::vec::Vec;
use core::cell::Cell;

use smallvec::SmallVec;
use wamalu_opcode::Evaluable;
use wamalu_value::{Number, inline};

use super::account::Nanoseconds;
use crate::host::{Error, Host, List, ListItem, View};

/// The time to copy an element of a list in or out.
const ELEMENT_TIME: Nanoseconds = 20;

/// An answer's lists may take one part in so many of the limit on the stack. What they share is
/// written out each time, so a larger one might not fit an engine that could have made it itself.
const LIST_SHARE: u64 = 8;

/// The time to copy a large number in or out.
#[inline]
pub(super) fn copying_time(bytes: u64) -> Nanoseconds {
    if bytes == 0 { 0 } else { 50 + (bytes / 8) as Nanoseconds }
}

pub(super) struct Escrow<'a, E: Host> {
    engine: &'a mut E,
    arguments: &'a [E::Term],
    /// Each output, with the index of its argument.
    pub(super) answer: SmallVec<[(usize, Output); 4]>,
    cells_read: Cell<Nanoseconds>,
    /// How many more bytes of lists it takes, or `None` once an answer has been too large.
    pub(super) room: Option<u64>,
}

/// What the unit is shown for a term.
#[derive(Clone)]
pub(super) enum Place<T> {
    Argument(usize),
    InAList(T),
}

pub(super) enum Output {
    Number(Number),
    List(Vec<ListItem>),
}

impl Output {
    #[inline]
    fn items(&self) -> &[ListItem] {
        if let Self::List(items) = self { items } else { &[] }
    }

    #[inline]
    pub(super) fn numbers(&self) -> impl Iterator<Item = &Number> {
        let elements = self
            .items()
            .iter()
            .filter_map(|it| if let ListItem::Number(it) = it { Some(it) } else { None });
        (if let Self::Number(number) = self { Some(number) } else { None })
            .into_iter()
            .chain(elements)
    }

    #[inline]
    pub(super) fn unify<E: Host>(self, engine: &mut E, term: &mut E::Term) -> bool {
        match self {
            Self::Number(number) => engine.unify(term, number),
            Self::List(items) => engine.unify_list(term, &items),
        }
    }
}

impl<'a, E: Host> Escrow<'a, E> {
    #[inline]
    pub(super) fn new(engine: &'a mut E, arguments: &'a [E::Term], max_stack: u64) -> Self {
        let room = Some(max_stack / LIST_SHARE);
        Self { engine, arguments, answer: SmallVec::new(), cells_read: Cell::new(0), room }
    }

    /// What it takes to copy the lists that came in, and the answer out.
    #[inline]
    pub(super) fn copying_time(&self) -> Nanoseconds {
        let of_output = |(_, output): &(usize, Output)| {
            let digits = output.numbers().map(|it| copying_time(inline::heap_bytes(it)));
            digits.sum::<Nanoseconds>() + ELEMENT_TIME * output.items().len() as Nanoseconds
        };
        ELEMENT_TIME * self.cells_read.get()
            + self.answer.iter().map(of_output).sum::<Nanoseconds>()
    }

    #[inline(always)]
    fn term<'t>(&'t self, place: &'t Place<E::Term>) -> &'t E::Term {
        match place {
            Place::Argument(index) => &self.arguments[*index],
            Place::InAList(term) => term,
        }
    }

    #[inline]
    fn keep(&mut self, place: &Place<E::Term>, output: Output) -> bool {
        let &Place::Argument(index) = place else { return false };
        self.answer.push((index, output));
        true
    }
}

impl<E: Host> Host for Escrow<'_, E> {
    type Term = Place<E::Term>;

    #[inline(always)]
    fn with_view<R>(&self, place: &Self::Term, look: impl FnOnce(View<'_>) -> R) -> R {
        self.engine.with_view(self.term(place), look)
    }

    /// No argument is evaluated.
    fn argument(&self, place: &Self::Term, _: usize) -> Self::Term {
        place.clone()
    }

    #[inline]
    fn as_list(&self, place: &Self::Term) -> Option<List<Self::Term>> {
        self.cells_read.update(|it| it + 1);
        self.engine.as_list(self.term(place)).map(|list| list.map(Place::InAList))
    }

    #[inline]
    fn is_same(&self, left: &Self::Term, right: &Self::Term) -> bool {
        self.engine.is_same(self.term(left), self.term(right))
    }

    #[inline]
    fn unify(&mut self, place: &mut Self::Term, value: Number) -> bool {
        self.keep(place, Output::Number(value))
    }

    fn unify_list(&mut self, place: &mut Self::Term, items: &[ListItem]) -> bool {
        let digits =
            |it: &ListItem| if let ListItem::Number(it) = it { inline::heap_bytes(it) } else { 0 };
        let bytes = size_of_val(items) as u64 + items.iter().map(digits).sum::<u64>();
        self.room = self.room.and_then(|it| it.checked_sub(bytes));
        self.room.is_some() && self.keep(place, Output::List(items.into()))
    }

    fn call(
        &mut self,
        function: Evaluable,
        arguments: &[Number],
    ) -> Result<Number, Error<Self::Term>> {
        self.engine.call(function, arguments).map_err(|error| error.filter_terms(|_| None))
    }

    #[inline]
    fn is_interrupted(&mut self) -> bool {
        self.engine.is_interrupted()
    }
}
