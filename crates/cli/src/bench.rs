//! `wamalu bench`: times a recurrence, by one call of the embedding API a step.

use std::time::Instant;

use wamalu::{Number, Numbers};

use crate::arguments::Mode;
use crate::plan::Plan;
use crate::report::Problem;
use crate::session::Session;
use crate::terms::Terms;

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
            solver.terms.bindings.push(None);
            solver.terms.bindings.len() - 1
        })
    });
    solver.terms.bindings[places[0]] = Some(init);

    let (unit, terms) = (&mut *solver.unit, &mut solver.terms);
    let start = Instant::now();
    let finished = if solver.mode == Mode::Term {
        let evaluate = |terms: &mut Terms<'_>| unit.evaluate(terms, &root).ok();
        iterate(terms, |terms| &mut terms.bindings, places, steps, evaluate)
    } else {
        let run = |values: &mut [_]| unit.run_expression(&expression, &mut Numbers, values).ok();
        iterate(&mut terms.bindings[..], |values| values, places, steps, run)
    };
    let nanoseconds = start.elapsed().as_secs_f64() * 1e9;

    if finished.is_none() {
        // The step that raised an error raises it again.
        solver.value(root)?;
    }
    let result = solver.terms.bindings[places[0]].take().unwrap_or_default();
    Ok(match steps {
        0 => format!("result: {result}"),
        _ => format!("result: {result}\ntime: {:.2} ns per evaluation", nanoseconds / steps as f64),
    })
}

#[inline(never)]
fn iterate<T: ?Sized>(
    holder: &mut T,
    values: impl Fn(&mut T) -> &mut [Option<Number>],
    [state, counter]: [usize; 2],
    steps: i64,
    mut step: impl FnMut(&mut T) -> Option<Number>,
) -> Option<()> {
    for i in (0..steps).rev() {
        values(holder)[counter] = Some((i + 1).into());
        let value = step(holder)?;
        values(holder)[state] = Some(value);
    }
    Some(())
}
