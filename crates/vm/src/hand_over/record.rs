//! What is known of a predicate whose calls are offered.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

use smallvec::SmallVec;
use wamalu_value::Rules;

use super::account::{Account, Prices};
use super::cause::Cause;
use super::lock::Lock;
use super::settings::Settings;
use crate::compile::{Database, Functor, ValueMode};
use crate::run::Generator;

/// Past this many, a new version takes the place of the oldest.
const MAX_VERSIONS: usize = 32;

pub(super) type Modes = SmallVec<[ValueMode; 16]>;

/// The code for one mode under one set of flags and limits, or why there is none.
pub(super) type Code = Result<Generator, Arc<Cause>>;

struct Version {
    modes: Modes,
    rules: Rules,
    code: Code,
}

/// What the predicates of one hand-over have in common.
#[derive(Default)]
pub(super) struct Common {
    pub(super) settings: Settings,
    /// Has the library, and no clauses.
    pub(super) empty: Database,
    pub(super) pending_calls: AtomicUsize,
    pub(super) pending_bytes: AtomicUsize,
}

pub(super) struct Record {
    pub(super) account: Account,
    /// How many of its declined calls the engine is running again.
    pub(super) reruns: AtomicUsize,
    pub(super) predicate: Functor,
    pub(super) common: Arc<Common>,
    versions: Lock<Vec<Version>>,

    // For the report.
    pub(super) calls: AtomicUsize,
    pub(super) declined: AtomicUsize,
    pub(super) cause: Lock<Option<Arc<Cause>>>,
}

impl Record {
    pub(super) fn new(predicate: Functor, common: Arc<Common>) -> Self {
        let account = Account::new(Prices::new(&common.settings));
        let (reruns, versions, calls, declined, cause) = Default::default();
        Self { account, reruns, predicate, common, versions, calls, declined, cause }
    }

    #[inline]
    pub(super) fn code(&self, modes: &[ValueMode], rules: &Rules) -> Option<Code> {
        let versions = self.versions.read();
        let version = versions.iter().find(|it| *it.modes == *modes && it.rules == *rules)?;
        Some(version.code.clone())
    }

    pub(super) fn add_version(&self, modes: &[ValueMode], rules: Rules, code: Code) {
        let mut versions = self.versions.write();
        if versions.len() == MAX_VERSIONS {
            versions.remove(0);
        }
        versions.push(Version { modes: modes.into(), rules, code });
    }

    pub(super) fn has_code(&self, test: impl Fn(&Generator) -> bool) -> bool {
        self.versions.read().iter().any(|it| it.code.as_ref().is_ok_and(&test))
    }

    /// It has changed, or one that it calls has.
    pub(super) fn forget_code(&self) {
        self.versions.write().clear();
        self.account.note_change();
        if !self.account.is_resting() {
            *self.cause.write() = None;
        }
    }

    #[cold]
    pub(super) fn note_decline(&self, cause: Arc<Cause>) {
        self.declined.fetch_add(1, Relaxed);
        self.note_cause(cause);
    }

    #[cold]
    pub(super) fn note_cause(&self, cause: Arc<Cause>) {
        *self.cause.write() = Some(cause);
    }
}
