//! `wamalu bench`: times a recurrence, by one call of the embedding API a step.

use std::time::Instant;

use wamalu::text::{Term, TreeHost};
use wamalu::{Evaluable, Number, Numbers};

use crate::arguments::Mode;
use crate::console::report::Problem;
use crate::solve::solver::Solver;
use crate::terms::host::Terms;

/// The lines to print after S, from `init`, has become the expression for I from `steps` down to 1.
pub fn recurrence(mut solver: Solver<'_>, init: Number, steps: i64) -> Result<String, Problem> {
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

    let (unit, root, mut raised) = (&mut **unit, tree.root(), None);
    let start = Instant::now();
    let ending = match (*mode, is_built_in) {
        (Mode::Term, true) => {
            let step = |host: &mut TreeHost<'_>| unit.evaluate(host, &root).ok();
            iterate(&mut terms.host, |host| &mut host.bindings, places, steps, step)
        }
        (_, true) => {
            let step = |values: &mut [_]| unit.run_expression(&code, &mut Numbers, values).ok();
            iterate(&mut terms.host.bindings[..], |values| values, places, steps, step)
        }
        (mode, false) => {
            let step = |terms: &mut Terms<'_>| {
                let value = match mode {
                    Mode::Term => unit.evaluate(terms, &root),
                    _ => unit.run_expression(&code, terms, registers),
                };
                value.map_err(|error| raised = Some(error)).ok()
            };
            iterate(terms, |terms| &mut terms.host.bindings, places, steps, step)
        }
    };
    let nanoseconds = start.elapsed().as_secs_f64() * 1e9;
    if let Some(error) = raised {
        return Err(solver.raised(&error, error.subterm().copied()));
    } else if ending.is_none() {
        // To keep an error slows the loop down. Without `random/1` and the like, it comes again.
        solver.value()?;
    }

    let result = solver.terms.host.bindings[places[0]].take().unwrap_or_default();
    let result = result.display(solver.unit.flags());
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
        values(holder)[counter] = Some(Number::from(i + 1));
        let value = step(holder)?;
        values(holder)[state] = Some(value);
    }
    Some(())
}
