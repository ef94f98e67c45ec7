//! What a run found, by cause.

mod difference;
mod features;
mod group;
mod known;
mod symptom;
mod text;

use std::collections::HashMap;

pub use difference::{Difference, Operands};
pub use features::Features;
pub use group::Finding;
pub use known::{Known, KnownError};
pub use symptom::{Symptom, agree};

use self::group::Cause;
use crate::goals::{Goal, Profile};

/// With fewer goals, what they have in common may be chance.
const ENOUGH_FOR_A_CONDITION: usize = 6;

/// What a [`Diff`](crate::Diff) found. It displays as a line for each group, and by `{:#}` also
/// with a line for each function within a group.
#[derive(Clone, Debug)]
pub struct Report {
    profile: Profile,
    summary: Summary,
    groups: Vec<Group>,
    known: Vec<Group>,
}

/// How a run went, apart from its differences.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub command: String,
    pub is_fitted: bool,
    pub seed: u64,
    pub goals: usize,
    /// Goals that were not reached in time.
    pub too_late: usize,
    /// Goals that were not asked, since they are like some that crash or hang.
    pub avoided: usize,
    /// Crashes that did not come again when the goal was asked alone.
    pub unrepeated: usize,
}

/// Differences that seem to have one cause.
#[derive(Clone, Debug)]
pub struct Group {
    cause: Cause,
    /// Never empty.
    findings: Vec<Finding>,
    /// What is true of all its goals, and of few that the engine gets right.
    condition: Vec<String>,
}

/// The goals of one operation that the engine got right, by their function.
pub type Agreements = HashMap<String, Vec<Features>>;

impl Report {
    pub(crate) fn new(
        profile: Profile,
        summary: Summary,
        findings: Vec<Finding>,
        agreements: &Agreements,
        known: &Known,
    ) -> Self {
        let (known, new) = findings.into_iter().partition(|it| known.covers(&it.smallest));
        let [groups, known] = [new, known].map(|findings| {
            let groups = group::by_cause(findings).into_iter();
            groups.map(|(cause, findings)| Group::new(cause, findings, agreements)).collect()
        });
        Self { profile, summary, groups, known }
    }

    /// What the engine has, and the flags that it was compared under.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// How many goals were compared, each as a term and in a clause.
    pub fn goals(&self) -> usize {
        self.summary.goals
    }

    /// The groups that are not [known](crate::Diff::with_known), the worst first.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }
}

impl Group {
    fn new(cause: Cause, findings: Vec<Finding>, agreements: &Agreements) -> Self {
        let mut group = Self { cause, findings, condition: Vec::new() };
        let is_flat = |it: &Difference| Goal::is_one_operation(&it.goal);
        if group.differences().count() >= ENOUGH_FOR_A_CONDITION && group.differences().all(is_flat)
        {
            let right = group.functions().into_iter().filter_map(|it| agreements.get(it));
            let wrong = group.differences().map(|it| Features::of(&it.goal, it.expected.value()));
            group.condition = Features::condition(wrong, right.flatten().copied().collect());
        }
        group
    }

    /// The difference that shows the cause most simply.
    pub fn smallest(&self) -> &Difference {
        &self.findings[0].smallest
    }

    /// All that were met, each pinned to the operation that goes wrong.
    pub fn differences(&self) -> impl Iterator<Item = &Difference> {
        self.findings.iter().flat_map(|it| &it.members)
    }

    /// The names of the functions and comparisons that it touches.
    pub fn functions(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for name in self.findings.iter().map(|it| it.smallest.function()) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }
}
