//! The engine's handle on one predicate, and the way of an offer.

use alloc::sync::Arc;
use core::fmt;
use core::sync::atomic::Ordering::Relaxed;
use core::time::Duration;

use smallvec::SmallVec;

use super::account::{Nanoseconds, nanoseconds};
use super::call::Call;
use super::cause::Cause;
use super::copies::Copies;
use super::engine::Engine;
use super::escrow::copying_time;
use super::lock::Lock;
use super::prepare::Preparation;
use super::record::{Code, Modes, Record};
use super::status::Status;
use crate::compile::ValueMode;
use crate::host::View;
use crate::run::Generator;
use crate::unit::Unit;

/// One of the engine's predicates, to offer calls to. Keep it beside the predicate's own code.
///
/// It stays good however the predicate changes. Clones are the same procedure.
#[derive(Clone)]
pub struct Procedure {
    pub(super) record: Arc<Record>,
    pub(super) copies: Arc<Lock<Copies>>,
}

impl Procedure {
    /// Offers a call, under the unit's flags and limits. On `None` the engine runs its own clauses.
    /// Nothing has run or been bound either way. Arguments past the predicate's arity are ignored.
    #[inline]
    pub fn offer<E: Engine>(
        &self,
        unit: &Unit,
        engine: &mut E,
        arguments: &[E::Term],
    ) -> Option<Call> {
        if self.wants_offer() { self.consider(unit, engine, arguments) } else { None }
    }

    /// The test with which [`offer`](Self::offer) starts, and all that most declined calls cost. An
    /// engine that has work to do before an offer can ask this first, and run the call if it is false.
    #[inline]
    pub fn wants_offer(&self) -> bool {
        !self.record.account.sits_out() && self.record.reruns.load(Relaxed) == 0
    }

    #[inline(never)]
    fn consider<E: Engine>(
        &self,
        unit: &Unit,
        engine: &mut E,
        arguments: &[E::Term],
    ) -> Option<Call> {
        let record = &self.record;
        let (mut modes, mut outputs) = (Modes::new(), SmallVec::<[E::Term; 4]>::new());
        let (mut fits, mut copying) = (true, 0);
        for argument in arguments.get(..record.predicate.arity)? {
            if record.common.empty.takes_lists() && engine.as_list(argument).is_some() {
                modes.push(ValueMode::List);
                continue;
            }
            let mode = engine.with_view(argument, |view| {
                match view {
                    View::Unbound => return ValueMode::Out,
                    View::Evaluable(_) | View::Unknown { .. } | View::Other => fits = false,
                    View::Limbs(_, limbs) => copying += copying_time(size_of_val(limbs) as u64),
                    View::BigInt(integer) => copying += copying_time(integer.bits() / 8),
                    _ => {}
                }
                ValueMode::Number
            });
            outputs.extend((mode == ValueMode::Out).then(|| argument.clone()));
            modes.push(mode);
        }

        // The clauses come first, so that a predicate on other terms is refused once and for all.
        let cause = match self.code(unit, engine, &modes, record.account.budget()) {
            Ok(code) if fits && (outputs.is_empty() || engine.are_plain(&outputs)) => {
                return Some(Call::new(record.clone(), code, copying));
            }
            Ok(_) => Cause::Arguments.into(),
            Err(cause) => cause,
        };
        record.account.add(-record.account.prices.entry);
        record.note_decline(cause);
        None
    }

    #[inline]
    fn code(
        &self,
        unit: &Unit,
        engine: &mut impl Engine,
        modes: &[ValueMode],
        budget: Nanoseconds,
    ) -> Code {
        let Self { record, copies } = self;
        record.code(modes, unit.rules()).unwrap_or_else(|| {
            Preparation { copies, record, unit, modes, budget, spent: 0 }.run(engine)
        })
    }

    /// Compiles it for these [`Mode`](crate::Mode)s or [`ValueMode`]s now, whatever that costs: to warn of a refusal while a file loads,
    /// or to list the code.
    ///
    /// # Errors
    /// Why a call in these modes would be declined before it ran.
    pub fn compile(
        &self,
        unit: &Unit,
        engine: &mut impl Engine,
        modes: &[impl Copy + Into<ValueMode>],
    ) -> Result<Generator, Cause> {
        if modes.len() != self.record.predicate.arity {
            return Err(Cause::Arguments);
        }
        let modes: Modes = modes.iter().map(|&it| it.into()).collect();
        self.code(unit, engine, &modes, Nanoseconds::MAX).map_err(|cause| {
            self.record.note_cause(cause.clone());
            Arc::unwrap_or_clone(cause)
        })
    }

    /// Says that the engine's own clauses have run for this long, which brings the next trial nearer.
    ///
    /// Otherwise that time is judged from the number of offers. So only an engine that does not offer
    /// its recursive calls has need of this.
    pub fn note_engine_time(&self, time: Duration) {
        self.record.account.note_engine_time(nanoseconds(time));
    }

    /// Counts a loss that only the engine knows of, such as time spent looking for changes.
    pub fn note_loss(&self, time: Duration) {
        if self.record.account.add(-nanoseconds(time)) {
            self.record.note_cause(Cause::Slow.into());
        }
    }

    /// Where it runs, and why.
    pub fn status(&self) -> Status {
        Status::of(&self.record, &self.copies.read())
    }
}

impl fmt::Debug for Procedure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Procedure({})", self.record.predicate)
    }
}
