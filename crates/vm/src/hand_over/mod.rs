//! Runs an engine's arithmetic predicates in the unit, where that pays.
//!
//! The engine offers each call to the predicate's [`Procedure`], and gets a [`Call`] to take the
//! answers from, or is told to run the call itself. The [`HandOver`] asks the [`Engine`] for clauses,
//! finds modes, keeps code, and gives back what loses.

#![cfg_attr(
    not(feature = "std"),
    allow(clippy::arc_with_non_send_sync, reason = "with `std` these are shared by threads")
)]

// What the engine says, and is told.
mod cause;
mod engine;
mod settings;

// What is kept.
mod account;
mod copies;
mod lock;
mod record;

// The way of a call.
mod call;
mod escrow;
mod prepare;
mod procedure;
mod status;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

pub use self::call::{Call, Step};
pub use self::cause::Cause;
use self::copies::Copies;
pub use self::engine::{Clauses, Definition, Engine};
use self::lock::Lock;
pub use self::procedure::Procedure;
use self::record::{Common, Record};
pub use self::settings::Settings;
pub use self::status::Status;
use crate::compile::{Database, Functor};

/// All that the unit knows of one program's predicates.
///
/// Clones are the same hand-over. With the feature `std`, threads can share it and its procedures.
/// Their units may differ in flags and limits, but must name the same functions.
#[derive(Clone)]
pub struct HandOver {
    copies: Arc<Lock<Copies>>,
    common: Arc<Common>,
}

impl HandOver {
    /// One that knows no predicate yet.
    pub fn new(settings: Settings) -> Self {
        Self::with_database(settings, Database::with_library())
    }

    /// One that starts with a database's clauses. The engine is not asked about those predicates
    /// until they have changed. It takes lists if the database does.
    pub fn with_database(settings: Settings, database: Database) -> Self {
        let common = Arc::new(Common { settings, empty: database.emptied(), ..Common::default() });
        Self { copies: Arc::new(Lock::new(Copies::of(database))), common }
    }

    /// The procedure of this name, which need not be defined yet.
    pub fn procedure(&self, name: &str, arity: usize) -> Procedure {
        let new = |it: &Functor| Arc::new(Record::new(it.clone(), self.common.clone()));
        let mut copies = self.copies.write();
        let record = copies.records.entry(Functor { name: name.into(), arity });
        Procedure { record: record.or_insert_with_key(new).clone(), copies: self.copies.clone() }
    }

    /// Says that [`Engine::define`] would now answer otherwise. Call it after the change, and before
    /// the next offer. Only the code that was made from this predicate is dropped.
    pub fn changed(&self, name: &str, arity: usize) {
        self.copies.write().forget(&Functor { name: name.into(), arity });
    }

    /// Says that any predicate may have changed, or that functions have other names: after a change
    /// of dialect or a declaration.
    pub fn all_changed(&self) {
        self.copies.write().forget_all();
    }

    /// The status of each procedure, in the order of their names.
    pub fn report(&self) -> Vec<Status> {
        let copies = self.copies.read();
        copies.records.values().map(|record| Status::of(record, &copies)).collect()
    }
}

impl Default for HandOver {
    fn default() -> Self {
        Self::new(Settings::default())
    }
}

impl fmt::Debug for HandOver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HandOver").field("settings", &self.common.settings).finish_non_exhaustive()
    }
}
