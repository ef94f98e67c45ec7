//! What a goal asks for: a value, or some steps in order.

use wamalu::text::{NodeId, Term, Tree, quote};
use wamalu::{Goal, Unit};

use crate::library::Library;
use crate::report::{Problem, shortened};

pub enum Plan<'a> {
    Expression(NodeId),
    Steps(Vec<Step<'a>>),
}

pub enum Step<'a> {
    /// A run of `is/2` goals and comparisons, which is one program.
    Arithmetic(Vec<Goal<NodeId>>),
    Call(Call<'a>),
    Unify([NodeId; 2]),
    CurrentFlag([NodeId; 2]),
    SetFlag([NodeId; 2]),
    Fail,
    /// Leaves a choice: on failure, go on from that step.
    Choose(usize),
    /// Drops the choices that were left by that step and later ones.
    Cut(usize),
    Jump(usize),
}

/// A goal for a loaded predicate.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub node: NodeId,
    pub name: &'a str,
    pub arguments: &'a [NodeId],
}

/// What is left to plan.
enum Task<'a> {
    /// With the first step whose choices a `!` in it drops.
    Goal(NodeId, usize),
    Step(Step<'a>),
    /// Ends the first branch of the choice at that step, and plans the second.
    Otherwise(usize, Option<NodeId>, usize),
    /// Makes the jump at that step land on the next one.
    Land(usize),
}

impl<'a> Plan<'a> {
    pub fn new(tree: &'a Tree, unit: &Unit, library: &Library) -> Result<Self, Problem> {
        // With clauses loaded, what is not arithmetic can only be a call.
        let is_call = |name, arity| {
            library.defines(name, arity)
                || library.is_in_use() && name != "." && unit.evaluable(name, arity).is_none()
        };
        let (mut steps, mut tasks) = (Vec::new(), vec![Task::Goal(tree.root(), 0)]);
        // A run of arithmetic must not grow across a place that a jump lands on.
        let mut landing = 0;
        while let Some(task) = tasks.pop() {
            let next = steps.len();
            let (node, scope) = match task {
                Task::Goal(node, scope) => (node, scope),
                Task::Step(step) => {
                    steps.push(step);
                    continue;
                }
                Task::Otherwise(choice, branch, scope) => {
                    steps[choice] = Step::Choose(next + 1);
                    steps.push(Step::Jump(next));
                    tasks.push(Task::Land(next));
                    tasks.extend(branch.map(|it| Task::Goal(it, scope)));
                    continue;
                }
                Task::Land(jump) => {
                    (steps[jump], landing) = (Step::Jump(next), next);
                    continue;
                }
            };
            let goal = |node| Task::Goal(node, scope);
            let condition = |test| [Task::Step(Step::Cut(next)), Task::Goal(test, next + 1)];
            let step = match tree.term(node) {
                Term::Compound(",", &[first, second]) => {
                    tasks.extend([goal(second), goal(first)]);
                    continue;
                }
                Term::Compound(name, &[left, right])
                    if let Some(goal) = Goal::from_name(name, left, right) =>
                {
                    if let Some(Step::Arithmetic(run)) = steps[landing..].last_mut() {
                        run.push(goal);
                        continue;
                    }
                    Step::Arithmetic(vec![goal])
                }
                Term::Compound(";", &[first, second]) => {
                    tasks.push(Task::Otherwise(next, Some(second), scope));
                    if let Term::Compound("->", &[test, then]) = tree.term(first) {
                        tasks.push(goal(then));
                        tasks.extend(condition(test));
                    } else {
                        tasks.push(goal(first));
                    }
                    Step::Choose(next)
                }
                Term::Compound("->", &[test, then]) => {
                    tasks.extend([goal(then), Task::Step(Step::Cut(next)), Task::Goal(test, next)]);
                    continue;
                }
                Term::Compound("\\+", &[test]) => {
                    tasks.extend([Task::Otherwise(next, None, scope), Task::Step(Step::Fail)]);
                    tasks.extend(condition(test));
                    Step::Choose(next)
                }
                Term::Compound("true", []) => continue,
                Term::Compound("fail" | "false", []) => Step::Fail,
                Term::Compound("!", []) => Step::Cut(scope),
                Term::Compound("=", &[left, right]) if !is_meant_as_is(tree, unit, node) => {
                    Step::Unify([left, right])
                }
                Term::Compound("current_prolog_flag", &[name, value]) => {
                    Step::CurrentFlag([name, value])
                }
                Term::Compound("set_prolog_flag", &[name, value]) => Step::SetFlag([name, value]),
                Term::Compound("=" | "==" | "\\=" | "\\==", [_, _]) => {
                    return Err(misplaced(tree, unit, node));
                }
                Term::Compound(name, arguments) if is_call(name, arguments.len()) => {
                    Step::Call(Call { node, name, arguments })
                }
                _ if node == tree.root() => return Ok(Self::Expression(node)),
                _ => return Err(misplaced(tree, unit, node)),
            };
            steps.push(step);
        }
        Ok(Self::Steps(steps))
    }
}

/// Whether the whole goal is like `X = 1 + 2`, which would only echo a formula that nothing uses.
fn is_meant_as_is(tree: &Tree, unit: &Unit, node: NodeId) -> bool {
    let Term::Compound(_, &[left, right]) = tree.term(node) else { return false };
    node == tree.root()
        && matches!(tree.term(left), Term::Variable(_))
        && matches!(tree.term(right), Term::Compound(name, operands @ [_, ..])
            if unit.evaluable(name, operands.len()).is_some())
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
