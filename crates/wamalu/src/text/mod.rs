//! Goals written as Prolog text, for tools and tests. An engine needs none of this: it hands the
//! unit its own terms.
//!
//! ```
//! use wamalu::text::{Answer, Query};
//! use wamalu::{Number, Unit};
//!
//! let mut unit = Unit::default();
//! let query: Query = "X > 0, Y is X div 2".parse()?;
//! let mut bindings = [Some(Number::from(7)), None];
//! assert_eq!(query.compile(&mut unit).run(&mut unit, &mut bindings)?, Answer::True);
//! assert_eq!(bindings[1], Some(Number::from(3)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod clauses;
mod host;
mod query;

pub use clauses::add_clauses;
pub use host::TreeHost;
pub use query::{Answer, CompiledQuery, Query, compile_expression};
#[doc(inline)]
pub use wamalu_syntax::{Clauses, NodeId, Operators, ReadError, Term, Tree, tokens};
#[doc(inline)]
pub use wamalu_value::text::{is_symbol_character, quote};
