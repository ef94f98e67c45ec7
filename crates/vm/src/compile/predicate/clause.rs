//! A clause in the unit's own terms: its control constructs are flattened to a line of statements.

use alloc::collections::BTreeSet;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::{fmt, iter, slice};

use wamalu_opcode::{Comparison, Direction, Operation};
use wamalu_value::{Number, Rules, text};

use super::library::Relation;
use crate::host::Error;

/// A predicate's name and arity.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Functor {
    pub(crate) name: Arc<str>,
    pub(crate) arity: usize,
}

impl fmt::Display for Functor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", text::quote(&self.name), self.arity)
    }
}

/// A clause's variables are numbered from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Variable(pub(crate) usize);

/// All that an argument can be.
#[derive(Clone, Debug, PartialEq, Hash)]
pub(crate) enum Leaf {
    Number(Number),
    Variable(Variable),
    /// `[]`.
    Empty,
    /// A place among its clause's list cells.
    Cell(usize),
}

impl Leaf {
    pub(crate) fn variable(&self) -> Option<Variable> {
        if let Self::Variable(variable) = self { Some(*variable) } else { None }
    }

    fn cell(&self) -> Option<usize> {
        if let Self::Cell(cell) = self { Some(*cell) } else { None }
    }

    pub(crate) fn number(&self) -> Option<&Number> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }
}

/// A node of an expression, which is held in the order of evaluation, with operands first.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token {
    Leaf(Leaf),
    /// Starts a `roundtoward/2`.
    Mode(Direction),
    Apply(Operation),
    /// Ends an expression that cannot be evaluated.
    Error(Error),
    /// Ends one at a term that the unit cannot look into. No clause is compiled with it.
    Opaque,
}

impl Token {
    /// Whether it is an infinity or a NaN.
    pub(crate) fn is_special(&self) -> bool {
        matches!(self, Self::Leaf(Leaf::Number(it)) if Rules::DEFAULT.check(it).is_err())
    }
}

impl Hash for Token {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Leaf(leaf) => leaf.hash(state),
            Self::Apply(operation) => operation.hash(state),
            Self::Mode(_) | Self::Error(_) | Self::Opaque => {}
        }
    }
}

/// The place of a statement in its clause. The one past the last is the clause's exit.
pub(crate) type Position = usize;

/// A goal, or a part of a control construct.
///
/// A construct is a `Fork`, its first branch, a `Goto` to its end, and its second branch.
#[derive(Clone, Debug, PartialEq, Hash)]
pub(crate) enum Statement {
    Is(Leaf, Vec<Token>),
    /// The tokens give both sides.
    Compare(Comparison, Vec<Token>),
    Unify(Leaf, Leaf),
    Call(Functor, Vec<Leaf>),
    Library(Relation, Vec<Leaf>),
    /// Gives a variable of a fold a value that backtracking does not take back.
    Assign(Variable, Vec<Token>),
    /// Likewise puts a value in front of the list that a variable of a `findall/3` holds.
    Gather(Variable, Leaf),
    Cut,
    Fail,
    /// Starts a construct, whose second branch is at that position.
    Fork(Construct, Position),
    /// Ends the innermost condition.
    Then,
    Goto(Position),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Construct {
    /// `;`
    Or,
    /// `->`
    If,
    /// `*->`
    SoftIf,
}

impl Statement {
    /// Each occurrence of a variable, given its clause's list cells.
    pub(crate) fn variables<'a>(
        &'a self,
        cells: &'a [[Leaf; 2]],
    ) -> impl Iterator<Item = Variable> {
        let (own, first, leaves, tokens): (_, _, &[Leaf], &[Token]) = match self {
            Self::Is(leaf, tokens) => (None, Some(leaf), &[], tokens),
            Self::Compare(_, tokens) => (None, None, &[], tokens),
            Self::Unify(left, right) => (None, Some(left), slice::from_ref(right), &[]),
            Self::Call(_, leaves) | Self::Library(_, leaves) => (None, None, leaves, &[]),
            Self::Assign(variable, tokens) => (Some(*variable), None, &[], tokens),
            Self::Gather(variable, leaf) => (Some(*variable), Some(leaf), &[], &[]),
            Self::Cut | Self::Fail | Self::Fork(..) | Self::Then | Self::Goto(_) => {
                (None, None, &[], &[])
            }
        };
        let operands = tokens
            .iter()
            .filter_map(|it| if let Token::Leaf(leaf) = it { Some(leaf) } else { None });
        let (mut outer, mut inner) = (first.into_iter().chain(leaves).chain(operands), Vec::new());
        let all = iter::from_fn(move || {
            let leaf: &Leaf = inner.pop().or_else(|| outer.next())?;
            inner.extend(leaf.cell().into_iter().flat_map(|it| &cells[it]));
            Some(leaf)
        });
        own.into_iter().chain(all.filter_map(Leaf::variable))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub(crate) struct Clause {
    pub(crate) head: Vec<Leaf>,
    pub(crate) body: Vec<Statement>,
    /// The head and the tail of each list cell that is written in it.
    pub(crate) cells: Vec<[Leaf; 2]>,
    /// For each variable, the first position from which it is not used any more.
    pub(crate) lifetimes: Vec<Position>,
    /// The library predicates that it gives a goal or an atom, which no predicate of the program's
    /// own could take.
    pub(crate) needs: Vec<Functor>,
    /// Whether its expressions hold the last operand of each operation first.
    pub(crate) reverses_operands: bool,
}

impl Clause {
    pub(crate) fn add_variable(&mut self) -> Variable {
        self.lifetimes.push(0);
        Variable(self.lifetimes.len() - 1)
    }

    pub(crate) fn add_cell(&mut self, head: Leaf, tail: Leaf) -> Leaf {
        self.cells.push([head, tail]);
        Leaf::Cell(self.cells.len() - 1)
    }

    pub(crate) fn push(&mut self, statement: Statement) {
        for variable in statement.variables(&self.cells) {
            self.lifetimes[variable.0] = self.body.len() + 1;
        }
        self.body.push(statement);
    }

    /// A measure of its size.
    pub(crate) fn nodes(&self) -> usize {
        let parts = self.body.iter().map(|statement| match statement {
            Statement::Is(_, it) | Statement::Compare(_, it) | Statement::Assign(_, it) => it.len(),
            Statement::Call(_, leaves) | Statement::Library(_, leaves) => leaves.len(),
            _ => 0,
        });
        1 + self.head.len() + self.body.len() + self.cells.len() + parts.sum::<usize>()
    }

    /// Each predicate whose definition matters to it.
    pub(crate) fn callees(&self) -> impl Iterator<Item = &Functor> {
        let calls = self.body.iter().filter_map(|statement| match statement {
            Statement::Call(callee, _) => Some(callee),
            _ => None,
        });
        calls.chain(&self.needs)
    }

    /// Shows `visit` each leaf, with the first position from which that is not used any more.
    pub(crate) fn visit_leaves(&mut self, mut visit: impl FnMut(Position, &mut Leaf)) {
        let mut cells = Vec::new();
        let mut visit = |lifetime, leaf: &mut Leaf| {
            cells.extend(leaf.cell());
            visit(lifetime, leaf);
            while let Some(cell) = cells.pop() {
                for part in &mut self.cells[cell] {
                    cells.extend(part.cell());
                    visit(lifetime, part);
                }
            }
        };
        self.head.iter_mut().for_each(|leaf| visit(0, leaf));
        for (next, statement) in (1..).zip(&mut self.body) {
            let (leaves, tokens): (&mut [Leaf], &mut [Token]) = match statement {
                Statement::Gather(_, leaf) => (slice::from_mut(leaf), &mut []),
                Statement::Is(leaf, tokens) => (slice::from_mut(leaf), tokens),
                Statement::Compare(_, tokens) | Statement::Assign(_, tokens) => (&mut [], tokens),
                Statement::Unify(left, right) => {
                    visit(next, left);
                    (slice::from_mut(right), &mut [])
                }
                Statement::Call(_, leaves) | Statement::Library(_, leaves) => (leaves, &mut []),
                _ => continue,
            };
            let operands = tokens
                .iter_mut()
                .filter_map(|it| if let Token::Leaf(leaf) = it { Some(leaf) } else { None });
            leaves.iter_mut().chain(operands).for_each(|leaf| visit(next, leaf));
        }
    }

    /// Whether nothing is left to do from this position on.
    pub(crate) fn is_done_at(&self, mut position: Position) -> bool {
        while let Some(&Statement::Goto(target)) = self.body.get(position) {
            position = target;
        }
        position == self.body.len()
    }

    /// The positions that can be reached from this one without backtracking past it.
    pub(crate) fn reachable_from(&self, start: Position) -> impl Iterator<Item = Position> {
        let mut ahead = BTreeSet::from([start]);
        iter::from_fn(move || {
            let position = ahead.pop_first()?;
            match self.body.get(position) {
                None | Some(Statement::Fail) => {}
                Some(&Statement::Goto(target)) => ahead.extend([target]),
                Some(&Statement::Fork(_, second)) => ahead.extend([position + 1, second]),
                Some(_) => ahead.extend([position + 1]),
            }
            Some(position)
        })
    }
}
