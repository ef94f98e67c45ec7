//! Every case by every route: as written, and with its literals as run-time inputs, so that
//! folding cannot hide the loops. A line shows kind and scale as well as value.

#[path = "support/cases.rs"]
mod cases;

use cases::Case;
use wamalu::text::{Answer, CompiledQuery, NodeId, Query, Term, Tree};
use wamalu::{Comparison, Error, Evaluable, Flags, Limits, Number, Numbers, Unit};
use wamalu_vm::inspect::Path;

/// A goal whose chosen literals have become variables, which start with `_` and so do not print.
struct Lifted {
    query: Query,
    inputs: Vec<Option<Number>>,
    flags: Flags,
}

impl Lifted {
    fn new(goal: &str, tree: &Tree, literals: &[NodeId], flags: Flags) -> Self {
        let mut text = goal.to_owned();
        // From the right, so that the spans still to come stay true.
        for (index, &literal) in literals.iter().enumerate().rev() {
            text.replace_range(tree.span(literal), &format!(" _In{index} "));
        }
        let query = Query::new(Tree::parse_with(&text, &flags, &Limits::DEFAULT).unwrap()).unwrap();
        let input = |name: &String| {
            let index: usize = name.strip_prefix("_In")?.parse().unwrap();
            let Term::Number(number) = tree.term(literals[index]) else { unreachable!() };
            Some(number.clone())
        };
        Self { inputs: query.tree().variables().iter().map(input).collect(), query, flags }
    }

    /// The line that a route prints, unless it falls back.
    fn line<T>(
        &self,
        route: impl FnOnce(&mut [Option<Number>]) -> Option<Result<Answer, Error<T>>>,
    ) -> Option<String> {
        let mut bindings = self.inputs.clone();
        let answer = route(&mut bindings)?;
        let named = self.query.tree().variables().iter().zip(bindings);
        let shown: Vec<_> = named
            .filter(|(name, _)| !name.starts_with('_'))
            .filter_map(|(name, value)| Some(format!("{name} = {}", value?.display(&self.flags))))
            .collect();
        Some(match answer {
            Ok(Answer::Value(value)) => value.display(&self.flags).to_string(),
            Ok(Answer::True) if shown.is_empty() => "true".to_owned(),
            Ok(Answer::True) => shown.join(", "),
            Ok(Answer::False) => "false".to_owned(),
            Err(error) => format!("error: {}", error.display(&self.flags)),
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
            .map(|it| it.display(unit.flags()).to_string()),
    };
    Some(line.unwrap_or_else(|error| format!("error: {}", error.display(unit.flags()))))
}

/// How many each [`Path`] gave.
type Answers = [usize; 3];

/// Checks a case by every route.
fn check(unit: &mut Unit, case: &Case, answers: &mut Answers) {
    if let Some(line) = case.answer_flag_goal(unit.flags_mut()) {
        return case.check(&line, "the flags");
    }
    let tree = match Tree::parse_with(&case.goal, unit.flags(), unit.limits()) {
        Ok(tree) => tree,
        Err(error) => return case.check(&format!("error: {error}"), "the reader"),
    };
    if let Some(line) = by_one_operation(unit, &tree) {
        case.check(&line, "one operation");
    }
    for literals in choices_of_inputs(&tree) {
        let goal = Lifted::new(&case.goal, &tree, &literals, *unit.flags());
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
        check(goal.line(|inputs| Some(compiled.run(unit, inputs))), "bytecode with its variants");
    }
}

#[test]
fn every_case_gives_its_line_by_every_route() {
    expect_at_least([7456, 8711], check_all(|_| {}));
}

/// The fast paths each read the flags for themselves.
#[test]
fn every_route_agrees_with_the_walk_under_other_flags() {
    expect_at_least([24_580, 29_298], check_under_other_flags(1, |_| {}));
}

#[cfg(feature = "jit")]
mod native {
    use wamalu::{Backend, Unit, jit};

    fn enable(unit: &mut Unit) {
        assert_eq!(jit::enable(unit, jit::When::AtOnce), Backend::Native);
    }

    #[test]
    fn every_case_gives_its_line() {
        let [narrow, wide, general] = super::check_all(enable);
        assert!(narrow > general / 3 && wide > narrow);
    }

    #[test]
    fn it_agrees_with_the_walk_under_other_flags() {
        // Unoptimised, Cranelift would take minutes over them all.
        let stride = if cfg!(debug_assertions) { 5 } else { 1 };
        let [narrow, wide, general] = super::check_under_other_flags(stride, enable);
        assert!(narrow > general / 4 && wide > narrow);
    }
}

/// A fast path that falls back is never wrong, so only a count shows that it has lost a case.
#[track_caller]
fn expect_at_least(least: [usize; 2], answers: Answers) {
    let is_enough = least.iter().zip(answers).all(|(&least, count)| count >= least);
    assert!(is_enough, "the fast paths answered {answers:?}, and once answered {least:?}");
}

fn check_all(prepare: impl Fn(&mut Unit)) -> Answers {
    let mut answers = Answers::default();
    for group in cases::groups().into_iter().chain(cases::groups_of_more_numbers()) {
        let mut unit = group.unit();
        prepare(&mut unit);
        group.cases.iter().for_each(|case| check(&mut unit, case, &mut answers));
    }
    answers
}

fn check_under_other_flags(stride: usize, prepare: impl Fn(&mut Unit)) -> Answers {
    let with = |settings: &str| {
        let mut flags = Flags::DEFAULT;
        let pairs = settings.split(' ').filter_map(|it| it.split_once('='));
        pairs.for_each(|(name, value)| flags.set(name, value).unwrap());
        flags
    };
    let ieee = with(
        "float_overflow=infinity float_zero_div=infinity float_undefined=nan float_zero=signed",
    );
    let banking = with("round_ties=to_even decimal_quotient=decimal float_zero=signed");
    let directed = with("float_rounding=to_negative decimal_functions=decimal float_zero=signed");
    let groups = cases::groups().into_iter().chain(cases::groups_of_more_numbers());
    let goals: Vec<_> = groups.flat_map(|group| group.cases).map(|case| case.goal).collect();
    let mut answers = Answers::default();
    for flags in [Flags::SWI, Flags::SCRYER, ieee, banking, directed] {
        let mut unit = Unit::new(flags);
        unit.set_limits(Limits::DEFAULT.with_max_bits(1 << 16));
        prepare(&mut unit);
        for goal in goals.iter().filter(|goal| !goal.contains("_prolog_flag")).step_by(stride) {
            let Ok(tree) = Tree::parse_with(goal, &flags, unit.limits()) else { continue };
            let plain = Lifted::new(goal, &tree, &[], flags);
            let expected =
                plain.line(|inputs| Some(plain.query.evaluate(&mut unit, inputs))).unwrap();
            check(&mut unit, &Case { goal: goal.clone(), expected }, &mut answers);
        }
    }
    answers
}
