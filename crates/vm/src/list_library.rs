//! How the `wamalu` crate makes a database that takes lists. The list library is Prolog text, which
//! this crate cannot read.

use alloc::sync::Arc;

use crate::compile::Database;

/// An empty one to add the library's clauses to.
pub fn start() -> Database {
    Database::with_lists(None)
}

/// An empty one for a program, which can call those clauses.
pub fn database(library: Arc<Database>) -> Database {
    Database::with_lists(Some(library))
}
