//! Lists at the border with a host.

use alloc::vec::Vec;
use core::fmt;

use wamalu_value::{Flags, Number};

/// What a host's term is, if it is a list. See [`Host::as_list`](crate::Host::as_list).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum List<T> {
    /// `[]`.
    Empty,
    /// `[Head|Tail]`.
    Cell {
        /// The first element.
        head: T,
        /// The rest.
        tail: T,
    },
}

impl<T> List<T> {
    /// The same over another type of term, for a host that wraps another.
    #[inline]
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> List<U> {
        match self {
            Self::Empty => List::Empty,
            Self::Cell { head, tail } => List::Cell { head: convert(head), tail: convert(tail) },
        }
    }
}

/// A part of a list as it is written: `[1, []]` is `Open`, `Number(1)`, `Open`, `Close`, `Close`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ListItem {
    /// `[`.
    Open,
    /// An element that is a number.
    Number(Number),
    /// `]`.
    Close,
}

/// A term for a host to make. See [`ListItem::build`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListPart<'a, T> {
    /// An element that is a number.
    Number(&'a Number),
    /// `[]`.
    Empty,
    /// `[Head|Tail]`, of two terms that it has made.
    Cell {
        /// The first element.
        head: T,
        /// The rest.
        tail: T,
    },
}

impl ListItem {
    /// The host's term for a list, which `make` builds from the last element back, with no recursion.
    /// `None` unless the items are those of one list.
    pub fn build<T>(items: &[Self], mut make: impl FnMut(ListPart<'_, T>) -> T) -> Option<T> {
        let mut open = Vec::new();
        for (place, item) in items.iter().enumerate().rev() {
            let head = match item {
                Self::Close => {
                    open.push(make(ListPart::Empty));
                    continue;
                }
                Self::Open if place == 0 => return open.pop().filter(|_| open.is_empty()),
                Self::Open => open.pop()?,
                Self::Number(number) => make(ListPart::Number(number)),
            };
            let tail = open.pop()?;
            open.push(make(ListPart::Cell { head, tail }));
        }
        None
    }

    /// The text of a list, with its numbers as a dialect writes them.
    pub fn display(items: &[Self], flags: &Flags) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let mut follows_an_element = false;
            for item in items {
                f.write_str(if follows_an_element && *item != Self::Close { "," } else { "" })?;
                follows_an_element = *item != Self::Open;
                match item {
                    Self::Open => f.write_str("["),
                    Self::Number(number) => write!(f, "{}", number.display(flags)),
                    Self::Close => f.write_str("]"),
                }?;
            }
            Ok(())
        })
    }
}
