//! The second argument of `roundtoward/2`, which is the only one that is not evaluated.

use alloc::borrow::ToOwned;

use wamalu_opcode::{BuiltIn, Direction, Operation};

use super::declarations::Declarations;
use super::error::{Culprit, Error, ErrorKind};
use super::view::View;

impl View<'_> {
    /// The direction that `term` names, which viewed as this. Compiled code keeps no terms, so a
    /// compound term is blamed by its functor.
    #[cold]
    pub(crate) fn into_direction<T: Clone>(
        self,
        term: &T,
        declared: &Declarations,
    ) -> Result<Direction, Error<T>> {
        let raise = |error: Error<T>| error.in_operation(Operation::BuiltIn(BuiltIn::RoundToward));
        let blame = |culprit| raise(Error::new(ErrorKind::NotADirection).with_culprit(culprit));
        let (name, arity) = match self {
            Self::Unknown { name, arity } => (name, arity),
            Self::Evaluable(it) => (declared.name_of(it).unwrap_or("?"), it.arity()),
            Self::Unbound => return Err(raise(Error::new(ErrorKind::Instantiation))),
            other => {
                let culprit = other.try_into().map_or(Culprit::Term(term.clone()), Culprit::Number);
                return Err(blame(culprit));
            }
        };
        if arity > 0 {
            return Err(blame(Culprit::Functor { name: name.to_owned(), arity }));
        }
        Direction::from_name(name).ok_or_else(|| blame(Culprit::Atom(name.to_owned())))
    }
}
