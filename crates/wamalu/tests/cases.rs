//! Every case by every route: as written, and with its literals as run-time inputs, so that
//! folding cannot hide the loops. A line shows kind and scale as well as value.

#[path = "support/cases.rs"]
mod cases;

use std::fmt::Display;

use cases::Case;
use wamalu::text::{Answer, CompiledQuery, NodeId, Query, Term, Tree};
use wamalu::{Comparison, Evaluable, Number, Numbers, Unit};
use wamalu_vm::inspect::Path;

/// A goal whose chosen literals have become variables, which start with `_` and so do not print.
struct Lifted {
    query: Query,
    inputs: Vec<Option<Number>>,
}

impl Lifted {
    fn new(goal: &str, tree: &Tree, literals: &[NodeId]) -> Self {
        let mut text = goal.to_owned();
        // From the right, so that the spans still to come stay true.
        for (index, &literal) in literals.iter().enumerate().rev() {
            text.replace_range(tree.span(literal), &format!(" _In{index} "));
        }
        let query: Query = text.parse().unwrap();
        let input = |name: &String| {
            let index: usize = name.strip_prefix("_In")?.parse().unwrap();
            let Term::Number(number) = tree.term(literals[index]) else { unreachable!() };
            Some(number.clone())
        };
        Self { inputs: query.tree().variables().iter().map(input).collect(), query }
    }

    /// The line that a route prints, unless it steps aside.
    fn line<E: Display>(
        &self,
        route: impl FnOnce(&mut [Option<Number>]) -> Option<Result<Answer, E>>,
    ) -> Option<String> {
        let mut bindings = self.inputs.clone();
        let answer = route(&mut bindings)?;
        let named = self.query.tree().variables().iter().zip(bindings);
        let shown: Vec<_> = named
            .filter(|(name, _)| !name.starts_with('_'))
            .filter_map(|(name, value)| Some(format!("{name} = {}", value?)))
            .collect();
        Some(match answer {
            Ok(Answer::Value(value)) => value.to_string(),
            Ok(Answer::True) if shown.is_empty() => "true".to_owned(),
            Ok(Answer::True) => shown.join(", "),
            Ok(Answer::False) => "false".to_owned(),
            Err(error) => format!("error: {error}"),
        })
    }
}

fn literals_under(tree: &Tree, node: NodeId) -> Vec<NodeId> {
    match tree.term(node) {
        Term::Number(_) => vec![node],
        Term::Compound(_, arguments) => {
            arguments.iter().flat_map(|&it| literals_under(tree, it)).collect()
        }
        _ => Vec::new(),
    }
}

/// No literal, all of them, and those of each side alone.
fn choices_of_inputs(tree: &Tree) -> Vec<Vec<NodeId>> {
    let mut choices = vec![Vec::new(), literals_under(tree, tree.root())];
    if let Term::Compound(_, sides @ [_, _]) = tree.term(tree.root()) {
        choices.extend(sides.iter().map(|&side| literals_under(tree, side)));
    }
    choices
}

/// The line from applying one operation, if that is all that the goal does.
fn by_one_operation(unit: &mut Unit, tree: &Tree) -> Option<String> {
    let Term::Compound(name, arguments) = tree.term(tree.root()) else { return None };
    let literal =
        |&node| if let Term::Number(it) = tree.term(node) { Some(it.clone()) } else { None };
    let operands: Vec<_> = arguments.iter().map(literal).collect::<Option<_>>()?;
    let line = match Comparison::from_name(name) {
        Some(comparison) => {
            unit.compare(comparison, &operands[0], &operands[1]).map(|it| it.to_string())
        }
        None => unit
            .apply(Evaluable::built_in(name, operands.len())?, &operands)
            .map(|it| it.to_string()),
    };
    Some(line.unwrap_or_else(|error| format!("error: {error}")))
}

/// Checks a case by every route, and counts the answers that each [`Path`] gave.
fn check(unit: &mut Unit, case: &Case, answers: &mut [usize; 4]) {
    if let Some(line) = case.answer_flag_goal(unit.flags_mut()) {
        return case.check(&line, "the flags");
    }
    let tree = match Tree::parse(&case.goal, unit.limits()) {
        Ok(tree) => tree,
        Err(error) => return case.check(&format!("error: {error}"), "the reader"),
    };
    if let Some(line) = by_one_operation(unit, &tree) {
        case.check(&line, "one operation");
    }
    for literals in choices_of_inputs(&tree) {
        let goal = Lifted::new(&case.goal, &tree, &literals);
        let compiled = goal.query.compile(unit);
        let check = |line: Option<String>, route: &str| {
            line.inspect(|line| case.check(line, &format!("{route} with {:?}", goal.inputs)))
                .is_some()
        };
        check(goal.line(|inputs| Some(goal.query.evaluate(unit, inputs))), "term");
        check(goal.line(|inputs| Some(compiled.run(unit, inputs))), "bytecode");
        for (path, count) in Path::ALL.into_iter().zip(&mut *answers) {
            let line = goal.line(|inputs| match &compiled {
                CompiledQuery::Expression(code) => {
                    Some(path.run_expression(unit, code, &mut Numbers, inputs)?.map(Answer::Value))
                }
                CompiledQuery::Goals(code) => {
                    Some(path.run(unit, code, &mut Numbers, inputs)?.map(Answer::from))
                }
            });
            *count += usize::from(check(line, &format!("the {path:?} path")));
        }
    }
}

#[test]
fn every_case_gives_its_line_by_every_route() {
    check_all(|_| {});
}

#[cfg(feature = "jit")]
#[test]
fn every_case_gives_its_line_as_native_code() {
    use wamalu::{Backend, jit};
    check_all(|unit| assert_eq!(jit::enable(unit, jit::When::AtOnce), Backend::Native));
}

fn check_all(prepare: impl Fn(&mut Unit)) {
    let mut answers = [0; 4];
    for group in cases::groups() {
        let mut unit = group.unit();
        prepare(&mut unit);
        group.cases.iter().for_each(|case| check(&mut unit, case, &mut answers));
    }
    let [narrow, wide, medium, general] = answers;
    assert!(
        narrow > general / 3 && wide > narrow && medium > general / 8,
        "the fast paths answered too few: {answers:?}"
    );
}
