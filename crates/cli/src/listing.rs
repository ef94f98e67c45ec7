//! `wamalu disasm`: the code of each program and predicate in a goal.

use wamalu::text::Term;
use wamalu::{Host, Number};

use crate::plan::{self, Plan};
use crate::report::Problem;
use crate::solver::Solver;

pub fn of(plan: &Plan, mut solver: Solver<'_, '_>) -> Result<String, Problem> {
    let tree = solver.terms.tree;
    let names: Vec<_> = tree.variables().iter().map(String::as_str).collect();
    let goals = match plan {
        Plan::Expression => return Ok(solver.compile_expression()?.listing(&names).to_string()),
        Plan::Program(goals) => return Ok(solver.compile(goals)?.listing(&names).to_string()),
        Plan::Search(goals) => goals,
    };
    let mut listing = String::new();
    for &node in goals {
        let Term::Compound(name, arguments) = tree.term(node) else { continue };
        match (name, arguments) {
            ("true" | "fail" | "false" | "!", []) | ("current_prolog_flag", [_, _]) => continue,
            ("set_prolog_flag", &[name, value]) => solver.set_flag(name, value)?,
            ("=", &[left, right]) => {
                solver.unify(left, right)?;
                continue;
            }
            _ if let Some(goal) = plan::arithmetic(tree, node) => {
                listing += &solver.compile(&[goal])?.listing(&names).to_string();
            }
            _ => listing += &solver.predicate(node)?.0.listing(&[]).to_string(),
        }
        // After a goal, its arguments are inputs of the calls that follow.
        for mut argument in arguments.iter().copied() {
            solver.terms.unify(&mut argument, Number::default());
        }
    }
    Ok(listing)
}
