//! What the unit asks of the engine that embeds it.

use wamalu_opcode::Evaluable;
use wamalu_value::Number;

use super::error::{Error, ErrorKind};
use super::list::{List, ListItem};
use super::view::View;

/// An engine's terms, as the unit sees them. Three methods give all of `is/2` and the comparisons.
///
/// Mark [`view`](Self::view) `#[inline]`: the unit's entry code then tests the host's own tags,
/// and no [`View`] is ever built.
///
/// A host can rely on two things. The unit is done with a [`View`] before it calls the host again,
/// so one buffer can serve for every view. And a walk goes depth first and never returns to an
/// argument that it has finished, though it may start again from the root, so handles can be kept on
/// a stack.
///
/// ```
/// # use {wamalu_opcode::Evaluable, wamalu_value::Number, wamalu_vm::{Host, Unit, View}};
/// #[derive(Clone, Copy)]
/// enum Term {
///     Integer(i64),
///     Apply(Evaluable, &'static [Term]),
/// }
///
/// struct Engine;
///
/// impl Host for Engine {
///     type Term = Term;
///
///     fn view<'a>(&'a self, term: &'a Term) -> View<'a> {
///         match *term {
///             Term::Integer(integer) => View::Integer(integer),
///             Term::Apply(evaluable, _) => View::Evaluable(evaluable),
///         }
///     }
///
///     fn argument(&self, term: &Term, index: usize) -> Term {
///         if let Term::Apply(_, arguments) = term { arguments[index] } else { *term }
///     }
///
///     fn unify(&mut self, term: &mut Term, value: Number) -> bool {
///         matches!(*term, Term::Integer(integer) if value.as_i64() == Some(integer))
///     }
/// }
///
/// let term = Term::Apply(Evaluable::MOD, &[Term::Integer(-7), Term::Integer(2)]);
/// assert_eq!(Unit::default().evaluate(&mut Engine, &term)?, Number::from(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Host {
    /// A handle on a term that is cheap to clone: a heap cell, an index, a reference.
    type Term: Clone;

    /// What the term is, after following any bound variables.
    /// Implement this or [`with_view`](Self::with_view).
    ///
    /// A host that wraps another must call the other's `with_view`, which every host answers. This
    /// method only says [`View::Other`] unless it is implemented.
    fn view<'a>(&'a self, term: &'a Self::Term) -> View<'a> {
        let _ = term;
        View::Other
    }

    /// Shows `look` what the term is. Implement it in place of [`view`](Self::view) where the view
    /// must borrow from a guard, as that of a `RefCell` or a lock. `look` may look at the host
    /// again, but never changes it.
    #[inline(always)]
    fn with_view<R>(&self, term: &Self::Term, look: impl FnOnce(View<'_>) -> R) -> R
    where
        Self: Sized,
    {
        look(self.view(term))
    }

    /// An argument, counted from 0, of a term that viewed as a [`View::Evaluable`], or in a clause
    /// as a [`View::Unknown`].
    fn argument(&self, term: &Self::Term, index: usize) -> Self::Term;

    /// Unifies the left side of `is/2` with its value, and says whether that succeeded.
    ///
    /// In compiled code `term` is the register itself, so a host can store a fresh variable's
    /// value straight into it. If a later goal fails, the unit may not have called this at all.
    /// The compiler itself settles a left side that is a number or a compound term; to be asked
    /// about one, view it as [`View::Other`].
    fn unify(&mut self, term: &mut Self::Term, value: Number) -> bool;

    /// Computes an evaluable that the host [declared](crate::Unit::declare). It is called exactly
    /// once for each occurrence, in the order of evaluation, and never at compile time.
    ///
    /// # Errors
    /// Whatever the host wishes to raise: see [`Error::new`] and [`Error::thrown`].
    fn call(
        &mut self,
        evaluable: Evaluable,
        arguments: &[Number],
    ) -> Result<Number, Error<Self::Term>> {
        let _ = (evaluable, arguments);
        Err(Error::new(ErrorKind::Undefined))
    }

    /// The term as a list, if it is `[]` or a list cell, after following any bound variables. Only a
    /// database that takes lists asks, and the code that is compiled from one.
    fn as_list(&self, term: &Self::Term) -> Option<List<Self::Term>> {
        let _ = term;
        None
    }

    /// As [`unify`](Self::unify), for an output that is a list. The items are those of one list, so
    /// the first opens it and the last closes it. They may nest to any depth, which
    /// [`ListItem::build`] takes care of.
    fn unify_list(&mut self, term: &mut Self::Term, items: &[ListItem]) -> bool {
        let _ = (term, items);
        false
    }

    /// Whether two compound terms are one and the same in memory. A host that can make cyclic
    /// terms should answer: one then gets [`ErrorKind::CyclicTerm`] at once, rather than
    /// [`ErrorKind::TermSize`] after a long walk.
    fn is_same(&self, left: &Self::Term, right: &Self::Term) -> bool {
        let _ = (left, right);
        false
    }

    /// Asked once in every 1,024 nodes of a long walk, within 10 ms while a predicate runs, and
    /// within 50 ms during work on large numbers. `true` ends the work with
    /// [`ErrorKind::Interrupted`]. Short work may be done without asking.
    fn is_interrupted(&mut self) -> bool {
        false
    }
}

/// The simplest host: each register holds a number, or `None` while it is unbound.
#[derive(Clone, Copy, Debug, Default)]
pub struct Numbers;

impl Host for Numbers {
    type Term = Option<Number>;

    #[inline]
    fn view<'a>(&'a self, term: &'a Option<Number>) -> View<'a> {
        term.as_ref().map_or(View::Unbound, View::Number)
    }

    fn argument(&self, _: &Option<Number>, _: usize) -> Option<Number> {
        None
    }

    #[inline]
    fn unify(&mut self, term: &mut Option<Number>, value: Number) -> bool {
        match term {
            Some(bound) => *bound == value,
            None => term.replace(value).is_none(),
        }
    }
}
