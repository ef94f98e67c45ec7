//! Sorts shrunk differences by cause.
//!
//! A fault on ordinary operands is taken to lie in one function's rule. One that needs unusual
//! operands is taken to lie in code that a family of functions shares, and one that several families
//! show alike, in code that all share.

use std::collections::{BTreeMap, BTreeSet};

use super::difference::{Difference, Operands};
use super::symptom::Symptom;
use crate::engine::questions::Route;
use crate::goals::shrink::size;
use crate::goals::{Answer, Family};

/// How many families must show the same fault for it to count as one.
const WIDESPREAD: usize = 3;

/// Differences that shrink to the same goal.
#[derive(Clone, Debug)]
pub struct Finding {
    pub smallest: Difference,
    /// Each pinned to one operation, but not shrunk.
    pub members: Vec<Difference>,
}

/// What the findings of a group share. `None` stands for any.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cause {
    pub symptom: Option<Symptom>,
    pub family: Option<Family>,
    pub operands: Option<Operands>,
    pub is_only_compiled: bool,
}

impl Cause {
    pub fn of(difference: &Difference) -> Self {
        let (symptom, operands) = (&difference.symptom, difference.operands);
        let family = Some(Family::of(difference.function()));
        let is_only_compiled = difference.route != Route::Term;
        let any =
            Self { symptom: Some(symptom.clone()), family: None, operands: None, is_only_compiled };
        match (symptom, operands) {
            (Symptom::Crash | Symptom::Hang, _) if !operands.are_ordinary() => {
                Self { family, ..any }
            }
            (Symptom::Skipped | Symptom::LastBit, _) => any,
            (Symptom::LateCrash, _) => Self { is_only_compiled: false, ..any },
            // No standard says what these should give, and each function has its own way.
            (_, Operands::Specials | Operands::Computed) => {
                Self { symptom: None, operands: Some(operands), ..any }
            }
            _ if symptom.is_a_cause() => any,
            (
                Symptom::MissedError(_)
                | Symptom::WrongKind(_)
                | Symptom::Misrounded
                | Symptom::LowBitsLost,
                _,
            ) => Self { family, ..any },
            _ if operands.are_ordinary() => {
                let family = Some(Family::twins_of(difference.function()));
                Self { family, operands: Some(operands), ..any }
            }
            _ => Self { family, operands: Some(operands), ..any },
        }
    }

    /// Where a function misses an error, it raises another whenever a later check fails.
    fn as_a_missed_error(difference: &Difference) -> Option<Self> {
        let Symptom::OtherError(_, ours) = &difference.symptom else { return None };
        Some(Self::of(&Difference {
            symptom: Symptom::MissedError(ours.clone()),
            ..difference.clone()
        }))
    }

    /// To work in floats costs one result its last bits, and makes another plainly wrong.
    fn as_a_wrong_value(difference: &Difference) -> Option<Self> {
        let is_slight = matches!(difference.symptom, Symptom::LowBitsLost | Symptom::Misrounded);
        is_slight
            .then(|| Self::of(&Difference { symptom: Symptom::WrongValue, ..difference.clone() }))
    }

    /// The same in any function, unless each is likely to have its own reason.
    fn anywhere(&self) -> Option<Self> {
        let is_vague =
            matches!(self.symptom, Some(Symptom::WrongValue | Symptom::Crash | Symptom::Hang));
        let is_telling = !is_vague || self.operands >= Some(Operands::PastTheFloats);
        is_telling.then(|| Self { family: None, ..self.clone() })
    }
}

/// Each cause with its findings, of which the first is the one to show. The worst cause is first.
pub fn by_cause(findings: Vec<Finding>) -> Vec<(Cause, Vec<Finding>)> {
    let mut families = BTreeMap::<_, BTreeSet<_>>::new();
    for Finding { smallest, .. } in &findings {
        let cause = Cause::of(smallest).anywhere();
        families.entry(cause).or_default().insert(Family::of(smallest.function()));
    }
    // An overflow that goes unreported is a fault of its own.
    let in_range =
        findings.iter().map(|it| &it.smallest).filter(|it| it.expected != Answer::int_overflow());
    let causes: BTreeSet<_> =
        in_range.map(|it| (Cause::of(it), it.function().to_owned())).collect();
    let late = findings.iter().map(|it| &it.smallest).filter(|it| it.symptom == Symptom::LateCrash);
    let late: Vec<_> = late.map(|it| (it.goal.clone(), Cause::of(it))).collect();
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for finding in findings {
        // A goal that crashes after others may show the same fault more mildly when it is alone.
        let crash = late.iter().find(|it| it.0 == finding.smallest.goal).map(|it| it.1.clone());
        let own = &finding.smallest;
        let graver = Cause::as_a_missed_error(own).or_else(|| Cause::as_a_wrong_value(own));
        let graver = graver.filter(|it| causes.contains(&(it.clone(), own.function().to_owned())));
        let cause = crash.or(graver).unwrap_or_else(|| Cause::of(&finding.smallest));
        let wider = cause.anywhere().filter(|_| families[&cause.anywhere()].len() >= WIDESPREAD);
        groups.entry(wider.unwrap_or(cause)).or_default().push(finding);
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    for (_, findings) in &mut groups {
        findings.sort_by_cached_key(|Finding { smallest: it, members }| {
            (it.symptom.clone(), size(&it.goal), usize::MAX - members.len(), it.goal.to_string())
        });
    }
    groups.sort_by_cached_key(|(cause, findings)| {
        let count: usize = findings.iter().map(|it| it.members.len()).sum();
        let is_beyond_the_standard = cause.operands == Some(Operands::Specials);
        let symptom = findings[0].smallest.symptom.clone();
        (symptom == Symptom::LastBit, is_beyond_the_standard, symptom, usize::MAX - count)
    });
    groups
}
