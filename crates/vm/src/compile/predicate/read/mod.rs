//! The first stage: copies a host's clauses, and keeps them until they are compiled.
//!
//! | module | job |
//! |---|---|
//! | `reader` | Walks one of the host's clauses |
//! | `rewrite` | Turns its control constructs and meta-predicates into statements |
//! | `mapping` | Makes a predicate for each use of `maplist/2` and its kin |
//! | `adapt` | Fits a copy to the flags and limits of the unit that compiles it |
//! | `database` | Keeps the copies, and says what each name in them means |

mod adapt;
mod database;
mod mapping;
mod reader;
mod rewrite;

pub use database::Database;
