//! What a hand-over asks of the engine.

use core::fmt;

use wamalu_opcode::Register;
use wamalu_value::{Limits, Number};

use super::account::{COPYING_TIME, Nanoseconds};
use crate::compile::{Database, Functor};
use crate::host::Host;
use crate::unit::Unit;

/// A [`Host`] that has clauses. No lock is held while it is asked anything.
///
/// If [`Host::is_interrupted`] says so, the call is declined. The engine then heeds its signal.
pub trait Engine: Host {
    /// Says what a predicate is, and shows its clauses if the unit may run them. It is asked about
    /// a predicate that is called, and about each that this reaches, and not again until that one has
    /// [changed](super::HandOver::changed). If the clauses were too many to pay for, it is asked again later.
    ///
    /// A name is any text that stands for one predicate. With modules, qualify it: here, in
    /// [`HandOver::procedure`](super::HandOver::procedure), and in the heads and goals of the clauses.
    fn define(&mut self, name: &str, arity: usize, clauses: &mut Clauses<'_>) -> Definition;

    /// Whether these unbound arguments of a call are distinct variables, and binding them wakes no
    /// goal. If so, [`Host::unify`] and [`Host::unify_list`] must succeed on them.
    fn are_plain(&self, outputs: &[Self::Term]) -> bool;

    /// Whether the engine has a term for this number. An answer with any other is declined. An engine
    /// whose integers are bounded must say so here, since a `unify` that refuses is taken for a failure.
    /// Values on the way to an answer are not shown.
    fn can_hold(&self, number: &Number) -> bool {
        let _ = number;
        true
    }
}

/// What a predicate is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Definition {
    /// The clauses that were shown. If there were none, it is kept.
    Clauses,
    /// It has no clauses, and a call of it fails, as after `dynamic/1`.
    Failing,
    /// The one of this name in the unit's [library](Database::with_library), such as `between/3`,
    /// `once/1` or `==/2`, or where it takes lists `append/3`. If there is none, its callers are refused.
    Library,
    /// The engine's alone, and so is each predicate that calls it: it is tabled or undefined, say.
    Kept,
    /// A call that reaches it is declined. Where the engine's arithmetic differs from the unit's, show
    /// a clause that tests for the case and calls such a predicate.
    Declining,
    /// The engine could not finish its answer. It runs this call, and is asked again for the next.
    Interrupted,
}

/// Takes the clauses of one predicate, in order.
pub struct Clauses<'a> {
    unit: &'a Unit,
    predicate: &'a Functor,
    budget: Nanoseconds,
    count: usize,
    pub(super) database: Database,
    nodes: usize,
    pub(super) stop: Option<Stop>,
}

/// Why no more clauses are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    NotArithmetic,
    /// The term was no clause of this predicate.
    Stray,
    OverBudget,
    Interrupted,
}

impl<'a> Clauses<'a> {
    pub(super) fn new(
        unit: &'a Unit,
        predicate: &'a Functor,
        budget: Nanoseconds,
        database: Database,
    ) -> Self {
        Self { unit, predicate, budget, count: 0, database, nodes: 0, stop: None }
    }

    /// Copies the next clause, as [`Unit::add_clause`] does, and says whether further ones are wanted.
    /// The host need not be the engine. A clause of another predicate gets this one kept.
    pub fn add<H: Host>(
        &mut self,
        host: &mut H,
        clause: &H::Term,
        variable_of: impl FnMut(&H, &H::Term) -> Register,
    ) -> bool {
        if self.stop.is_none() {
            self.stop = self.try_add(host, clause, variable_of).err();
        }
        self.stop.is_none()
    }

    fn try_add<H: Host>(
        &mut self,
        host: &mut H,
        clause: &H::Term,
        variable_of: impl FnMut(&H, &H::Term) -> Register,
    ) -> Result<(), Stop> {
        if self.time() > self.budget {
            return Err(Stop::OverBudget);
        }
        // The copy will serve units with other limits, so it is left to the compiler to apply them.
        let mut rules = *self.unit.rules();
        let nodes = rules.limits.max_nodes().max(Limits::DEFAULT.max_nodes());
        rules.limits = rules.limits.with_max_nodes(nodes).with_max_bits(Limits::CEILING);
        let setting = (&rules, &self.unit.workspace.declared);
        let added = self.database.add(setting, host, clause, variable_of);
        added.map_err(|_| Stop::Interrupted)?;
        let clauses = self.database.stored(self.predicate).ok_or(Stop::Stray)?;
        let clauses = clauses.map_err(|_| Stop::NotArithmetic)?;
        if clauses.len() == self.count {
            return Err(Stop::Stray);
        }
        self.nodes += clauses.shapes()[clauses.shape_of(self.count)].clause.nodes();
        self.count += 1;
        Ok(())
    }

    /// The unit that will read them, for a host that must look its functors up.
    pub fn unit(&self) -> &'a Unit {
        self.unit
    }

    pub(super) fn time(&self) -> Nanoseconds {
        self.nodes as Nanoseconds * COPYING_TIME
    }
}

impl fmt::Debug for Clauses<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Clauses").field("count", &self.count).finish_non_exhaustive()
    }
}
