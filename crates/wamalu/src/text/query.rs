//! A goal that was read: an expression, or a conjunction of `is/2` goals and comparisons.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::str::FromStr;

use wamalu_opcode::Register;
use wamalu_syntax::{misplaced_goal, unknown_variable};

use super::host::{Cell, TreeHost, cells};
use super::{NodeId, ReadError, Term, Tree};
use crate::{Error, Evaluable, Expression, Goal, Limits, Number, Numbers, Program, Unit};

/// An expression, a comparison, `X is E`, or a conjunction of the last two.
///
/// Its variables take their values from a slice of bindings, in the order of [`Tree::variables`],
/// where `None` is unbound.
#[derive(Clone, Debug)]
pub struct Query {
    tree: Tree,
    cells: Vec<Cell>,
    /// Empty for an expression.
    goals: Vec<Goal<NodeId>>,
}

/// How a query came out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The value of an expression.
    Value(Number),
    /// The goals succeeded, and their results are in the bindings.
    True,
    /// A goal failed.
    False,
}

impl From<bool> for Answer {
    fn from(succeeded: bool) -> Self {
        if succeeded { Self::True } else { Self::False }
    }
}

impl Query {
    /// Takes a term as a query.
    ///
    /// # Errors
    /// If it unifies or compares terms, or joins by a comma what is not a goal.
    pub fn new(tree: Tree) -> Result<Self, ReadError> {
        let mut goals = Vec::new();
        let mut pending = vec![tree.root()];
        while let Some(node) = pending.pop() {
            match tree.term(node) {
                Term::Compound(",", &[first, second]) => pending.extend([second, first]),
                Term::Compound(name, &[left, right])
                    if let Some(goal) = Goal::from_name(name, left, right) =>
                {
                    goals.push(goal);
                }
                Term::Compound("=" | "==" | "\\=" | "\\==", [_, _]) => {
                    return Err(misplaced_goal(&tree, node));
                }
                _ if node == tree.root() => {}
                _ => return Err(misplaced_goal(&tree, node)),
            }
        }
        Ok(Self { cells: cells(&tree, Evaluable::built_in), tree, goals })
    }

    /// The term that it was made from.
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// Answers it by walking the term, without compiling.
    ///
    /// # Errors
    /// The first that evaluation meets. Its [`subterm`](Error::subterm) is a node of the tree.
    pub fn evaluate(
        &self,
        unit: &mut Unit,
        bindings: &mut [Option<Number>],
    ) -> Result<Answer, Error<NodeId>> {
        let host = &mut self.host(bindings);
        if self.goals.is_empty() {
            unit.evaluate(host, &self.tree.root()).map(Answer::Value)
        } else {
            unit.solve(host, &self.goals).map(Answer::from)
        }
    }

    /// Compiles it, with every variable as a run-time input.
    pub fn compile(&self, unit: &mut Unit) -> CompiledQuery {
        let host = &mut self.host(Vec::new());
        if self.goals.is_empty() {
            unit.compile_expression(host, &self.tree.root(), TreeHost::register_of)
                .map(CompiledQuery::Expression)
        } else {
            unit.compile(host, &self.goals, TreeHost::register_of).map(CompiledQuery::Goals)
        }
        .expect(NEVER_INTERRUPTED)
    }

    fn host<B>(&self, bindings: B) -> TreeHost<'_, B> {
        TreeHost { tree: &self.tree, cells: self.cells.as_slice().into(), bindings }
    }
}

/// It reads under the default flags, so `-0.0` is `0.0`. [`Tree::parse_with`] can keep the sign.
impl FromStr for Query {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Self::new(Tree::parse(text, &Limits::DEFAULT)?)
    }
}

/// A [`Query`] as bytecode.
#[derive(Clone, Debug)]
pub enum CompiledQuery {
    /// It was an expression.
    Expression(Expression),
    /// It was one goal or more.
    Goals(Program),
}

impl CompiledQuery {
    /// Answers as [`Query::evaluate`] does.
    ///
    /// # Errors
    /// The first that evaluation meets, or if there are fewer bindings than variables.
    pub fn run(
        &self,
        unit: &mut Unit,
        bindings: &mut [Option<Number>],
    ) -> Result<Answer, Error<Option<Number>>> {
        match self {
            Self::Expression(code) => {
                unit.run_expression(code, &mut Numbers, bindings).map(Answer::Value)
            }
            Self::Goals(code) => unit.run(code, &mut Numbers, bindings).map(Answer::from),
        }
    }

    /// Its bytecode for a person to read, with `names` for its variables.
    pub fn listing(&self, names: &[&str]) -> impl Display {
        fmt::from_fn(move |f| match self {
            Self::Expression(code) => code.listing(names).fmt(f),
            Self::Goals(code) => code.listing(names).fmt(f),
        })
    }
}

/// Reads and compiles an expression. Its variables are named in `inputs`, in the order of the
/// registers that it will run on.
///
/// # Errors
/// If the text is not a term, or has a variable that is not among the inputs.
pub fn compile_expression(
    unit: &mut Unit,
    text: &str,
    inputs: &[&str],
) -> Result<Expression, ReadError> {
    let tree = Tree::parse_with(text, unit.flags(), unit.limits())?;
    let position = |node| match tree.term(node) {
        Term::Variable(index) => inputs.iter().position(|&input| input == tree.variables()[index]),
        _ => Some(0),
    };
    if let Some(stranger) = tree.nodes().find(|&node| position(node).is_none()) {
        return Err(unknown_variable(&tree, stranger));
    }
    let cells = cells(&tree, Evaluable::built_in).into();
    let host = &mut TreeHost { tree: &tree, cells, bindings: Vec::new() };
    let register_of =
        |_: &TreeHost<'_>, &node: &NodeId| Register(position(node).unwrap_or(0) as u32);
    Ok(unit.compile_expression(host, &tree.root(), register_of).expect(NEVER_INTERRUPTED))
}

const NEVER_INTERRUPTED: &str =
    "compiling fails only when the host interrupts, and a tree never does";
