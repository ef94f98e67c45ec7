//! Where a predicate runs, and why.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::sync::atomic::Ordering::Relaxed;

use wamalu_value::text;

use super::cause::Cause;
use super::copies::Copies;
use super::record::Record;
use crate::execute::native::Backend;
use crate::run::Generator;

/// What has become of a predicate's calls. It displays as a few lines of a report.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// The predicate's name.
    pub name: String,
    /// Its arity.
    pub arity: usize,
    /// What runs it in the unit. `None` if it has no code there, or has been given back for now.
    pub backend: Option<Backend>,
    /// The calls that the unit has taken. Those that it makes itself are not counted.
    pub calls: u64,
    /// The calls that it has looked at or begun, and then declined.
    pub declined: u64,
    /// Why it was last declined or given back.
    pub cause: Option<Cause>,
    /// The name and arity of each other predicate that runs in the unit, and this one within it.
    pub callers: Vec<(String, usize)>,
}

fn backend_of(record: &Record) -> Option<Backend> {
    let is_native = record.has_code(Generator::has_native_code);
    (!record.account.is_resting() && record.has_code(|_| true)).then_some(if is_native {
        Backend::Native
    } else {
        Backend::Interpreter
    })
}

impl Status {
    pub(super) fn of(record: &Record, copies: &Copies) -> Self {
        let predicate = &record.predicate;
        let callers = copies
            .reaching(predicate)
            .filter(|it| it.predicate != *predicate && backend_of(it).is_some())
            .map(|it| (it.predicate.name.to_string(), it.predicate.arity));
        Self {
            name: predicate.name.to_string(),
            arity: predicate.arity,
            backend: backend_of(record),
            calls: record.calls.load(Relaxed) as u64,
            declined: record.declined.load(Relaxed) as u64,
            cause: record.cause.read().as_deref().cloned(),
            callers: callers.collect(),
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, arity, calls, declined, .. } = self;
        let place = match self.backend {
            None => "the engine",
            Some(Backend::Native) => "the unit, as native code",
            Some(_) => "the unit",
        };
        write!(
            f,
            "{}/{arity} runs in {place}: {calls} taken, {declined} declined",
            text::quote(name)
        )?;
        for (name, arity) in &self.callers {
            write!(f, "\n    It runs in the unit when called from {}/{arity}.", text::quote(name))?;
        }
        self.cause
            .iter()
            .try_for_each(|it| write!(f, "\n    Why: {it}.\n    Try: {}.", it.advice()))
    }
}
