//! The codes that C knows evaluables by.

use std::collections::HashMap;

use wamalu::{Evaluable, Unit};

use crate::codes::FIRST_DECLARED;
use crate::failure::Rejection;

/// The evaluable of each code from 1 up. The header holds this order to its promise.
const BUILT_IN: &[Evaluable] = Evaluable::BUILT_IN;

/// The built-in evaluables, and those that one unit has declared.
#[derive(Default)]
pub(crate) struct Evaluables {
    declared: Vec<(Evaluable, Box<str>)>,
    declared_codes: HashMap<Evaluable, i32>,
}

impl Evaluables {
    const UNKNOWN: Rejection = Rejection::Invalid("no evaluable has this code");

    #[inline]
    pub(crate) fn get(&self, code: i32) -> Result<Evaluable, Rejection> {
        match BUILT_IN.get((code as usize).wrapping_sub(1)) {
            Some(&evaluable) => Ok(evaluable),
            None => self.declaration(code).map(|declared| declared.0),
        }
    }

    pub(crate) fn name(&self, code: i32) -> Result<&str, Rejection> {
        match self.get(code)?.name() {
            Some(name) => Ok(name),
            None => self.declaration(code).map(|declared| &*declared.1),
        }
    }

    fn declaration(&self, code: i32) -> Result<&(Evaluable, Box<str>), Rejection> {
        self.declared.get(code.wrapping_sub(FIRST_DECLARED) as usize).ok_or(Self::UNKNOWN)
    }

    pub(crate) fn code_of(&self, evaluable: Evaluable) -> Option<i32> {
        self.declared_codes.get(&evaluable).copied().or_else(|| {
            BUILT_IN.iter().position(|&it| it == evaluable).map(|index| index as i32 + 1)
        })
    }

    /// The code at this place in the list of those that the unit can name.
    pub(crate) fn code_at(&self, unit: &Unit, index: usize) -> Option<i32> {
        let has =
            |it: Evaluable| it.name().and_then(|name| unit.evaluable(name, it.arity())) == Some(it);
        let built_in = || (1..).zip(BUILT_IN).filter(|row| has(*row.1)).map(|row| row.0);
        match index.checked_sub(built_in().count()) {
            None => built_in().nth(index),
            Some(index) => (index < self.declared.len()).then(|| FIRST_DECLARED + index as i32),
        }
    }

    /// The code of what the unit has just declared, for the first time or again.
    pub(crate) fn record(&mut self, evaluable: Evaluable, name: &str) -> i32 {
        *self.declared_codes.entry(evaluable).or_insert_with(|| {
            self.declared.push((evaluable, name.into()));
            FIRST_DECLARED + self.declared.len() as i32 - 1
        })
    }
}
