//! Source text as clauses to compile predicates from.

use wamalu_syntax::foreign_clause;

use super::{Clauses, ReadError, TreeHost};
use crate::{Database, Unit};

/// Reads a Prolog text, and [adds](Unit::add_clause) each of its clauses to a database.
///
/// ```
/// use wamalu::{Database, Mode, Numbers, Outcome, Unit, text};
///
/// let (mut unit, mut database) = (Unit::default(), Database::new());
/// text::add_clauses(&unit, &mut database, "
///     euclid(A, 0, A) :- !.
///     euclid(A, B, G) :- R is A mod B, euclid(B, R, G).")?;
/// let euclid = unit.compile_predicate(&database, "euclid", &[Mode::In, Mode::In, Mode::Out])?;
/// let mut arguments = [Some(1071.into()), Some(462.into()), None];
/// assert_eq!(unit.call(&euclid, &mut Numbers, &mut arguments)?, Outcome::True);
/// assert_eq!(arguments[2], Some(21.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// At the first clause that cannot be read, names a module or has `=>` for its neck. Those before
/// it stay.
pub fn add_clauses(unit: &Unit, database: &mut Database, text: &str) -> Result<(), ReadError> {
    for tree in Clauses::new_with(text, unit.flags(), unit.limits()) {
        let tree = &tree?;
        foreign_clause(tree).map_or(Ok(()), Err)?;
        let host = &mut TreeHost::new(tree, unit);
        // Adding fails only when the host interrupts, and a tree never does.
        _ = unit.add_clause(database, host, &tree.root(), TreeHost::register_of);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Flags;

    #[test]
    fn a_clause_is_never_taken_for_one_of_its_operator() {
        let unit = Unit::new(Flags::SWI);
        for text in ["user:(f(0) :- !).", "user:f(0) :- !.", "user:f(0).", "f(X), X > 0 => true."] {
            assert!(add_clauses(&unit, &mut Database::new(), text).is_err(), "{text}");
        }
    }
}
