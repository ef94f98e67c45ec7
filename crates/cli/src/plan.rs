//! What a goal asks for: a value, or some steps in order.

use wamalu::text::{NodeId, Query, Term, Tree};
use wamalu::{Goal, Unit};

use crate::library::Library;
use crate::report::Problem;

pub enum Plan<'a> {
    Expression(NodeId),
    Steps(Vec<Step<'a>>),
}

pub enum Step<'a> {
    /// A run of `is/2` goals and comparisons, which is one program.
    Arithmetic(Vec<Goal<NodeId>>),
    Call(Call<'a>),
}

/// A goal for a loaded predicate.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub node: NodeId,
    pub name: &'a str,
    pub arguments: &'a [NodeId],
}

impl<'a> Plan<'a> {
    pub fn new(tree: &'a Tree, unit: &Unit, library: &Library) -> Result<Self, Problem> {
        // With clauses loaded, what is not arithmetic can only be a call.
        let is_call = |name, arity| {
            library.defines(name, arity)
                || library.is_in_use() && unit.evaluable(name, arity).is_none()
        };
        let mut steps = Vec::new();
        let mut pending = vec![tree.root()];
        while let Some(node) = pending.pop() {
            match tree.term(node) {
                Term::Compound(",", &[first, second]) => pending.extend([second, first]),
                Term::Compound(name, &[left, right])
                    if let Some(goal) = Goal::from_name(name, left, right) =>
                {
                    match steps.last_mut() {
                        Some(Step::Arithmetic(goals)) => goals.push(goal),
                        _ => steps.push(Step::Arithmetic(vec![goal])),
                    }
                }
                Term::Compound("=" | "==" | "\\=" | "\\==", [_, _]) => {
                    return Err(misplaced(tree, node));
                }
                Term::Compound(name, arguments) if is_call(name, arguments.len()) => {
                    steps.push(Step::Call(Call { node, name, arguments }));
                }
                _ if node == tree.root() => return Ok(Self::Expression(node)),
                _ => return Err(misplaced(tree, node)),
            }
        }
        Ok(Self::Steps(steps))
    }
}

fn misplaced(tree: &Tree, node: NodeId) -> Problem {
    match Query::new(tree.clone()) {
        Err(error) if error.span() == tree.span(node) => error.into(),
        _ => Problem::new("syntax_error(goal_expected)", "this is not a goal", tree.span(node)),
    }
}
