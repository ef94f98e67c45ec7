//! The line that shows what a goal's solutions bind.

use wamalu::ErrorKind;

use crate::input::MAX_LINE_BYTES;
use crate::plan::Step;
use crate::report::Problem;
use crate::solver::Solver;
use crate::terms::Binding;
use crate::write;

/// It is `false`, or what each solution binds, with ` ; ` between solutions.
pub fn line(solver: &mut Solver<'_, '_>, steps: &[Step<'_>]) -> Result<String, Problem> {
    let (tree, nodes) = (solver.terms.tree, solver.terms.registers());
    // Neither what `--let` gave is shown, nor a variable that starts with `_`.
    let shown: Vec<_> = (tree.variables().iter().zip(nodes).enumerate())
        .filter(|(_, (name, node))| !name.starts_with('_') && solver.terms.unbound(*node).is_some())
        .collect();
    let (mut line, mut last) = (String::new(), 0);
    solver.solve(steps, |Solver { terms, unit, .. }| {
        let bound =
            shown.iter().filter(|(index, _)| !matches!(terms.bindings[*index], Binding::Free));
        let equations = bound.map(|(_, (name, node))| {
            write::value(terms, *node, unit.flags()).map(|value| format!("{name} = {value}"))
        });
        let equations = equations.collect::<Result<Vec<_>, _>>()?;
        let solution = if equations.is_empty() { "true".to_owned() } else { equations.join(", ") };
        if line.is_empty() {
            line = solution;
        } else if line.len() > MAX_LINE_BYTES {
            return Err(Problem::of_kind(ErrorKind::TermSize, tree.span(tree.root())));
        } else if line[last..] != solution {
            line += " ; ";
            last = line.len();
            line += &solution;
        }
        Ok(())
    })?;
    Ok(if line.is_empty() { "false".to_owned() } else { line })
}
