//! Pins each difference to one operation, and shrinks it. All take each step together, since
//! starting an engine costs more than many goals.

use std::collections::BTreeMap;

use wamalu::Sign;

use super::interview::Interview;
use crate::engine::EngineError;
use crate::engine::questions::{Question, Route};
use crate::goals::shrink::{parts_to_blame, simpler, size};
use crate::goals::{Answer, Family, Goal, Reference};
use crate::report::{Difference, Finding, Operands, Symptom};

/// How many simpler goals each finding tries in one round. Most take one of the first.
const TRIES: usize = 24;

/// Shrinking ends here at the latest.
const MOST_ROUNDS: usize = 40;

/// Each step of shrinking one of these starts the engine again, and a hang takes the whole timeout.
const STEPS_OF_A_CRASH: usize = 8;
const STEPS_OF_A_HANG: usize = 3;

pub struct Reducer<'a, 'b, 'c> {
    pub interview: &'a mut Interview<'b>,
    pub reference: &'a mut Reference<'c>,
}

/// Differences that are this much alike are shrunk as one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    names: Vec<String>,
    symptom: Symptom,
    is_compiled: bool,
    operands: Vec<(Operands, bool)>,
}

impl Likeness {
    fn of(Difference { goal, route, symptom, .. }: &Difference) -> Self {
        let operand =
            |it: &Goal| (Operands::of(it), it.number().is_some_and(|it| it.sign() == Sign::Minus));
        let leaves =
            goal.parts().filter(|it| it.operands().is_empty() && *symptom != Symptom::Hang);
        Self {
            names: goal.parts().map(|it| it.name().to_owned()).collect(),
            symptom: symptom.clone(),
            is_compiled: *route != Route::Term,
            operands: leaves.map(operand).collect(),
        }
    }
}

/// A finding on its way down.
struct Descent {
    finding: Finding,
    /// The simpler goals that it has not tried yet. `None` until they are listed.
    untried: Option<Vec<Goal>>,
}

impl Descent {
    fn is_finished(&self) -> bool {
        self.untried.as_ref().is_some_and(Vec::is_empty)
    }
}

impl Reducer<'_, '_, '_> {
    /// The engine's answers to each list of questions, from one interview.
    fn ask_each(
        &mut self,
        lists: &[Vec<Question>],
    ) -> Result<Vec<Vec<Option<Answer>>>, EngineError> {
        let mut answers = self.interview.ask(&lists.concat())?.into_iter();
        Ok(lists.iter().map(|it| answers.by_ref().take(it.len()).collect()).collect())
    }

    /// Replaces each difference by that of its smallest part that differs too.
    pub fn pin(&mut self, differences: Vec<Difference>) -> Result<Vec<Difference>, EngineError> {
        let pinned = self.pin_each(differences.into_iter().map(|it| (it, ())).collect())?;
        Ok(pinned.into_iter().map(|it| it.0).collect())
    }

    /// Each keeps the `T` that came with it.
    fn pin_each<T>(
        &mut self,
        mut open: Vec<(Difference, T)>,
    ) -> Result<Vec<(Difference, T)>, EngineError> {
        let mut pinned = Vec::new();
        while !open.is_empty() {
            let parts = |(it, _): &(Difference, T)| {
                if it.symptom == Symptom::LateCrash {
                    return Vec::new();
                }
                parts_to_blame(&it.goal, self.reference)
                    .into_iter()
                    .map(|goal| it.question(goal))
                    .collect()
            };
            let lists: Vec<Vec<_>> = open.iter().map(parts).collect();
            let replies = lists.iter().zip(self.ask_each(&lists)?);
            for ((whole, members), (parts, answers)) in
                std::mem::take(&mut open).into_iter().zip(replies)
            {
                let mut asked = parts.iter().zip(&answers);
                match asked
                    .find_map(|(part, it)| Difference::of(part, it.as_ref()?, self.reference))
                {
                    Some(part) => open.push((part, members)),
                    // The part that was left out is like one that has been found already.
                    None if answers.contains(&None) && whole.operands == Operands::Computed => {}
                    None => pinned.push((whole, members)),
                }
            }
        }
        Ok(pinned)
    }

    /// `show` is told how many are still shrinking.
    pub fn shrink(
        &mut self,
        differences: Vec<Difference>,
        mut show: impl FnMut(usize),
    ) -> Result<Vec<Finding>, EngineError> {
        let start = |it: Difference| Descent {
            finding: Finding { smallest: it.clone(), members: vec![it] },
            untried: None,
        };
        let (mut fatal, mut descents): (Vec<_>, Vec<_>) =
            merged(differences.into_iter().map(start))
                .into_iter()
                .partition(|it| it.finding.smallest.actual.is_fatal());
        for _ in 0..MOST_ROUNDS {
            let left = descents.iter().filter(|it| !it.is_finished()).count();
            if left == 0 || !self.interview.has_time() {
                break;
            }
            show(left + fatal.len());
            self.step(&mut descents)?;
            descents = merged(descents);
        }
        fatal.iter_mut().try_for_each(|it| self.shrink_fatal(it))?;
        let findings = settled(merged(descents.into_iter().chain(fatal)));
        // Without the answers below, a finding would be lost or be called compiled. They are few.
        self.interview.deadline = None;
        // A nested goal may have shrunk to one with another fault inside it.
        let pinned =
            self.pin_each(findings.into_iter().map(|it| (it.smallest, it.members)).collect())?;
        let mut findings: Vec<_> =
            pinned.into_iter().map(|(smallest, members)| Finding { smallest, members }).collect();
        self.prefer_terms(&mut findings)?;
        Ok(findings)
    }

    fn step(&mut self, descents: &mut [Descent]) -> Result<(), EngineError> {
        let next_tries = |Descent { finding: Finding { smallest, .. }, untried }: &mut Descent| {
            let untried = untried.get_or_insert_with(|| simpler(&smallest.goal, self.reference));
            untried.drain(..untried.len().min(TRIES)).map(|it| smallest.question(it)).collect()
        };
        let lists: Vec<Vec<_>> = descents.iter_mut().map(next_tries).collect();
        for ((descent, tries), answers) in
            descents.iter_mut().zip(&lists).zip(self.ask_each(&lists)?)
        {
            let smallest = &mut descent.finding.smallest;
            let asked = tries.iter().zip(&answers);
            let mut differences = asked.filter_map(|(question, it)| {
                Difference::of(question, it.as_ref()?, self.reference)
            });
            if let Some(simpler) =
                differences.find(|it| smallest.symptom.may_shrink_to(&it.symptom))
            {
                (*smallest, descent.untried) = (simpler, None);
            } else if !self.interview.has_time() {
                descent.untried = None;
            }
        }
        Ok(())
    }

    fn shrink_fatal(
        &mut self,
        Descent { finding, untried }: &mut Descent,
    ) -> Result<(), EngineError> {
        let fatal = &mut finding.smallest;
        for _ in 0..if fatal.actual == Answer::Hang { STEPS_OF_A_HANG } else { STEPS_OF_A_CRASH } {
            let tries: Vec<_> = simpler(&fatal.goal, self.reference)
                .into_iter()
                .map(|it| fatal.question(it))
                .collect();
            let found = self.interview.first_fatal(&tries)?;
            match found.and_then(|(question, it)| Difference::of(question, &it, self.reference)) {
                Some(simpler) if simpler.symptom == fatal.symptom => *fatal = simpler,
                _ => {
                    *untried = self.interview.has_time().then(Vec::new);
                    break;
                }
            }
        }
        Ok(())
    }

    /// Leaves a finding with a compiled route only if its goal has another answer as a term.
    fn prefer_terms(&mut self, findings: &mut [Finding]) -> Result<(), EngineError> {
        let terms: Vec<_> =
            findings.iter().map(|it| Question::term(it.smallest.goal.clone())).collect();
        for ((finding, term), answer) in
            findings.iter_mut().zip(&terms).zip(self.interview.ask(&terms)?)
        {
            let answer = match answer {
                None => self.interview.first_fatal(std::slice::from_ref(term))?.map(|it| it.1),
                answer => answer,
            };
            if answer.as_ref() == Some(&finding.smallest.actual) {
                finding.smallest.route = Route::Term;
            }
        }
        Ok(())
    }
}

/// Of descents that have come to be alike, the one with the smallest goal goes on for all.
fn merged(descents: impl IntoIterator<Item = Descent>) -> Vec<Descent> {
    let mut alike = BTreeMap::<_, Descent>::new();
    for mut descent in descents {
        let likeness = Likeness::of(&descent.finding.smallest);
        if let Some(mut other) = alike.remove(&likeness) {
            if size(&other.finding.smallest.goal) <= size(&descent.finding.smallest.goal) {
                std::mem::swap(&mut other, &mut descent);
            }
            descent.finding.members.append(&mut other.finding.members);
        }
        alike.insert(likeness, descent);
    }
    alike.into_values().collect()
}

/// A goal that was cut short may owe its unusual operands to chance, so it joins any smaller one
/// that goes wrong in the same way.
fn settled(mut descents: Vec<Descent>) -> Vec<Finding> {
    descents.sort_by_cached_key(|it| size(&it.finding.smallest.goal));
    let mut findings = Vec::<Finding>::new();
    for descent in descents {
        let own = &descent.finding.smallest;
        let is_alike = |Finding { smallest: it, .. }: &&mut Finding| {
            it.symptom == own.symptom
                && Family::twins_of(it.function()) == Family::twins_of(own.function())
        };
        match findings.iter_mut().find(is_alike) {
            Some(smaller) if !descent.is_finished() => {
                smaller.members.extend(descent.finding.members)
            }
            _ => findings.push(descent.finding),
        }
    }
    findings
}
