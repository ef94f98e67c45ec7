//! Cuts failing clauses down to those that a person can read.

use std::time::{Duration, Instant};

use super::shrink::without_one;
use crate::model::{Body, Goal, PredicateCase, Subgoal, Term, Value};

/// After this, the smallest case so far is shown.
const TIME_LIMIT: Duration = Duration::from_secs(20);

pub(super) fn shrink(
    mut case: PredicateCase,
    fails: impl Fn(&PredicateCase) -> bool,
) -> PredicateCase {
    let start = Instant::now();
    // After a success it goes on from the same place, since what came before has just been tried.
    let mut tried = 0;
    loop {
        let candidates = smaller_cases(&case).enumerate().skip(tried);
        let found =
            candidates.take_while(|_| start.elapsed() < TIME_LIMIT).find(|(_, it)| fails(it));
        match found {
            Some(smaller) => (tried, case) = smaller,
            None if tried > 0 => tried = 0,
            None => return case,
        }
    }
}

fn smaller_cases(case: &PredicateCase) -> impl Iterator<Item = PredicateCase> {
    // First, since all the other trials are far quicker without native code.
    let interpreted = (case.runs_before_promotion)
        .map(|_| PredicateCase { runs_before_promotion: None, ..case.clone() });
    let goals = without_one(&case.goals).map(|goals| PredicateCase { goals, ..case.clone() });
    let clauses =
        without_one(&case.clauses).map(|clauses| PredicateCase { clauses, ..case.clone() });
    let flags = without_one(&case.settings.flags).map(|flags| {
        let mut case = case.clone();
        case.settings.flags = flags;
        case
    });
    let bodies = case.clauses.iter().enumerate().flat_map(move |(index, clause)| {
        smaller_bodies(&clause.body).into_iter().map(move |body| {
            let mut case = case.clone();
            case.clauses[index].body = body;
            case
        })
    });
    interpreted
        .into_iter()
        .chain(goals)
        .chain(smaller_inputs(case))
        .chain(shorter_lists(case))
        .chain(clauses)
        .chain(flags)
        .chain(bodies)
}

/// The case with an integer or a list of its last goal halved, which shortens loops.
fn smaller_inputs(case: &PredicateCase) -> impl Iterator<Item = PredicateCase> {
    let arity = case.goals.last().map_or(0, |goal| goal.arguments.len());
    (0..arity).filter_map(|position| {
        let mut case = case.clone();
        match &mut case.goals.last_mut()?.arguments[position] {
            Term::Number(Value::Integer(x)) if (2..10_000).contains(x) => *x >>= 1_u8,
            Term::List(elements, _) if !elements.is_empty() => {
                elements.truncate(elements.len() / 2)
            }
            _ => return None,
        }
        Some(case)
    })
}

/// The case without the first element of a list of its last goal.
fn shorter_lists(case: &PredicateCase) -> impl Iterator<Item = PredicateCase> {
    let arity = case.goals.last().map_or(0, |goal| goal.arguments.len());
    (0..arity).filter_map(|position| {
        let mut case = case.clone();
        match &mut case.goals.last_mut()?.arguments[position] {
            Term::List(elements, _) if !elements.is_empty() => elements.remove(0),
            _ => return None,
        };
        Some(case)
    })
}

fn smaller_bodies(body: &Body) -> Vec<Body> {
    let replaced = body.iter().enumerate().flat_map(|(index, goal)| {
        replacements(goal)
            .into_iter()
            .map(move |it| [&body[..index], &it, &body[index + 1..]].concat())
    });
    without_one(body).chain(replaced).collect()
}

fn replacements(goal: &Subgoal) -> Vec<Body> {
    if let Subgoal::Arithmetic(Goal::Is(left, right)) = goal {
        let is = |right| vec![Subgoal::Arithmetic(Goal::Is(left.clone(), right))];
        return right.clone().operands_mut().into_iter().map(|it| is(it.clone())).collect();
    }
    let bodies: Vec<Body> = goal.clone().bodies_mut().into_iter().map(|it| it.clone()).collect();
    let with_smaller_body = bodies.iter().enumerate().flat_map(|(index, body)| {
        smaller_bodies(body).into_iter().map(move |smaller| {
            let mut goal = goal.clone();
            *goal.bodies_mut()[index] = smaller;
            vec![goal]
        })
    });
    bodies.iter().cloned().chain(with_smaller_body).collect()
}
