//! `wamalu bench`: times a recurrence, by one call of the embedding API a step.

use std::time::Instant;

use wamalu::text::NodeId;
use wamalu::{Expression, Number, Numbers};

use crate::arguments::Mode;
use crate::plan::Plan;
use crate::report::Problem;
use crate::session::Session;
use crate::solver::Solver;
use crate::terms::{Binding, Terms};

/// The lines to print after S, from `init`, has become the expression for I from `steps` down to 1.
pub fn recurrence(
    session: &mut Session,
    text: &str,
    init: Number,
    steps: i64,
) -> Result<String, Problem> {
    let tree = &session.read_typed(text)?;
    let (Plan::Expression(root), mut solver) = session.prepare(tree)? else {
        return Err(Problem::expression_expected(text));
    };
    let expression = solver.compile_expression(root)?;
    // S and I get places of their own if the expression does not use them.
    let places = ["S", "I"].map(|wanted| {
        tree.variables().iter().position(|name| name == wanted).unwrap_or_else(|| {
            solver.terms.bindings.push(Binding::Free);
            solver.terms.bindings.len() - 1
        })
    });
    solver.terms.bindings[places[0]] = init.into();

    let start = Instant::now();
    if solver.terms.calls_the_host() {
        with_state(&mut solver, root, &expression, places, steps)?;
    } else if without_state(&mut solver, root, &expression, places, steps).is_none() {
        // The step that raised an error raises it again.
        solver.value(root)?;
    }
    let nanoseconds = start.elapsed().as_secs_f64() * 1e9;

    let result = solver.terms.bindings[places[0]].number().cloned().unwrap_or_default();
    let result = result.display(solver.unit.flags());
    Ok(match steps {
        0 => format!("result: {result}"),
        _ => format!("result: {result}\ntime: {:.2} ns per evaluation", nanoseconds / steps as f64),
    })
}

/// Compiled code runs on plain registers, and the loop keeps no error.
fn without_state(
    Solver { unit, terms, mode, .. }: &mut Solver<'_, '_>,
    root: NodeId,
    expression: &Expression,
    places: [usize; 2],
    steps: i64,
) -> Option<()> {
    let unit = &mut **unit;
    if *mode == Mode::Term {
        let evaluate = |terms: &mut Terms<'_>| unit.evaluate(terms, &root).ok();
        return iterate(terms, |terms| &mut terms.bindings, places, steps, evaluate);
    }
    let mut registers: Vec<_> = terms.bindings.iter().map(|it| it.number().cloned()).collect();
    let run = |values: &mut [_]| unit.run_expression(expression, &mut Numbers, values).ok();
    let finished = iterate(&mut registers[..], |values| values, places, steps, run);
    terms.bindings = registers.into_iter().map(|it| it.map_or(Binding::Free, Into::into)).collect();
    finished
}

/// For `random/1` and the like, which need a host, and may not raise the same error twice.
fn with_state(
    Solver { unit, terms, mode, .. }: &mut Solver<'_, '_>,
    root: NodeId,
    expression: &Expression,
    places: [usize; 2],
    steps: i64,
) -> Result<(), Problem> {
    let (registers, mut raised) = (terms.registers(), None);
    let step = |terms: &mut Terms<'_>| {
        let answer = match mode {
            Mode::Term => unit.evaluate(terms, &root),
            _ => unit.run_expression(expression, terms, &registers),
        };
        answer.map_err(|error| raised = Some(error)).ok()
    };
    iterate(terms, |terms| &mut terms.bindings, places, steps, step);
    raised.map_or(Ok(()), |it| Err(Problem::raised(&it, unit, terms.tree, it.subterm().copied())))
}

#[inline(never)]
fn iterate<T: ?Sized, V: From<Number>>(
    holder: &mut T,
    values: impl Fn(&mut T) -> &mut [V],
    [state, counter]: [usize; 2],
    steps: i64,
    mut step: impl FnMut(&mut T) -> Option<Number>,
) -> Option<()> {
    for i in (0..steps).rev() {
        values(holder)[counter] = Number::from(i + 1).into();
        let value = step(holder)?;
        values(holder)[state] = value.into();
    }
    Some(())
}
