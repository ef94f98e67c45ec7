//! Numbers, goals and settings as the fuzzers hold them. Nothing here uses the product.

mod case;
mod clause;
mod function;
mod library;
mod named;
mod predicate_case;
mod query;
mod settings;
mod value;

pub use case::{Bindings, Case, Outcome, Transcript};
pub use clause::{Arrow, Body, Call, Clause, Fold, Subgoal, Term};
pub use function::{Binary, Comparison, Constant, Direction, Division, Elementary, Unary};
pub use library::{Endless, Library, ListLibrary, Mapper, NumberType, Wrapper};
pub use predicate_case::PredicateCase;
pub use query::{Expression, Goal, NO_DIRECTION, Query, REFUSED_BY_RELAY, RELAY, Variable};
pub use settings::{FLOAT_ROUNDING, Flag, Settings};
pub use value::{Kind, Precision, Value};
