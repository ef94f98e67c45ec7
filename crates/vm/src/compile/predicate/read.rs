//! Copies a host's clause, in one walk from left to right.

use alloc::borrow::ToOwned;
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use wamalu_opcode::{Comparison, Operation, Register};
use wamalu_value::{Flags, Rules};

use super::clause::{Clause, Functor, Leaf, Step, StepIndex, Token, Variable};
use super::refusal::Reason;
use crate::host::{Culprit, Declarations, Error, ErrorKind, Host, NodeBudget, View, Visitor, walk};

/// Why a clause was not copied.
pub(super) enum Halt {
    Refused(Reason),
    Interrupted,
}

impl From<Reason> for Halt {
    fn from(reason: Reason) -> Self {
        Self::Refused(reason)
    }
}

impl From<ErrorKind> for Halt {
    fn from(kind: ErrorKind) -> Self {
        if kind == ErrorKind::Interrupted { Self::Interrupted } else { Reason::TooLarge.into() }
    }
}

/// What is left to read of a body. An argument is fetched only when its turn comes, as hosts are
/// promised.
enum Task<T> {
    Goal(T),
    Argument(T, usize),
    /// The condition is over.
    Then,
    /// A `fail` that the text only implies.
    Fail,
    /// The branch for success is over, and that for failure follows.
    Else,
    /// Both branches are over.
    End,
}

pub(super) struct Reader<'a, F> {
    rules: &'a Rules,
    declared: &'a Declarations,
    register_of: F,
    budget: NodeBudget,
    variables: BTreeMap<Register, Variable>,
    clause: Clause,
    tokens: Vec<Token>,
    /// The steps that wait to be told where to go, innermost last.
    open: Vec<StepIndex>,
    /// How many conditions the next step is inside.
    conditions: usize,
}

impl<'a, F> Reader<'a, F> {
    pub(super) fn new(rules: &'a Rules, declared: &'a Declarations, register_of: F) -> Self {
        let (variables, clause, tokens, open) = Default::default();
        let budget = NodeBudget(rules.limits.max_nodes());
        Self {
            rules,
            declared,
            register_of,
            budget,
            variables,
            clause,
            tokens,
            open,
            conditions: 0,
        }
    }

    /// The predicate and its clause, unless the term is no clause at all.
    pub(super) fn clause<H: Host>(
        mut self,
        host: &mut H,
        term: &H::Term,
    ) -> Option<(Functor, Result<Clause, Halt>)>
    where
        F: FnMut(&H, &H::Term) -> Register,
    {
        let outer = self.functor(host, term)?;
        let is_rule = match (&*outer.name, outer.arity) {
            (":-" | "?-", 1) | ("-->", 2) => return None,
            functor => functor == (":-", 2),
        };
        let head = if is_rule { host.argument(term, 0) } else { term.clone() };
        let predicate = self.functor(host, &head)?;
        let copied = self.leaves(host, &head, predicate.arity).and_then(|leaves| {
            self.clause.head = leaves;
            if is_rule { self.body(host, host.argument(term, 1)) } else { Ok(()) }
        });
        Some((predicate, copied.map(|()| self.clause)))
    }

    fn functor<H: Host>(&self, host: &H, term: &H::Term) -> Option<Functor> {
        host.with_view(term, |view| {
            let (name, arity) = match view {
                View::Unknown { name, arity } => (name, arity),
                View::Evaluable(evaluable) => {
                    (self.declared.name_of(evaluable)?, evaluable.arity())
                }
                _ => return None,
            };
            Some(Functor { name: name.into(), arity })
        })
    }

    fn body<H: Host>(&mut self, host: &mut H, body: H::Term) -> Result<(), Halt>
    where
        F: FnMut(&H, &H::Term) -> Register,
    {
        let mut tasks = vec![Task::Goal(body)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Goal(goal) => self.goal(host, goal, &mut tasks)?,
                Task::Argument(term, index) => tasks.push(Task::Goal(host.argument(&term, index))),
                Task::Then => {
                    self.conditions -= 1;
                    self.clause.steps.push(Step::Then);
                }
                Task::Fail => self.clause.steps.push(Step::Fail),
                Task::Else => {
                    self.clause.steps.push(Step::Goto(0));
                    self.close();
                    self.open.push(self.clause.steps.len() - 1);
                }
                Task::End => self.close(),
            }
        }
        Ok(())
    }

    /// Sends the innermost open step to the next one.
    fn close(&mut self) {
        let next = self.clause.steps.len();
        if let Some(Step::If(target) | Step::Goto(target)) =
            self.open.pop().map(|it| &mut self.clause.steps[it])
        {
            *target = next;
        }
    }

    fn goal<H: Host>(
        &mut self,
        host: &mut H,
        goal: H::Term,
        tasks: &mut Vec<Task<H::Term>>,
    ) -> Result<(), Halt>
    where
        F: FnMut(&H, &H::Term) -> Register,
    {
        self.budget.spend(host)?;
        let functor = self.functor(host, &goal).ok_or(Reason::NotAGoal)?;
        let part = |term: &H::Term, index| Task::Argument(term.clone(), index);
        let mut choose = |condition, success, failure: Option<_>| {
            tasks.push(Task::End);
            tasks.extend(failure);
            tasks.extend([Task::Else, success, Task::Then, condition]);
            Step::If(0)
        };
        let step = match (&*functor.name, functor.arity) {
            (",", 2) => {
                tasks.extend([part(&goal, 1), part(&goal, 0)]);
                return Ok(());
            }
            (";", 2) => {
                let first = host.argument(&goal, 0);
                let arrow =
                    self.functor(host, &first).filter(|it| (&*it.name, it.arity) == ("->", 2));
                arrow.ok_or(Reason::Disjunction)?;
                choose(part(&first, 0), part(&first, 1), Some(part(&goal, 1)))
            }
            ("->", 2) => choose(part(&goal, 0), part(&goal, 1), Some(Task::Fail)),
            ("\\+", 1) => choose(part(&goal, 0), Task::Fail, None),
            ("true", 0) => return Ok(()),
            // A cut in a condition is local to it, and no goal there leaves a choice.
            ("!", 0) if self.conditions > 0 => return Ok(()),
            ("!", 0) => Step::Cut,
            ("fail" | "false", 0) => Step::Fail,
            ("=", 2) => Step::Unify(self.argument(host, &goal, 0)?, self.argument(host, &goal, 1)?),
            ("is", 2) => {
                Step::Is(self.argument(host, &goal, 0)?, self.expressions(host, &goal, &[1])?)
            }
            (name, 2) if let Some(comparison) = Comparison::from_name(name) => {
                Step::Compare(comparison, self.expressions(host, &goal, &[0, 1])?)
            }
            (name, arity) => {
                let calls = || Reason::Calls { name: name.to_owned(), arity };
                let leaves = self.leaves(host, &goal, arity).map_err(|halt| match halt {
                    Halt::Refused(Reason::NotANumber) => calls().into(),
                    other => other,
                })?;
                Step::Call(functor, leaves)
            }
        };
        if let Step::If(_) = step {
            self.conditions += 1;
            self.open.push(self.clause.steps.len());
        }
        self.clause.steps.push(step);
        Ok(())
    }

    fn leaves<H: Host>(
        &mut self,
        host: &mut H,
        term: &H::Term,
        arity: usize,
    ) -> Result<Vec<Leaf>, Halt>
    where
        F: FnMut(&H, &H::Term) -> Register,
    {
        (0..arity).map(|index| self.argument(host, term, index)).collect()
    }

    fn argument<H: Host>(
        &mut self,
        host: &mut H,
        term: &H::Term,
        index: usize,
    ) -> Result<Leaf, Halt>
    where
        F: FnMut(&H, &H::Term) -> Register,
    {
        self.budget.spend(host)?;
        let argument = host.argument(term, index);
        let leaf = host.with_view(&argument, |view| self.read_leaf(host, &argument, view));
        leaf.map_err(|_| Reason::NotANumber.into())
    }

    fn read_leaf<H: Host>(
        &mut self,
        host: &H,
        term: &H::Term,
        view: View<'_>,
    ) -> Result<Leaf, Error<H::Term>>
    where
        F: FnMut(&H, &H::Term) -> Register,
    {
        let View::Unbound = view else {
            return view.into_number(term, self.rules).map(Leaf::Number);
        };
        let fresh = Variable(self.variables.len());
        let variable = *self.variables.entry((self.register_of)(host, term)).or_insert(fresh);
        self.clause.lifetimes.resize(self.variables.len(), 0);
        self.clause.lifetimes[variable.0] = self.clause.steps.len() + 1;
        Ok(Leaf::Variable(variable))
    }

    /// These arguments of a goal, one after the other.
    fn expressions<H: Host>(
        &mut self,
        host: &mut H,
        goal: &H::Term,
        sides: &[usize],
    ) -> Result<Vec<Token>, Halt>
    where
        F: FnMut(&H, &H::Term) -> Register,
    {
        let mut budget = self.budget;
        let walked = sides
            .iter()
            .try_for_each(|&side| walk(host, &host.argument(goal, side), &mut budget, self));
        self.budget = budget;
        if let Err(error) = walked {
            // The engine may be able to evaluate a term that the unit cannot even look into.
            let is_opaque = matches!(error.culprit(), Some(Culprit::Term(_)));
            match error.kind() {
                _ if is_opaque => return Err(Reason::NotANumber.into()),
                ErrorKind::Interrupted | ErrorKind::TermSize | ErrorKind::CyclicTerm => {
                    return Err(error.kind().into());
                }
                _ => self.tokens.push(Token::Error(error.filter_terms(|_| None))),
            }
        }
        Ok(mem::take(&mut self.tokens))
    }
}

impl<H: Host, F: FnMut(&H, &H::Term) -> Register> Visitor<H> for Reader<'_, F> {
    fn setting(&self) -> (&Flags, &Declarations) {
        (&self.rules.flags, self.declared)
    }

    fn leaf(&mut self, host: &H, term: &H::Term, view: View<'_>) -> Result<(), Error<H::Term>> {
        self.read_leaf(host, term, view).map(|leaf| self.tokens.push(Token::Leaf(leaf)))
    }

    fn operation(&mut self, _: &mut H, operation: Operation) -> Result<(), Error<H::Term>> {
        self.tokens.push(Token::Apply(operation));
        Ok(())
    }
}
