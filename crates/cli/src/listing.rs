//! `wamalu disasm`: the code of each program and predicate in a plan.

use wamalu::{Goal, Host, Number};

use crate::flag_goals;
use crate::plan::{Plan, Step};
use crate::report::Problem;
use crate::solver::Solver;

pub fn of(plan: &Plan<'_>, solver: &mut Solver<'_, '_>) -> Result<String, Problem> {
    let tree = solver.terms.tree;
    let names: Vec<_> = tree.variables().iter().map(String::as_str).collect();
    let steps = match plan {
        Plan::Expression(node) => {
            return Ok(solver.compile_expression(*node)?.listing(&names).to_string());
        }
        Plan::Steps(steps) => steps,
    };
    let (mut listing, mut bound) = (String::new(), Vec::new());
    for step in steps {
        match step {
            Step::Arithmetic(goals) => {
                listing += &solver.compile(goals)?.listing(&names).to_string();
                bound.extend(goals.iter().filter_map(|goal| match goal {
                    Goal::Is(left, _) => Some(*left),
                    _ => None,
                }));
            }
            Step::Call(call) => {
                listing += &solver.predicate(*call)?.0.listing(&[]).to_string();
                bound.extend(call.arguments);
            }
            Step::Unify(sides) => _ = solver.unify(*sides)?,
            Step::SetFlag(flag) => flag_goals::set(&solver.terms, solver.unit.flags_mut(), *flag)?,
            _ => {}
        }
        // What a step binds is an input of the calls after it.
        for mut node in bound.drain(..) {
            solver.terms.unify(&mut node, Number::default());
        }
    }
    Ok(listing)
}
