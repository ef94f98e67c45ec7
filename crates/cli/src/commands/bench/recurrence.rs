//! Times a recurrence, by one call of the embedding API a step.

use std::time::Duration;

use cpu_time::ProcessTime;
use wamalu::text::{Term, TreeHost};
use wamalu::{Evaluable, Number, Numbers};

use crate::arguments::Mode;
use crate::console::report::Problem;
use crate::solve::solver::Solver;
use crate::terms::host::Terms;

/// S starts at `init`, and becomes the expression for I from `steps` down to 1.
#[derive(Clone, Copy)]
pub struct Recurrence<'a> {
    pub init: &'a Number,
    pub steps: i64,
    /// How often all that is done.
    pub rounds: u64,
}

/// The time, and the last S.
pub fn run(mut solver: Solver<'_>, work: Recurrence<'_>) -> Result<(Duration, String), Problem> {
    let (tree, code) = (solver.terms.tree, solver.compile_expression()?);
    let Solver { unit, terms, registers, mode, .. } = &mut solver;
    // S and I get places of their own if the expression does not use them.
    let places = ["S", "I"].map(|wanted| {
        tree.variables().iter().position(|name| name == wanted).unwrap_or_else(|| {
            terms.host.bindings.push(None);
            terms.host.bindings.len() - 1
        })
    });
    // The command's own host would add to the time, so only `random/1` and the like get it.
    let is_built_in = tree.nodes().all(|node| match tree.term(node) {
        Term::Compound(name, arguments) => Evaluable::built_in(name, arguments.len()).is_some(),
        _ => true,
    });

    let (unit, root, mut raised) = (&mut **unit, tree.root(), None);
    let start = ProcessTime::now();
    let ending = match (*mode, is_built_in) {
        (Mode::Term, true) => {
            let step = |host: &mut TreeHost<'_>| unit.evaluate(host, &root).ok();
            iterate(&mut terms.host, |host| &mut host.bindings, places, work, step)
        }
        (_, true) => {
            let step = |values: &mut [_]| unit.run_expression(&code, &mut Numbers, values).ok();
            iterate(&mut terms.host.bindings[..], |values| values, places, work, step)
        }
        (mode, false) => {
            let step = |terms: &mut Terms<'_>| {
                let value = match mode {
                    Mode::Term => unit.evaluate(terms, &root),
                    _ => unit.run_expression(&code, terms, registers),
                };
                value.map_err(|error| raised = Some(error)).ok()
            };
            iterate(terms, |terms| &mut terms.host.bindings, places, work, step)
        }
    };
    let time = start.elapsed();
    if let Some(error) = raised {
        return Err(solver.raised(&error, error.subterm().copied()));
    } else if ending.is_none() {
        // To keep an error slows the loop down. Without `random/1` and the like, it comes again.
        solver.value()?;
    }

    let result = solver.terms.host.bindings[places[0]].take().unwrap_or_default();
    Ok((time, result.display(solver.unit.flags()).to_string()))
}

#[inline(never)]
fn iterate<T: ?Sized>(
    holder: &mut T,
    values: impl Fn(&mut T) -> &mut [Option<Number>],
    [state, counter]: [usize; 2],
    Recurrence { init, steps, rounds }: Recurrence<'_>,
    mut step: impl FnMut(&mut T) -> Option<Number>,
) -> Option<()> {
    for _ in 0..rounds {
        values(holder)[state] = Some(init.clone());
        for i in (0..steps).rev() {
            values(holder)[counter] = Some(Number::from(i + 1));
            let value = step(holder)?;
            values(holder)[state] = Some(value);
        }
    }
    Some(())
}
