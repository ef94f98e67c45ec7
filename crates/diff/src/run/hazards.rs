//! Keeps a fault that crashes or hangs on many goals from taking all of a run's time.

use std::collections::HashMap;

use crate::engine::questions::{Question, Route};
use crate::goals::{Answer, Goal, Reference};
use crate::report::Features;

/// How much a function may cost before goals like its fatal ones are left out. A crash costs 1.
const ALLOWANCE: usize = 4;

/// The same for all the nested goals together, where no one operation is to blame.
const ALLOWANCE_IF_NESTED: usize = 24;

#[derive(Default)]
pub struct Hazards {
    by_function: HashMap<String, Hazard>,
    cost_of_nested: usize,
}

struct Hazard {
    cost: usize,
    /// What all its fatal goals share. Each new one widens what is left out.
    common: Features,
    is_only_compiled: bool,
}

impl Hazards {
    pub fn learn(&mut self, Question { goal, route }: &Question, answer: &Answer) {
        let cost = if *answer == Answer::Hang { ALLOWANCE } else { 1 };
        if !goal.is_one_operation() && !goal.operands().is_empty() {
            self.cost_of_nested += cost;
            return;
        }
        let common = Features::of(goal, None);
        let first = Hazard { cost: 0, common, is_only_compiled: true };
        let hazard = self.by_function.entry(goal.name().to_owned()).or_insert(first);
        hazard.cost += cost;
        hazard.common = hazard.common & common;
        hazard.is_only_compiled &= *route != Route::Term;
    }

    pub fn has_met(&self, function: &str) -> bool {
        self.by_function.contains_key(function)
    }

    pub fn threaten(&self, Question { goal, route }: &Question, reference: &mut Reference) -> bool {
        let is_nested = goal.operands().iter().any(|it| !it.operands().is_empty());
        let mut is_like_a_fatal_one = |part: &Goal| {
            self.by_function.get(part.name()).is_some_and(|it| {
                it.cost >= ALLOWANCE
                    && !(it.is_only_compiled && *route == Route::Term)
                    && Features::of(&reference.flattened(part), None).includes(it.common)
            })
        };
        is_nested && self.cost_of_nested >= ALLOWANCE_IF_NESTED
            || goal
                .parts()
                .any(|it| (goal == it || it.number().is_none()) && is_like_a_fatal_one(it))
    }
}
