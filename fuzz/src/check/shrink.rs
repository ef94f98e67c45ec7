//! Cuts a failing case down to one that a person can read.

use wamalu::Number;
use wamalu_diff::simpler_numbers;

use crate::model::{Case, Direction, Expression, Flag, Goal, Query, Value, Variable};
use crate::oracle;
use crate::product::{number, value_of};

pub(super) fn shrink(case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    wamalu_diff::shrink(case, |case| smaller_cases(case).collect::<Vec<_>>(), fails)
}

fn smaller_cases(case: &Case) -> impl Iterator<Item = Case> {
    let runs = without_one(&case.runs).filter(|runs| !runs.is_empty());
    let runs = runs.map(|runs| Case { runs, ..case.clone() });
    let flags = without_one(&case.settings.flags);
    // Without its flag, a −0.0 among the literals would be read as another number.
    let has_signed_zero = case.settings.has(Flag::SignedZero);
    let flags =
        flags.filter(move |it| it.contains(&Flag::SignedZero) == has_signed_zero).map(|flags| {
            let mut case = case.clone();
            case.settings.flags = flags;
            case
        });
    let dialect_flags = without_one(&case.settings.dialect_flags).map(|flags| {
        let mut case = case.clone();
        case.settings.dialect_flags = flags;
        case
    });
    let undirected = (case.settings.float_rounding != Direction::Nearest).then(|| {
        let mut case = case.clone();
        case.settings.float_rounding = Direction::Nearest;
        case
    });
    let queries = fewer_goals(&case.query).into_iter().map(|query| Case { query, ..case.clone() });
    let mut node_count = 0;
    case.query.clone().visit(|_| node_count += 1);
    let nodes = (0..node_count).flat_map(|position| simpler_at(case, position));
    runs.chain(flags)
        .chain(dialect_flags)
        .chain(undirected)
        .chain(queries)
        .chain(nodes)
        .chain(simpler_inputs(case))
}

fn simpler_inputs(case: &Case) -> impl Iterator<Item = Case> {
    case.query.variables().into_iter().flat_map(move |Variable(index)| {
        case.runs[0][index].iter().flat_map(simpler_values).map(move |value| {
            let mut case = case.clone();
            case.runs[0][index] = Some(value);
            case
        })
    })
}

/// None is −0.0, which only some flags let a case hold.
fn simpler_values(x: &Value) -> Vec<Value> {
    let numbers = simpler_numbers(&number(x));
    numbers.iter().filter(|&it| *it != Number::from_f64(-0.0)).map(value_of).collect()
}

pub(super) fn without_one<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|index| [&items[..index], &items[index + 1..]].concat())
}

fn fewer_goals(query: &Query) -> Vec<Query> {
    let Query::Goals(goals) = query else { return Vec::new() };
    let sides = goals.iter().flat_map(|(Goal::Is(x, y) | Goal::Compare(_, x, y))| [x, y]);
    let shorter = without_one(goals).filter(|goals| !goals.is_empty()).map(Query::Goals);
    sides.cloned().map(Query::Expression).chain(shorter).collect()
}

/// The case with one node replaced: a literal by simpler ones, and an operation by each of its
/// operands and by an input of its value.
fn simpler_at(case: &Case, position: usize) -> Vec<Case> {
    let mut nodes = Vec::new();
    case.query.clone().visit(|node| nodes.push(node.clone()));
    let mut node = nodes.swap_remove(position);
    if let Expression::Literal(x) = &node {
        let literals = simpler_values(x).into_iter().map(Expression::Literal);
        return literals.map(|it| replaced(case.clone(), position, &it)).collect();
    }
    let mut with_input = case.clone();
    for run in &mut with_input.runs {
        run.push(oracle::evaluate(&node, run, &case.settings).ok());
    }
    let operands = node.operands_mut();
    let input = Expression::Variable(Variable(case.runs[0].len()));
    let input = (!operands.is_empty()).then(|| replaced(with_input, position, &input));
    operands.into_iter().map(|it| replaced(case.clone(), position, it)).chain(input).collect()
}

fn replaced(mut case: Case, position: usize, replacement: &Expression) -> Case {
    let mut positions = 0..;
    case.query.visit(|node| {
        if positions.next() == Some(position) {
            *node = replacement.clone();
        }
    });
    case
}
