//! `wamalu disasm`: the code of each program and predicate in a goal.

use wamalu::text::{NodeId, Term, quote};
use wamalu::{Host, Number, ValueMode};

use crate::console::report::{Problem, to_standard_error};
use crate::solve::plan::{self, Plan};
use crate::solve::solver::Solver;

pub fn listing(plan: &Plan, mut solver: Solver<'_>) -> Result<String, Problem> {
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
            ("true" | "fail" | "false" | "!", [])
            | ("current_prolog_flag" | "==" | "\\==" | "\\=", [_, _]) => continue,
            ("set_prolog_flag", &[name, value]) => solver.set_flag(name, value)?,
            ("=", &[left, right]) => {
                solver.unify(left, right)?;
                continue;
            }
            _ if let Some(goal) = plan::arithmetic(tree, node) => {
                listing += &solver.compile(&[goal])?.listing(&names).to_string();
            }
            _ => listing += &call(&mut solver, node, name, arguments)?,
        }
        // After a goal, its arguments are inputs of the calls that follow.
        for mut argument in arguments.iter().copied() {
            solver.terms.unify(&mut argument, Number::default());
        }
    }
    Ok(listing)
}

/// An argument may be a mode: `+` or `+N` for a number, `++` for a list, and `-` or `-N` for an output.
fn call(
    solver: &mut Solver<'_>,
    goal: NodeId,
    name: &str,
    arguments: &[NodeId],
) -> Result<String, Problem> {
    let Solver { unit, library, terms, .. } = solver;
    let is_marked =
        |&node: &NodeId| matches!(terms.term(node), Term::Compound("+" | "++" | "-", _));
    let is_unbound = |&node: &NodeId| terms.unbound(node).is_some();
    let mode = |&node: &NodeId| match terms.term(node) {
        Term::Compound("+", [] | [_]) | Term::Number(_) => Some(ValueMode::Number),
        Term::Compound("++" | "[]", []) | Term::Compound(".", [_, _]) => Some(ValueMode::List),
        Term::Compound("-", [] | [_]) | Term::Variable(_) => Some(ValueMode::Out),
        _ => None,
    };
    if arguments.iter().any(is_marked)
        && let Some(modes) = arguments.iter().map(mode).collect::<Option<Vec<_>>>()
    {
        let code = library.compile(unit, name, &modes);
        let code = code.map_err(|refusal| library.refused(&refusal, terms.tree.span(goal)))?;
        return Ok(code.listing(&[]).to_string());
    }
    let has_no_input = arguments.len() > 1 && arguments.iter().all(is_unbound);
    let has_an_output = arguments.iter().any(is_unbound);
    let example = format!("{}({}-)", quote(name), "+,".repeat(arguments.len().saturating_sub(1)));
    let advice =
        format!("each unbound variable was taken for an output; give other modes as in {example}");
    match solver.generator(goal) {
        Ok((code, _)) => {
            if has_no_input {
                to_standard_error(&format!("goal 1, line 1: warning: {advice}\n"));
            }
            Ok(code.listing(&[]).to_string())
        }
        Err(problem) if has_an_output && problem.formal.starts_with("domain_error") => {
            Err(Problem { explanation: format!("{}; {advice}", problem.explanation), ..problem })
        }
        Err(problem) => Err(problem),
    }
}
