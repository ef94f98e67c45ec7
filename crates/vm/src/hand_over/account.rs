//! Whether a predicate pays.
//!
//! Its *balance* is the time that the unit may yet lose on it. When that is used up the predicate
//! *rests*: the engine runs a number of its calls, and so earns it a new stake.
//!
//! Threads may lose an update between them, which costs less than an atomic addition, and can only
//! change where a call runs.

use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicIsize, AtomicU32, AtomicUsize};
use core::time::Duration;

use super::settings::Settings;

pub(super) type Nanoseconds = i64;

/// For each node of a clause. Compiling includes making the typed code.
pub(super) const COPYING_TIME: Nanoseconds = 100;
pub(super) const COMPILING_TIME: Nanoseconds = 1000;

/// A call that the engine runs is taken to be this many operations.
const OPERATIONS_IN_A_CALL: i64 = 5;

/// Savings stop at this many allowances, so that a predicate that stops paying is soon found out.
const MOST_SAVINGS: i64 = 16;

/// After a loss, the engine runs a predicate for this many times the next stake. That doubles with
/// each further loss, up to a limit.
const REST_FOR_A_STAKE: i64 = 32;
const MOST_DOUBLINGS: u32 = 6;

const UNTIL_IT_CHANGES: usize = usize::MAX;

/// It is capped, so that sums and small multiples of these cannot overflow.
pub(super) fn nanoseconds(time: Duration) -> Nanoseconds {
    time.as_nanos().min(1 << 40) as Nanoseconds
}

/// The settings, as the accounts use them.
#[derive(Clone, Copy)]
pub(super) struct Prices {
    pub(super) operation: Nanoseconds,
    pub(super) entry: Nanoseconds,
    allowance: Nanoseconds,
    is_eager: bool,
}

impl Prices {
    pub(super) fn new(settings: &Settings) -> Self {
        Self {
            operation: nanoseconds(settings.operation_time).max(1),
            entry: nanoseconds(settings.entry_time),
            allowance: nanoseconds(settings.allowance),
            is_eager: settings.is_eager,
        }
    }

    fn call(&self) -> Nanoseconds {
        self.operation * OPERATIONS_IN_A_CALL
    }

    fn least_stake(&self) -> Nanoseconds {
        (self.allowance / 8).max(self.entry).max(COMPILING_TIME)
    }
}

pub(super) struct Account {
    /// How many more offers are declined at once.
    rest: AtomicUsize,
    balance: AtomicIsize,
    /// How often it has been given back since it last paid.
    losses: AtomicU32,
    pub(super) prices: Prices,
}

impl Account {
    pub(super) fn new(prices: Prices) -> Self {
        let (rest, balance, losses) = Default::default();
        let account = Self { rest, balance, losses, prices };
        account.set_balance(prices.allowance);
        account
    }

    /// Whether the engine is to run this call, which then counts toward the end of the rest.
    #[inline]
    pub(super) fn sits_out(&self) -> bool {
        let rest = self.rest.load(Relaxed);
        if rest != 0 && rest != UNTIL_IT_CHANGES {
            self.rest.store(rest - 1, Relaxed);
        }
        rest != 0
    }

    #[inline]
    pub(super) fn is_resting(&self) -> bool {
        self.rest.load(Relaxed) != 0
    }

    /// What may be spent on copying and compiling. Some is left for the first calls.
    pub(super) fn budget(&self) -> Nanoseconds {
        let spare = self.balance() - self.prices.least_stake() / 2;
        if self.prices.is_eager { Nanoseconds::MAX } else { spare.max(0) }
    }

    /// Adds a gain or a loss, and says whether that has given the predicate back.
    #[inline]
    pub(super) fn add(&self, gain: Nanoseconds) -> bool {
        let (before, Prices { allowance, .. }) = (self.balance(), self.prices);
        let after = before.saturating_add(gain).min(before.max(allowance * MOST_SAVINGS));
        if self.prices.is_eager || after == before || self.is_resting() {
            return false;
        }
        self.set_balance(after);
        if after < 0 {
            self.give_back();
        } else if gain > 0 && after > allowance {
            self.losses.store(0, Relaxed);
        }
        after < 0
    }

    /// Pays for a run that the engine must repeat. That takes the engine far longer, so one such run
    /// never ends the hand-over of a predicate that pays, but a few in a row do.
    pub(super) fn add_waste(&self, time: Nanoseconds) {
        self.add(-time.min(self.balance() / 2 + self.prices.least_stake()));
    }

    #[cold]
    fn give_back(&self) {
        let (losses, stake) = (self.losses.load(Relaxed), self.prices.least_stake());
        self.losses.store((losses + 1).min(MOST_DOUBLINGS), Relaxed);
        self.rest_for((stake * REST_FOR_A_STAKE) << losses, stake);
    }

    /// Waits until the engine has spent twice what copying or compiling was found to need. So the
    /// attempts that fall short add up to no more than the last one.
    pub(super) fn save_up(&self, needed: Nanoseconds) {
        let stake = needed.saturating_mul(2).saturating_add(self.prices.least_stake());
        self.rest_for(stake, stake);
    }

    fn rest_for(&self, time: Nanoseconds, stake: Nanoseconds) {
        let calls = (time / self.prices.call()).clamp(1, i32::MAX.into());
        self.rest.store(calls as usize, Relaxed);
        self.set_balance(stake);
    }

    pub(super) fn rest_until_it_changes(&self) {
        self.rest.store(UNTIL_IT_CHANGES, Relaxed);
    }

    /// New clauses deserve a new trial. It is not free, since they may change between any two calls.
    pub(super) fn note_change(&self) {
        let stake = self.prices.least_stake();
        match self.rest.load(Relaxed) {
            0 | UNTIL_IT_CHANGES => self.rest.store(0, Relaxed),
            rest if rest as i64 > stake / self.prices.call() => self.rest_for(stake, stake),
            _ => {}
        }
    }

    /// Counts the engine's own time toward the rest, and a part of what is left over as a gain.
    pub(super) fn note_engine_time(&self, time: Nanoseconds) {
        let rest = self.rest.load(Relaxed);
        if rest != UNTIL_IT_CHANGES {
            let surplus = time / self.prices.call() - rest as i64;
            self.rest.store((-surplus).max(0) as usize, Relaxed);
            self.set_balance(
                self.balance().saturating_add(surplus.max(0) * self.prices.call() / 8),
            );
        }
    }

    #[inline]
    fn balance(&self) -> Nanoseconds {
        self.balance.load(Relaxed) as Nanoseconds
    }

    #[inline]
    fn set_balance(&self, balance: Nanoseconds) {
        self.balance.store(balance.clamp(0, isize::MAX as Nanoseconds) as isize, Relaxed);
    }
}
