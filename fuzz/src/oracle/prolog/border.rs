//! Which goals the product has no reason to refuse.

use std::collections::BTreeSet;

use crate::model::{
    Call, Clause, Expression, Goal, Library, PredicateCase, Subgoal, Term, Variable, Wrapper,
};

/// The variables of a clause that are sure to hold numbers, by index.
type Bound = BTreeSet<usize>;

/// A predicate's name, and which of its arguments are sure to be numbers on entry.
type Mode = (&'static str, Vec<bool>);

/// Whether every predicate that the goal reaches has clauses, and each clause plainly leaves a
/// number in every argument. It errs toward `false`.
pub fn is_within_the_border(case: &PredicateCase, goal: &Call) -> bool {
    if case.has_lists {
        return false;
    }
    let (mut calls, mut seen) = (vec![mode(goal, &Bound::new())], BTreeSet::new());
    while let Some(mode) = calls.pop() {
        if seen.insert(mode.clone()) {
            let (name, inputs) = mode;
            let mut clauses = case.clauses.iter().filter(|it| it.head.name == name).peekable();
            if clauses.peek().is_none() || !clauses.all(|it| binds_all(it, &inputs, &mut calls)) {
                return false;
            }
        }
    }
    true
}

fn mode(call: &Call, bound: &Bound) -> Mode {
    (call.name, call.arguments.iter().map(|it| is_number(it, bound)).collect())
}

fn is_number(term: &Term, bound: &Bound) -> bool {
    index(term).is_none_or(|index| bound.contains(&index))
}

fn index(term: &Term) -> Option<usize> {
    if let Term::Variable(Variable(index)) = term { Some(*index) } else { None }
}

fn binds_all(clause: &Clause, inputs: &[bool], calls: &mut Vec<Mode>) -> bool {
    let given = clause.head.arguments.iter().zip(inputs).filter(|(_, is_input)| **is_input);
    let bound = after(&clause.body, &given.filter_map(|(it, _)| index(it)).collect(), calls);
    clause.head.arguments.iter().all(|it| is_number(it, &bound))
}

/// It takes each call to bind its arguments, and adds the call to those to be checked.
fn after(body: &[Subgoal], before: &Bound, calls: &mut Vec<Mode>) -> Bound {
    let mut bound = before.clone();
    for goal in body {
        match goal {
            Subgoal::Arithmetic(Goal::Is(Expression::Variable(result), _)) => {
                bound.insert(result.0);
            }
            Subgoal::Unify(x, y) if is_number(x, &bound) || is_number(y, &bound) => {
                bound.extend([x, y].into_iter().filter_map(index));
            }
            Subgoal::Call(call) => {
                calls.push(mode(call, &bound));
                bound.extend(call.arguments.iter().filter_map(index));
            }
            Subgoal::Or(left, right) => {
                bound = &after(left, &bound, calls) & &after(right, &bound, calls);
            }
            Subgoal::If { condition, then, otherwise, .. } => {
                let otherwise = otherwise.as_ref().map(|it| after(it, &bound, calls));
                bound = after(then, &after(condition, &bound, calls), calls);
                bound.retain(|it| otherwise.as_ref().is_none_or(|other| other.contains(it)));
            }
            Subgoal::Wrapped(Wrapper::Once, body) => bound = after(body, &bound, calls),
            Subgoal::Wrapped(_, body) => _ = after(body, &bound, calls),
            Subgoal::ForAll { generator, test } => {
                after(test, &after(generator, &bound, calls), calls);
            }
            Subgoal::Aggregate { generator, result, .. } => {
                after(generator, &bound, calls);
                bound.extend(index(result));
            }
            Subgoal::Library(
                Library::Between | Library::Succ | Library::Plus | Library::DivMod,
                arguments,
            ) => bound.extend(arguments.iter().filter_map(index)),
            Subgoal::CountFrom { counter, .. } => bound.extend(index(counter)),
            _ => {}
        }
    }
    bound
}
