//! What a goal asks for. All of it is checked before any of it runs.

use wamalu::text::{NodeId, Term, Tree, quote};
use wamalu::{Evaluable, Goal, Unit};

use super::predicates::Predicates;
use crate::console::report::{Problem, shortened};

pub enum Plan {
    Expression,
    /// Nothing but `is/2` goals and comparisons joined by commas, which make one program.
    Program(Vec<Goal<NodeId>>),
    /// Any other goal, with the goals that its control constructs join.
    Search(Vec<NodeId>),
}

impl Plan {
    pub fn new(tree: &Tree, unit: &Unit, library: &Predicates) -> Result<Self, Problem> {
        let is_goal = |node, name, arity| match (name, arity) {
            ("true" | "fail" | "false" | "!", 0) => true,
            ("=" | "\\=" | "==" | "\\==" | "current_prolog_flag" | "set_prolog_flag", 2) => true,
            _ if library.defines(name, arity) => true,
            // `integer(2.5)` by itself is an expression, and among goals a test.
            _ if library.knows(name, arity) => {
                node != tree.root() || Evaluable::built_in(name, arity).is_none()
            }
            // With a file loaded, what is not arithmetic can only be a call.
            _ => library.has_files && name != "." && unit.evaluable(name, arity).is_none(),
        };
        if is_a_slip(tree, unit, library) {
            return Err(misplaced(tree, unit, tree.root()));
        }
        let (mut goals, mut pending, mut is_conjunction) = (Vec::new(), vec![tree.root()], true);
        while let Some(node) = pending.pop() {
            match tree.term(node) {
                Term::Compound(name @ ("," | ";" | "->" | "*->"), parts @ [_, _])
                | Term::Compound(name @ "\\+", parts @ [_]) => {
                    is_conjunction &= name == ",";
                    pending.extend(parts.iter().rev());
                }
                Term::Compound(name @ ("not" | "once" | "ignore"), &[goal])
                    if !library.defines(name, 1) =>
                {
                    is_conjunction = false;
                    pending.push(goal);
                }
                _ if arithmetic(tree, node).is_some() => goals.push(node),
                Term::Compound(name, parts) if is_goal(node, name, parts.len()) => goals.push(node),
                _ if node == tree.root() => return Ok(Self::Expression),
                _ => return Err(misplaced(tree, unit, node)),
            }
        }
        let program: Option<_> = goals.iter().map(|&node| arithmetic(tree, node)).collect();
        Ok(program.filter(|_| is_conjunction).map_or(Self::Search(goals), Self::Program))
    }
}

/// The node as a goal, if it is `is/2` or a comparison.
pub fn arithmetic(tree: &Tree, node: NodeId) -> Option<Goal<NodeId>> {
    let Term::Compound(name, &[left, right]) = tree.term(node) else { return None };
    Goal::from_name(name, left, right)
}

/// Whether the whole goal works on terms where values were probably meant. `X = 1 + 2` would only
/// echo a formula that nothing uses. With no file loaded, `1 == 1.0` is a habit from other languages.
fn is_a_slip(tree: &Tree, unit: &Unit, library: &Predicates) -> bool {
    match tree.term(tree.root()) {
        Term::Compound("==" | "\\=" | "\\==", [_, _]) => !library.has_files,
        Term::Compound("=", &[left, right]) => {
            matches!(tree.term(left), Term::Variable(_))
                && matches!(tree.term(right), Term::Compound(name, operands @ [_, ..])
                    if unit.evaluable(name, operands.len()).is_some())
        }
        _ => false,
    }
}

fn misplaced(tree: &Tree, unit: &Unit, node: NodeId) -> Problem {
    let explanation = match tree.term(node) {
        Term::Compound("=", [_, _]) => "`=` unifies terms, and computes nothing".to_owned(),
        Term::Compound(name @ ("==" | "\\==" | "\\="), [_, _]) => {
            format!("`{name}` compares terms, not values")
        }
        Term::Compound(name, arguments) if unit.evaluable(name, arguments.len()).is_none() => {
            format!("{}/{} is not an arithmetic goal", shortened(quote(name)), arguments.len())
        }
        _ => "this is an expression, and a goal is due".to_owned(),
    };
    Problem::new("syntax_error(goal_expected)", explanation, tree.span(node))
}
