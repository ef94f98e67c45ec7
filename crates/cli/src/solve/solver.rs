//! Carries out the simple goals, in the mode that was asked for.

use std::collections::HashMap;

use wamalu::text::{NodeId, Term};
use wamalu::{Error, ErrorKind, Expression, Goal, Number, Program, Unit};

use super::flag_goals;
use super::predicates::Predicates;
use crate::arguments::Mode;
use crate::console::report::Problem;
use crate::terms::host::Terms;
use crate::terms::unify;
use crate::terms::write::Writer;

pub struct Solver<'a> {
    pub unit: &'a mut Unit,
    pub library: &'a mut Predicates,
    pub mode: Mode,
    pub terms: Terms<'a>,
    /// A node for each variable, to run compiled code on.
    pub registers: Vec<NodeId>,
    /// The code of the goals that have run, since backtracking may bring them round again.
    programs: HashMap<NodeId, Program>,
}

impl<'a> Solver<'a> {
    pub fn new(
        unit: &'a mut Unit,
        library: &'a mut Predicates,
        mode: Mode,
        terms: Terms<'a>,
    ) -> Self {
        let mut registers = vec![terms.tree.root(); terms.tree.variables().len()];
        for node in terms.tree.nodes() {
            if let Term::Variable(index) = terms.tree.term(node) {
                registers[index] = node;
            }
        }
        Self { unit, library, mode, terms, registers, programs: HashMap::new() }
    }

    pub fn writer(&self) -> Writer<'_> {
        Writer { terms: &self.terms, operators: &self.library.operators, flags: *self.unit.flags() }
    }

    /// The value of the whole term.
    pub fn value(&mut self) -> Result<Number, Problem> {
        let root = self.terms.tree.root();
        let answer = if self.mode == Mode::Term {
            self.unit.evaluate(&mut self.terms, &root)
        } else {
            let code = self.compile_expression()?;
            self.unit.run_expression(&code, &mut self.terms, &self.registers)
        };
        answer
            .map_err(|error| self.locate(&error, |it| it.unit.evaluate(&mut it.terms, &root).err()))
    }

    /// The whole term, with every variable as a run-time input.
    pub fn compile_expression(&mut self) -> Result<Expression, Problem> {
        let root = self.terms.tree.root();
        let compile =
            |terms: &mut _| self.unit.compile_expression(terms, &root, Terms::register_of);
        self.terms.while_unbound(compile).map_err(|error| self.raised(&error, None))
    }

    pub fn compile(&mut self, goals: &[Goal<NodeId>]) -> Result<Program, Problem> {
        let compile = |terms: &mut _| self.unit.compile(terms, goals, Terms::register_of);
        self.terms.while_unbound(compile).map_err(|error| self.raised(&error, None))
    }

    /// Whether a node's goals succeed. If there are several, no two of their variables may be aliases.
    pub fn program(&mut self, node: NodeId, goals: &[Goal<NodeId>]) -> Result<bool, Problem> {
        let before = self.terms.mark();
        let answer = if self.mode == Mode::Term {
            self.unit.solve(&mut self.terms, goals)
        } else {
            if !self.programs.contains_key(&node) {
                let code = self.compile(goals)?;
                self.programs.insert(node, code);
            }
            self.unit.run(&self.programs[&node], &mut self.terms, &mut self.registers)
        };
        answer.map_err(|error| {
            self.terms.undo(before);
            self.locate(&error, |it| it.unit.solve(&mut it.terms, goals).err())
        })
    }

    pub fn unify(&mut self, left: NodeId, right: NodeId) -> Result<bool, Problem> {
        let unified = unify::terms(&mut self.terms, left, right);
        let unified = unified.map_err(|kind| Problem::of_kind(kind, self.terms.tree.span(left)))?;
        let is_formula = |node| matches!(self.terms.term(node), Term::Compound(_, [_, ..]));
        if !unified
            && (is_formula(left) || is_formula(right))
            && let Some(equal) = Goal::from_name("=:=", left, right)
            && self.unit.solve(&mut self.terms, &[equal]) == Ok(true)
        {
            self.terms
                .warning
                .get_or_insert("`=` unifies terms; write `=:=` to compare values".into());
        }
        Ok(unified)
    }

    pub fn set_flag(&mut self, name: NodeId, value: NodeId) -> Result<(), Problem> {
        *self.unit.flags_mut() = flag_goals::set(&self.writer(), [name, value])?;
        self.programs.clear();
        if let Some(watch) = &mut self.terms.watch {
            *watch.unit.flags_mut() = *self.unit.flags();
        }
        Ok(())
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

    pub fn raised(&self, error: &Error<NodeId>, node: Option<NodeId>) -> Problem {
        Problem::raised(error, self.unit, self.terms.tree, node)
    }
}
