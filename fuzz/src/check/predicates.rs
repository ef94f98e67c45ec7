//! Whatever predicate the product accepts does just what Prolog does, and has no second answer.

use super::shrink_clauses::shrink;
use crate::model::{Call, Outcome, PredicateCase, Transcript};
use crate::oracle::{self, Solution};
use crate::product::{self, Native, Runner};

/// More than the frame of any generated clause takes.
const FRAME_BYTES: usize = 8 << 10;

/// The interrupt checks that the general loop may make, where Prolog does not say how long a goal runs.
const MOST_CHECKS: usize = 10_000;

pub fn predicates(case: &PredicateCase, native: Native) {
    if let Some(first) = failure(case, native) {
        // Shrinking is far quicker without native code.
        let native =
            if failure(case, Native::LeftOut).is_some() { Native::LeftOut } else { native };
        let smallest = shrink(case.clone(), |case| failure(case, native).is_some());
        let message = failure(&smallest, native).unwrap_or(first);
        panic!("the product and Prolog differ\n{smallest:?}% {message}\n");
    }
}

fn failure(case: &PredicateCase, native: Native) -> Option<String> {
    let mut runners = Runner::all(case, native);
    case.goals
        .iter()
        .find_map(|goal| Some(format!("{goal}: {}", mismatch(case, goal, &mut runners)?)))
}

fn mismatch(case: &PredicateCase, goal: &Call, runners: &mut [Runner]) -> Option<String> {
    runners[0].compile(goal).ok()?;
    if !case.settings.is_known_to_the_oracle() {
        return mismatch_with_general_loop(goal, runners);
    }
    let Solution { first, second, profile } = oracle::solve(case, goal)?;
    if let Some(second) = second {
        return Some(format!("accepted, but Prolog gives {first} and on backtracking {second}"));
    }
    let expected = product::transcript(&first);
    // More than any right run needs, so that a wrong one ends.
    let checks_allowed = 4 * (profile.steps + first.calls.len()) + 16;
    // A last call takes no stack, so a shallow run must fit however long it is.
    let most_bytes = (profile.depth + 1) * FRAME_BYTES;
    let may_overflow = case.settings.max_stack.is_some_and(|bytes| bytes < most_bytes as u64);
    let has_overflowed = |transcript: &Transcript<_>| {
        transcript.outcome == Outcome::Error("resource_error(stack)".into())
            && expected.calls.starts_with(&transcript.calls)
    };
    runners.iter_mut().find_map(|runner| {
        let wrong = match runner.call(goal, checks_allowed) {
            Ok(transcript) if transcript == expected => return None,
            Ok(transcript) if may_overflow && has_overflowed(&transcript) => return None,
            Ok(transcript) => transcript.to_string(),
            Err(refusal) => refusal.to_string(),
        };
        Some(format!("Prolog gives {first}\n% and {} {wrong}", runner.route))
    })
}

fn mismatch_with_general_loop(goal: &Call, runners: &mut [Runner]) -> Option<String> {
    let (general, others) = runners.split_first_mut()?;
    let expected = general.call(goal, MOST_CHECKS).ok()?;
    if expected.outcome == Outcome::Error("system_error(interrupted)".into()) {
        return None;
    }
    others.iter_mut().find_map(|runner| {
        let wrong = match runner.call(goal, 4 * MOST_CHECKS) {
            Ok(transcript) if transcript == expected => return None,
            Ok(transcript) => transcript.to_string(),
            Err(refusal) => refusal.to_string(),
        };
        Some(format!("the general loop gives {expected}\n% and {} {wrong}", runner.route))
    })
}
