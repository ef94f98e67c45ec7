//! Numbers, goals and settings as the fuzzers hold them. Nothing here uses the product.

mod case;
mod function;
mod query;
mod settings;
mod value;

pub use case::{Bindings, Case, Outcome};
pub use function::{Binary, Comparison, Constant, Direction, Division, Elementary, Unary};
pub use query::{Expression, Goal, Query, Variable};
pub use settings::{Flag, Settings};
pub use value::{Kind, Precision, Value};
