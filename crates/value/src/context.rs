//! What one operation works under.

use core::cell::Cell;
use core::ops::Deref;

use crate::float::Precision;
use crate::limbs::{InterruptCheck, Interrupted};
use crate::{Fault, FloatRounding, Number, Rules};

/// The rules, and a way to stop long work.
///
/// Once that has stopped, every long step gives a small, meaningless number at once. So the rules of
/// arithmetic need not mention interrupts, and [`conclude`](Self::conclude) throws the result away.
#[derive(Debug)]
pub struct Context<'a> {
    rules: &'a Rules,
    check: InterruptCheck<'a>,
    has_stopped: Cell<bool>,
}

impl<'a> Context<'a> {
    /// One that polls `check` during long work.
    #[inline]
    pub fn new(rules: &'a Rules, check: InterruptCheck<'a>) -> Self {
        Self { rules, check, has_stopped: Cell::new(false) }
    }

    /// One that nothing interrupts.
    #[inline]
    pub fn of(rules: &'a Rules) -> Self {
        Self::new(rules, InterruptCheck::NONE)
    }

    /// For work that no flag bears on, and that nothing interrupts.
    pub(crate) fn plain() -> Self {
        Self::of(&Rules::DEFAULT)
    }

    /// The answer of an operation, unless it was interrupted. An infinity or a NaN that is only
    /// passed along has its own error where an integer is wanted.
    #[inline]
    pub fn conclude<T>(&self, answer: Result<T, Fault>) -> Result<T, Fault> {
        match answer {
            _ if self.has_stopped.get() => Err(Fault::Interrupted),
            Err(Fault::NotAnInteger(x))
                if let Some(x) = x.as_f64()
                    && let Err(fault) = Number::float(Precision::Double, x, &self.flags) =>
            {
                Err(fault)
            }
            answer => answer,
        }
    }

    /// Whether some step has been interrupted.
    #[inline]
    pub fn has_stopped(&self) -> bool {
        self.has_stopped.get()
    }

    /// Does work whose result will be negated, and so must be rounded the opposite way.
    pub(crate) fn mirrored<T>(&self, work: impl FnOnce(&Context<'_>) -> T) -> T {
        let mut rules = *self.rules;
        rules.flags.float_rounding = match rules.flags.float_rounding {
            FloatRounding::ToPositive => FloatRounding::ToNegative,
            FloatRounding::ToNegative => FloatRounding::ToPositive,
            symmetric => symmetric,
        };
        let mirrored =
            Context { rules: &rules, check: self.check, has_stopped: self.has_stopped.clone() };
        let result = work(&mirrored);
        self.has_stopped.set(mirrored.has_stopped.get());
        result
    }

    /// Polls the interrupt check now.
    pub(crate) fn poll(&self) -> Result<(), Fault> {
        self.attempt(InterruptCheck::poll).ok_or(Fault::Interrupted)
    }

    /// Does a step that may be long, unless an earlier one has been interrupted.
    #[inline]
    pub(crate) fn attempt<T>(
        &self,
        step: impl FnOnce(InterruptCheck<'a>) -> Result<T, Interrupted>,
    ) -> Option<T> {
        let result = if self.has_stopped.get() { None } else { step(self.check).ok() };
        self.has_stopped.set(result.is_none());
        result
    }
}

impl Deref for Context<'_> {
    type Target = Rules;

    #[inline]
    fn deref(&self) -> &Rules {
        self.rules
    }
}
