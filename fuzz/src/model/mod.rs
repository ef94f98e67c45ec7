//! Numbers, goals and settings as the fuzzers hold them. Nothing here uses the product.

mod case;
mod clause;
mod function;
mod predicate_case;
mod query;
mod settings;
mod value;

pub use case::{Bindings, Case, Outcome, Transcript};
pub use clause::{Body, Call, Clause, Subgoal, Term};
pub use function::{Binary, Comparison, Constant, Direction, Division, Elementary, Unary};
pub use predicate_case::PredicateCase;
pub use query::{Expression, Goal, Query, REFUSED_BY_RELAY, RELAY, Variable};
pub use settings::{Flag, Settings};
pub use value::{Kind, Precision, Value};
