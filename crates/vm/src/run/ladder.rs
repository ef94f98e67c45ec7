//! The ladder: typed code on 64-bit words, then on 128-bit words, then the general loop. A run
//! climbs only as far as its top frame needs, and starts at the bottom again at each call, return
//! and loop.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::hint::cold_path;

use super::machine::{Caller, Machine, Next};
use crate::execute::{Executable, WINDOW};
use crate::host::{Error, Host};

/// What a unit keeps of its stack of words between runs.
const KEPT_WORDS: usize = 1 << 16;

/// The operations that the general loop is taken to do between two calls or loops. It counts none.
const WORK_OF_A_GENERAL_STEP: u64 = 4;

/// A rung of the ladder. Each gives the general loop's answer, or falls back having changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Path {
    /// Typed code on 64-bit words.
    Narrow,
    /// Typed code on 128-bit words.
    Wide,
    /// The general loop, which never falls back.
    General,
}

impl Path {
    /// All of them, in the order in which they are tried.
    pub const ALL: [Self; 3] = [Self::Narrow, Self::Wide, Self::General];
}

/// A unit's stacks for typed code.
pub(super) struct Words {
    pub(super) narrow: Vec<i64>,
    /// For goals that make no calls. It lies in the unit, so their entry needs no load or test.
    pub(super) window: [i64; WINDOW],
    /// Code on these makes no calls.
    pub(super) wide: Box<[i128; WINDOW]>,
}

impl Default for Words {
    /// With room for a run that makes few calls.
    fn default() -> Self {
        Self {
            narrow: vec![0; WINDOW + Executable::<i64>::MARGIN],
            window: [0; WINDOW],
            wide: Box::new([0; WINDOW]),
        }
    }
}

impl Words {
    /// Frees what a deep recursion took.
    #[inline]
    pub(super) fn release(&mut self) {
        if self.narrow.capacity() > KEPT_WORDS {
            cold_path();
            *self = Self::default();
        }
    }
}

impl<H: Host> Machine<'_, '_, '_, H> {
    /// Runs to the end, and says whether that is a success, which leaves an expression's value on the
    /// stack.
    pub(super) fn run(
        &mut self,
        mut next: Next,
        words: &mut Words,
    ) -> Result<bool, Error<H::Term>> {
        loop {
            // Every loop passes through here. The main part has none, and is not held to the limit.
            if !self.callers.is_empty() && matches!(next, Next::Narrow(_) | Next::Return(_)) {
                if self.may_gain_room(self.words_in_use) {
                    self.collect(&mut words.narrow)?;
                }
                self.check(self.words_in_use)?;
            }
            next = match next {
                Next::Narrow(at) => self.enter_narrow(at, &mut words.narrow)?,
                Next::Wide(at) => self.enter_wide(at, &mut words.wide)?,
                Next::General(at) => {
                    *self.work = self.work.wrapping_add(WORK_OF_A_GENERAL_STEP);
                    self.interpret(at)?
                }
                Next::Collect(at) => self.collect(&mut words.narrow).map(|()| Next::General(at))?,
                Next::Return(results) => match self.callers.pop() {
                    Some(Caller::General { base, after, otherwise }) => {
                        self.stack.collapse(results.unwrap_or(0) as usize);
                        self.stack.base = base;
                        Next::Narrow(if results.is_some() { after } else { otherwise })
                    }
                    Some(Caller::Typed { variant, place }) => {
                        self.return_to(variant, place, results, &mut words.narrow)?
                    }
                    None => return Ok(results.is_some()),
                },
            };
        }
    }
}
