//! The product takes every predicate within its border, and gives Prolog's answers in Prolog's
//! order. What it takes as having at most one answer has no more.

use wamalu::{Generator, Pending, Predicate, Reason};

use super::shrink_clauses::shrink;
use crate::model::{Call, Outcome, PredicateCase, Transcript};
use crate::oracle;
use crate::product::{self, Compiler, Identical, Request, Runner};

/// More than the frame of any generated clause takes.
const FRAME_BYTES: u64 = 8 << 10;

/// Where the general loop is the judge, it may make one interrupt check for this many of the case's steps.
const STEPS_FOR_A_CHECK: usize = 8;

/// How many answers it then gives.
const MOST_ANSWERS: usize = 12;

/// While two calls take turns, the host rejects one answer in this many.
const REJECTION_PERIOD: usize = 3;

/// With this many arguments, a predicate may be reached in too many modes to compile.
pub const WIDE_ARITY: usize = 10;

/// A goal that the product has accepted, and what asking it again and again must bring.
struct Expectation<'a> {
    goal: &'a Call,
    generator: Generator,
    /// If the product takes the goal to have at most one answer.
    predicate: Option<Predicate>,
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

pub fn predicates(case: &PredicateCase) {
    if let Err(first) = check(case) {
        let smallest = shrink(case.clone(), |case| check(case).is_err());
        let message = check(&smallest).err().unwrap_or(first);
        panic!("the product and Prolog differ\n{smallest:?}% {message}\n");
    }
}

fn check(case: &PredicateCase) -> Result<(), String> {
    let (mut compiler, mut runners) = (Compiler::new(case), Runner::all(case));
    let mut expectations = Vec::new();
    for goal in &case.goals {
        match (compiler.generator(goal), compiler.predicate(goal)) {
            (Ok(generator), predicate) => {
                let (judge, responses) = if case.settings.is_known_to_the_oracle() {
                    ("Prolog", Response::all_from_prolog(case, goal))
                } else {
                    (runners[0].route, Response::all_from(&mut runners[0], case, &generator, goal))
                };
                expectations.push(Expectation { goal, generator, predicate, judge, responses });
            }
            (Err(refusal), _)
                if *refusal.reason() == Reason::TooLarge && refusal.arity() >= WIDE_ARITY => {}
            (Err(refusal), _) if oracle::is_within_the_border(case, goal) => {
                return Err(format!("{goal} is within the border, but {refusal}"));
            }
            (Err(refusal), _) if case.has_lists && !may_refuse_lists(refusal.reason()) => {
                return Err(format!("{goal} holds only numbers and lists, but {refusal}"));
            }
            (Err(refusal), Some(_)) => {
                return Err(format!("{goal} is taken for one answer, but for several {refusal}"));
            }
            (Err(_), None) => {}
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

/// Which lists have unbound parts is not plain, so a test holds these to a share.
fn may_refuse_lists(reason: &Reason) -> bool {
    // Shrinking can take a predicate's last clause.
    let is_undefined = matches!(reason, Reason::Undefined | Reason::Calls { .. });
    is_undefined || matches!(reason, Reason::PartialList | Reason::LeavesOutputFree)
}

fn check_only_answer(runner: &mut Runner, expectation: &Expectation) -> Result<(), String> {
    let Expectation { goal, predicate, judge, responses, .. } = expectation;
    let (Some(predicate), [first, later @ ..]) = (predicate, &responses[..]) else {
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
    match runner.call(predicate, goal, request) {
        found if found == first.transcript || first.allows_overflow(&found) => Ok(()),
        found => Err(expectation.mismatch(0, &format!("{} as a predicate", runner.route), &found)),
    }
}

fn check_all_answers(runner: &mut Runner, expectation: &Expectation) -> Result<(), String> {
    let mut call = PendingCall::start(expectation);
    (0..expectation.responses.len()).try_for_each(|_| call.check_next(runner, false))
}

/// Two calls take turns on one unit. The first is dropped half-way, and the second carries on.
fn check_in_turns(runner: &mut Runner, [first, second]: [&Expectation; 2]) -> Result<(), String> {
    let mut dropped = Some(PendingCall::start(first));
    let mut kept = PendingCall::start(second);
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
    fn start(expectation: &'a Expectation) -> Self {
        let pending = expectation.generator.start();
        Self { expectation, pending, responses: &expectation.responses }
    }

    /// Does nothing once the responses are used up.
    fn check_next(&mut self, runner: &mut Runner, rejects: bool) -> Result<(), String> {
        let Self { expectation, pending, responses } = self;
        let index = expectation.responses.len() - responses.len();
        let Some(response) = responses.split_off_first() else { return Ok(()) };
        let (goal, expected) = (expectation.goal, &response.transcript);
        let rejects =
            rejects && expected.outcome.is_true() && expected.outcome != Outcome::True(Vec::new());
        let request = Request { checks_allowed: response.checks_allowed, rejects };
        let found = runner.next_answer(pending, goal, request);
        let outcome = if rejects { &Outcome::False } else { &expected.outcome };
        let is_right = found.outcome == *outcome && found.calls == expected.calls;
        if !is_right && !response.allows_overflow(&found) {
            return Err(expectation.mismatch(index, runner.route, &found));
        }
        if is_right && expected.outcome.is_true() {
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

impl Expectation<'_> {
    fn mismatch(&self, index: usize, route: &str, found: &Transcript<Identical>) -> String {
        let (Self { goal, judge, .. }, expected) = (self, &self.responses[index].transcript);
        format!("{goal}, after {index} answers: {judge} gives {expected}\n% and {route} {found}")
    }
}

impl Response {
    fn all_from_prolog(case: &PredicateCase, goal: &Call) -> Vec<Self> {
        let response = |oracle::Response { transcript, steps, frames }| Self {
            // An answer may pass through every frame that has a choice left.
            checks_allowed: 4 * (steps + frames + transcript.calls.len()) + 16,
            // A last call takes no stack, so a shallow run must fit however long it is.
            may_overflow: case
                .settings
                .max_stack
                .is_some_and(|it| it < frames as u64 * FRAME_BYTES),
            transcript: product::transcript(&transcript),
        };
        oracle::solve(case, goal).responses.into_iter().map(response).collect()
    }

    fn all_from(
        runner: &mut Runner,
        case: &PredicateCase,
        generator: &Generator,
        goal: &Call,
    ) -> Vec<Self> {
        let (mut pending, mut responses) = (generator.start(), Vec::new());
        let request =
            Request { checks_allowed: case.max_steps / STEPS_FOR_A_CHECK, rejects: false };
        while responses.len() < MOST_ANSWERS {
            let transcript = runner.next_answer(&mut pending, goal, request);
            if transcript.outcome == Outcome::Error("system_error(interrupted)".into()) {
                break;
            }
            let is_answer = transcript.outcome.is_true();
            responses.push(Self {
                transcript,
                checks_allowed: 4 * request.checks_allowed,
                may_overflow: false,
            });
            if !is_answer {
                break;
            }
        }
        responses
    }

    fn allows_overflow(&self, found: &Transcript<Identical>) -> bool {
        self.may_overflow
            && found.outcome == Outcome::Error("resource_error(stack)".into())
            && self.transcript.calls.starts_with(&found.calls)
    }
}
