//! `wamalu bench`: times a recurrence, by one call of the embedding API a step.

use std::time::Instant;

use wamalu::text::Term;
use wamalu::{Error, Evaluable, Number, Numbers};

use crate::arguments::Mode;
use crate::report::Problem;
use crate::solver::Solver;
use crate::terms::Terms;

/// The lines to print after S, from `init`, has become the expression for I from `steps` down to 1.
pub fn recurrence(mut solver: Solver<'_, '_>, init: Number, steps: i64) -> Result<String, Problem> {
    let (tree, code) = (solver.terms.tree, solver.compile_expression()?);
    let Solver { unit, terms, registers, mode, .. } = &mut solver;
    // S and I get places of their own if the expression does not use them.
    let places = ["S", "I"].map(|wanted| {
        tree.variables().iter().position(|name| name == wanted).unwrap_or_else(|| {
            terms.host.bindings.push(None);
            terms.host.bindings.len() - 1
        })
    });
    terms.host.bindings[places[0]] = Some(init);
    // The command's own host would add to the time, so only `random/1` and the like get it.
    let is_built_in = tree.nodes().all(|node| match tree.term(node) {
        Term::Compound(name, arguments) => Evaluable::built_in(name, arguments.len()).is_some(),
        _ => true,
    });

    let (unit, root, start) = (&mut **unit, tree.root(), Instant::now());
    let ending = match (*mode, is_built_in) {
        (Mode::Term, true) => {
            iterate(terms, places, steps, |it| unit.evaluate(&mut it.host, &root))
        }
        (Mode::Term, false) => iterate(terms, places, steps, |it| unit.evaluate(it, &root)),
        (_, true) => iterate(terms, places, steps, |it| {
            unit.run_expression(&code, &mut Numbers, &it.host.bindings)
        })
        .map_err(|error| error.map_terms(|_| root)),
        (_, false) => iterate(terms, places, steps, |it| unit.run_expression(&code, it, registers)),
    };
    let nanoseconds = start.elapsed().as_secs_f64() * 1e9;
    ending.map_err(|error| {
        solver.locate(&error, |it| it.unit.evaluate(&mut it.terms, &root).err())
    })?;

    let result = solver.terms.host.bindings[places[0]].take().unwrap_or_default();
    let result = result.display(solver.unit.flags());
    Ok(match steps {
        0 => format!("result: {result}"),
        _ => format!("result: {result}\ntime: {:.2} ns per evaluation", nanoseconds / steps as f64),
    })
}

#[inline(never)]
fn iterate<T>(
    terms: &mut Terms<'_>,
    [state, counter]: [usize; 2],
    steps: i64,
    mut step: impl FnMut(&mut Terms<'_>) -> Result<Number, Error<T>>,
) -> Result<(), Error<T>> {
    for i in (0..steps).rev() {
        terms.host.bindings[counter] = Some(Number::from(i + 1));
        terms.host.bindings[state] = Some(step(terms)?);
    }
    Ok(())
}
