//! Predicates on lists of numbers.

use alloc::boxed::Box;
use alloc::sync::Arc;

use once_cell::race::OnceBox;
use wamalu_vm::list_library;

use crate::{Database, Unit, text};

/// A database like [`Database::with_library`], whose clauses may hold lists too, and which knows
/// [the list library](crate::LibraryPredicate::LISTS).
///
/// Its host must implement [`as_list`](crate::Host::as_list) and
/// [`unify_list`](crate::Host::unify_list). [`Unit::compile_list_generator`] compiles a predicate for
/// inputs that are lists, and the output of any predicate may be one. A host that cannot unify a list,
/// such as [`Numbers`](crate::Numbers), gets no such answer. One that can make cyclic terms needs
/// [`is_same`](crate::Host::is_same) too.
///
/// [`HandOver::with_database`](crate::hand_over::HandOver::with_database) makes a hand-over of it.
///
/// ```
/// use wamalu::{Mode, Numbers, Unit, lists, text};
///
/// let (mut unit, mut database) = (Unit::default(), lists::database());
/// text::add_clauses(&unit, &mut database, "
///     square(X, Y) :- Y is X * X.
///     squares(N, Sum) :- numlist(1, N, Xs), maplist(square, Xs, Ys), sum_list(Ys, Sum).")?;
/// let squares = unit.compile_predicate(&database, "squares", &[Mode::In, Mode::Out])?;
/// let mut arguments = [Some(10.into()), None];
/// unit.call(&squares, &mut Numbers, &mut arguments)?;
/// assert_eq!(arguments[1], Some(385.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn database() -> Database {
    static LIBRARY: OnceBox<Arc<Database>> = OnceBox::new();
    let library = LIBRARY.get_or_init(|| {
        let mut library = list_library::start();
        // Prolog systems have helpers such as '$append'/3 of their own, which these must not meet.
        let source = include_str!("library.pl").replace("'$", "'$wamalu:");
        // The tests call each of its predicates, and so show that it reads.
        _ = text::add_clauses(&Unit::default(), &mut library, &source);
        Box::new(Arc::new(library))
    });
    list_library::database(library.clone())
}
