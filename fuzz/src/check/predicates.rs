//! The product takes every predicate within its border, and gives Prolog's answers in Prolog's
//! order. What it takes as having at most one answer has no more.

use wamalu::{Pending, Reason};

use super::shrink_clauses::shrink;
use crate::model::{Call, Outcome, PredicateCase, Transcript};
use crate::oracle;
use crate::product::{self, Identical, Native, Request, Runner};

/// More than the frame of any generated clause takes.
const FRAME_BYTES: u64 = 8 << 10;

/// The interrupt checks that the general loop may make for one answer, where it is the judge.
const MOST_CHECKS: usize = 5000;

/// How many answers it then gives.
const MOST_ANSWERS: usize = 12;

/// While two calls take turns, the host rejects one answer in this many.
const REJECTION_PERIOD: usize = 3;

/// With this many arguments, a predicate may be reached in too many modes to compile.
pub const WIDE_ARITY: usize = 10;

/// A goal that the product has accepted, and what asking it again and again must bring.
struct Expectation<'a> {
    goal: &'a Call,
    judge: &'static str,
    /// They may stop short of the goal's end.
    responses: Vec<Response>,
}

struct Response {
    transcript: Transcript<Identical>,
    /// More than any right run needs, so that a wrong one ends.
    checks_allowed: usize,
    may_overflow: bool,
}

pub fn predicates(case: &PredicateCase, native: Native) {
    if let Err(first) = check(case, native) {
        // Shrinking is far quicker without native code.
        let native = if check(case, Native::LeftOut).is_err() { Native::LeftOut } else { native };
        let smallest = shrink(case.clone(), |case| check(case, native).is_err());
        let message = check(&smallest, native).err().unwrap_or(first);
        panic!("the product and Prolog differ\n{smallest:?}% {message}\n");
    }
}

fn check(case: &PredicateCase, native: Native) -> Result<(), String> {
    let mut runners = Runner::all(case, native);
    let mut expectations = Vec::new();
    for goal in &case.goals {
        match runners[0].generator(goal) {
            Ok(_) if case.settings.is_known_to_the_oracle() => {
                expectations.push(Expectation::from_prolog(case, goal));
            }
            Ok(_) => expectations.push(Expectation::from_general_loop(&mut runners[0], goal)?),
            Err(refusal)
                if *refusal.reason() == Reason::TooLarge && refusal.arity() >= WIDE_ARITY => {}
            Err(refusal) if oracle::is_within_the_border(case, goal) => {
                return Err(format!("{goal} is within the border, but {refusal}"));
            }
            Err(refusal) if runners[0].predicate(goal).is_ok() => {
                return Err(format!("{goal} is taken for one answer, but for several {refusal}"));
            }
            Err(_) => {}
        }
    }
    for runner in &mut runners {
        for expectation in &expectations {
            check_only_answer(runner, expectation)?;
            check_all_answers(runner, expectation)?;
        }
        // A lone goal takes turns with itself.
        let partners = expectations.iter().cycle().skip(1);
        for pair in expectations.iter().zip(partners).filter(|(it, _)| it.responses.len() > 2) {
            check_in_turns(runner, pair.into())?;
        }
    }
    Ok(())
}

fn check_only_answer(runner: &mut Runner, expectation: &Expectation) -> Result<(), String> {
    let Expectation { goal, judge, responses } = expectation;
    let (Ok(predicate), [first, later @ ..]) = (runner.predicate(goal), &responses[..]) else {
        return Ok(());
    };
    if let Some(Response { transcript: second, .. }) = later.first()
        && (second.outcome != Outcome::False || !second.calls.is_empty())
    {
        let first = &first.transcript;
        return Err(format!(
            "{goal} is taken for one answer, but {judge} gives {first} and then {second}"
        ));
    }
    let request = Request { checks_allowed: first.checks_allowed, rejects: false };
    match runner.call(&predicate, goal, request) {
        found if found == first.transcript || first.allows_overflow(&found) => Ok(()),
        found => Err(expectation.mismatch(0, &format!("{} as a predicate", runner.route), &found)),
    }
}

fn check_all_answers(runner: &mut Runner, expectation: &Expectation) -> Result<(), String> {
    let mut call = PendingCall::start(runner, expectation)?;
    (0..expectation.responses.len()).try_for_each(|_| call.check_next(runner, false))
}

/// Two calls take turns on one unit. The first is dropped half-way, and the second carries on.
fn check_in_turns(runner: &mut Runner, [first, second]: [&Expectation; 2]) -> Result<(), String> {
    let mut dropped = Some(PendingCall::start(runner, first)?);
    let mut kept = PendingCall::start(runner, second)?;
    let half = first.responses.len().div_ceil(2);
    (0..second.responses.len().max(half + 1))
        .try_for_each(|turn| {
            dropped.take_if(|_| turn == half);
            if let Some(call) = &mut dropped {
                call.check_next(runner, false)?;
            }
            kept.check_next(runner, turn % REJECTION_PERIOD == 1)
        })
        .map_err(|message| {
            format!("{message}\n% while {} and {} take turns", first.goal, second.goal)
        })
}

struct PendingCall<'a> {
    expectation: &'a Expectation<'a>,
    pending: Pending,
    /// The responses that are yet to come.
    responses: &'a [Response],
}

impl<'a> PendingCall<'a> {
    fn start(runner: &mut Runner, expectation: &'a Expectation) -> Result<Self, String> {
        let pending = start(runner, expectation.goal)?;
        Ok(Self { expectation, pending, responses: &expectation.responses })
    }

    /// Does nothing once the responses are used up.
    fn check_next(&mut self, runner: &mut Runner, rejects: bool) -> Result<(), String> {
        let Self { expectation, pending, responses } = self;
        let index = expectation.responses.len() - responses.len();
        let Some(response) = responses.split_off_first() else { return Ok(()) };
        let (goal, expected) = (expectation.goal, &response.transcript);
        let rejects = rejects && matches!(&expected.outcome, Outcome::True(it) if !it.is_empty());
        let request = Request { checks_allowed: response.checks_allowed, rejects };
        let found = runner.next_answer(pending, goal, request);
        let outcome = if rejects { &Outcome::False } else { &expected.outcome };
        let is_right = found.outcome == *outcome && found.calls == expected.calls;
        if !is_right && !response.allows_overflow(&found) {
            return Err(expectation.mismatch(index, runner.route, &found));
        }
        if is_right && matches!(expected.outcome, Outcome::True(_)) {
            return Ok(());
        }
        *responses = &[];
        let failure = Transcript { outcome: Outcome::False, calls: Vec::new() };
        if pending.is_finished() && runner.next_answer(pending, goal, request) == failure {
            Ok(())
        } else {
            Err(format!("{goal}: {} gives {found}, and is not finished", runner.route))
        }
    }
}

fn start(runner: &mut Runner, goal: &Call) -> Result<Pending, String> {
    let generator = runner.generator(goal);
    Ok(generator
        .map_err(|refusal| format!("{goal}: for {} alone, {refusal}", runner.route))?
        .start())
}

impl<'a> Expectation<'a> {
    fn from_prolog(case: &PredicateCase, goal: &'a Call) -> Self {
        let response = |oracle::Response { transcript, steps, frames }| Response {
            // An answer may pass through every frame that has a choice left.
            checks_allowed: 4 * (steps + frames + transcript.calls.len()) + 16,
            // A last call takes no stack, so a shallow run must fit however long it is.
            may_overflow: case
                .settings
                .max_stack
                .is_some_and(|it| it < frames as u64 * FRAME_BYTES),
            transcript: product::transcript(&transcript),
        };
        let responses = oracle::solve(case, goal).responses.into_iter().map(response).collect();
        Self { goal, judge: "Prolog", responses }
    }

    fn from_general_loop(runner: &mut Runner, goal: &'a Call) -> Result<Self, String> {
        let (mut pending, mut responses) = (start(runner, goal)?, Vec::new());
        let request = Request { checks_allowed: MOST_CHECKS, rejects: false };
        while responses.len() < MOST_ANSWERS {
            let transcript = runner.next_answer(&mut pending, goal, request);
            if transcript.outcome == Outcome::Error("system_error(interrupted)".into()) {
                break;
            }
            let is_answer = matches!(transcript.outcome, Outcome::True(_));
            responses.push(Response {
                transcript,
                checks_allowed: 4 * MOST_CHECKS,
                may_overflow: false,
            });
            if !is_answer {
                break;
            }
        }
        Ok(Self { goal, judge: runner.route, responses })
    }

    fn mismatch(&self, index: usize, route: &str, found: &Transcript<Identical>) -> String {
        let (Self { goal, judge, .. }, expected) = (self, &self.responses[index].transcript);
        format!("{goal}, after {index} answers: {judge} gives {expected}\n% and {route} {found}")
    }
}

impl Response {
    fn allows_overflow(&self, found: &Transcript<Identical>) -> bool {
        self.may_overflow
            && found.outcome == Outcome::Error("resource_error(stack)".into())
            && self.transcript.calls.starts_with(&found.calls)
    }
}
