//! Carries out a plan, in the mode that was asked for.

use wamalu::text::{NodeId, Term};
use wamalu::{Error, ErrorKind, Expression, Goal, Host, Number, Outcome, Predicate, Program, Unit};

use crate::arguments::Mode;
use crate::library::{self, Library};
use crate::plan::{Call, Step};
use crate::report::Problem;
use crate::terms::{Binding, Terms};
use crate::{flag_goals, remainders, unify};

pub struct Solver<'s, 'a> {
    pub unit: &'s mut Unit,
    pub library: &'s mut Library,
    pub mode: Mode,
    pub terms: Terms<'a>,
    /// The first thing met that may surprise.
    pub warning: Option<String>,
}

/// A way on that has not been tried.
struct Choice {
    left_by: usize,
    next: usize,
    bindings: Vec<Binding>,
}

impl Solver<'_, '_> {
    pub fn value(&mut self, expression: NodeId) -> Result<Number, Problem> {
        let answer = if self.mode == Mode::Term {
            self.unit.evaluate(&mut self.terms, &expression)
        } else {
            let (code, registers) = (self.compile_expression(expression)?, self.terms.registers());
            self.unit.run_expression(&code, &mut self.terms, &registers)
        };
        answer.map_err(|error| {
            self.locate(&error, |it| it.unit.evaluate(&mut it.terms, &expression).err())
        })
    }

    /// Calls `found` at each solution of the steps.
    pub fn solve(
        &mut self,
        steps: &[Step<'_>],
        mut found: impl FnMut(&Self) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let may_stray = remainders::may_stray(&self.terms);
        let (mut choices, mut next) = (Vec::<Choice>::new(), 0);
        loop {
            let at = next;
            let choice = |next, bindings| Choice { left_by: at, next, bindings };
            next += 1;
            let goes_on = match steps.get(at) {
                Some(Step::Arithmetic(goals)) => {
                    if may_stray && self.warning.is_none() {
                        self.warning = remainders::in_goals(self.unit, &mut self.terms, goals);
                    }
                    self.arithmetic(goals)?
                }
                Some(Step::Call(call)) => self.call(*call)?,
                Some(Step::Unify(sides)) => self.unify(*sides)?,
                Some(Step::SetFlag(arguments)) => {
                    flag_goals::set(&self.terms, self.unit.flags_mut(), *arguments)?;
                    true
                }
                Some(Step::CurrentFlag(arguments)) => {
                    let all = flag_goals::current(&mut self.terms, self.unit.flags(), *arguments)?;
                    choices.extend(all.into_iter().rev().map(|it| choice(next, it)));
                    false
                }
                Some(Step::Choose(other)) => {
                    choices.push(choice(*other, self.terms.bindings.clone()));
                    true
                }
                Some(Step::Cut(first)) => {
                    choices.truncate(choices.partition_point(|it| it.left_by < *first));
                    true
                }
                Some(Step::Jump(target)) => {
                    next = *target;
                    true
                }
                Some(Step::Fail) => false,
                None => found(self).map(|()| false)?,
            };
            if !goes_on {
                let Some(choice) = choices.pop() else { return Ok(()) };
                (next, self.terms.bindings) = (choice.next, choice.bindings);
                if self.terms.is_interrupted() {
                    return Err(self.raised(&Error::new(ErrorKind::Interrupted), None));
                }
            }
        }
    }

    /// With every variable as a run-time input.
    pub fn compile_expression(&mut self, node: NodeId) -> Result<Expression, Problem> {
        let code = self
            .terms
            .while_unbound(|terms| self.unit.compile_expression(terms, &node, Terms::register_of));
        code.map_err(|error| self.raised(&error, None))
    }

    pub fn compile(&mut self, goals: &[Goal<NodeId>]) -> Result<Program, Problem> {
        let code =
            self.terms.while_unbound(|terms| self.unit.compile(terms, goals, Terms::register_of));
        code.map_err(|error| self.raised(&error, None))
    }

    /// With its arguments, of which it takes each unbound variable once.
    pub fn predicate(&mut self, call: Call<'_>) -> Result<(Predicate, Vec<NodeId>), Problem> {
        let sharing: Vec<_> = call.arguments.iter().map(|&node| self.terms.unbound(node)).collect();
        let at = self.terms.tree.span(call.node);
        let predicate = self.library.predicate(self.unit, call.name, &sharing, at)?;
        Ok((predicate, library::distinct(&sharing).map(|index| call.arguments[index]).collect()))
    }

    pub fn unify(&mut self, [left, right]: [NodeId; 2]) -> Result<bool, Problem> {
        let unified = unify::terms(&mut self.terms, left, right);
        let unified = unified.map_err(|kind| Problem::of_kind(kind, self.terms.tree.span(left)))?;
        let is_formula = |node| matches!(self.terms.term(node), Term::Compound(_, [_, ..]));
        if !unified && self.warning.is_none() && (is_formula(left) || is_formula(right)) {
            let equal = [Goal::from_name("=:=", left, right)].into_iter().flatten();
            if self.unit.solve(&mut self.terms, &equal.collect::<Vec<_>>()) == Ok(true) {
                self.warning = Some("`=` unifies terms; write `=:=` to compare values".to_owned());
            }
        }
        Ok(unified)
    }

    fn arithmetic(&mut self, goals: &[Goal<NodeId>]) -> Result<bool, Problem> {
        // One program takes its registers for different variables.
        let length = if self.terms.has_shared_variables() { 1 } else { goals.len() };
        for run in goals.chunks(length) {
            if !self.program(run)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn program(&mut self, goals: &[Goal<NodeId>]) -> Result<bool, Problem> {
        let before = self.terms.bindings.clone();
        let answer = if self.mode == Mode::Term {
            self.unit.solve(&mut self.terms, goals)
        } else {
            let (code, mut registers) = (self.compile(goals)?, self.terms.registers());
            self.unit.run(&code, &mut self.terms, &mut registers)
        };
        answer.map_err(|error| {
            self.terms.bindings = before;
            self.locate(&error, |it| it.unit.solve(&mut it.terms, goals).err())
        })
    }

    fn call(&mut self, call: Call<'_>) -> Result<bool, Problem> {
        let (predicate, mut arguments) = self.predicate(call)?;
        match self.unit.call(&predicate, &mut self.terms, &mut arguments) {
            Ok(Outcome::True) => Ok(true),
            Ok(Outcome::False) => Ok(false),
            Ok(Outcome::Unfit) => Err(Problem::not_arithmetic(
                call.name,
                call.arguments.len(),
                "each argument must be a number or a variable; an expression needs `is` first",
                self.terms.tree.span(call.node),
            )),
            Err(error) => Err(self.raised(&error, Some(call.node))),
        }
    }

    /// Bytecode keeps no positions, but a walk over the term meets the same error and knows where.
    fn locate(
        &mut self,
        error: &Error<NodeId>,
        walk: impl FnOnce(&mut Self) -> Option<Error<NodeId>>,
    ) -> Problem {
        let node = match error.kind() {
            ErrorKind::Interrupted => None,
            _ => error.subterm().copied().or_else(|| walk(self)?.subterm().copied()),
        };
        self.raised(error, node.map(|node| self.terms.resolve(node)))
    }

    fn raised(&self, error: &Error<NodeId>, node: Option<NodeId>) -> Problem {
        Problem::raised(error, self.unit, self.terms.tree, node)
    }
}
