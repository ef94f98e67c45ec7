//! Terms: tagged cells on a heap. Nothing here recurses, however deep the term.

mod build;
mod copy;
mod heap;
mod symbols;
mod unify;
mod write;

pub use copy::SavedTerm;
pub use heap::{Heap, HeapMark};
pub use symbols::Functor;
pub use write::Quoting;

/// A word of the machine, with its tag.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell {
    /// A reference to a heap cell. An unbound variable refers to itself.
    Variable(Address),
    /// A reference to a [`Cell::Functor`], which its arguments follow.
    Structure(Address),
    Functor(Functor),
    Atom(Functor),
    Integer(i64),
    Float(f64),
    /// Any other number.
    Boxed(BoxIndex),
    /// A register with no term yet. `is/2` stores straight into one, and so needs no heap cell.
    Vacant,
}

/// A place on the heap. Older cells have lower addresses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(usize);

impl Address {
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// A place among the heap's boxed numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoxIndex(usize);
